// The work on the parameter points that run side by side, shared between their times and orders.
#pragma once

#include <optional>

#include "engine/accuracy/checks.hpp"
#include "engine/solver/tunes.hpp"

namespace tunescan::engine {

// Each part is computed when it is first asked for. What belongs to a time is kept until another time is
// asked for. Series are in units(), which tunes() may change, so ask for those first.
class Batch {
 public:
  // `parameters` and each of `times` have a value in every lane.
  Batch(const SolverSetup& setup, const Workspace& workspace, bool double_double, Point parameters,
        std::vector<Lanes<DoubleDouble>> times);
  Batch(const Batch&) = delete;

  const Problem& problem() const { return setting_.setup.problem; }
  const Cases& cases() const { return original_.cases(); }
  const ComplexBasis& basis() const { return setting_.basis; }
  const Algebra& wide() const { return setting_.workspace.wide; }
  const Units& units() const { return units_; }
  // In the system's own units.
  const Linearisation& linear();
  const Lanes<DoubleDouble>& time(std::size_t index) const { return setting_.times[index]; }
  const Map& map(std::size_t time) { return original_.map(time); }
  // How the fixed point moves with the knobs.
  const Map& shift();
  const ByDegree& symplectic_defect();

  // The rest needs a lane with modes.
  Tunes tunes(std::size_t time);
  const NormalForm& normal_form(std::size_t time) { return lie_steps(time).form; }
  // Computed at each call.
  std::optional<NormalForm> twin_normal_form(std::size_t time) {
    if (!twin_) return std::nullopt;
    return twin_->normal_form(time, normal_form(time).divisors.survivors);
  }
  const Map& transform(std::size_t time);
  const AxisSizes& sizes_of_inverse_transform(std::size_t time) {
    return lie_steps(time).rates.inverse_sizes;
  }
  const Map& inverse_transform(std::size_t time);
  // For which the normal form is followed: the time on the field route, else 1.
  Lanes<DoubleDouble> duration(std::size_t time) const {
    return setting_.field_route ? setting_.times[time] : DoubleDouble(1);
  }

 private:
  // For one time, or on the field route for all.
  struct LieSteps {
    std::size_t time;
    TuneRates rates;  // for the lanes that the other method has left
    NormalForm form;
    Map transform;
    Map inverse_transform;
  };

  Twins twins() { return {original_, twin_ ? &*twin_ : nullptr}; }
  void set_units(const Units& units);
  LaneMask symplectic_lanes();
  const TuneRates& by_degree();
  LaneMask lanes_for_lie_steps();
  LieSteps& lie_steps(std::size_t time);
  bool level_units(std::size_t time);
  LaneMask lanes_with_lost_shifts(const TuneRates& rates, const AmplitudeSeries& logarithms);
  Tunes tunes_from(const TuneRates& rates, std::size_t time, bool symplectic);

  BatchSetting setting_;
  Replica original_;
  std::optional<Replica> twin_;
  bool linearised_ = false;
  Units units_;
  Map shift_;
  ByDegree defect_;
  std::optional<TuneRates> by_degree_;
  std::optional<LieSteps> lie_steps_;
};

}  // namespace tunescan::engine
