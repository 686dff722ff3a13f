#include "engine/scan/tasks.hpp"

#include <algorithm>
#include <random>

#include "engine/archive/layout.hpp"
#include "engine/archive/writer.hpp"
#include "engine/text/input_error.hpp"
#include "tests/support/scratch.hpp"

namespace tunescan::engine {
namespace {

Results finished_case(const Problem& problem) {
  Results results{1, {{}}};
  for (const Quantity& quantity : make_catalog(problem, problem.orders[0]).quantities) {
    results.values[0].emplace_back(quantity.size, 1);
  }
  return results;
}

TEST_CASE("tasks hold each pending case once, with its own parameter and time") {
  const test::Scratch scratch;
  // A case's number is 7 k + time.
  const Study study = test::pendulum_study(
      "k = { from = 0, to = 199, step = 1 }\ntime = { from = 0, to = 6, step = 1 }\norder = 1");
  std::mt19937 random(3);
  for (const Shard shard : {Shard{}, Shard{1, 3}, Shard{10, 11}}) {
    const std::filesystem::path path = scratch / std::to_string(shard.count);
    lay_out_archive(path, study, shard, {}, nullptr);
    const Archive archive(path);
    ArchiveWriter writer(archive);
    writer.fill(nullptr);
    std::vector<double> pending;
    for (std::uint64_t slot = 0; slot < archive.slots(); ++slot) {
      if (random() % 60 == 0) {
        writer.write(slot, finished_case(study.problem));
      } else {
        pending.push_back(Share(study, shard).case_number(slot));
      }
    }
    writer.commit();

    const Plan plan{.times_per_row = 3, .rows_per_task = 32};
    TaskList tasks(archive, plan, pending.size(), 2);
    std::vector<double> handed_out;
    while (const std::optional<Task> task = tasks.next()) {
      const std::vector<Row> rows = RowCutter(study, shard, plan).rows(*task);
      CHECK(rows.size() <= 32);
      for (const Row& row : rows) {
        CHECK(row.times.size() <= 3);
        for (const DoubleDouble time : row.times) handed_out.push_back(7 * row.parameters[0].hi + time.hi);
      }
    }
    CHECK(handed_out == pending);
  }
}

TEST_CASE("the layout depends on the study alone") {
  const Study few = test::pendulum_study("k = [1, 2, 3]\norder = 21");
  const Study many = test::pendulum_study("k = [1, 2]\ntime = [1, 2]\norder = 21");
  for (const Allowance allowance : {Allowance{1, 2e8}, Allowance{512, 1e12}}) {
    for (const Shard shard : {Shard{}, Shard{3, 4}}) {
      CHECK(make_plan(few, shard, allowance).layout == Layout::single);
      CHECK(make_plan(many, shard, allowance).layout == Layout::batch);
    }
  }
}

TEST_CASE("a plan's memory does not grow with the grid, and stays within the allowance") {
  const auto memory = [](const std::string& count, Allowance allowance) {
    const std::string axis = "{ from = 1, to = 2, count = " + count + " }\n";
    return make_plan(test::pendulum_study("k = " + axis + "time = " + axis + "order = 21"), {}, allowance)
        .memory(allowance.threads);
  };
  CHECK(memory("1e6", {8, 1e12}) <= 1.1 * memory("1e4", {8, 1e12}));
  CHECK(memory("1e4", {512, 2e8}) <= 2e8);
}

TEST_CASE("a study that is too large is told the highest order that fits") {
  const auto refusal = [](int order) -> std::string {
    try {
      make_plan(test::pendulum_study("k = [1, 2, 3, 4]\norder = " + std::to_string(order)), {}, {1, 1e8});
    } catch (const InputError& error) {
      return error.what();
    }
    return {};
  };
  const std::string message = refusal(250);
  INFO(message);
  REQUIRE(message.starts_with("pendulum.toml:6: order 250 in 2 variables needs at least"));
  const int fitting = std::stoi(message.substr(message.rfind("order ") + 6));
  CHECK(refusal(fitting).empty());
  CHECK_FALSE(refusal(fitting + 1).empty());
}

}  // namespace
}  // namespace tunescan::engine
