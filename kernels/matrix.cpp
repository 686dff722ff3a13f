#include "kernels/matrix.hpp"

namespace tunescan::da {

// A diagonal entry of a power sums over closed paths, in which the units cancel.
double spectral_size(const Matrix& matrix) {
  if (!matrix.finite()) return not_a_number;
  BasicMatrix<double> sizes(matrix.size());
  for (int row = 0; row < matrix.size(); ++row) {
    for (int column = 0; column < matrix.size(); ++column)
      sizes(row, column) = magnitude(matrix(row, column));
  }
  double largest = 0;
  BasicMatrix<double> power = sizes;
  for (int length = 1; length <= matrix.size(); ++length) {
    for (int i = 0; i < matrix.size(); ++i) largest = std::max(largest, std::pow(power(i, i), 1.0 / length));
    power = power * sizes;
  }
  return largest;
}

}  // namespace tunescan::da
