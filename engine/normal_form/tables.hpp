// What the normal form needs to know about the monomials. Built once, then shared read-only.
//
// Complex series are in z = q + i p and its conjugate, one such pair for each plane, and then the knobs.
// That is sqrt(2) times the paper's pair, so that z times its conjugate is r^2 and all weights are exact.
#pragma once

#include <memory>
#include <vector>

#include "engine/normal_form/resonance_lattice.hpp"
#include "engine/normal_form/tune_terms.hpp"
#include "kernels/shape.hpp"

namespace tunescan::engine {

// For each monomial, the one that stands for its class.
using Classes = std::vector<std::uint32_t>;

struct Tables {
  Tables(int plane_count, int knobs, int order, const std::vector<std::vector<int>>& keep);
  static double bytes(int planes, int variables, int order);

  // The monomial of a plane's plus component that holds a term of its tune.
  std::size_t tune_monomial(int plane, std::size_t term) const {
    return shape->raised(invariants[term], 2 * plane);
  }
  // Of the variables, without the knobs.
  int phase_degree(std::size_t monomial) const;
  // From a coefficient of a complex map here to the paper's.
  da::DoubleDouble to_paper_scale(std::size_t monomial) const {
    return pow(da::DoubleDouble(2), da::DoubleDouble(0.5 * (phase_degree(monomial) - 1)));
  }

  int planes;
  std::shared_ptr<const da::Shape> shape;
  std::shared_ptr<const da::Shape> linear_shape;
  std::shared_ptr<const da::Shape> radial_shape;  // in each r_j^2 and the knobs

  da::SparseOperator exchange;             // of the two variables of every plane
  std::vector<da::SparseOperator> mixers;  // x^a y^b to (x + y)^a (x - y)^b, in each plane

  std::vector<TuneTerm> terms;
  std::vector<std::size_t> invariants;                 // each term as a monomial in z and its conjugate
  std::vector<std::size_t> amplitude_monomials;        // each term with r_j^2 in the place of q_j
  std::vector<std::size_t> radial_monomials;           // each term in radial_shape
  std::vector<std::vector<std::size_t>> predecessors;  // the terms with one power less
  std::vector<PlaneTerm> kept;

  Classes by_plane_degrees;  // monomials that scale alike with every amplitude and knob
  Classes by_phase_degree;   // monomials that scale alike with the overall amplitude and every knob
};

}  // namespace tunescan::engine
