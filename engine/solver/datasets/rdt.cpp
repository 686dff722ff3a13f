// The resonance driving terms, at the start of the map and along a ring.
#include "engine/dynamics/kinds/lattice.hpp"
#include "engine/normal_form/generating_function.hpp"
#include "engine/solver/datasets/datasets.hpp"

namespace tunescan::engine {
namespace {

void put_terms(const DatasetWriter& column, int lane, std::size_t row,
               const std::vector<da::Complex>& values) {
  for (std::size_t t = 0; t < values.size(); ++t) {
    column.put(lane, 2 * (row * values.size() + t), values[t].re);
    column.put(lane, 2 * (row * values.size() + t) + 1, values[t].im);
  }
}

}  // namespace

void write_rdt(Solution& solution, const CaseWriter& out, LaneMask lanes) {
  const DatasetWriter column = out[Dataset::rdt];
  if (!column) return;
  const GeneratingFunction function(solution.tables(), out.catalog.order);
  const NormalForm& form = solution.normal_form();
  const Units& units = solution.batch().units();
  const Exponents exponents = units.normal(2 * solution.tables().planes);
  for (const int lane : each_lane(lanes)) {
    std::vector<da::Complex> values =
        function.coefficients(form.steps, form.divisors.survivors, lane, solution.linear().hamiltonian);
    for (std::size_t t = 0; t < values.size() && units.any(); ++t) {
      int exponent = 2 * units.amplitude[lane];  // F is an action
      for (std::size_t v = 0; v < exponents.size(); ++v)
        exponent -= function.terms()[t][v] * exponents[v][lane];
      values[t] = {ldexp(values[t].re, exponent), ldexp(values[t].im, exponent)};
    }
    put_terms(column, lane, 0, values);
  }
}

// Each place has the normal form of the turn that starts there, with the modes that arrive from the start.
void write_observed_rdt(Solution& solution, const CaseWriter& out, LaneMask lanes,
                        const Lanes<lattice::RingOptics>& optics) {
  const DatasetWriter column = out[Dataset::observed_rdt];
  if (!column) return;
  Batch& batch = solution.batch();
  const GeneratingFunction function(solution.tables(), out.catalog.order);
  const Linearisation& start = solution.linear();
  const Spectrum spectrum = start.spectrum();
  const Survivors survivors = find_survivors(solution.tables(), batch.wide(), spectrum, start.resolution);
  const auto at_place = [&](std::size_t place, const Map& turn) {
    Linearisation linear = start;
    for (const int lane : each_lane(lanes)) {
      Modes& modes = linear.modes[lane];
      const int size = modes.from_normal.size();
      for (int i = 0; i < size * size; ++i)
        modes.from_normal(i / size, i % size) = optics[lane].stops[place].modes[i / size][i % size];
      modes.to_normal = inverse(modes.from_normal);
    }
    const NormalForm form =
        normal_form(batch.basis(), batch.wide(), {turn, turn, linear, spectrum, survivors, {}});
    for (const int lane : each_lane(lanes))
      put_terms(column, lane, place, function.coefficients(form.steps, survivors, lane, false));
  };
  ring_of(batch.cases())
      .for_each_observed_turn({batch.cases(), batch.basis().algebra(), {}}, start.fixed.point, at_place);
}

}  // namespace tunescan::engine
