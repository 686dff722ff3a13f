#include "engine/archive/grid.hpp"

#include <algorithm>
#include <random>

#include "tests/support/scratch.hpp"

namespace tunescan::engine {
namespace {

TEST_CASE("cases are numbered with the time running fastest") {
  const Study study = test::pendulum_study("time = [1, 2, 3]\nk = [1, 2, 3, 4]\norder = 3");
  CHECK(grid_size(study) == 12);
  CHECK(grid_position(study, 7) == std::vector<std::uint64_t>{2, 1});
}

TEST_CASE("shards take every case once, and differ in size by one at most") {
  std::mt19937 random(1);
  for (int trial = 0; trial < 100; ++trial) {
    const std::uint64_t points = 1 + random() % (trial % 2 == 0 ? 20 : 3000);
    const std::uint64_t times = 1 + random() % 5;
    const int count = 1 + static_cast<int>(random() % 30);
    CAPTURE(trial);
    std::vector<int> taken(points * times);
    bool runs_hold = true;
    for (int index = 0; index < count; ++index) {
      const Share share(points, times, {index, count});
      CHECK(share.size() - taken.size() / count <= 1);
      for (std::uint64_t slot = 0; slot < share.size(); ++slot) {
        ++taken.at(share.case_number(slot));
        const std::uint64_t further = share.run_length(slot) - 1;
        runs_hold = runs_hold && slot + further < share.size() &&
                    share.case_number(slot + further) == share.case_number(slot) + further;
      }
    }
    CHECK(runs_hold);
    CHECK(std::count(taken.begin(), taken.end(), 1) == taken.size());
  }
}

// Shards that are on disk depend on this rule.
TEST_CASE("a shard's cases are those of format version 1") {
  const Share share(200, 2, {1, 3});  // blocks of 2 points: 33 rounds, then 4 cases left over
  CHECK(share.size() == 133);
  CHECK(share.case_number(0) == 4);
  CHECK(share.case_number(3) == 7);
  CHECK(share.case_number(4) == 16);
  CHECK(share.case_number(132) == 398);
}

}  // namespace
}  // namespace tunescan::engine
