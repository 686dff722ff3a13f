// What the normal form needs to know about the monomials. Built once, then shared read-only.
//
// Complex series are in z = q + i p and its conjugate, one such pair for each plane, and then the knobs.
// That is sqrt(2) times the paper's pair, so that z times its conjugate is r^2 and all weights are exact.
// The pair of a real plane is sqrt(2) q and sqrt(2) p, whose product is its r^2.
#pragma once

#include <memory>
#include <mutex>
#include <span>
#include <vector>

#include "engine/normal_form/resonance_lattice.hpp"
#include "engine/normal_form/tune_terms.hpp"
#include "kernels/shape.hpp"

namespace tunescan::engine {

using PowerList = std::vector<std::uint8_t>;

// The monomials that scale alike with every amplitude and knob form a class. A coefficient that is zero has
// no scale of its own, but its class has.
struct Classes {
  std::span<const std::uint32_t> like(std::size_t monomial) const {
    return std::span(members).subspan(starts[first[monomial]],
                                      starts[first[monomial] + 1] - starts[first[monomial]]);
  }

  std::vector<std::uint32_t> first;   // of each monomial's class
  std::vector<std::uint32_t> starts;  // in `members`, by that first monomial
  std::vector<std::uint32_t> members;
};

struct Tables {
  Tables(int plane_count, int knobs, int order, const std::vector<std::vector<int>>& keep);
  static double bytes(int planes, int variables, int order);

  // The rows of a complex map are the plus components, and with saddles then the minus components.
  int variable_of(int row) const { return row < planes ? 2 * row : 2 * (row - planes) + 1; }
  // The monomial of a row that holds a term of its plane's tune.
  std::size_t tune_monomial(int row, std::size_t term) const {
    return shape->raised(invariants[term], variable_of(row));
  }
  // Of the variables, without the knobs.
  int phase_degree(std::size_t monomial) const;
  // From x^a y^b to (x + y)^a (x - y)^b, in each plane. Only the Lie steps need them, so they are made on
  // demand.
  const std::vector<da::SparseOperator>& mixers() const;
  // From a coefficient of a complex map here to the paper's.
  da::DoubleDouble to_paper_scale(std::size_t monomial) const {
    return pow(da::DoubleDouble(2), da::DoubleDouble(0.5 * (phase_degree(monomial) - 1)));
  }

  int planes;
  std::shared_ptr<const da::Shape> shape;
  std::shared_ptr<const da::Shape> linear_shape;
  std::shared_ptr<const da::Shape> radial_shape;  // in each r_j^2 and the knobs

  da::SparseOperator exchange;  // of the two variables of every plane

  std::vector<TuneTerm> terms;
  std::vector<std::size_t> invariants;           // each term as a monomial in z and its conjugate
  std::vector<std::size_t> amplitude_monomials;  // each term with r_j^2 in the place of q_j
  std::vector<std::size_t> radial_monomials;     // each term in radial_shape
  // For each amplitude and knob, the term with one power less of it, or no_term.
  std::vector<std::vector<std::size_t>> predecessors;
  static constexpr std::size_t no_term = -1;
  std::vector<PlaneTerm> kept;
  Classes classes;

 private:
  mutable std::once_flag mixers_made_;
  mutable std::vector<da::SparseOperator> mixers_;
};

}  // namespace tunescan::engine
