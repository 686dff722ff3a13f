#include "engine/archive/hdf5.hpp"

#include <numeric>
#include <random>

#include "tests/support/scratch.hpp"

namespace tunescan::engine {
namespace {

TEST_CASE("any run of elements reads as it was written") {
  const test::Scratch scratch;
  hdf5::Group file = hdf5::create_file(scratch / "a.h5");
  std::vector<double> all(3 * 4 * 5);
  std::iota(all.begin(), all.end(), 0);
  for (const auto storage : {hdf5::Storage::contiguous, hdf5::Storage::compressed}) {
    hdf5::Dataset dataset =
        file.add_dataset(std::to_string(static_cast<int>(storage)), hdf5::Type::int32, {3, 4, 1, 5}, storage);
    dataset.write(0, std::span(all).first(27));
    dataset.write(27, std::span(all).subspan(27));
    std::mt19937 random(2);
    for (int trial = 0; trial < 100; ++trial) {
      const std::size_t first = random() % all.size();
      std::vector<double> run(1 + random() % (all.size() - first));
      dataset.read(first, run);
      CHECK(std::equal(run.begin(), run.end(), all.begin() + first));
    }
    CHECK_THROWS_AS(dataset.read(1, all), hdf5::Error);
  }
}

TEST_CASE("an attribute holds a text of any length, and is not taken for another kind") {
  const test::Scratch scratch;
  hdf5::Group file = hdf5::create_file(scratch / "a.h5");
  const std::string text = "μ" + std::string(300000, 'x');
  file.set_text("text", text);
  file.set_integer("number", 7);
  CHECK((file.text("text") == text));
  CHECK(file.integer("number") == 7);
  CHECK_FALSE(file.integer("text"));
  CHECK_FALSE(file.text("number"));
  CHECK_FALSE(file.text("absent"));
}

}  // namespace
}  // namespace tunescan::engine
