// The transforms and the normal map, and what follows from them.
#include "engine/normal_form/real_form.hpp"
#include "engine/solver/datasets/datasets.hpp"

namespace tunescan::engine {

void write_maps(Solution& solution, const CaseWriter& out, LaneMask lanes) {
  if (const DatasetWriter column = out[Dataset::normal_map]) column.put(lanes, solution.normal_map());
  if (const DatasetWriter column = out[Dataset::transform]) column.put(lanes, solution.transform());
  if (const DatasetWriter column = out[Dataset::inverse_transform])
    column.put(lanes, solution.inverse_transform());
  const DatasetWriter residual = out[Dataset::residual];
  if (!residual) return;
  for (const int lane : each_lane(lanes)) {
    for (std::size_t degree = 0; degree < residual.size(); ++degree)
      residual.put(lane, degree, solution.residual()[degree][lane]);
  }
}

void write_original_tunes(Solution& solution, const CaseWriter& out, LaneMask lanes) {
  const Tables& tables = solution.tables();
  const DatasetWriter column = out[Dataset::tune_original];
  if (!column) return;
  column.put(lanes, solution.original_tunes());
  const std::size_t count = column.size() / tables.planes;
  for (const int lane : each_lane(lanes)) {
    const int order = solution.determined_order(lane, out.catalog.order);
    for (std::size_t i = tables.shape->start(order); i < count; ++i) {
      if (determines_tune_at(tables, order, i)) continue;
      for (int plane = 0; plane < tables.planes; ++plane)
        column.put(lane, plane * count + i, da::not_a_number);
    }
  }
}

void write_driving_terms(Solution& solution, const CaseWriter& out, LaneMask lanes) {
  const Tables& tables = solution.tables();
  const DatasetWriter column = out[Dataset::driving_terms];
  if (!column) return;
  const da::ComplexMap plus =
      solution.batch().basis().to_complex(solution.normal_map(), solution.linear().spectrum().real);
  for (std::size_t i = 0; 2 * i < column.size(); ++i) {
    const PlaneTerm& term = tables.kept[i];
    for (const int lane : each_lane(lanes)) {
      const da::Complex value =
          plus[term.plane].at(term.monomial, lane) * tables.to_paper_scale(term.monomial);
      column.put(lane, 2 * i, value.re);
      column.put(lane, 2 * i + 1, value.im);
    }
  }
}

}  // namespace tunescan::engine
