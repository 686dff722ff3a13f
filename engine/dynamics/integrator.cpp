#include "engine/dynamics/integrator.hpp"

#include <algorithm>

#include "engine/dynamics/collocation.hpp"
#include "engine/dynamics/step_guard.hpp"
#include "engine/dynamics/thresholds.hpp"
#include "kernels/maps.hpp"

namespace tunescan::engine {
namespace {

int taylor_order(bool double_double) {
  return double_double ? threshold::wide_taylor_order : threshold::taylor_order;
}

// One degree of one component, as the binary logarithms of the sizes of its Taylor terms.
using Profile = std::vector<Lanes<double>>;

Profile profile_of(const Map& terms, int degree) {
  Profile profile;
  for (const Series& term : terms) {
    Lanes<double>& sizes = profile.emplace_back(largest_coefficient(term[da::only_degree(degree)]));
    for (int lane = 0; lane < term.algebra().lanes(); ++lane) sizes[lane] = std::log2(sizes[lane]);
  }
  return profile;
}

// The longest step in which each term of the tail stays below `tolerance` times one of the leading terms.
// A degree with no leading terms is still being born, far below its final size, and sets no limit.
double step_limit(const Profile& profile, int lane, double tolerance) {
  const int order = static_cast<int>(profile.size()) - 1;
  double limit = da::infinity;
  for (int k = order + 1 - threshold::tail_terms; k <= order; ++k) {
    double best = -da::infinity;
    if (!std::isfinite(profile[k][lane])) continue;
    for (int j = 0; j <= order / 2; ++j) {
      best = std::max(best, (std::log2(tolerance) + profile[j][lane] - profile[k][lane]) / (k - j));
    }
    if (std::isfinite(best)) limit = std::min(limit, best);
  }
  return std::exp2(limit);
}

// NaN for a lane whose orbit or linear part is no longer finite.
Lanes<double> step_limits(const TaylorTerms& terms, double tolerance) {
  const Algebra& algebra = terms.front().front().algebra();
  Lanes<double> limits = da::infinity;
  for (const Map& component : terms) {
    for (int degree = 0; degree <= component.back().degrees().high; ++degree) {
      const Profile profile = profile_of(component, degree);
      for (int lane = 0; lane < algebra.lanes(); ++lane) {
        const bool lost = degree <= 1 && std::isnan(profile.back()[lane]);
        limits[lane] = lost ? da::not_a_number : std::min(limits[lane], step_limit(profile, lane, tolerance));
      }
    }
  }
  return limits;
}

// A tail of zeros may be a polynomial, or only a gap before later terms. So where the tail says nothing, the
// step must satisfy the equation at its end.
LaneMask defective_lanes(const Evaluator& evaluate, const TaylorTerms& terms, const Map& reached,
                         const Lanes<DoubleDouble>& unit, const Lanes<DoubleDouble>& length) {
  const Map rates = evaluate(evaluate.model().rates, restricted(reached, da::up_to_degree(1)));
  LaneMask defective;
  for (std::size_t c = 0; c + 1 < terms.size(); ++c) {
    const Map low = restricted(terms[c], da::up_to_degree(1));
    const Series defect = (slope_at(low, length) - rates[c] * unit) * length;
    for (const int degree : {0, 1}) {
      const Profile profile = profile_of(low, degree);
      const Lanes<double> size = largest_coefficient(defect[da::only_degree(degree)]);
      for (int lane = 0; lane < evaluate.algebra.lanes(); ++lane) {
        if (std::isfinite(step_limit(profile, lane, 1))) continue;
        double scale = -da::infinity;
        for (int k = 0; k < profile.size(); ++k) {
          scale = std::max(scale, profile[k][lane] + k * std::log2(length[lane].hi));
        }
        if (size[lane] > threshold::step_defect * evaluate.algebra.epsilon() * std::exp2(scale))
          defective.set(lane);
      }
    }
  }
  return defective;
}

// A series runs on across the cut of atan2. That is right only if the rates are the same on both branches.
LaneMask jumped_lanes(const Evaluator& evaluate, const TaylorTerms& terms, const Map& reached,
                      const Lanes<DoubleDouble>& unit, const Lanes<DoubleDouble>& length) {
  const Map rates = evaluate(evaluate.model().rates, reached);
  const Map other = Evaluator{evaluate.cases, evaluate.algebra, {!evaluate.rounding.twin}, evaluate.units}(
      evaluate.model().rates, reached);
  LaneMask jumped;
  for (std::size_t c = 0; c + 1 < terms.size(); ++c) {
    const Series rate = rates[c] * unit;
    const Series defect = slope_at(terms[c], length) - rate;
    const Series noise = other[c] * unit - rate;
    for (int degree = 0; degree <= evaluate.algebra.order(); ++degree) {
      const auto size = [&](const Series& series) {
        return largest_coefficient(series[da::only_degree(degree)]);
      };
      const std::array sizes{size(defect), size(noise), size(rate), size(terms[c][1]), size(terms[c][0])};
      for (int lane = 0; lane < evaluate.algebra.lanes(); ++lane) {
        const double scale = sizes[2][lane] + sizes[3][lane] + sizes[4][lane] / length[lane].hi;
        if (sizes[0][lane] > threshold::rate_jump * (sizes[1][lane] + evaluate.algebra.epsilon() * scale))
          jumped.set(lane);
      }
    }
  }
  return jumped;
}

// Units are powers of two, so that changing them is exact.
DoubleDouble power_of_two_near(double x) { return std::isnormal(x) ? std::ldexp(1.0, std::ilogb(x)) : 1.0; }

// Sees each step, may replace the state that it has reached, and gives the lanes to end.
using StepFollower =
    std::function<LaneMask(const TaylorTerms&, const Lanes<DoubleDouble>& unit,
                           const Lanes<DoubleDouble>& length, LaneMask moving, Map& reached)>;

bool has_branch_cut(const Model& model) {
  return std::ranges::any_of(model.taylor_nodes,
                             [&](NodeId id) { return model.system.graph[id].op == Op::atan2; });
}

class Integration {
 public:
  Integration(const Evaluator& evaluate, Map state, const Arrival& arrival, StepFollower follower = {})
      : evaluate_(evaluate),
        arrival_(arrival),
        follower_(std::move(follower)),
        end_{std::move(state)},
        moving_(evaluate.algebra.all_lanes()),
        has_branch_cut_(has_branch_cut(evaluate.model())) {}

