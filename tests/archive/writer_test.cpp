#include "engine/archive/writer.hpp"

#include <cmath>

#include "engine/archive/layout.hpp"
#include "engine/archive/merge.hpp"
#include "engine/archive/summary.hpp"
#include "tests/support/scratch.hpp"

namespace tunescan::engine {
namespace {

// Every value tells its case, order, quantity and place apart. Every fifth case is resonant.
Results numbered_results(const Study& study, std::uint64_t first_case, std::uint64_t count) {
  Results results{count, {}};
  for (const Catalog& catalog : make_catalogs(study.problem)) {
    auto& quantities = results.values.emplace_back();
    for (const Quantity& quantity : catalog.quantities) {
      std::vector<double>& values = quantities.emplace_back();
      for (std::uint64_t i = first_case * quantity.size; i < (first_case + count) * quantity.size; ++i) {
        const bool resonant = i % 5 == 0;
        if (quantity.name == "status") {
          values.push_back(static_cast<double>(resonant ? Status::resonant : Status::ok));
        } else if (quantity.integer) {
          values.push_back(!resonant ? 0 : quantity.name == "double_double" ? 1 : 3);
        } else {
          values.push_back(i * 1e4 + quantities.size() * 100 + catalog.order + 0.1);
        }
      }
    }
  }
  return results;
}

void make_blank(const std::filesystem::path& path, const Study& study, Shard shard = {}) {
  lay_out_archive(path, study, shard, this_build(da::SimdTarget::portable), nullptr);
  ArchiveWriter(Archive(path)).fill(nullptr);
}

void make_numbered(const std::filesystem::path& path, const Study& study, Shard shard) {
  make_blank(path, study, shard);
  ArchiveWriter writer((Archive(path)));
  const Share share(study, shard);
  for (std::uint64_t slot = 0; slot < share.size(); slot += share.run_length(slot)) {
    writer.write(slot, numbered_results(study, share.case_number(slot), share.run_length(slot)));
  }
  writer.finish();
}

void check_numbered(const Archive& archive, std::uint64_t first, std::uint64_t count) {
  const Results expected = numbered_results(archive.study(), first, count);
  for (std::size_t order = 0; order < expected.values.size(); ++order) {
    const Catalog& catalog = archive.catalogs().at(order);
    for (std::size_t i = 0; i < expected.values[order].size(); ++i) {
      const std::string& quantity = catalog.quantities.at(i).name;
      CHECK_MESSAGE(archive.read(catalog.order, quantity, first, count) == expected.values[order][i],
                    quantity);
    }
  }
}

Study small_study() {
  return test::pendulum_study("k = { from = 1, to = 2, count = 200 }\ntime = [1, 2]\norder = [2, 4]");
}

TEST_CASE("a case is pending and NaN until it is written, and pending until it is committed") {
  const test::Scratch scratch;
  const Study study = small_study();
  make_blank(scratch / "a.h5", study);
  const Archive archive(scratch / "a.h5");
  CHECK(archive.study().identity == study.identity);
  CHECK(std::isnan(archive.read(4, "tune", 7)[1]));

  ArchiveWriter writer(archive);
  writer.write(7, numbered_results(study, 7, 3));
  CHECK_FALSE(std::isnan(archive.read(4, "tune", 7)[1]));
  CHECK(archive.pending_count() == 400);

  writer.commit();
  CHECK(archive.pending(6, 5) == std::vector{true, false, false, false, true});
  check_numbered(archive, 7, 3);
  CHECK(std::isnan(archive.read(4, "map", 6).back()));
  CHECK(std::isnan(archive.read(4, "map", 10).front()));
}

TEST_CASE("results that would overwrite other data are refused") {
  const test::Scratch scratch;
  const Study study = small_study();
  make_blank(scratch / "a.h5", study);
  ArchiveWriter writer(Archive(scratch / "a.h5"));
  Results results = numbered_results(study, 0, 2);
  CHECK_THROWS_AS(writer.write(399, results), std::logic_error);
  results.values[1].back().push_back(0);
  CHECK_THROWS_AS(writer.write(0, results), std::logic_error);
  writer.finish();
  CHECK(Archive(scratch / "a.h5").pending_count() == 400);
}

TEST_CASE("merging puts every value in its place") {
  const test::Scratch scratch;
  std::vector<std::filesystem::path> shards;
  for (const int index : {2, 0, 1}) {
    make_numbered(shards.emplace_back(scratch / std::to_string(index)), small_study(), {index, 3});
  }
  for (const bool compress : {false, true}) {
    merge_shards(shards, {.output = scratch / "a.h5", .replace = true, .compress = compress});
    const Archive merged(scratch / "a.h5");
    CHECK(merged.compressed() == compress);
    check_numbered(merged, 0, 400);
  }
}

TEST_CASE("the summary counts every order of every case") {
  const test::Scratch scratch;
  make_numbered(scratch / "a.h5", small_study(), {});
  const Summary summary = summarise(Archive(scratch / "a.h5"));
  CHECK(summary.cases == 800);
  CHECK(summary.count(Status::ok) == 640);
  CHECK(summary.double_double == 160);
  CHECK(summary.resonances == std::map<Resonance, std::uint64_t>{{{3, {3}}, 160}});
}

TEST_CASE("resonances are named by their multiples") {
  CHECK(name(Resonance{7, {2, -5}}) == "2 Q1 - 5 Q2 (order 7)");
  CHECK(name(Resonance{2, {0, -1, 1}}) == "-Q2 + Q3 (order 2)");
}

}  // namespace
}  // namespace tunescan::engine
