#include "engine/dynamics/angles.hpp"

#include <cmath>

#include "kernels/maps.hpp"

namespace tunescan::engine {

DoubleDouble whole_turns_in(DoubleDouble change) {
  return 2 * da::pi * std::round(change.hi / (2 * da::pi.hi));
}

std::vector<int> angles_of_map(const System& system) {
  const int removed = system.has_section() ? system.section.variable / 2 : system.planes();
  std::vector<int> angles;
  for (const int v : system.angles) {
    if (v / 2 != removed) angles.push_back(v / 2 < removed ? v : v - 2);
  }
  return angles;
}

void drop_false_returns(const Evaluator& evaluate, const Point& images, FixedPoints& found) {
  const std::vector<int> angles = angles_of_map(evaluate.model().system);
  LaneMask turned;
  for (int lane = 0; lane < evaluate.algebra.lanes(); ++lane) {
    for (const int v : angles) {
      if (found.status[lane] == Status::ok && whole_turns_in(images[v][lane] - found.point[v][lane]) != 0)
        turned.set(lane);
    }
  }
  if (turned.none()) return;
  const Map again = evaluate.model().dynamics->expand(evaluate, images).map;
  for (int lane = 0; lane < evaluate.algebra.lanes(); ++lane) {
    if (!turned[lane]) continue;
    const double size = spectral_size(found.jacobian[lane]);
    const double allowed = threshold::same_after_turns * size;
    const da::Matrix change = jacobian(again, lane) - found.jacobian[lane];
    bool same = change.finite() && spectral_size(change) <= allowed;
    for (const int v : angles) {
      const DoubleDouble advance = again[v].at(0, lane) - images[v][lane];
      same = same && magnitude(advance - whole_turns_in(advance)) <= allowed;
    }
    if (same) continue;
    found.status[lane] = Status::no_fixed_point;
    for (Lanes<DoubleDouble>& component : found.point) component[lane] = da::not_a_number;
  }
}

Coordinates turns_in_step(const System& system, const Coordinates& point,
                          const std::function<bool(Coordinates&)>& step) {
  Coordinates turns(point.size());
  Coordinates image = point;
  if (system.angles.empty() || !step(image)) return turns;
  for (const int v : system.angles) turns[v] = whole_turns_in(image[v] - point[v]).hi;
  return turns;
}

}  // namespace tunescan::engine
