#include "engine/linear/modes.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

#include "engine/linear/eigenvalues.hpp"
#include "engine/linear/plane_kind.hpp"
#include "engine/linear/thresholds.hpp"

namespace tunescan::engine {
namespace {

using da::Complex;
using da::DoubleDouble;
using da::Matrix;
using ComplexMatrix = da::BasicMatrix<Complex>;
using Mode = std::vector<Complex>;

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

Status stability(const std::vector<Complex>& values, bool is_field, double scale, double resolution) {
  Status worst = values.empty() ? Status::degenerate : Status::ok;
  for (const Complex& value : values) {
    const Status status = status_of(kind_of_plane(value, is_field, scale, resolution));
    if (status == Status::unstable) return status;
    if (status != Status::ok) worst = status;
  }
  return worst;
}

// Onto the modes whose eigenvalues are at `value`, from the inverse of the matrix less a shift beside it.
ComplexMatrix projector(const Matrix& matrix, const std::vector<double>& units, Complex value, double shift) {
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
      result(row, column) = result(row, column) * (units[row] / units[column]);
    }
  }
  return result;
}

// The part of a mode's action that lies in one pair. Its sum is the Krein form, which is 1 once normalised.
Complex krein_part(const Mode& a, const Mode& b, int pair) {
  return (conj(a[2 * pair + 1]) * b[2 * pair] - conj(a[2 * pair]) * b[2 * pair + 1]) * da::imaginary_unit;
}

Complex krein(const Mode& a, const Mode& b) {
  Complex sum;
  for (int pair = 0; 2 * pair < a.size(); ++pair) sum = sum + krein_part(a, b, pair);
  return sum;
}

Mode column_of(const ComplexMatrix& matrix, int column) {
  Mode mode(matrix.size());
  for (int row = 0; row < matrix.size(); ++row) mode[row] = matrix(row, column);
  return mode;
}

// Takes one mode out of a projector. Among equal eigenvalues, this picks the modes nearest to the pairs.
Mode take_mode(ComplexMatrix& projector, bool last) {
  int best = 0;
  for (int v = 1; v < projector.size(); ++v) {
    if (magnitude(projector(v, v)) > threshold::clearly_larger * magnitude(projector(best, best))) best = v;
  }
  Mode mode = column_of(projector, best);
  const DoubleDouble action = krein(mode, mode).re;
  for (int column = 0; column < projector.size() && !last; ++column) {
    const Complex overlap = krein(mode, column_of(projector, column)) / action;
    for (int row = 0; row < projector.size(); ++row)
      projector(row, column) = projector(row, column) - overlap * mode[row];
  }
  // Of a conjugate pair, the plus mode is the one whose action is positive, which makes beta positive.
  const DoubleDouble scale = 1 / sqrt(abs(action));
  for (Complex& entry : mode) entry = (action < 0 ? conj(entry) : entry) * scale;
  return mode;
}

// By descending frequency.
std::vector<Mode> eigenvectors(const Matrix& matrix, const std::vector<double>& units,
                               std::vector<Complex> values, double equal_within) {
  std::ranges::sort(values, [](Complex a, Complex b) { return a.im > b.im; });
  std::vector<Mode> modes;
  std::vector<bool> taken(values.size());
  for (std::size_t i = 0; i < values.size() / 2; ++i) {
    if (taken[i]) continue;
    int count = 0;
    double spread = 0;
    double gap = da::infinity;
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
    ComplexMatrix space =
        projector(matrix, units, values[i],
                  std::max(threshold::shift_within_gap * gap, threshold::shift_beyond_spread * spread));
    while (count-- > 0) modes.push_back(take_mode(space, count == 0));
  }
  return modes;
}

