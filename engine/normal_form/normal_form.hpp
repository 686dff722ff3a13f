// The paper's algorithm, for one map or field in each lane.
#pragma once

#include "engine/linear/linear_transform.hpp"
#include "engine/normal_form/tunes.hpp"

namespace tunescan::engine {

struct NormalFormInput {
  const Map& expansion;  // the system about its fixed point, without the constant part
  const Map& subject;    // what to normalise: the same, or a map of its flow
  const Linearisation& linear;
  Spectrum spectrum;  // of the subject
  const Survivors& survivors;
  Rounding rounding;
};

struct NormalForm {
  LinearTransform linear_step;
  da::ComplexMap diagonalised;  // the nonlinear part of the paper's M_1
  Divisors divisors;
  NonlinearSteps steps;
  AmplitudeSeries rates;  // at which the normal form turns and shrinks each plane
};

// `wide` is the basis's algebra in double-double.
NormalForm normal_form(const ComplexBasis& basis, const Algebra& wide, const NormalFormInput& input);

}  // namespace tunescan::engine
