// Carries series along an orbit whose linear part is known, at a few evaluations of the system for each step.
//
// With the fundamental matrix P, the displacements P w obey dw/dt = P^-1 (the nonlinear rates). Each degree
// of that needs only lower ones, so Gauss collocation is explicit: one quadrature for each degree. It has
// order 2 s from s evaluations, where a Taylor step of that order takes 2 s^2 products for each one of an
// evaluation.
#pragma once

#include "engine/dynamics/gauss_rule.hpp"
#include "engine/dynamics/real_evaluation.hpp"
#include "engine/dynamics/taylor.hpp"
#include "kernels/matrix.hpp"

namespace tunescan::engine {

// One step of the orbit and its neighbours to first order, which started as the identity.
struct LinearStep {
  const TaylorTerms& terms;
  const std::vector<int>& variables;  // of the terms' algebra, one for each component
  const Lanes<DoubleDouble>& unit;
  const Lanes<DoubleDouble>& length;
};

class Collocation {
 public:
  // `recipe` is of the model's rates. The constant parts of `state` are dropped.
  Collocation(const Evaluator& evaluate, const Recipe& recipe, const Map& state);
  Collocation(const Collocation&) = delete;

  // Gives those of the lanes in which no substep is short enough. They are left in no useful state.
  LaneMask advance(const LinearStep& step, LaneMask lanes);
  const Map& displacements() const { return displacements_; }

 private:
  struct Stage {
    RealEvaluation system;
    Map slopes;                              // of w, times the substep
    std::vector<da::Combination> pull_back;  // from the rates to those
    std::vector<da::Combination> integrate;  // from all stages' slopes to w
    std::vector<da::Combination> push;       // from w to the displacements
  };

  da::Combination quadrature(Series& out, int component, const GaussRule::Weights& weights);
  void prepare(const LinearStep& step, const Lanes<DoubleDouble>& start, const Lanes<DoubleDouble>& length);
  Lanes<double> try_substep(std::vector<Lanes<double>>& sizes);

  const Evaluator& evaluate_;
  const Recipe& recipe_;
  GaussRule rule_;
  int size_;           // without t, unless a knob changes its pace
  Map displacements_;  // within a step, w
  Map at_stage_;
  Map at_end_;
  Series tail_;
  std::vector<Stage> stages_;
  std::vector<da::Combination> ends_;
  std::vector<da::Combination> tails_;
  Lanes<double> good_time_ = da::infinity;  // the length that the next substep should have
  std::uint64_t steps_ = 0;
};

// The nodes of the rule.
int collocation_stages(bool double_double);

}  // namespace tunescan::engine
