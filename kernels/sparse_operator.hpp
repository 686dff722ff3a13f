// A linear map of coefficients, the same in every lane, that takes each degree to one degree.
#pragma once

#include <cstdint>
#include <vector>

#include "kernels/double_double.hpp"

namespace tunescan::da {

struct SparseOperator {
  // For one entry in each row.
  void reserve(std::size_t rows) {
    row_starts.reserve(rows + 1);
    sources.reserve(rows);
    weights.reserve(rows);
  }
  void add(std::size_t source, DoubleDouble weight) {
    sources.push_back(source);
    weights.push_back(weight);
  }
  // Rows are the coefficients of the result, in order.
  void end_row() {
    row_starts.push_back(sources.size());
    one_per_row = one_per_row && sources.size() + 1 == row_starts.size();
  }

  int degree_shift = 0;
  bool one_per_row = true;
  std::vector<std::uint32_t> row_starts{0};
  std::vector<std::uint32_t> sources;
  std::vector<DoubleDouble> weights;
};

}  // namespace tunescan::da
