#include "engine/accuracy/checks.hpp"

#include "kernels/calculus.hpp"
#include "kernels/coefficientwise.hpp"
#include "kernels/maps.hpp"

namespace tunescan::engine {
namespace {

using da::Lanes;
using da::Map;
using da::Series;

// Unlike std::max, this keeps a NaN on either side.
double worse(double a, double b) { return std::isnan(a) || a > b ? a : b; }

void raise_to(Lanes<double>& sizes, const Series& series, int degree) {
  const Lanes<double> largest = largest_coefficient(series[da::only_degree(degree)]);
  for (int lane = 0; lane < da::batch_lanes; ++lane) sizes[lane] = worse(sizes[lane], largest[lane]);
}

Lanes<double> relative(Lanes<double> errors, const Lanes<double>& scales) {
  for (int lane = 0; lane < da::batch_lanes; ++lane) errors[lane] /= errors[lane] == 0 ? 1 : scales[lane];
  return errors;
}

Series bracket(const Series& a, const Series& b, int components, double sign) {
  Series sum(a.algebra());
  for (int q = 0; q < components; q += 2) {
    sum.add_product(derivative(a, q), derivative(b, q + 1));
    sum.add_product(derivative(a, q + 1) * da::DoubleDouble(sign), derivative(b, q));
  }
  return sum;
}

}  // namespace

Series absolute(Series series) {
  for (std::size_t i = series.first(); i < series.end(); ++i) {
    for (int lane = 0; lane < series.algebra().lanes(); ++lane) series.set(i, lane, abs(series.at(i, lane)));
  }
  return series;
}

ByDegree conjugacy_residual(const Map& map, const Map& transform, const Map& normal_map) {
  const da::Algebra& algebra = map.front().algebra();
  std::array<Map, 2> sides;
  algebra.for_each(2, [&](std::size_t i) {
    sides[i] = i == 0 ? compose(normal_map, transform) : compose(transform, map);
  });
  for (std::size_t c = 0; c < map.size(); ++c) sides[1][c] -= sides[0][c];
  ByDegree residual;
  for (int degree = 0; degree <= algebra.order(); ++degree) {
    Lanes<double> error;
    Lanes<double> scale;
    for (std::size_t c = 0; c < map.size(); ++c) {
      raise_to(error, sides[1][c], degree);
      raise_to(scale, sides[0][c], degree);
    }
    residual.push_back(relative(error, scale));
  }
  return residual;
}

ByDegree symplectic_defect(const Map& map) {
  const int size = static_cast<int>(map.size());
  ByDegree defect(map.front().algebra().order() + 1);
  for (int i = 0; i < size; ++i) {
    for (int j = i + 1; j < size; ++j) {
      const Series error = bracket(map[i], map[j], size, -1) + da::DoubleDouble(i / 2 == j / 2 ? -1 : 0);
      const Series scale = bracket(absolute(map[i]), absolute(map[j]), size, 1);
      for (int degree = 1; degree < defect.size(); ++degree) {
        const da::Degrees known = da::only_degree(degree - 1);
        const Lanes<double> each =
            relative(largest_coefficient(error[known]), largest_coefficient(scale[known]));
        for (int lane = 0; lane < da::batch_lanes; ++lane) {
          defect[degree][lane] = worse(worse(defect[degree][lane], defect[degree - 1][lane]), each[lane]);
        }
      }
    }
  }
  return defect;
}

}  // namespace tunescan::engine
