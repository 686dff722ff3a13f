// Puts the results of some lanes, at one order, in their places.
#pragma once

#include <cassert>

#include "engine/results/results.hpp"
#include "kernels/series.hpp"

namespace tunescan::engine {

// The values of one quantity. Whatever is not finite becomes NaN, and -0 becomes 0.
class DatasetWriter {
 public:
  DatasetWriter() = default;
  DatasetWriter(double* high, double* low, std::size_t size, const da::Lanes<std::size_t>& cases)
      : high_(high), low_(low), size_(size), cases_(&cases) {}

  // False if the quantity is not stored.
  explicit operator bool() const { return high_ != nullptr; }
  std::size_t size() const { return size_; }

  void put(int lane, std::size_t position, DoubleDouble value) const {
    assert(position < size_);
    const std::size_t place = (*cases_)[lane] * size_ + position;
    const bool finite = isfinite(value);
    high_[place] = finite ? value.hi + 0.0 : da::not_a_number;
    if (low_ != nullptr) low_[place] = finite ? value.lo + 0.0 : da::not_a_number;
  }
  // One component after the other, each cut to the size that the quantity has.
  void put(da::LaneMask lanes, const da::Map& map) const;

 private:
  double* high_ = nullptr;
  double* low_ = nullptr;
  std::size_t size_ = 0;
  const da::Lanes<std::size_t>* cases_ = nullptr;
};

struct CaseWriter {
  DatasetWriter operator[](Dataset dataset) const;

  const Catalog& catalog;
  std::vector<std::vector<double>>& values;
  const da::Lanes<std::size_t>& cases;  // the place of each lane's case
  da::LaneMask lanes;                   // those to write
};

// The lanes in a mask, for a range-based loop.
std::vector<int> each_lane(da::LaneMask lanes);

}  // namespace tunescan::engine
