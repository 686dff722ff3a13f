// The paper's order-by-order steps exp(L_T), on a map or on a field.
#pragma once

#include "engine/normal_form/complex_basis.hpp"
#include "engine/normal_form/divisors.hpp"

namespace tunescan::engine {

// All have the spectrum's rows, from degree 2 on but for `inverse`.
struct NonlinearSteps {
  da::ComplexMap generators;  // degree m is the paper's T_m
  da::ComplexMap terms;       // degree m is the paper's S_m, as step m finds it
  da::ComplexMap kept;        // K: the normal field is the linear part plus K, the normal map R o exp(L_K)
  da::ComplexMap inverse;     // from normal coordinates to those of the linear step
  da::ComplexMap forcing;     // the given nonlinear part o inverse: the largest of what adds up to each term
};

// `nonlinear` is the map or field less its linear part, in the coordinates of the linear step.
NonlinearSteps nonlinear_steps(const ComplexBasis& basis, da::ComplexMap nonlinear, const Divisors& divisors);

// All steps composed: from the coordinates of the linear step to normal coordinates.
da::ComplexMap composed_steps(const ComplexBasis& basis, const NonlinearSteps& steps);

}  // namespace tunescan::engine
