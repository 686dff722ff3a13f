#include "engine/solver/datasets/datasets.hpp"

namespace tunescan::engine {

void write_datasets(Solution& solution, const CaseWriter& out) {
  write_dynamics(solution, out);
  write_eigenvalues(solution, out);
  const DatasetWriter statuses = out[Dataset::status];
  const DatasetWriter precision = out[Dataset::double_double];
  LaneMask with_tunes;
  for (const int lane : each_lane(out.lanes)) {
    const Status ending = solution.status(lane, out.catalog.order);
    statuses.put(lane, 0, static_cast<int>(ending));
    precision.put(lane, 0, solution.batch().basis().algebra().double_double() ? 1 : 0);
    with_tunes[lane] = has_tunes(ending);
    if (with_tunes[lane]) write_tunes(solution, out, lane);
    if (with_tunes[lane]) write_growth(solution, out, lane);
    if (with_tunes[lane] && ending != Status::resonant) write_valid_radius(solution, out, lane);
  }
  if (with_tunes.none()) return;
  write_maps(solution, out, with_tunes);
  write_original_tunes(solution, out, with_tunes);
  write_normal_hamiltonian(solution, out, with_tunes);
  write_driving_terms(solution, out, with_tunes);
  const LaneMask turning = with_tunes & ~solution.linear().with_real_planes();
  if (turning.none()) return;
  write_rdt(solution, out, turning);
  write_slip(solution, out, turning);
  write_optics(solution, out, turning);
}

}  // namespace tunescan::engine
