// The values of some cases, as the solver hands them on.
#pragma once

#include <vector>

#include "engine/results/catalog.hpp"

namespace tunescan::engine {

// values[order][quantity] holds the cases one after the other: row by row, and time by time in a row.
// Orders and quantities are those of Solver::catalogs(). Integers are held as doubles.
struct Results {
  std::size_t cases = 0;
  std::vector<std::vector<std::vector<double>>> values;
};

// Results in which nothing is known: integers are 0, and all else NaN.
Results blank_results(const std::vector<Catalog>& catalogs, std::size_t cases);

// Of all cases, at the order with this index. Empty if the dataset is not stored.
std::vector<double> values_of(const Results& results, const std::vector<Catalog>& catalogs, std::size_t order,
                              Dataset dataset);

}  // namespace tunescan::engine
