#include "engine/linear/linear_transform.hpp"

#include "kernels/maps.hpp"

namespace tunescan::engine {

Map LinearTransform::to_displacements(const Map& normal) const {
  Map displacements = from_normal * normal;
  for (std::size_t v = 0; v < shift.size(); ++v) displacements[v] += shift[v];
  return displacements;
}

Map LinearTransform::from_displacements() const {
  Map shifted = da::identity_map<DoubleDouble>(shift.front().algebra(), static_cast<int>(shift.size()));
  for (std::size_t v = 0; v < shift.size(); ++v) shifted[v] -= shift[v];
  return to_normal * shifted;
}

LinearTransform linear_transform(const Linearisation& linear, Map shift) {
  LinearTransform transform{std::move(shift)};
  for (int lane = 0; lane < linear.lanes; ++lane) {
    transform.from_normal[lane] = linear.modes[lane].from_normal;
    transform.to_normal[lane] = linear.modes[lane].to_normal;
  }
  return transform;
}

}  // namespace tunescan::engine
