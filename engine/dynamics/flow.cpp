// A Lie series, summed to rounding, over a short step; then squarings, each of which doubles the time.
#include "engine/dynamics/flow.hpp"

#include <algorithm>
#include <tuple>

#include "engine/dynamics/thresholds.hpp"
#include "kernels/calculus.hpp"
#include "kernels/coefficientwise.hpp"
#include "kernels/maps.hpp"

namespace tunescan::engine {
namespace {

using da::DoubleDouble;
using da::Lanes;
using da::Map;

void square(Map& map, std::size_t components, da::LaneMask lanes, Rounding rounding) {
  const da::Algebra& algebra = map.front().algebra();
  Map doubled = compose(map, Map(map.begin(), map.begin() + components));
  for (std::size_t i = components; i < map.size(); ++i) doubled[i] += map[i];
  for (std::size_t i = 0; i < map.size(); ++i) rounding.disturb_sum<DoubleDouble>(doubled[i], map[i], i);
  if (lanes == algebra.all_lanes()) return map.swap(doubled);
  for (std::size_t i = 0; i < map.size(); ++i) assign_lanes<DoubleDouble>(map[i], doubled[i], lanes);
}

// The lanes in which the rate of a position is a multiple of its momentum, and nothing else. Those that have
// failed count too, so that they cost nothing.
da::LaneMask drifting_lanes(const Map& field, int position) {
  da::Series rest = field[position];
  rest.set(2 + position, DoubleDouble());
  const Lanes<double> sizes = largest_coefficient(rest);
  da::LaneMask lanes;
  for (int lane = 0; lane < rest.algebra().lanes(); ++lane)
    lanes[lane] = sizes[lane] == 0 || !isfinite(field[position].at(2 + position, lane));
  return lanes;
}

// For each step. Where the position drifts, it is the integral of the momentum, and needs no Lie series of
// its own.
std::array<Map, 2> flow_of_pair(const Map& field, int position, std::span<const Lanes<DoubleDouble>> steps) {
  const da::Algebra& algebra = field.front().algebra();
  const da::Series q = da::Series::variable(algebra, position);
  const da::Series p = da::Series::variable(algebra, position + 1);
  const da::LaneMask drifting = drifting_lanes(field, position);
  std::array<Map, 2> pair;
  Map integrals;
  algebra.for_each(2, [&](std::size_t i) {
    if (i == 0 && drifting != algebra.all_lanes()) pair[0] = exp_lie<DoubleDouble>(field, q, steps);
    if (i == 1 && drifting.none()) pair[1] = exp_lie<DoubleDouble>(field, p, steps);
    if (i == 1 && drifting.any()) std::tie(pair[1], integrals) = exp_lie_and_integral(field, p, steps);
  });
  pair[0].resize(steps.size(), q);
  for (std::size_t i = 0; i < integrals.size(); ++i)
    assign_lanes<DoubleDouble>(pair[0][i], q + integrals[i] * field[position].at(2 + position), drifting);
  return pair;
}

}  // namespace

std::vector<Map> flow(const Map& field, std::span<const Lanes<DoubleDouble>> times, const Map& integrands,
                      Rounding rounding) {
  const da::Algebra& algebra = field.front().algebra();
  std::vector<Lanes<DoubleDouble>> steps(times.begin(), times.end());
  std::vector<Lanes<int>> squarings(times.size());
  for (int lane = 0; lane < algebra.lanes(); ++lane) {
    const double rate = spectral_size(jacobian(field, lane)) * (algebra.order() + 2);
    for (std::size_t i = 0; i < times.size(); ++i) {
      const double excess = rate * magnitude(times[i][lane]) / threshold::largest_flow_angle;
      if (excess > 1 && std::isfinite(excess)) squarings[i][lane] = std::ilogb(excess) + 1;
      if (rounding.twin) ++squarings[i][lane];  // its field may be the same by chance, but its step is not
      steps[i][lane] *= std::ldexp(1.0, -squarings[i][lane]);
    }
  }
  std::vector<Map> by_component(field.size() + integrands.size());
  const std::size_t pairs = algebra.order() > 0 ? field.size() / 2 : 0;
  algebra.for_each(by_component.size() - pairs, [&](std::size_t task) {
    const int c = static_cast<int>(task + std::min(task, pairs));
    if (task < pairs) {
      std::ranges::move(flow_of_pair(field, c, steps), by_component.begin() + c);
    } else if (c < field.size()) {
      by_component[c] = exp_lie<DoubleDouble>(field, da::Series::variable(algebra, c), steps);
    } else {
      by_component[c] = integrate_exp_lie<DoubleDouble>(field, integrands[c - field.size()], steps);
    }
  });
  std::vector<Map> maps(times.size());
  for (std::size_t i = 0; i < times.size(); ++i) {
    for (Map& component : by_component) maps[i].push_back(std::move(component[i]));
    for (int done = 0; done < std::ranges::max(squarings[i]); ++done) {
      da::LaneMask lanes;
      for (int lane = 0; lane < algebra.lanes(); ++lane) lanes[lane] = done < squarings[i][lane];
      square(maps[i], field.size(), lanes, rounding);
    }
  }
  return maps;
}

}  // namespace tunescan::engine
