// A Lie series, summed to rounding, over a short step; then squarings, each of which doubles the time.
#include "engine/dynamics/flow.hpp"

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
  algebra.for_each(by_component.size(), [&](std::size_t c) {
    by_component[c] =
        c < field.size()
            ? exp_lie<DoubleDouble>(field, da::Series::variable(algebra, static_cast<int>(c)), steps)
            : integrate_exp_lie<DoubleDouble>(field, integrands[c - field.size()], steps);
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
