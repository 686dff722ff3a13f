// The Poincare return map of a Hamiltonian on one energy level.
#include <algorithm>
#include <bit>

#include "engine/dynamics/angles.hpp"
#include "engine/dynamics/crossing.hpp"
#include "engine/dynamics/integrator.hpp"
#include "engine/dynamics/kinds/kinds.hpp"
#include "kernels/functions.hpp"

namespace tunescan::engine {
namespace {

// Each of Newton's steps doubles the number of correct degrees, or digits.
int newton_rounds(const Algebra& algebra) {
  return std::bit_width(static_cast<unsigned>(algebra.order())) + 2;
}

Series section_value(const Evaluator& evaluate) {
  return evaluate(std::array{evaluate.model().system.section.value}, {}).front();
}

bool cuts_an_angle(const System& system) {
  return std::ranges::count(system.angles, system.section.variable) > 0;
}

// The sign of the section variable's rate at the guess, or NaN if it has none.
Lanes<double> crossing_direction(const Evaluator& evaluate) {
  const System& system = evaluate.model().system;
  Map guess;
  for (const NodeId id : system.guess) guess.emplace_back(evaluate.algebra, evaluate.cases.value(id));
  guess[system.section.variable] = Series(evaluate.algebra, evaluate.cases.value(system.section.value));
  const Series rate =
      evaluate(std::array{evaluate.model().equations[system.section.variable]}, guess).front();
  Lanes<double> direction;
  for (int lane = 0; lane < evaluate.algebra.lanes(); ++lane) {
    direction[lane] = rate.at(0, lane).hi / magnitude(rate.at(0, lane));
  }
  return direction;
}

// The first time in the step at which the orbit rises through the section, to double precision.
std::optional<DoubleDouble> crossing(const Step& step, int variable, DoubleDouble value, double direction,
                                     bool is_angle) {
  const Map& terms = step.terms[variable];
  const auto height = [&](double time) {
    if (time == 0 && step.elapsed == 0) return 0.0;  // the start is on the section, whatever the rounding
    double rise = 0;
    for (std::size_t k = terms.size() - 1; k > 0; --k) rise = (rise + terms[k].at(0, step.lane).hi) * time;
    return direction * ((terms[0].at(0, step.lane) - value).hi + rise);
  };
  const auto slope = [&](double time) {
    double sum = 0;
    for (std::size_t k = terms.size() - 1; k > 0; --k)
      sum = sum * time + static_cast<double>(k) * terms[k].at(0, step.lane).hi;
    return direction * sum;
  };
  return first_rise(height, slope, step.length, threshold::crossing_samples, is_angle);
}

// The point of the section and the energy level that has these values in the other pairs, with all the
// system's variables. It lies on the branch that crosses as the guess does, and is NaN if there is none.
Map lift_to_section(const Evaluator& evaluate, const Map& reduced) {
  const Algebra& algebra = evaluate.algebra;
  const System& system = evaluate.model().system;
  const int variable = system.section.variable;
  const int partner = variable ^ 1;
  Map state = reduced;
  state.insert(state.begin() + std::min(variable, partner), 2, section_value(evaluate));
  state[partner] = Series(algebra, evaluate.cases.value(system.guess[partner]));
  // By Hamilton's equations, the rate of the variable is the derivative of H by its partner, up to a sign.
  const std::array roots{system.hamiltonian, system.section.energy, evaluate.model().equations[variable]};
  const Lanes<double> direction = crossing_direction(evaluate);
  Lanes<int> rounds_left = newton_rounds(algebra);
  LaneMask solving = algebra.all_lanes();
  LaneMask failed;
  for (int round = 0; round < threshold::most_lift_rounds && solving.any(); ++round) {
    const Map values = evaluate(roots, state);
    const Series change = (values[0] - values[1]) / values[2] * DoubleDouble(variable % 2 == 0 ? -1 : 1);
    assign_lanes<DoubleDouble>(state[partner], state[partner] + change, solving);
    for (int lane = 0; lane < algebra.lanes(); ++lane) {
      if (!solving[lane]) continue;
      // Small beside the partner itself, or beside the change that would alter the energy by all its size.
      const double scale =
          magnitude(state[partner].at(0, lane)) + magnitude(values[1].at(0, lane) / values[2].at(0, lane));
      if (magnitude(change.at(0, lane)) <= threshold::lift_settled * scale) --rounds_left[lane];
      failed[lane] = !(values[2].at(0, lane).hi * direction[lane] > 0);
      solving[lane] = rounds_left[lane] > 0 && !failed[lane];
    }
  }
  invalidate_lanes(state[partner], failed | solving);
  return state;
}

// The other pairs at the next crossing in the same direction, followed by the time that it takes.
Map return_map(const Evaluator& evaluate, const Map& reduced) {
  const Algebra& algebra = evaluate.algebra;
  const Section& section = evaluate.model().system.section;
  const Lanes<double> direction = crossing_direction(evaluate);
  const bool is_angle = cuts_an_angle(evaluate.model().system);
  Map start = lift_to_section(evaluate, reduced);
  start.emplace_back(algebra, DoubleDouble(0));
  const OrbitEnd end = integrate(
      evaluate, std::move(start),
      [&](const Step& step) {
        return crossing(step, section.variable, evaluate.cases.value(section.value)[step.lane],
                        direction[step.lane], is_angle);
      },
      threshold::most_steps_to_section);
  // Neighbouring orbits cross a little earlier or later. That delay is a series without a constant part, so
  // the Taylor terms through the order give the state at it exactly.
  const TaylorTerms terms = taylor_terms(evaluate, end.state, end.unit, algebra.order() + 2);
  Series value = section_value(evaluate);
  for (int lane = 0; lane < algebra.lanes() && is_angle; ++lane) {
    const DoubleDouble level = value.at(0, lane);
    value.set(0, lane, level + whole_turns_in(end.state[section.variable].at(0, lane) - level));
  }
  Series delay(algebra);
  for (int round = 0; round < newton_rounds(algebra); ++round) {
    delay -= (value_at(terms[section.variable], delay) - value) / slope_at(terms[section.variable], delay);
  }
  Map image;
  for (int c = 0; c < terms.size(); ++c) {
    if (c / 2 != section.variable / 2) image.push_back(value_at(terms[c], delay));
  }
  return image;
}

// Where the section's pair stands among the system's variables.
std::ptrdiff_t removed_pair(const System& system) { return system.section.variable / 2 * 2; }

// From the variables of the map to all of the system's.
Coordinates lifted(const Cases& cases, const Coordinates& point) {
  const Algebra algebra(std::make_shared<da::Shape>(cases.model().system.series_variables(), 1), {1, true});
  Map reduced;
  for (const double value : point) reduced.emplace_back(algebra, DoubleDouble(value));
  Coordinates state;
  for (const Series& value : lift_to_section({cases, algebra, {}}, reduced))
    state.push_back(value.at(0, 0).hi);
  return state;
}

class SectionMap : public Dynamics {
 public:
  bool uses_units() const override { return true; }
  bool integrates() const override { return true; }
  double series_held(const Model& model, int order) const override {
    return series_in_integration(model, order);
  }
  // The energy level may not reach the guess, and the orbit from it may never return.
  bool expands_everywhere() const override { return false; }

