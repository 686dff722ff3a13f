#include "kernels/matrix.hpp"

#include <doctest/doctest.h>

#include <array>
#include <cmath>

TEST_CASE("an inverse does not depend on the units of the rows and columns") {
  using tunescan::da::Matrix;
  // Its first entry is what rounding leaves of a zero, and a bad pivot in any units.
  const std::array<std::array<double, 2>, 2> plain{{{1e-33, 3}, {7, 5}}};
  const std::array<std::array<double, 2>, 2> inverted{{{-5.0 / 21, 1.0 / 7}, {1.0 / 3, 0}}};
  for (const double row_unit : {1.0, 1e-50, 1e50}) {
    for (const double column_unit : {1.0, 1e-50, 1e50}) {
      const std::array rows{row_unit, 1.0};
      const std::array columns{column_unit, 1.0};
      Matrix matrix(2);
      for (int i = 0; i < 4; ++i) matrix(i / 2, i % 2) = plain[i / 2][i % 2] * rows[i / 2] * columns[i % 2];
      const Matrix result = inverse(matrix);
      for (int i = 0; i < 4; ++i) {
        const double entry = result(i / 2, i % 2).hi * columns[i / 2] * rows[i % 2];
        CHECK(std::abs(entry - inverted[i / 2][i % 2]) < 1e-15);
      }
    }
  }
}
