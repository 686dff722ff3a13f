// Resonances as integer vectors, with one entry for each plane.
#pragma once

#include <vector>

#include "kernels/monomials.hpp"

namespace tunescan::engine {

// The combination of tunes that a term of a row turns with, relative to the row's own coordinate:
// k+ - k-, less that coordinate's. It is zero for the terms that make up the tune. Rows from `planes` on are
// minus components.
std::vector<int> resonance_of(da::Powers powers, int row, int planes);

// The sum of the absolute values.
int resonance_order(const std::vector<int>& resonance);

// All integer combinations of some resonances. Their terms make one another, so they are kept together.
class ResonanceLattice {
 public:
  explicit ResonanceLattice(const std::vector<std::vector<int>>& resonances);
  bool contains(const std::vector<int>& resonance) const;
  const std::vector<std::vector<long long>>& basis() const { return basis_; }

 private:
  std::vector<std::vector<long long>> basis_;  // in echelon form
};

struct PlaneTerm {
  int plane = 0;
  std::size_t monomial = 0;
};

// The nonlinear terms that drive the resonances in `keep`, by ascending monomial.
std::vector<PlaneTerm> driving_terms(const da::Monomials& monomials, int planes,
                                     const std::vector<std::vector<int>>& keep);

}  // namespace tunescan::engine
