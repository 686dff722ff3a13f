#include "kernels/combination.hpp"

#include <algorithm>

namespace tunescan::da {

Combination& Combination::add(const double* data, const Lanes<DoubleDouble>& factor, bool permuted) {
  add(data, DoubleDouble(), permuted);
  set_factor(addends_.size() - 1, factor);
  return *this;
}

Combination& Combination::add(const double* data, DoubleDouble factor, bool permuted) {
  constexpr std::size_t usual_count = 4;
  if (addends_.empty()) addends_.reserve(usual_count);
  addends_.push_back({{}, data, permuted});
  set_factor(addends_.size() - 1, factor);
  return *this;
}

void Combination::set_factor(std::size_t addend, DoubleDouble factor) {
  auto& words = addends_[addend].factor.words;
  std::fill_n(std::fill_n(words.begin(), batch_lanes, factor.hi), batch_lanes, factor.lo);
}

void Combination::set_factor(std::size_t addend, const Lanes<DoubleDouble>& factor) {
  auto& words = addends_[addend].factor.words;
  for (int lane = 0; lane < batch_lanes; ++lane) {
    words[lane] = factor[lane].hi;
    words[batch_lanes + lane] = factor[lane].lo;
  }
}

}  // namespace tunescan::da
