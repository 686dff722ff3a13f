// The values of a list of terms.
#pragma once

#include <utility>
#include <vector>

#include "engine/dynamics/coordinates.hpp"
#include "engine/map_files/map_table.hpp"

namespace tunescan::engine {

// Each component's terms of degrees `low` to `high`. Variables beyond the point's, the knobs, are zero.
Coordinates values_at(const MapTable& table, const Coordinates& point, int low, int high);

inline Coordinates values_at(const MapTable& table, const Coordinates& point) {
  return values_at(table, point, 0, table.order);
}

// The same for many points with that many variables, at one product a monomial. For one thread at a time.
class Polynomial {
 public:
  Polynomial(const MapTable& table, int variables, int low, int high);
  // Valid until the next call.
  const Coordinates& operator()(const Coordinates& point);

 private:
  std::vector<std::pair<int, int>> factors_;  // each monomial after 1 is an earlier one times a variable
  std::vector<std::vector<std::pair<int, double>>> components_;  // monomials and their coefficients
  std::vector<double> monomials_;
  Coordinates values_;
};

}  // namespace tunescan::engine
