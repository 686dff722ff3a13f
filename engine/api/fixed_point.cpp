#include "engine/api/fixed_point.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "engine/api/expansion.hpp"
#include "engine/dynamics/newton.hpp"
#include "kernels/matrix.hpp"
#include "tunescan/normal_form.hpp"

namespace tunescan {
namespace {

// `measure` of each first derivative.
template <class Measure>
da::Matrix of_derivatives(const Map& map, const Measure& measure) {
  da::Matrix matrix(static_cast<int>(map.size()));
  for (int row = 0; row < matrix.size(); ++row) {
    for (int column = 0; column < matrix.size(); ++column)
      matrix(row, column) = measure(derivative(map[row], column));
  }
  return matrix;
}

da::Matrix linear_part(const Map& map) { return of_derivatives(map, std::mem_fn(&Series::value)); }

// Leaves the knobs, which follow the variables.
void move_to(std::vector<double>& point, const engine::Newton& search) {
  std::ranges::transform(search.point(), point.begin(), &da::DoubleDouble::hi);
}

// `map` is about the search's point, and has the derivative `linear` there.
engine::Status advance(engine::Newton& search, const Map& map, const da::Matrix& linear) {
  engine::Newton::Vector residual(map.size());
  for (std::size_t v = 0; v < map.size(); ++v) residual[v] = map[v].value() - search.point()[v].hi;
  return search.advance(residual, engine::less_identity(linear));
}

engine::Newton search_from(const std::vector<double>& point, std::size_t components) {
  return engine::Newton({point.begin(), point.begin() + static_cast<long>(components)});
}

bool moves_by_rounding(const Map& map, const da::Matrix& linear, const std::vector<double>& point) {
  for (int row = 0; row < linear.size(); ++row) {
    double size = std::abs(point[row]);
    for (int column = 0; column < linear.size(); ++column)
      size += std::abs(linear(row, column).hi * point[column]);
    if (!(std::abs(map[row].value() - point[row]) <= 0x1p-50 * size)) return false;
  }
  return true;
}

Map tracked(const std::function<void(Map&)>& step, const std::vector<double>& point, int order,
            std::size_t components) {
  Map map = variables(point, order);
  step(map);
  if (map.size() != point.size()) {
    throw std::invalid_argument(
        fmt::format("the step was given {} series and left {}", point.size(), map.size()));
  }
  map.resize(components);
  return map;
}

// `point` ends with the knobs.
std::vector<double> fixed_point(const std::function<void(Map&)>& step, std::vector<double> point,
                                std::size_t components) {
  const std::vector<double> guess(point.begin(), point.begin() + static_cast<long>(components));
  engine::Newton search = search_from(point, components);
  engine::Status status = engine::Status::pending;
  while (status == engine::Status::pending) {
    const Map map = tracked(step, point, 1, components);
    const da::Matrix linear = linear_part(map);
    if (moves_by_rounding(map, linear, point)) return point;
    status = advance(search, map, linear);
    move_to(point, search);
  }
  if (status != engine::Status::no_fixed_point) return point;
  throw std::runtime_error(
      fmt::format("Newton's method finds no fixed point from the guess ({})", fmt::join(guess, ", ")));
}

}  // namespace

bool detail::is_about_fixed_point(const Map& map, double tolerance) {
  const std::vector<double> point = space_of_map(map)->point;
  const da::Matrix linear = linear_part(map);
  if (moves_by_rounding(map, linear, point)) return true;
  engine::Newton search = search_from(point, map.size());
  if (advance(search, map, linear) == engine::Status::no_fixed_point) return false;
  std::vector<double> fixed = point;
  move_to(fixed, search);
  const auto change = [&](const Series& slope) { return (slope - slope.value())(fixed); };
  const double size = da::spectral_size(of_derivatives(map, change));
  // No change at all says nothing: the order may be too low to show one.
  return 0 < size && size <= tolerance;
}

Map taylor_map(const std::function<void(Map&)>& step, const std::vector<double>& guess, int order,
               const std::vector<double>& knobs) {
  if (guess.empty()) throw std::invalid_argument("the guess needs a value for each variable");
  std::vector<double> point = guess;
  point.insert(point.end(), knobs.begin(), knobs.end());
  point = fixed_point(step, std::move(point), guess.size());
  Map map = tracked(step, point, order, guess.size());
  // What is left of the point's motion is rounding.
  for (std::size_t v = 0; v < map.size(); ++v) map[v] = (map[v] - map[v].value()) + point[v];
  return map;
}

}  // namespace tunescan
