#include "engine/solver/memory.hpp"

#include "engine/dynamics/dynamics.hpp"
#include "engine/normal_form/tables.hpp"

namespace tunescan::engine {

MemoryNeed memory_need(const Problem& problem, const Model& model, Layout layout, std::size_t times_per_row) {
  const System& system = problem.system;
  const int order = problem.orders.back();
  const double components = 2 * system.planes();
  // The real series that one of the twins holds at once: its normal form, the stages of a map's feedback,
  // the powers and partial sums of compositions, its maps, and the nodes of its expressions.
  double series = 40 + components * (25 + 2.0 * order + 2.0 * static_cast<double>(times_per_row));
  if (problem.saddles) series *= 2;  // which have a row for each component
  series += model.dynamics->series_held(model, order);
  const double words = problem.precision == Precision::double_only ? 1.2
                       : problem.precision == Precision::automatic ? 3
                                                                   : 2;
  const double bytes =
      sizeof(double) * lanes_of(layout) * da::monomial_count(system.series_variables(), order);
  return {Tables::bytes(system.planes(), system.series_variables(), order), 2 * series * words * bytes};
}

}  // namespace tunescan::engine
