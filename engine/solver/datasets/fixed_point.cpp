// The fixed point, and the map about it.
#include "engine/solver/datasets/datasets.hpp"

namespace tunescan::engine {

void write_dynamics(Solution& solution, const CaseWriter& out) {
  const Linearisation& linear = solution.linear();
  const Tables& tables = solution.tables();
  LaneMask lanes = out.lanes;
  for (int lane = 0; lane < linear.lanes; ++lane)
    lanes[lane] = lanes[lane] && linear.fixed.status[lane] == Status::ok;
  const Point& point = linear.fixed.point;
  const DatasetWriter fixed_point = out[Dataset::fixed_point];
  const DatasetWriter map = out[Dataset::map];
  const DatasetWriter series = out[Dataset::fixed_point_series];
  if (map) map.put(lanes, solution.map());
  for (const int lane : each_lane(lanes)) {
    for (std::size_t c = 0; c < point.size(); ++c) {
      fixed_point.put(lane, c, point[c][lane]);
      if (map) map.put(lane, c * map.size() / point.size(), point[c][lane]);
      if (!series) continue;
      // Among all monomials, those in the knobs alone come in the order that they have by themselves.
      std::size_t position = c * series.size() / point.size();
      for (std::size_t i = 0; i < tables.shape->start(out.catalog.order + 1); ++i) {
        if (tables.phase_degree(i) == 0)
          series.put(lane, position++, i == 0 ? point[c][lane] : solution.shift()[c].at(i, lane));
      }
    }
    if (const DatasetWriter time = out[Dataset::return_time])
      time.put(lane, 0, linear.fixed.return_time[lane]);
  }
  if (const DatasetWriter defect = out[Dataset::symplectic_defect]) {
    const Lanes<double> sizes = solution.symplectic_defect()[out.catalog.order];
    for (const int lane : each_lane(lanes)) defect.put(lane, 0, sizes[lane]);
  }
}

}  // namespace tunescan::engine
