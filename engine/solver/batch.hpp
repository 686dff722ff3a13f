// The work on the parameter points that run side by side, shared between their times and orders.
#pragma once

#include <optional>

#include "engine/accuracy/resonances.hpp"
#include "engine/accuracy/tune_errors.hpp"
#include "engine/results/problem.hpp"
#include "engine/solver/replica.hpp"

namespace tunescan::engine {

// Of one time in each lane.
struct Tunes {
  AmplitudeSeries log_multiplier;
  TuneErrors errors;
  Lanes<DrivenResonance> resonances;
};

// Each part is computed when it is first asked for. What belongs to a time is kept until another time is
// asked for.
class Batch {
 public:
  // `parameters` and each of `times` have a value in every lane.
  Batch(const Problem& problem, const Model& model, const Workspace& workspace, bool double_double,
        const Point& parameters, std::vector<Lanes<DoubleDouble>> times);
  Batch(const Batch&) = delete;

  const Problem& problem() const { return problem_; }
  const Cases& cases() const { return cases_; }
  const ComplexBasis& basis() const { return setting_.basis; }
  const Linearisation& linear() { return original().linear(); }
  const Map& map(std::size_t time) { return original().map(time); }
  // How the fixed point moves with the knobs.
  const Map& shift();

  // The rest needs a lane with modes.
  Tunes tunes(std::size_t time);
  const NormalForm& normal_form(std::size_t time);
  const Map& transform(std::size_t time);
  const Map& inverse_transform(std::size_t time);
  // Of the inverse of the nonlinear steps, by the degree in each plane.
  const ClassSizes& inverse_sizes(std::size_t time);
  // For which the normal form is followed: the time on the field route, else 1.
  Lanes<DoubleDouble> duration(std::size_t time) const {
    return setting_.field_route ? times_[time] : DoubleDouble(1);
  }

 private:
  // The normal forms for one time, or on the field route for all.
  struct Normalised {
    std::size_t time;
    NormalForm form;
    AmplitudeSeries twin_rates;
    TermScales scales;
    ClassSizes inverse_sizes;
    Lanes<DrivenResonance> resonances;
    Map transform;
    Map inverse_transform;
  };

  Replica& original();
  Replica& twin() { return twin_ ? *twin_ : original(); }
  Normalised& normalised(std::size_t time);

  const Problem& problem_;
  Cases cases_;
  std::vector<Lanes<DoubleDouble>> times_;
  BatchSetting setting_;
  std::optional<Replica> original_;
  std::optional<Replica> twin_;
  Map shift_;
  std::optional<Normalised> normalised_;
};

}  // namespace tunescan::engine
