#include "engine/scan/scan.hpp"

#include <cmath>
#include <numbers>

#include "tests/support/scratch.hpp"

namespace tunescan::engine {
namespace {

TEST_CASE("a scan puts each case's tune in its place") {
  const test::Scratch scratch;
  Study study = test::pendulum_study("k = { from = 1, to = 50, step = 1 }\ntime = [1, 2, 3]\norder = [1, 3]");
  study.output = scratch / "a.h5";
  Progress last;
  const std::optional<Summary> summary =
      scan(study, {.threads = 3, .progress = [&](const Progress& progress) { last = progress; }});
  CHECK(summary.value_or(Summary{}).count(Status::ok) == 300);
  CHECK(last.done == 300);

  const Archive archive(study.output);
  for (int number = 0; number < 150; ++number) {
    const int k = 1 + number / 3;
    const double turns = (1 + number % 3) / (2 * std::numbers::pi);
    CHECK(archive.read(1, "tune", number)[0] == doctest::Approx(std::sqrt(k) * turns).epsilon(1e-13));
    // H = sqrt(k) J - J^2/16, and r^2 = 2 J.
    CHECK(archive.read(3, "tune", number)[1] == doctest::Approx(-turns / 16).epsilon(1e-13));
  }
}

TEST_CASE("a scan that is stopped before it starts leaves the old file") {
  const test::Scratch scratch;
  Study study = test::pendulum_study("k = 1\norder = 3");
  study.output = scratch.write("a.h5", "old");
  const std::atomic<bool> stop = true;
  CHECK_FALSE(scan(study, {.existing = Existing::replace, .stop = &stop}));
  CHECK(std::filesystem::file_size(study.output) == 3);
  CHECK(std::distance(std::filesystem::directory_iterator(scratch.path()), {}) == 1);
}

}  // namespace
}  // namespace tunescan::engine
