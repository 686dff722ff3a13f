// The mean change of t in a turn without cavities.
#include "engine/solver/datasets/datasets.hpp"
#include "kernels/maps.hpp"

namespace tunescan::engine {

// In normal coordinates, the mean over all phases keeps the terms that depend on the amplitudes alone.
void write_slip(Solution& solution, const CaseWriter& out, LaneMask lanes) {
  const DatasetWriter column = out[Dataset::slip];
  if (!column) return;
  const Tables& tables = solution.tables();
  const Map& inverse = solution.inverse_transform();
  const Batch& batch = solution.batch();
  const Series change = batch.cases().model().dynamics->change_of_time(
      {batch.cases(), batch.basis().algebra(), {}}, solution.linear().fixed.point);
  Map pair = compose(Map{change}, inverse);
  pair.emplace_back(batch.basis().algebra());
  const da::ComplexSeries by_harmonic = std::move(batch.basis().to_complex(pair, {}).front());
  for (const int lane : each_lane(lanes)) {
    const int order = solution.determined_order(lane, out.catalog.order);
    for (std::size_t term = 0; term < column.size() && tables.terms[term].degree < order; ++term)
      column.put(lane, term, by_harmonic.at(tables.invariants[term], lane).re);
  }
}

}  // namespace tunescan::engine
