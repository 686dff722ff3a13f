// Chooses cases by the values that --where gives.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "engine/config/study.hpp"
#include "engine/solver/solver.hpp"

namespace tunescan::engine {

// One point of the grid at one order.
struct Case {
  std::uint64_t number = 0;  // in the grid, which is also its slot in a whole archive
  int order = 0;
};

// The cases that have the given values, with any value on the other axes.
class Selection {
 public:
  // Each of `where` is "axis=value,...". Throws InputError, naming the nearest value if one is off the grid.
  Selection(const Study& study, const std::vector<std::string>& where);

  std::uint64_t points() const;
  std::uint64_t size() const { return points() * orders_.size(); }
  // Point by point, and order by order within a point.
  Case operator[](std::uint64_t index) const;
  // The first point at the highest order.
  Case first() const { return (*this)[orders_.size() - 1]; }
  // The same, but throws InputError, naming the axes to add to --where, if there are several points.
  Case only() const;

 private:
  void narrow(const std::string& name, const std::string& value);

  const Study& study_;
  std::vector<std::optional<std::uint64_t>> positions_;  // along each axis of the grid
  std::vector<int> orders_;
};

// The case's parameters and time, as the solver takes them.
Row row_of(const Study& study, Case chosen);
// The case's value on each axis of the grid.
std::vector<double> coordinates(const Study& study, Case chosen);
// Such as "k = 2, time = 1, order = 21".
std::string describe(const Study& study, Case chosen);

}  // namespace tunescan::engine