  OrbitEnd run(int most_steps) && {
    find_time_scale();
    for (int count = 0; count < most_steps && moving_.any(); ++count) take_step(count);
    for (Series& component : end_.state) invalidate_lanes(component, lost_ | moving_);
    return std::move(end_);
  }

 private:
  int lanes() const { return evaluate_.algebra.lanes(); }

  // A short series finds the time scale, which a long one could not hold in SI units.
  void find_time_scale() {
    const Lanes<double> scale =
        step_limits(taylor_terms(evaluate_, end_.state, DoubleDouble(1), threshold::probe_order), 1);
    for (int lane = 0; lane < lanes(); ++lane) end_.unit[lane] = power_of_two_near(scale[lane]);
  }

  void take_step(int count) {
    const Algebra& algebra = evaluate_.algebra;
    NodeTerms nodes;
    const TaylorTerms terms =
        taylor_terms(evaluate_, end_.state, end_.unit, taylor_order(algebra.double_double()), &nodes);
    const Lanes<double> limits = step_limits(terms, algebra.epsilon());
    Lanes<DoubleDouble> length;
    for (int lane = 0; lane < lanes(); ++lane) {
      if (!moving_[lane]) continue;
      // The twin takes other steps, so that its truncation error differs too.
      length[lane] =
          guarded_length(evaluate_.model(), nodes, lane, std::min(limits[lane], threshold::longest_step)) *
          (evaluate_.rounding.twin ? threshold::twin_step_share : 1);
      const double time = length[lane].hi * end_.unit[lane].hi;
      lost_[lane] = !std::isfinite(time) || time <= threshold::shortest_step * elapsed_[lane].hi;
    }
    moving_ &= ~lost_;
    if (moving_.none()) return;
    LaneMask arrived;
    Map reached;
    LaneMask unsure = moving_;
    for (int halvings = 0; unsure.any(); ++halvings) {
      for (int lane = 0; lane < lanes(); ++lane) {
        if (!unsure[lane]) continue;
        if (halvings > 0) length[lane] = length[lane].hi / 2;
        const std::optional<DoubleDouble> end =
            arrival_({terms, lane, elapsed_[lane], end_.unit[lane], length[lane].hi});
        arrived[lane] = end.has_value();
        length[lane] = end.value_or(length[lane]);
      }
      reached.clear();
      for (const Map& component : terms) reached.push_back(value_at(component, length));
      if (halvings == threshold::most_halvings) break;
      unsure &= defective_lanes(evaluate_, terms, reached, end_.unit, length);
    }
    if (has_branch_cut_) lost_ |= moving_ & jumped_lanes(evaluate_, terms, reached, end_.unit, length);
    evaluate_.rounding.disturb(reached, count + 1);
    if (follower_) lost_ |= follower_(terms, end_.unit, length, moving_ & ~lost_, reached);
    moving_ &= ~lost_;
    for (std::size_t c = 0; c < reached.size(); ++c)
      assign_lanes<DoubleDouble>(end_.state[c], reached[c], moving_);
    moving_ &= ~arrived;
    for (int lane = 0; lane < lanes(); ++lane) {
      if (!moving_[lane]) continue;
      elapsed_[lane] += length[lane] * end_.unit[lane];
      end_.unit[lane] *= power_of_two_near(length[lane].hi);
    }
  }

