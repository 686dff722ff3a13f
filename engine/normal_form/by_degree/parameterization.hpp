// The tunes of a symplectic system by the parameterization method, at the cost of one evaluation of the
// system.
//
// It solves F o B = B o N, or f o B = DB N for a field, for the inverse transform B and a normal form N that
// only turns. See A. Haro, M. Canadell, J.-L. Figueras, A. Luque and J.-M. Mondelo, The Parameterization
// Method for Invariant Manifolds (2016). Its B differs from the paper's by a rotation that depends on the
// amplitudes, which changes no tune.
#pragma once

#include "engine/normal_form/by_degree/evaluation.hpp"
#include "engine/normal_form/by_degree/harmonics.hpp"
#include "engine/normal_form/tunes.hpp"

namespace tunescan::engine {

struct ParameterizationInput {
  const Tables& tables;
  const Harmonics& harmonics;
  const Recipe& recipe;
  const Evaluator& evaluate;
  const Linearisation& linear;
  const Survivors& resonances;  // whose terms are left out of B
  int order;                    // at most the algebra's
};

// Past a resonant term that is not zero, the results mean nothing.
struct Parameterization {
  da::ComplexMap inverse;  // B
  da::ComplexMap forcing;  // the nonlinear part o B
  da::ComplexMap terms;    // what each degree has to remove, or to keep
  AmplitudeSeries rates;
};

// The terms whose divisors vanish.
Survivors resonant_terms(const Tables& tables, const Harmonics& harmonics, const Linearisation& linear);

Parameterization parameterize(const ParameterizationInput& input);

}  // namespace tunescan::engine
