#include "engine/linear/eigenspaces.hpp"

#include <algorithm>
#include <utility>

#include "engine/linear/eigenvalues.hpp"
#include "engine/linear/thresholds.hpp"

namespace tunescan::engine {
namespace {

using da::Complex;
using da::Matrix;

// Rescales the variables by powers of two until rows and columns are of a size. Gives their new units.
std::vector<double> balance(Matrix& matrix) {
  std::vector<double> units(matrix.size(), 1);
  for (int sweep = 0, changes = 1; sweep < threshold::most_balancing_sweeps && std::exchange(changes, 0) > 0;
       ++sweep) {
    for (int i = 0; i < matrix.size(); ++i) {
      double row = 0;
      double column = 0;
      for (int j = 0; j < matrix.size(); ++j) {
        row += j == i ? 0 : magnitude(matrix(i, j));
        column += j == i ? 0 : magnitude(matrix(j, i));
      }
      const int exponent = std::isnormal(row / column) ? (std::ilogb(row) - std::ilogb(column)) / 2 : 0;
      if (exponent == 0) continue;
      ++changes;
      units[i] = std::ldexp(units[i], exponent);
      for (int j = 0; j < matrix.size(); ++j) {
        matrix(i, j) *= std::ldexp(1.0, -exponent);
        matrix(j, i) *= std::ldexp(1.0, exponent);
      }
    }
  }
  return units;
}

// Onto the modes whose eigenvalues are at `value`, from the inverse of the matrix less a shift beside it.
ComplexMatrix projector_at(const Balanced& balanced, Complex value, double shift) {
  const Matrix& matrix = balanced.matrix;
  ComplexMatrix shifted(matrix.size());
  for (int row = 0; row < matrix.size(); ++row) {
    for (int column = 0; column < matrix.size(); ++column) {
      shifted(row, column) =
          ((row == column ? value + shift : Complex()) - matrix(row, column)) * (1 / shift);
    }
  }
  ComplexMatrix result = inverse(shifted);
  for (int squaring = 0; squaring < 2; ++squaring) result = result * result;
  for (int row = 0; row < matrix.size(); ++row) {
    for (int column = 0; column < matrix.size(); ++column) {
      result(row, column) = result(row, column) * (balanced.units[row] / balanced.units[column]);
    }
  }
  return result;
}

}  // namespace

Balanced::Balanced(Matrix given)
    : matrix(std::move(given)), units(balance(matrix)), eigenvalues(engine::eigenvalues(matrix)) {
  std::ranges::stable_sort(eigenvalues, [](Complex a, Complex b) { return a.im > b.im; });
  for (const Complex& value : eigenvalues) scale = std::max(scale, magnitude(value));
}

int Eigenspace::main_variable() const {
  int best = 0;
  for (int v = 1; v < projector.size(); ++v) {
    if (magnitude(projector(v, v)) > threshold::clearly_larger * magnitude(projector(best, best))) best = v;
  }
  return best;
}

Mode Eigenspace::column(int variable) const {
  Mode mode(projector.size());
  for (int row = 0; row < projector.size(); ++row) mode[row] = projector(row, variable);
  return mode;
}

std::vector<Eigenspace> eigenspaces(const Balanced& balanced, std::size_t first, std::size_t end,
                                    double equal_within) {
  const std::vector<Complex>& values = balanced.eigenvalues;
  std::vector<Eigenspace> spaces;
  std::vector<bool> taken(values.size());
  for (std::size_t i = first; i < end; ++i) {
    if (taken[i]) continue;
    int count = 0;
    double spread = 0;
    double gap = 2 * balanced.scale;
    for (std::size_t j = 0; j < values.size(); ++j) {
      const double distance = magnitude(values[j] - values[i]);
      if (distance > equal_within || taken[j]) {
        gap = std::min(gap, distance);
        continue;
      }
      taken[j] = true;
      spread = std::max(spread, distance);
      ++count;
    }
    const double shift = std::max(threshold::shift_within_gap * gap, threshold::shift_beyond_spread * spread);
    spaces.push_back({values[i], count, projector_at(balanced, values[i], shift)});
  }
  return spaces;
}

}  // namespace tunescan::engine
