// The tunes, with their errors, optics, resonance and valid radius.
#include <algorithm>
#include <cfloat>

#include "engine/accuracy/valid_radius.hpp"
#include "engine/normal_form/advance.hpp"
#include "engine/solver/datasets/datasets.hpp"

namespace tunescan::engine {
namespace {

constexpr DoubleDouble turns_per_radian{0.15915494309189535, -9.839338337591243e-18};

}  // namespace

void write_tunes(Solution& solution, const CaseWriter& out, int lane) {
  const Tunes& tunes = solution.tunes();
  const Tables& tables = solution.tables();
  const int order = solution.determined_order(lane, out.catalog.order);
  const DatasetWriter tune = out[Dataset::tune];
  const DatasetWriter error = out[Dataset::tune_error];
  const DatasetWriter damping = out[Dataset::damping];
  const std::size_t count = tune.size() / tables.planes;
  const std::array twiss_columns{out[Dataset::twiss_alpha], out[Dataset::twiss_beta],
                                 out[Dataset::twiss_gamma]};
  for (int plane = 0; plane < tables.planes; ++plane) {
    const Twiss twiss = solution.linear().modes[lane].twiss(plane);
    twiss_columns[0].put(lane, plane, twiss.alpha);
    twiss_columns[1].put(lane, plane, twiss.beta);
    twiss_columns[2].put(lane, plane, twiss.gamma);
    for (std::size_t term = 0; term < count && tables.terms[term].degree < order; ++term) {
      const da::Complex logarithm = tunes.log_multiplier[plane][term][lane];
      const DoubleDouble angle = advance_of(solution.linear(), tunes.log_multiplier, plane, term, lane).angle;
      tune.put(lane, plane * count + term, angle == da::pi ? 0.5 : angle * turns_per_radian);
      // A coefficient may have underflowed to zero, or lost its last digits.
      const double least = logarithm.im == 0 ? DBL_MIN : DBL_TRUE_MIN;
      const double estimate =
          isfinite(logarithm.im) ? tunes.errors.absolute[plane][term][lane] * turns_per_radian.hi : DBL_MAX;
      error.put(lane, plane * count + term, std::clamp(estimate, least, DBL_MAX));
      if (damping) damping.put(lane, plane * count + term, -logarithm.re);
    }
  }
  const DrivenResonance& resonance = tunes.resonances[lane];
  if (resonance.degree > out.catalog.order) return;
  for (int plane = 0; plane < tables.planes; ++plane)
    out[Dataset::resonance].put(lane, plane, resonance.multiples[plane]);
  out[Dataset::resonance_order].put(lane, 0, resonance_order(resonance.multiples));
}

void write_valid_radius(Solution& solution, const CaseWriter& out, int lane) {
  const Tables& tables = solution.tables();
  const Tunes& tunes = solution.scaled_tunes();
  // The degree-by-degree method has a transform of its own, which serves only where none is stored.
  const bool stored = out[Dataset::transform] || out[Dataset::inverse_transform];
  const AxisSizes& inverse_sizes = stored ? solution.sizes_of_inverse_transform() : tunes.inverse_sizes;
  const double tolerance = solution.batch().problem().tolerance;
  const int order = out.catalog.order;
  std::vector<double> sizes;
  std::vector<double> by_degree(order + 1);
  for (int axis = 0; axis < tables.planes; ++axis) {
    sizes.clear();
    for (std::size_t term = 0; term < tables.terms.size() && tables.terms[term].degree < order; ++term) {
      if (2 * tables.terms[term].powers[axis] != tables.terms[term].degree) continue;
      double& size = sizes.emplace_back();
      for (int plane = 0; plane < tables.planes; ++plane) {
        if (!tunes.errors.zero[plane][term][lane])
          size = std::max(size, magnitude(tunes.log_multiplier[plane][term][lane].im) * turns_per_radian.hi);
      }
    }
    if (sizes.size() < 2) continue;
    for (int degree = 1; degree <= order; ++degree) by_degree[degree] = inverse_sizes[axis][degree][lane];
    const double radius =
        std::min(valid_radius(sizes, tolerance), radius_of_transform(by_degree, sizes[1], tolerance));
    out[Dataset::valid_radius].put(
        lane, axis, std::min(std::ldexp(radius, solution.batch().units().amplitude[lane]), DBL_MAX));
  }
}

}  // namespace tunescan::engine
