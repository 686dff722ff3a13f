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

// Equal elements round alike, so their errors add up, and all cases of a scan share the twin's one sample.
double LatticeDynamics::coherent_roundings() const { return static_cast<double>(lattice_->places.size()); }

const lattice::Expander& LatticeDynamics::expander(Purpose purpose) const {
  return *expanders_.get(purpose, [&] {
    std::vector<std::size_t> stops;
    if (purpose == Purpose::observation) {
      for (const lattice::Observed& observed : lattice_->observed) stops.push_back(observed.place);
      if (stops.back() + 1 < lattice_->places.size()) stops.push_back(lattice_->places.size() - 1);
    }
    return std::make_unique<const lattice::Expander>(*lattice_, stops, purpose == Purpose::timed_turn);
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
      const lattice::RingCase one = ring_case(evaluate.cases, guess, lane);
      const bool guessed = run.twin || lattice::distance(one.start, {}, size) != 0;
      closed = turn.closed_orbit(one.values, guessed ? std::optional(one.start) : std::nullopt,
                                 evaluate.algebra, run);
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

Series LatticeDynamics::change_of_time(const Evaluator& evaluate, const Point& point) const {
  Point ends;
  Series change =
      std::move(segment_maps(Purpose::timed_turn, evaluate, point, ends).front()[lattice::time_index]);
  change.set(0, ends[lattice::time_index]);
  return change;
}

lattice::RingOptics LatticeDynamics::optics(const Evaluator& evaluate, const Point& point, int lane,
                                            const da::Matrix& modes) const {
  const lattice::Expander& line = expander(lattice_->observed.empty() ? Purpose::turn : Purpose::observation);
  const lattice::RingCase one = ring_case(evaluate.cases, point, lane);
  return ring_optics(line.line(), one.values, line.linear_orbit(one, evaluate.algebra), modes);
}

// From a place to the end of the ring, and then from its start back to that place.
void LatticeDynamics::for_each_observed_turn(
    const Evaluator& evaluate, const Point& point,
    const std::function<void(std::size_t, const Map&)>& visit) const {
  Point ends;
  const std::vector<Map> segments = segment_maps(Purpose::observation, evaluate, point, ends);
  std::vector<Map> rests{da::identity_map<DoubleDouble>(evaluate.algebra, lattice_->components())};
  Map so_far = rests.front();
  for (std::size_t i = segments.size() - 1; i > 0; --i) rests.push_back(compose(rests.back(), segments[i]));
  for (std::size_t i = 0; i < lattice_->observed.size(); ++i, rests.pop_back()) {
    evaluate.algebra.stop_if_asked();
    so_far = compose(segments[i], so_far);
    visit(i, compose(so_far, rests.back()));
  }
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
