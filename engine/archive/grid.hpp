// How the cases of one order are numbered, and which of them a shard takes.
#pragma once

#include <cstdint>
#include <vector>

#include "engine/config/study.hpp"

namespace tunescan::engine {

// The parameters, then the time. Cases are numbered through them with the last axis running fastest.
std::vector<const Axis*> grid_axes(const Study& study);
// The position of a case along each of those axes.
std::vector<std::uint64_t> grid_position(const Study& study, std::uint64_t case_number);
std::uint64_t grid_size(const Study& study);
inline std::uint64_t time_count(const Study& study) { return study.time ? study.time->size : 1; }

struct Shard {
  int index = 0;
  int count = 1;
  bool whole() const { return count == 1; }
  friend bool operator==(const Shard&, const Shard&) = default;
};

// The cases of a shard, in the order of the slots that they have in its file. Blocks of whole parameter
// points are dealt in turn, so that every shard gets some of each region, and what is left over is cut into
// even parts. Resuming and merging rely on this rule, so it is part of the archive format.
class Share {
 public:
  Share(std::uint64_t points, std::uint64_t times, Shard shard);
  Share(const Study& study, Shard shard);

  std::uint64_t size() const { return dealt_ + rest_size_; }
  std::uint64_t case_number(std::uint64_t slot) const;
  // How many slots from `slot` on hold consecutive cases, at least.
  std::uint64_t run_length(std::uint64_t slot) const;

 private:
  Shard shard_;
  std::uint64_t block_;
  std::uint64_t dealt_;
  std::uint64_t rest_first_;
  std::uint64_t rest_size_;
};

}  // namespace tunescan::engine
