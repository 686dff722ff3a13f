#include "engine/linear/modes.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

#include "engine/linear/plane_kind.hpp"
#include "engine/linear/real_planes.hpp"
#include "engine/linear/thresholds.hpp"

namespace tunescan::engine {
namespace {

using da::Complex;
using da::DoubleDouble;
using da::Matrix;

struct PlaneMode {
  Mode mode;
  bool real = false;
};

// The part of a mode's action that lies in one pair. Its sum is the Krein form, which is 1 once normalised.
Complex krein_part(const Mode& a, const Mode& b, int pair) {
  return (conj(a[2 * pair + 1]) * b[2 * pair] - conj(a[2 * pair]) * b[2 * pair + 1]) * da::imaginary_unit;
}

Complex krein(const Mode& a, const Mode& b) {
  Complex sum;
  for (int pair = 0; 2 * pair < a.size(); ++pair) sum = sum + krein_part(a, b, pair);
  return sum;
}

// Takes one mode out of a space. Among equal eigenvalues, this picks the modes nearest to the pairs.
Mode take_mode(Eigenspace& space) {
  ComplexMatrix& projector = space.projector;
  Mode mode = space.column(space.main_variable());
  const DoubleDouble action = krein(mode, mode).re;
  --space.dimension;
  for (int column = 0; column < projector.size() && space.dimension > 0; ++column) {
    const Complex overlap = krein(mode, space.column(column)) / action;
    for (int row = 0; row < projector.size(); ++row)
      projector(row, column) = projector(row, column) - overlap * mode[row];
  }
  // Of a conjugate pair, the plus mode is the one whose action is positive, which makes beta positive.
  const DoubleDouble scale = 1 / sqrt(abs(action));
  for (Complex& entry : mode) entry = (action < 0 ? conj(entry) : entry) * scale;
  return mode;
}

// Those that turn come first, by descending frequency. The last `real` planes do not.
std::vector<PlaneMode> eigenvectors(const Balanced& balanced, std::size_t real, bool is_field,
                                    double equal_within) {
  const std::size_t turning = balanced.eigenvalues.size() / 2 - real;
  std::vector<PlaneMode> modes;
  for (Eigenspace& space : eigenspaces(balanced, 0, turning, equal_within)) {
    while (space.dimension > 0) modes.push_back({take_mode(space)});
  }
  if (real == 0 || balanced.eigenvalues[turning].im > equal_within / 2) return modes;
  for (Mode& plane : real_planes(eigenspaces(balanced, turning, turning + 2 * real, equal_within), is_field))
    modes.push_back({std::move(plane), true});
  return modes;
}

// The largest shares are settled first. Of equal ones, the faster mode takes the earlier pair.
std::vector<PlaneMode> sorted_into_planes(std::vector<PlaneMode> modes, double equal_within) {
  std::vector<PlaneMode> planes(modes.size());
  while (!modes.empty()) {
    std::pair<std::size_t, int> best{0, -1};
    double largest = 0;
    for (std::size_t m = 0; m < modes.size(); ++m) {
      for (int pair = 0; pair < planes.size(); ++pair) {
        const double share = krein_part(modes[m].mode, modes[m].mode, pair).re.hi;
        if (!planes[pair].mode.empty() || (best.second >= 0 && !(share > largest + equal_within))) continue;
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
Complex phase_of_centre(const Mode& mode, int plane) {
  const Complex position = mode[2 * plane];
  return position == Complex() ? Complex(1.0) : -conj(position) / abs(position);
}

// The direction of the larger multiplier has a positive position, or if it has none, a positive momentum.
Complex sign_of_real_plane(const Mode& mode, int plane, const std::vector<double>& units) {
  const double position = -mode[2 * plane].im.hi / units[2 * plane];
  const double momentum = -mode[2 * plane + 1].im.hi / units[2 * plane + 1];
  return position + threshold::negligible_position * momentum < 0 ? -1.0 : 1.0;
}

Matrix real_basis(const std::vector<PlaneMode>& planes, const std::vector<double>& units) {
  Matrix basis(2 * static_cast<int>(planes.size()));
  for (int plane = 0; plane < planes.size(); ++plane) {
    const auto& [mode, real] = planes[plane];
    const Complex phase = real ? sign_of_real_plane(mode, plane, units) : phase_of_centre(mode, plane);
    for (int row = 0; row < basis.size(); ++row) {
      const Complex entry = mode[row] * phase * sqrt(DoubleDouble(2));
      basis(row, 2 * plane) = entry.re;
      basis(row, 2 * plane + 1) = row == 2 * plane && !real ? DoubleDouble() : -entry.im;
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
  if (is_real(plane)) return {da::not_a_number, da::not_a_number, da::not_a_number};
  const auto dot = [&](int a, int b) {
    return from_normal(a, 2 * plane) * from_normal(b, 2 * plane) +
           from_normal(a, 2 * plane + 1) * from_normal(b, 2 * plane + 1);
  };
  const int q = 2 * plane;
  return {-dot(q, q + 1), dot(q, q), dot(q + 1, q + 1)};
}

Modes find_modes(const Matrix& matrix, bool is_field, double resolution, bool saddles) {
  const int size = matrix.size();
  assert(size > 0 && size % 2 == 0);
  if (!matrix.finite()) return Modes::failed(Status::not_finite, size);
  const Balanced balanced(matrix);
  const Stability found = stability(balanced.eigenvalues, is_field, balanced.scale, resolution, saddles);
  if (found.status != Status::ok) return Modes::failed(found.status, size);
  std::vector<PlaneMode> planes = eigenvectors(balanced, found.real_planes, is_field,
                                               threshold::equal_eigenvalues * resolution * balanced.scale);
  if (2 * planes.size() != size) return Modes::failed(Status::degenerate, size);
  planes = sorted_into_planes(std::move(planes), threshold::matrix_noise * resolution);
  Modes modes{Status::ok};
  modes.from_normal = real_basis(planes, balanced.units);
  modes.to_normal = inverse(modes.from_normal);
  const Matrix blocks = modes.to_normal * matrix * modes.from_normal;
  if (!blocks.finite() || coupling(blocks) > threshold::matrix_noise * resolution * balanced.scale)
    return Modes::failed(Status::degenerate, size);
  for (int q = 0; q < size; q += 2) {
    const Complex turning{(blocks(q, q) + blocks(q + 1, q + 1)) * 0.5,
                          (blocks(q + 1, q) - blocks(q, q + 1)) * 0.5};
    modes.eigenvalues.push_back(planes[q / 2].real ? Complex(blocks(q, q)) : turning);
    if (found.real_planes > 0)
      modes.minus.push_back(planes[q / 2].real ? Complex(blocks(q + 1, q + 1)) : conj(turning));
  }
  return modes;
}

}  // namespace tunescan::engine
