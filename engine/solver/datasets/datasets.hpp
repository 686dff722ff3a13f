// From a solution to the datasets of the catalog, at one order. Each family has a file in this folder.
#pragma once

#include "engine/results/case_writer.hpp"
#include "engine/solver/solution.hpp"

namespace tunescan::engine {

namespace lattice {
struct RingOptics;
}

// Calls all the others. A series is computed only if some dataset that is stored needs it.
void write_datasets(Solution& solution, const CaseWriter& out);

// For the lanes that have a fixed point.
void write_dynamics(Solution& solution, const CaseWriter& out);
void write_eigenvalues(Solution& solution, const CaseWriter& out);
// For a lane that has tunes.
void write_growth(Solution& solution, const CaseWriter& out, int lane);
void write_tunes(Solution& solution, const CaseWriter& out, int lane);
void write_valid_radius(Solution& solution, const CaseWriter& out, int lane);
// For all such lanes.
void write_maps(Solution& solution, const CaseWriter& out, LaneMask lanes);
void write_original_tunes(Solution& solution, const CaseWriter& out, LaneMask lanes);
void write_normal_hamiltonian(Solution& solution, const CaseWriter& out, LaneMask lanes);
void write_driving_terms(Solution& solution, const CaseWriter& out, LaneMask lanes);
// For those of them whose planes all turn.
void write_rdt(Solution& solution, const CaseWriter& out, LaneMask lanes);
void write_observed_rdt(Solution& solution, const CaseWriter& out, LaneMask lanes,
                        const Lanes<lattice::RingOptics>& optics);
void write_slip(Solution& solution, const CaseWriter& out, LaneMask lanes);
void write_optics(Solution& solution, const CaseWriter& out, LaneMask lanes);

}  // namespace tunescan::engine