  Point guess(const Cases& cases) const override {
    Point point = Dynamics::guess(cases);
    const auto pair = point.begin() + removed_pair(cases.model().system);
    point.erase(pair, pair + 2);
    return point;
  }

  TaylorMap expand(const Evaluator& evaluate, const Point& point) const override {
    TaylorMap expansion{return_map(evaluate, evaluate.around(point))};
    expansion.return_time = expansion.map.back().at(0);
    expansion.map.pop_back();
    return expansion;
  }

  TrueOrbit true_orbit(const OrbitStart& start) const override {
    const System& system = start.cases.model().system;
    const std::ptrdiff_t pair = removed_pair(system);
    // That pair's error is held relative to its values, but for a floor where they pass through zero.
    Coordinates sizes = start.sizes;
    sizes.insert(sizes.begin() + pair, 2, std::ranges::min(start.sizes));
    const auto step = [solver = start.make_solver(PointEquations(start.cases), sizes),
                       variable = system.section.variable, is_angle = cuts_an_angle(system),
                       value = start.cases.value(system.section.value).front().hi](Coordinates& state) {
      return solver->return_to(state, variable, value, is_angle);
    };
    return [step, pair, origin = start.fixed_point,
            turns = turns_in_step(system, lifted(start.cases, start.fixed_point), step),
            state = lifted(start.cases, sum_of(start.fixed_point,
                                               start.displacement))]() mutable -> std::optional<Coordinates> {
      if (!step(state) || !all_finite(state)) return std::nullopt;
      state = difference_of(std::move(state), turns);
      Coordinates reduced = state;
      reduced.erase(reduced.begin() + pair, reduced.begin() + pair + 2);
      return difference_of(reduced, origin);
    };
  }
};

}  // namespace

std::shared_ptr<const Dynamics> section_map(Model& model) {
  model.prepare_integration(model.system.graph.constant(1));
  return std::make_shared<SectionMap>();
}

}  // namespace tunescan::engine
