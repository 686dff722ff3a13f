// What a public Series holds, and the way between it and the kernels' series.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "kernels/series.hpp"
#include "tunescan/series.hpp"

namespace tunescan::detail {

// Where series live. Each series keeps its space alive, so that nothing needs setting up.
struct Space {
  std::shared_ptr<const da::Algebra> algebra;
  std::vector<double> point;
};
using SharedSpace = std::shared_ptr<const Space>;

SharedSpace make_space(std::vector<double> point, int order);
// Shares the tables of `space`.
SharedSpace moved_to(const Space& space, std::vector<double> point);

struct Expansion {
  SharedSpace space;  // first, so that it outlives the series
  da::Series series;
};

struct SeriesAccess {
  // Null for a plain number.
  static const std::shared_ptr<const Expansion>& expansion(const Series& x) { return x.expansion_; }
  [[gnu::visibility("hidden")]] static Series wrap(SharedSpace space, da::Series series);
};

// Null if all are plain numbers. Throws std::invalid_argument if points or orders differ.
SharedSpace common_space(std::span<const Series> operands);
// The same, but there must be one, with a variable for each component.
SharedSpace space_of_map(const Map& map);

// The coefficients of a number, or of a series of the same shape, in the algebra of `space`.
std::shared_ptr<const Expansion> expanded_in(const SharedSpace& space, const Series& x);
da::Map expanded_in(const SharedSpace& space, const Map& map);
Map wrap(const SharedSpace& space, da::Map map);

inline constexpr double memory_always_there = 1e8;  // bytes; asking the system takes longer than a small case
// Throws std::invalid_argument if the process may not use that much.
void require_memory(double bytes, int variables, int order);

}  // namespace tunescan::detail
