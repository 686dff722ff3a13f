#include "engine/lattice/turn/shortcut.hpp"

namespace tunescan::engine::lattice {

// The value follows from the derivatives, by Euler's theorem on each degree. The knobs are at 0.
template <class Real>
void Shortcut::cross(Phase& z, Transfer<Real>& matrix, int moving) const {
  const Phase shift = timeless_shift(entry, z);
  const int rows = std::min(map.components, 6);
  std::array<Real, 6> change{};
  std::vector<Real> monomials(shape.size());
  monomials[0] = 1;
  matrix = {};
  for (int degree = 1; degree <= map.order; ++degree) {
    Transfer<Real> part{};
    for (std::size_t i = shape.start(degree - 1); i < shape.start(degree); ++i) {
      for (int v = 0; v < moving && !is_zero(monomials[i]); ++v) {
        const std::size_t raised = shape.raised(i, v);
        monomials[raised] = monomials[i] * static_cast<Real>(shift[v]);
        const Real slope = monomials[i] * static_cast<double>(shape.powers(raised)[v]);
        for (int row = 0; row < rows; ++row) part[row][v] += map.at<Real>(row, raised, shape.size()) * slope;
      }
    }
    for (int row = 0; row < rows; ++row) {
      Real sum = 0;
      for (int v = 0; v < moving; ++v) {
        matrix[row][v] += part[row][v];
        sum += part[row][v] * static_cast<Real>(shift[v]);
      }
      change[row] += sum / static_cast<double>(degree);
    }
  }
  const DoubleDouble lateness = z[time_index] - entry[time_index];
  for (int c = 0; c < 6; ++c)
    z[c] = static_cast<Real>(exit[c] + change[c] + (c == time_index ? lateness : 0));
}

template void Shortcut::cross(Phase&, Transfer<double>&, int) const;
template void Shortcut::cross(Phase&, Transfer<DoubleDouble>&, int) const;

}  // namespace tunescan::engine::lattice
