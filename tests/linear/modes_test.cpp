#include <doctest/doctest.h>

#include <random>

#include "engine/linear/modes.hpp"
#include "engine/linear/plane_kind.hpp"
#include "tests/support/systems.hpp"

namespace tunescan::engine {
namespace {

using da::Matrix;
using test::check_close;

constexpr double resolution = threshold::exact_resolution;

Matrix matrix_of(std::initializer_list<DoubleDouble> entries) {
  Matrix matrix(static_cast<int>(std::sqrt(entries.size())));
  for (int i = 0; const DoubleDouble entry : entries) {
    matrix(i / matrix.size(), i % matrix.size()) = entry;
    ++i;
  }
  return matrix;
}

TEST_CASE("a matrix in Twiss form gives its parameters back, in any units") {
  for (const DoubleDouble beta : {1e-20, 3.0, 1e20}) {
    const DoubleDouble alpha = -0.75;
    const DoubleDouble c = cos(DoubleDouble(4));
    const DoubleDouble s = sin(DoubleDouble(4));
    const Modes modes =
        find_modes(matrix_of({c + alpha * s, beta * s, -(1 + alpha * alpha) / beta * s, c - alpha * s}),
                   false, resolution);
    REQUIRE(modes.status == Status::ok);
    check_close(modes.twiss(0).alpha, alpha, 1e-29);
    check_close(modes.twiss(0).beta, beta, 1e-29);
    check_close(modes.eigenvalues[0].im, s, 1e-29);
  }
}

TEST_CASE("coupled springs have the frequencies of their stiffness matrix, and modes that keep areas") {
  std::mt19937 generator(1);
  std::uniform_real_distribution<double> uniform(-0.9, 0.9);
  for (int trial = 0; trial < 20; ++trial) {
    const DoubleDouble k = uniform(generator);
    const Modes modes =
        find_modes(matrix_of({0, 1, 0, 0, -4, 0, -k, 0, 0, 0, 0, 1, -k, 0, -1, 0}), true, resolution);
    REQUIRE(modes.status == Status::ok);
    check_close(modes.eigenvalues[0].im, sqrt(2.5 + sqrt(2.25 + k * k)), 1e-29);
    check_close(modes.eigenvalues[1].im, sqrt(2.5 - sqrt(2.25 + k * k)), 1e-29);
    const Matrix& m = modes.from_normal;
    check_close(m(0, 0) * m(1, 1) - m(1, 0) * m(0, 1) + m(2, 0) * m(3, 1) - m(3, 0) * m(2, 1), -1, 1e-29);
  }
}

TEST_CASE("two saddles get canonical coordinates in which the matrix is diagonal, in any units") {
  std::mt19937 generator(2);
  std::uniform_real_distribution<double> uniform(-0.9, 0.9);
  for (const DoubleDouble unit : {1e-15, 1.0, 1e15}) {
    for (int trial = 0; trial < 4; ++trial) {
      // Without coupling their eigenvalues are equal.
      const DoubleDouble k = trial == 0 ? 0 : uniform(generator);
      const Matrix matrix =
          matrix_of({0, 1 / unit, 0, 0, unit, 0, k * unit, 0, 0, 0, 0, 1 / unit, k * unit, 0, unit, 0});
      const Modes modes = find_modes(matrix, true, resolution, true);
      REQUIRE(modes.status == Status::ok);
      const Matrix& m = modes.from_normal;
      const Matrix diagonal = modes.to_normal * matrix * m;
      for (const int q : {0, 2}) {
        CHECK(modes.is_real(q / 2));
        check_close(abs(diagonal(q, q) * diagonal(q, q) - 1) + 1, abs(k) + 1, 1e-29);
        check_close(diagonal(q + 1, q + 1), abs(diagonal(q, q)), 1e-29);
        check_close(
            m(0, q) * m(1, q + 1) - m(1, q) * m(0, q + 1) + m(2, q) * m(3, q + 1) - m(3, q) * m(2, q + 1), -1,
            1e-29);
      }
    }
  }
}

TEST_CASE("a real plane needs two eigenvectors and two logarithms") {
  CHECK(find_modes(matrix_of({0, 1, -1, -2}), true, resolution, true).status == Status::degenerate);
  CHECK(find_modes(matrix_of({2, 1, 0, 0}), false, resolution, true).status == Status::degenerate);
  CHECK(find_modes(matrix_of({-1, 0, 0, -1}), true, resolution, true).status == Status::ok);
}

TEST_CASE("each kind of plane is told from the others") {
  const auto kind = [](da::Complex value, bool is_field) {
    return kind_of_plane(value, is_field, 1, resolution);
  };
  CHECK(kind({-0.1, 1.0}, true) == PlaneKind::centre);
  CHECK(kind({0.1, 1.0}, true) == PlaneKind::repelling_spiral);
  CHECK(kind(-2.0, true) == PlaneKind::shrinking);
  CHECK(kind(-2.0, false) == PlaneKind::growing);
  CHECK(kind({-1.0, 1e-9}, false) == PlaneKind::neutral);
  CHECK(find_modes(matrix_of({2, 0, 0, 0.5}), false, resolution).status == Status::unstable);
  CHECK(find_modes(matrix_of({1, 1, 0, 1}), false, resolution).status == Status::degenerate);
}

}  // namespace
}  // namespace tunescan::engine
