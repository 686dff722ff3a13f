#include "engine/linear/plane_kind.hpp"

#include <algorithm>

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

bool has_complex_quadruple(std::span<const da::Complex> eigenvalues, bool is_field, double resolution) {
  double scale = 0;
  for (const da::Complex value : eigenvalues) scale = std::max(scale, magnitude(value));
  return std::ranges::any_of(eigenvalues, [&](da::Complex value) {
    if (kind_of_plane(value, is_field, scale, resolution) != PlaneKind::repelling_spiral) return false;
    const da::Complex mirror = is_field ? -conj(value) : 1.0 / conj(value);
    const double near = threshold::mirrored_within * std::min(magnitude(mirror - value), magnitude(mirror));
    return std::ranges::any_of(eigenvalues,
                               [&](da::Complex other) { return magnitude(other - mirror) < near; });
  });
}

bool grows_over(double time, std::span<const da::Complex> eigenvalues, double resolution) {
  double scale = 0;
  double rate = 0;
  for (const da::Complex value : eigenvalues) {
    scale = std::max(scale, magnitude(value));
    rate = std::max(rate, value.re.hi);
  }
  const bool clear = rate > threshold::equal_eigenvalues * resolution * scale;
  return rate * std::abs(time) > (clear ? threshold::clear_growth_over_map : threshold::any_growth_over_map);
}

Stability stability(std::span<const da::Complex> eigenvalues, bool is_field, double scale, double resolution,
                    bool saddles) {
  int real = 0;
  bool grows = false;
  bool degenerate = eigenvalues.empty();
  for (const da::Complex value : eigenvalues) {
    const PlaneKind kind = kind_of_plane(value, is_field, scale, resolution);
    if (kind != PlaneKind::centre && kind != PlaneKind::repelling_spiral) ++real;
    grows |= kind == PlaneKind::growing || kind == PlaneKind::repelling_spiral;
    degenerate |=
        kind == PlaneKind::neutral || (!is_field && magnitude(value) <= threshold::least_multiplier * scale);
  }
  if (grows && (!saddles || has_complex_quadruple(eigenvalues, is_field, resolution)))
    return {Status::unstable};
  if (degenerate || (real > 0 && !saddles)) return {Status::degenerate};
  return {Status::ok, real / 2};
}

}  // namespace tunescan::engine
