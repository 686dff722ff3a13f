// The datasets that a case can have. catalog.cpp describes each.
#pragma once

#include <set>
#include <string_view>

namespace tunescan::engine {

enum class Dataset {
  status,
  double_double,
  resonance,
  resonance_order,
  fixed_point,
  fixed_point_series,
  return_time,
  eigenvalues,
  symplectic_defect,
  map,
  normal_map,
  transform,
  inverse_transform,
  residual,
  tune,
  tune_error,
  damping,
  growth,
  growth_error,
  tune_original,
  valid_radius,
  twiss_alpha,
  twiss_beta,
  twiss_gamma,
  normal_hamiltonian,
  normal_hamiltonian_error,
  driving_terms,
  rdt,
  slip,
  total_tune,
  dispersion,
  momentum_compaction,
  circumference,
  observed_s,
  observed_orbit,
  observed_beta,
  observed_alpha,
  observed_phase,
  observed_dispersion,
  observed_rdt
};

// As in `output.store`. In an archive it may have given way to a parameter: see archive_names.hpp.
std::string_view name(Dataset dataset);

// Those that `output.store` can leave out, and has by default.
inline std::set<Dataset> default_store() {
  return {Dataset::map,      Dataset::normal_map, Dataset::transform,    Dataset::inverse_transform,
          Dataset::residual, Dataset::tune,       Dataset::tune_original};
}

}  // namespace tunescan::engine