  const Evaluator& evaluate_;
  const Arrival& arrival_;
  StepFollower follower_;
  OrbitEnd end_;
  Lanes<DoubleDouble> elapsed_;
  LaneMask moving_;
  bool has_branch_cut_;
  LaneMask lost_;
};

// Taylor steps for the orbit and its linear part, and collocation for the series. Adds to `hard` the lanes
// that collocation cannot follow.
OrbitEnd by_collocation(const Evaluator& evaluate, const Recipe& recipe, const Map& state,
                        const Arrival& arrival, int most_steps, LaneMask& hard) {
  const Algebra& algebra = evaluate.algebra;
  const int size = static_cast<int>(state.size());
  const int components = evaluate.model().components();
  const int knobs = algebra.variables() - components;
  const Algebra linear(std::make_shared<da::Shape>(size + knobs, 1),
                       {algebra.lanes(), algebra.double_double(), algebra.target()});
  // The knobs keep their places.
  std::vector<int> variables(size);
  for (int c = 0; c < size; ++c) variables[c] = c < components ? c : c + knobs;
  const auto identity_about = [&](const Map& point) {
    Map map;
    for (int c = 0; c < size; ++c) map.push_back(Series::variable(linear, variables[c]) + point[c].at(0));
    return map;
  };
  Collocation collocation(evaluate, recipe, state);
  const auto follow = [&](const TaylorTerms& terms, const Lanes<DoubleDouble>& unit,
                          const Lanes<DoubleDouble>& length, LaneMask moving, Map& reached) {
    algebra.stop_if_asked();
    const LaneMask failed = collocation.advance({terms, variables, unit, length}, moving);
    reached = identity_about(reached);
    hard |= failed;
    return failed;
  };
  const Evaluator first_order{evaluate.cases, linear, evaluate.rounding};
  const OrbitEnd orbit = Integration(first_order, identity_about(state), arrival, follow).run(most_steps);
  OrbitEnd end{collocation.displacements(), orbit.unit};
  LaneMask lost;
  for (int lane = 0; lane < algebra.lanes(); ++lane) lost[lane] = !isfinite(orbit.state.front().at(0, lane));
  for (int c = 0; c < size; ++c) {
    end.state[c].set(0, orbit.state[c].at(0));
    invalidate_lanes(end.state[c], lost);
  }
  return end;
}

// Nothing where Taylor steps are cheaper, or must check every degree at a cut, or a scanned exponent may be
// whole.
std::optional<Recipe> recipe_for_collocation(const Model& model, const Algebra& algebra) {
  if (algebra.order() < 2 || has_branch_cut(model) ||
      da::monomial_count(2 * algebra.variables(), algebra.order()) < threshold::least_collocation_product)
    return std::nullopt;
  Recipe recipe = make_recipe(model, model.rates, static_cast<int>(model.rates.size()), algebra.order());
  return recipe.exponents.empty() ? std::optional(std::move(recipe)) : std::nullopt;
}

}  // namespace

OrbitEnd integrate(const Evaluator& evaluate, Map state, const Arrival& arrival, int most_steps) {
  const std::optional<Recipe> recipe = recipe_for_collocation(evaluate.model(), evaluate.algebra);
  if (!recipe) return Integration(evaluate, std::move(state), arrival).run(most_steps);
  LaneMask hard;
  OrbitEnd end = by_collocation(evaluate, *recipe, state, arrival, most_steps, hard);
  if (hard.none()) return end;
  for (Series& component : state) invalidate_lanes(component, evaluate.algebra.all_lanes() & ~hard);
  const OrbitEnd rest = Integration(evaluate, std::move(state), arrival).run(most_steps);
  for (std::size_t c = 0; c < end.state.size(); ++c)
    assign_lanes<DoubleDouble>(end.state[c], rest.state[c], hard);
  for (int lane = 0; lane < evaluate.algebra.lanes(); ++lane) {
    if (hard[lane]) end.unit[lane] = rest.unit[lane];
  }
  return end;
}

double series_in_integration(const Model& model, int order) {
  return 3.0 * static_cast<double>(model.system.graph.size()) * std::max(taylor_order(true), order + 2);
}

}  // namespace tunescan::engine
