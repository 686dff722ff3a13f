// The eigenvalues of the map, and how its larger multipliers grow with the amplitudes.
#include <algorithm>
#include <cfloat>

#include "engine/accuracy/thresholds.hpp"
#include "engine/linear/eigenspaces.hpp"
#include "engine/normal_form/advance.hpp"
#include "engine/solver/datasets/datasets.hpp"

namespace tunescan::engine {
namespace {

// The exponential to the last digit of a double, at a twentieth of the cost of all 32.
da::Complex plain_exp(da::Complex z) {
  constexpr double largest_low_word = 1e-9;  // whose square is below a rounding
  if (std::abs(z.im.lo) > largest_low_word) return exp(z);
  const double size = std::exp(z.re.hi) * (1 + z.re.lo);
  const double cosine = std::cos(z.im.hi);
  const double sine = std::sin(z.im.hi);
  return {size * (cosine - z.im.lo * sine), size * (sine + z.im.lo * cosine)};
}

}  // namespace

void write_eigenvalues(Solution& solution, const CaseWriter& out) {
  const Linearisation& linear = solution.linear();
  const DatasetWriter column = out[Dataset::eigenvalues];
  if (!column) return;
  const bool wide = solution.batch().problem().precision == Precision::double_double;
  for (const int lane : each_lane(out.lanes)) {
    if (linear.fixed.status[lane] != Status::ok || !linear.fixed.jacobian[lane].finite()) continue;
    const auto multiplier = [&](da::Complex value) {
      if (!linear.is_flow) return value;
      return wide ? exp(value * solution.time()[lane]) : plain_exp(value * solution.time()[lane]);
    };
    const auto put = [&](std::size_t component, da::Complex value) {
      column.put(lane, 2 * component, value.re);
      column.put(lane, 2 * component + 1, value.im);
    };
    const Modes& modes = linear.modes[lane];
    if (modes.status != Status::ok) {
      std::vector<da::Complex> values = Balanced(linear.fixed.jacobian[lane]).eigenvalues;
      std::ranges::transform(values, values.begin(), multiplier);
      std::ranges::stable_sort(values, std::greater(), [](da::Complex value) { return magnitude(value); });
      for (std::size_t c = 0; c < values.size(); ++c) put(c, values[c]);
      continue;
    }
    for (int plane = 0; plane < modes.eigenvalues.size(); ++plane) {
      const da::Complex plus = multiplier(modes.eigenvalues[plane]);
      const da::Complex minus = modes.is_real(plane) ? multiplier(modes.minus[plane]) : conj(plus);
      const bool plus_first = magnitude(plus) >= magnitude(minus);
      put(2 * plane, plus_first ? plus : minus);
      put(2 * plane + 1, plus_first ? minus : plus);
    }
  }
}

void write_growth(Solution& solution, const CaseWriter& out, int lane) {
  const DatasetWriter column = out[Dataset::growth];
  if (!column) return;
  const Linearisation& linear = solution.linear();
  const Tunes& tunes = solution.tunes();
  const Tables& tables = solution.tables();
  const int order = solution.determined_order(lane, out.catalog.order);
  const std::size_t count = column.size() / tables.planes;
  for (int plane = 0; plane < tables.planes; ++plane) {
    for (std::size_t term = 0; term < count && tables.terms[term].degree < order; ++term) {
      const DoubleDouble growth = advance_of(linear, tunes.log_multiplier, plane, term, lane).growth;
      // A spiral's estimate is for its angle, beside which the rounding of its growth need not be small.
      const double error = tunes.errors.absolute[plane][term][lane] +
                           solution.batch().basis().algebra().epsilon() * magnitude(growth);
      const bool centre = !linear.modes[lane].is_real(plane) &&
                          (linear.hamiltonian || magnitude(growth) <= threshold::errors_from_zero * error);
      column.put(lane, plane * count + term, centre ? 0 : growth);
      out[Dataset::growth_error].put(lane, plane * count + term,
                                     std::clamp(error + (centre ? magnitude(growth) : 0), DBL_MIN, DBL_MAX));
    }
  }
}

}  // namespace tunescan::engine
