// The linear optics of a lattice, at its start and at the observed elements.
#include <cmath>

#include "engine/dynamics/kinds/lattice.hpp"
#include "engine/solver/datasets/datasets.hpp"

namespace tunescan::engine {
namespace {

// The last digits of the sum of all phase advances are worse than those of the tune.
void write_whole_ring(const lattice::RingOptics& optics, const Tunes& tunes, const CaseWriter& out,
                      int lane) {
  const DatasetWriter total = out[Dataset::total_tune];
  for (std::size_t plane = 0; plane < total.size(); ++plane) {
    const DoubleDouble fraction = tunes.log_multiplier[plane][0][lane].im / (2 * da::pi);
    total.put(lane, plane, fraction + std::round(optics.end.phases[plane] - fraction.hi));
  }
  const DatasetWriter dispersion = out[Dataset::dispersion];
  for (std::size_t c = 0; c < dispersion.size(); ++c) dispersion.put(lane, c, optics.start.dispersion[c]);
  out[Dataset::momentum_compaction].put(lane, 0, optics.compaction);
  out[Dataset::circumference].put(lane, 0, optics.end.position);
}

void write_observed(const lattice::RingOptics& optics, const CaseWriter& out, int lane) {
  const auto each = [&](Dataset dataset, const auto& value_at) {
    const DatasetWriter column = out[dataset];
    const std::size_t width = column.size() / out[Dataset::observed_s].size();
    for (std::size_t i = 0; i < column.size(); ++i)
      column.put(lane, i, value_at(optics.stops[i / width], i % width));
  };
  const auto overlap = [](const lattice::LocalOptics& at, std::size_t plane, std::size_t other) {
    const std::size_t q = 2 * plane;
    return at.modes[q][q] * at.modes[q + other][q];
  };
  each(Dataset::observed_s, [](const auto& at, std::size_t /*only*/) { return at.position; });
  each(Dataset::observed_orbit, [](const auto& at, std::size_t c) { return at.orbit[c]; });
  each(Dataset::observed_beta, [&](const auto& at, std::size_t plane) { return overlap(at, plane, 0); });
  each(Dataset::observed_alpha, [&](const auto& at, std::size_t plane) { return -overlap(at, plane, 1); });
  each(Dataset::observed_phase, [](const auto& at, std::size_t plane) { return at.phases[plane]; });
  each(Dataset::observed_dispersion, [](const auto& at, std::size_t c) { return at.dispersion[c]; });
}

}  // namespace

void write_optics(Solution& solution, const CaseWriter& out, LaneMask lanes) {
  if (!out[Dataset::total_tune]) return;
  const Cases& cases = solution.batch().cases();
  const Linearisation& linear = solution.linear();
  Lanes<lattice::RingOptics> optics;
  for (const int lane : each_lane(lanes)) {
    optics[lane] = ring_of(cases).optics({cases, solution.batch().basis().algebra(), {}}, linear.fixed.point,
                                         lane, linear.modes[lane].from_normal);
    write_whole_ring(optics[lane], solution.tunes(), out, lane);
    if (out[Dataset::observed_s]) write_observed(optics[lane], out, lane);
  }
  write_observed_rdt(solution, out, lanes, optics);
}

}  // namespace tunescan::engine
