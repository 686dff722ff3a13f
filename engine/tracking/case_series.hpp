// The series of one case, ready to be evaluated at points.
#pragma once

#include "engine/dynamics/polynomial.hpp"
#include "engine/solver/solver.hpp"

namespace tunescan::engine {

struct CaseSeries {
  int planes() const { return static_cast<int>(fixed_point.size()) / 2; }

  Coordinates fixed_point;
  Coordinates valid_radius;
  MapTable transform;
  MapTable inverse_transform;
  MapTable tune;           // in each r^2; without the terms that a resonance leaves open
  MapTable damping;        // the same; zero for a Hamiltonian
  MapTable growth;         // the same; zero without saddles
  std::vector<bool> real;  // whether each plane is a saddle or node, and does not turn
  double symplectic_defect = 0;
};

// Computes the case anew, since an archive need not store its transform. `row` has one time.
// Throws std::runtime_error if the case has no normal form.
CaseSeries solve_case(Problem problem, const Row& row, int order);

}  // namespace tunescan::engine
