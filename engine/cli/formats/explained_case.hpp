// One case on the map route, with every intermediate result in the paper's coordinates.
#pragma once

#include "engine/normal_form/advance.hpp"
#include "engine/solver/solution.hpp"
#include "engine/solver/solver.hpp"

namespace tunescan::engine {

// Computes in double-double. Coefficients that are only rounding, beside the others of their kind, read as 0.
// Complex maps have each plane's plus component and then its minus component.
class ExplainedCase {
 public:
  // `row` has one time.
  ExplainedCase(Problem problem, const Row& row, int order);

  const Tables& tables() const { return tables_; }
  Status status() const { return solution_.status(0, tables_.shape->order()); }
  bool has_map() const { return solution_.linear().fixed.status[0] == Status::ok; }
  // M_0, with its constant part.
  Map map() const;

  double symplectic_defect() const { return solution_.symplectic_defect().back()[0]; }

  // The rest needs a status that has_tunes().
  const Modes& modes() const { return solution_.linear().modes[0]; }
  const Tunes& tunes() const { return solution_.tunes(); }
  Advance advance(int plane, std::size_t term) const {
    return advance_of(solution_.linear(), tunes().log_multiplier, plane, term, 0);
  }
  const DrivenResonance& resonance() const { return tunes().resonances[0]; }
  // How the fixed point moves with the knobs.
  Map shift() const { return solution_.shift(); }
  // A_1 and its inverse.
  da::ComplexMap linear_step() const;
  da::ComplexMap linear_step_inverse() const;
  // M_1.
  da::ComplexMap diagonalised() const;
  // S_m as step m finds it, T_m, and the further terms O of exp(L_T) applied to the identity.
  da::ComplexMap terms(int m) const;
  da::ComplexMap generator(int m) const;
  da::ComplexMap beyond_generator(int m) const;
  // What is left after the last step, and the same in real coordinates.
  da::ComplexMap complex_normal_map() const;
  Map normal_map() const;
  Map transform() const;
  // Without the terms that the order leaves open.
  Map tunes_in_displacements() const;

 private:
  const NormalForm& form() const;
  da::ComplexMap in_paper_scale(const da::ComplexMap& plus, bool in_batch_units = true) const;
  // The size of each displacement on an orbit of unit radius.
  std::vector<double> displacement_sizes() const;

  SolverSetup setup_;
  const Tables& tables_;
  Workspace workspace_;
  mutable Batch batch_;  // which computes as it is asked
  mutable Solution solution_;
};

}  // namespace tunescan::engine
