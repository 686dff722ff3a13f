#include "engine/dynamics/kinds/lattice.hpp"

#include <algorithm>

#include "engine/dynamics/kinds/kinds.hpp"
#include "engine/lattice/thresholds.hpp"
#include "kernels/maps.hpp"

namespace tunescan::engine {
namespace {

// Spare lanes repeat the one before them.
bool repeats_lane(const std::vector<Lanes<DoubleDouble>>& values, int lane) {
  return lane > 0 &&
         std::ranges::all_of(values, [&](const auto& value) { return value[lane] == value[lane - 1]; });
}

}  // namespace

LatticeDynamics::LatticeDynamics(Model& model) : lattice_(model.system.lattice) {
  System& system = model.system;
  for (std::size_t p = 0; p < system.parameters.size(); ++p)
    parameters_.push_back(system.graph.input(static_cast<int>(system.variables.size() + p)));
}

double LatticeDynamics::resolution(const Cases&, int) const { return lattice::threshold::resolution; }

const lattice::Expander& LatticeDynamics::expander(Purpose purpose) const {
  return *expanders_.get(purpose, [&] {
    return std::make_unique<const lattice::Expander>(*lattice_, std::span<const std::size_t>(), false);
  });
}

lattice::RingCase LatticeDynamics::ring_case(const Cases& cases, const Point& point, int lane) const {
  std::vector<DoubleDouble> parameters;
  parameters.reserve(parameters_.size());
  for (const NodeId id : parameters_) parameters.push_back(cases.value(id)[lane]);
  lattice::RingCase one{expander(Purpose::turn).line().values_at(parameters)};
  one.start[5] = one.values.pt;
  for (std::size_t c = 0; c < point.size(); ++c) one.start[c] = point[c][lane];
  return one;
}

FixedPoints LatticeDynamics::fixed_points(const Evaluator& evaluate, Point guess) const {
  const lattice::Expander& turn = expander(Purpose::turn);
  const int size = lattice_->components();
  const lattice::Run run{!evaluate.rounding.in_doubles, evaluate.rounding.twin};
  FixedPoints found{Status::pending, Point(size, DoubleDouble(da::not_a_number)), da::Matrix(size),
                    DoubleDouble(da::not_a_number)};
  Point inputs = guess;
  for (const NodeId id : parameters_) inputs.push_back(evaluate.cases.value(id));
  std::optional<lattice::ClosedOrbit> closed;
  for (int lane = 0; lane < evaluate.algebra.lanes(); ++lane) {
    if (!repeats_lane(inputs, lane)) {
      lattice::RingCase one = ring_case(evaluate.cases, guess, lane);
      if (!run.twin && lattice::distance(one.start, {}, size) == 0)
        one.start = turn.first_guess(one.values, run, evaluate.algebra.lanes() > 1);
      closed = find_closed_orbit(turn.line(), one.values, one.start, run);
    }
    found.status[lane] = closed ? Status::ok : Status::no_fixed_point;
    if (!closed) continue;
    found.jacobian[lane] = closed->one_turn;
    for (int c = 0; c < size; ++c) found.point[c][lane] = closed->start[c];
  }
  return found;
}

std::vector<Map> LatticeDynamics::segment_maps(Purpose purpose, const Evaluator& evaluate, const Point& point,
                                               Point& ends) const {
  const Algebra& algebra = evaluate.algebra;
  const lattice::Expander& line = expander(purpose);
  Point inputs = point;
  for (const NodeId id : parameters_) inputs.push_back(evaluate.cases.value(id));
  std::vector<lattice::RingCase> cases;
  Lanes<std::size_t> case_of;
  for (int lane = 0; lane < algebra.lanes(); ++lane) {
    if (!repeats_lane(inputs, lane)) cases.push_back(ring_case(evaluate.cases, point, lane));
    case_of[lane] = cases.size() - 1;
  }
  const std::vector<lattice::Expansion> expansions = line.expand(cases, algebra, evaluate.rounding.twin);
  ends.assign(6, {});
  for (int i = 0; i < 6 * algebra.lanes(); ++i) ends[i % 6][i / 6] = expansions[case_of[i / 6]].end[i % 6];
  std::vector<Map> maps;
  for (std::size_t segment = 0; segment < line.line().segment_ends().size(); ++segment) {
    std::vector<const lattice::StoredMap*> lanes(algebra.lanes());
    for (int lane = 0; lane < algebra.lanes(); ++lane)
      lanes[lane] = &expansions[case_of[lane]].segments[segment];
    maps.push_back(side_by_side(lanes, algebra));
  }
  return maps;
}

TaylorMap LatticeDynamics::expand(const Evaluator& evaluate, const Point& point) const {
  Point ends;
  Map map = std::move(segment_maps(Purpose::turn, evaluate, point, ends).front());
  for (std::size_t c = 0; c < map.size(); ++c) map[c].set(0, ends[c]);
  return {std::move(map)};
}

// The jobs hold maps of one lane, and work in eight even for a single case. Shared maps may have more orders.
double LatticeDynamics::series_held(const Model& model, int order) const {
  const int variables = model.system.series_variables();
  const double extra = da::monomial_count(variables, order + lattice::threshold::most_extra_orders) /
                       da::monomial_count(variables, order);
  const auto places = static_cast<double>(lattice_->places.size());
  const double maps = std::min<double>(2 * places, lattice::threshold::window) +
                      static_cast<double>(lattice_->elements.size());
  constexpr double table_of_extrapolation = 150;
  return table_of_extrapolation * std::max<double>(extra, da::batch_lanes) +
         maps * lattice_->components() / 2;
}

TrueOrbit LatticeDynamics::true_orbit(const OrbitStart& start) const {
  const lattice::CaseValues values = ring_case(start.cases, {}, 0).values;
  return orbit_by_steps(start, [tracker = lattice::Tracker(expander(Purpose::turn).line(), values),
                                pt = values.pt.hi](Coordinates& state) {
    std::array<double, 6> z{0, 0, 0, 0, 0, pt};
    std::ranges::copy(state, z.begin());
    tracker.turn(z);
    std::copy_n(z.begin(), state.size(), state.begin());
    return true;
  });
}

std::shared_ptr<const Dynamics> lattice_turn(Model& model) {
  return std::make_shared<LatticeDynamics>(model);
}

}  // namespace tunescan::engine
