#include "engine/linear/eigenvalues.hpp"

#include <Eigen/Core>
#include <Eigen/Eigenvalues>

using tunescan::da::DoubleDouble;

template <>
struct std::numeric_limits<DoubleDouble> : std::numeric_limits<double> {};

template <>
struct Eigen::NumTraits<DoubleDouble> : Eigen::GenericNumTraits<tunescan::da::DoubleDouble> {
  static DoubleDouble epsilon() { return 0x1p-102; }
};

#include "engine/linear/thresholds.hpp"

namespace tunescan::engine {
namespace {

// Of the 2 by 2 block that starts at (i, i).
template <class Matrix>
void append_block(const Matrix& matrix, int i, std::vector<da::Complex>& values) {
  const DoubleDouble mean = (matrix(i, i) + matrix(i + 1, i + 1)) * 0.5;
  const DoubleDouble gap = (matrix(i, i) - matrix(i + 1, i + 1)) * 0.5;
  const DoubleDouble square = gap * gap + matrix(i, i + 1) * matrix(i + 1, i);
  const da::Complex root = square < 0 ? da::Complex(0, sqrt(-square)) : da::Complex(sqrt(square));
  values.insert(values.end(), {mean + root, mean - root});
}

}  // namespace

std::vector<da::Complex> eigenvalues(const da::Matrix& matrix) {
  const int size = matrix.size();
  std::vector<da::Complex> values;
  if (size == 2) {
    append_block(matrix, 0, values);
    return values;
  }
  using Dense = Eigen::Matrix<DoubleDouble, Eigen::Dynamic, Eigen::Dynamic>;
  Dense dense(size, size);
  for (int row = 0; row < size; ++row) {
    for (int column = 0; column < size; ++column) dense(row, column) = matrix(row, column);
  }
  Eigen::RealSchur<Dense> schur(size);
  schur.setMaxIterations(Eigen::Index{threshold::most_schur_iterations} * size);
  if (schur.compute(dense, false).info() != Eigen::Success) return values;
  while (values.size() < size) {
    const int i = static_cast<int>(values.size());
    if (i + 1 < size && schur.matrixT()(i + 1, i) != 0) {
      append_block(schur.matrixT(), i, values);
    } else {
      values.emplace_back(schur.matrixT()(i, i));
    }
  }
  return values;
}

}  // namespace tunescan::engine
