// The tunes, with their errors, optics, resonance and valid radius.
#include <algorithm>
#include <cfloat>

#include "engine/accuracy/thresholds.hpp"
#include "engine/accuracy/valid_radius.hpp"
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
      tune.put(lane, plane * count + term, logarithm.im * turns_per_radian);
      // Below the smallest normal number, underflow may have taken any digit.
      error.put(lane, plane * count + term,
                std::clamp(tunes.errors.absolute[plane][term][lane] * turns_per_radian.hi, DBL_MIN, DBL_MAX));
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
  const Tunes& tunes = solution.tunes();
  const Tables& tables = solution.tables();
  const DatasetWriter radius = out[Dataset::valid_radius];
  const int order = std::min(out.catalog.order, tunes.errors.in_range_through[lane]);
  std::vector<double> sizes;
  for (int axis = 0; axis < tables.planes; ++axis) {
    sizes.clear();
    for (std::size_t term = 0; term < tables.terms.size() && tables.terms[term].degree < order; ++term) {
      if (2 * tables.terms[term].powers[axis] != tables.terms[term].degree) continue;
      double& size = sizes.emplace_back();
      for (int plane = 0; plane < tables.planes; ++plane) {
        const double value = magnitude(tunes.log_multiplier[plane][term][lane].im);
        const bool zero = tables.terms[term].degree < tunes.errors.met_through[lane] &&
                          value <= threshold::errors_from_zero * tunes.errors.absolute[plane][term][lane];
        if (!zero) size = std::max(size, value * turns_per_radian.hi);
      }
    }
    if (sizes.size() < 2) continue;
    std::vector<double> by_degree{0, 1};
    for (std::size_t i = 1 + 2 * axis; by_degree.size() <= order;) {
      i = tables.shape->raised(i, 2 * axis);
      by_degree.push_back(solution.inverse_sizes().of(i, lane));
    }
    radius.put(
        lane, axis,
        std::min({valid_radius(sizes, solution.batch().problem().tolerance),
                  radius_of_transform(by_degree, sizes[1], solution.batch().problem().tolerance), DBL_MAX}));
  }
}

}  // namespace tunescan::engine
