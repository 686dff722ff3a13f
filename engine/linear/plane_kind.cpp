#include "engine/linear/plane_kind.hpp"

#include "engine/linear/thresholds.hpp"

namespace tunescan::engine {

PlaneKind kind_of_plane(da::Complex eigenvalue, bool is_field, double scale, double resolution) {
  const double blur = is_field ? threshold::field_blur * resolution * scale
                               : std::sqrt(threshold::double_root_blur * resolution);
  const double growth = is_field ? eigenvalue.re.hi : (abs(eigenvalue) - 1).hi;
  if (magnitude(eigenvalue.im) <= blur * (is_field ? 1 : magnitude(eigenvalue))) {
    return growth > blur ? PlaneKind::growing : growth < -blur ? PlaneKind::shrinking : PlaneKind::neutral;
  }
  const double noise = threshold::matrix_noise * resolution * (is_field ? scale : 1);
  return growth > noise ? PlaneKind::repelling_spiral : PlaneKind::centre;
}

Status status_of(PlaneKind kind) {
  if (kind == PlaneKind::centre) return Status::ok;
  return kind == PlaneKind::repelling_spiral || kind == PlaneKind::growing ? Status::unstable
                                                                           : Status::degenerate;
}

}  // namespace tunescan::engine