// The largest shares are settled first. Of equal ones, the faster mode takes the earlier pair.
std::vector<Mode> sorted_into_planes(std::vector<Mode> modes, double equal_within) {
  std::vector<Mode> planes(modes.size());
  while (!modes.empty()) {
    std::pair<std::size_t, int> best{0, -1};
    double largest = 0;
    for (std::size_t m = 0; m < modes.size(); ++m) {
      for (int pair = 0; pair < planes.size(); ++pair) {
        const double share = krein_part(modes[m], modes[m], pair).re.hi;
        if (!planes[pair].empty() || (best.second >= 0 && !(share > largest + equal_within))) continue;
        best = {m, pair};
        largest = share;
      }
    }
    planes[best.second] = std::move(modes[best.first]);
    modes.erase(modes.begin() + static_cast<std::ptrdiff_t>(best.first));
  }
  return planes;
}

// The paper's phase: a mode's own position is real and negative.
Matrix real_basis(const std::vector<Mode>& planes) {
  Matrix basis(2 * static_cast<int>(planes.size()));
  for (int plane = 0; plane < planes.size(); ++plane) {
    const Complex position = planes[plane][2 * plane];
    const Complex phase = position == Complex() ? Complex(1.0) : -conj(position) / abs(position);
    for (int row = 0; row < basis.size(); ++row) {
      const Complex entry = planes[plane][row] * phase * sqrt(DoubleDouble(2));
      basis(row, 2 * plane) = entry.re;
      basis(row, 2 * plane + 1) = row == 2 * plane ? DoubleDouble() : -entry.im;
    }
  }
  return basis;
}

// The largest entry that joins two planes. It stays large if the matrix has too few eigenvectors.
double coupling(const Matrix& matrix) {
  double largest = 0;
  for (int row = 0; row < matrix.size(); ++row) {
    for (int column = 0; column < matrix.size(); ++column) {
      if (row / 2 != column / 2) largest = std::max(largest, magnitude(matrix(row, column)));
    }
  }
  return largest;
}

}  // namespace

Modes Modes::failed(Status status, int size) {
  Matrix unknown(size);
  for (int i = 0; i < size * size; ++i) unknown(i / size, i % size) = da::not_a_number;
  return {status, std::vector(size / 2, Complex(da::not_a_number, da::not_a_number)), unknown, unknown};
}

Twiss Modes::twiss(int plane) const {
  const auto dot = [&](int a, int b) {
    return from_normal(a, 2 * plane) * from_normal(b, 2 * plane) +
           from_normal(a, 2 * plane + 1) * from_normal(b, 2 * plane + 1);
  };
  const int q = 2 * plane;
  return {-dot(q, q + 1), dot(q, q), dot(q + 1, q + 1)};
}

Modes find_modes(const Matrix& matrix, bool is_field, double resolution) {
  const int size = matrix.size();
  assert(size > 0 && size % 2 == 0);
  if (!matrix.finite()) return Modes::failed(Status::not_finite, size);
  Matrix balanced = matrix;
  const std::vector<double> units = balance(balanced);
  const std::vector<Complex> values = eigenvalues(balanced);
  double scale = 0;
  for (const Complex& value : values) scale = std::max(scale, magnitude(value));
  if (const Status status = stability(values, is_field, scale, resolution); status != Status::ok) {
    return Modes::failed(status, size);
  }
  Modes modes{Status::ok};
  const std::vector<Mode> vectors =
      eigenvectors(balanced, units, values, threshold::equal_eigenvalues * resolution * scale);
  if (2 * vectors.size() != size) return Modes::failed(Status::degenerate, size);
  modes.from_normal = real_basis(sorted_into_planes(vectors, threshold::matrix_noise * resolution));
  modes.to_normal = inverse(modes.from_normal);
  const Matrix rotation = modes.to_normal * matrix * modes.from_normal;
  if (!rotation.finite() || coupling(rotation) > threshold::matrix_noise * resolution * scale)
    return Modes::failed(Status::degenerate, size);
  for (int q = 0; q < size; q += 2) {
    modes.eigenvalues.emplace_back((rotation(q, q) + rotation(q + 1, q + 1)) * 0.5,
                                   (rotation(q + 1, q) - rotation(q, q + 1)) * 0.5);
  }
  return modes;
}

}  // namespace tunescan::engine
