#include "engine/tracking/tracker.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <numbers>
#include <numeric>
#include <stdexcept>

#include "engine/tracking/birkhoff.hpp"
#include "engine/tracking/point_integrator.hpp"
#include "engine/tracking/slow_beat.hpp"
#include "engine/tracking/thresholds.hpp"

namespace tunescan::engine {
namespace {

double distance(const Coordinates& point) {
  double sum = 0;
  for (const double x : point) sum += x * x;
  return std::sqrt(sum);
}

double largest(const Coordinates& values) {
  double size = 0;
  for (const double x : values) size = std::max(size, std::abs(x));
  return size;
}

Coordinates linear_part_at(const MapTable& table, const Coordinates& point) {
  return values_at(table, point, 1, 1);
}

// On the p axis of each plane, orbits are fastest if the energy is kinetic plus potential.
Coordinates normal_start(const Coordinates& radii, const Coordinates& phases) {
  Coordinates normal;
  for (const double radius : radii) normal.insert(normal.end(), {0, radius});
  for (std::size_t plane = 0; plane < phases.size(); ++plane) {
    normal[2 * plane] = radii[plane] * std::cos(phases[plane]);
    normal[2 * plane + 1] = radii[plane] * std::sin(phases[plane]);
  }
  return normal;
}

double real_damping(const CaseSeries& series, const Cases& cases) {
  Coordinates rates = values_at(series.damping, {});
  for (int plane = 0; plane < series.planes(); ++plane) {
    if (series.real[plane]) rates[plane] = 0;
  }
  const double damping = largest(rates);
  return damping < threshold::least_damping * cases.model().dynamics->resolution(cases, 0) ? 0 : damping;
}

int steps_in_turn_of_flow(const Coordinates& tunes) {
  const double steps = std::ceil(largest(tunes) * threshold::steps_per_oscillation);
  if (steps == 0) throw std::runtime_error("nothing moves in a time of 0; choose a case with another time");
  if (steps > threshold::most_samples / threshold::lengthening) {
    throw std::runtime_error(
        "one turn holds too many oscillations to track; choose a time near their period");
  }
  return static_cast<int>(steps);
}

Coordinates squares_of(Coordinates radii) {
  for (double& radius : radii) radius *= radius;
  return radii;
}

// An orbit whose shift of tune the series foretells belongs to the fixed point.
bool follows_series(const Orbit& orbit, const Coordinates& linear_tunes) {
  for (std::size_t plane = 0; plane < orbit.radii.size(); ++plane) {
    const double shift = std::abs(orbit.series_tune[plane] - linear_tunes[plane]);
    const double difference = std::abs(orbit.tracked_tune[plane] - orbit.series_tune[plane]);
    if (orbit.radii[plane] != 0 && !(difference < threshold::foretold_share * shift)) return false;
  }
  return orbit.fate == Fate::regular && !orbit.rough_start;
}

bool is_plainly_chaotic(const Orbit& orbit, const Coordinates& linear_tunes) {
  for (std::size_t plane = 0; plane < orbit.radii.size(); ++plane) {
    const double size = std::abs(linear_tunes[plane]);
    if (orbit.tracking_error[plane] > threshold::plainly_chaotic * size &&
        std::abs(orbit.tracked_tune[plane] - linear_tunes[plane]) > threshold::foreign_tune * size)
      return true;
  }
  return false;
}

}  // namespace

std::string_view name(Fate fate) {
  return std::array{"regular", "irregular", "escaped", "lost"}.at(static_cast<std::size_t>(fate));
}

bool Orbit::agrees(double tolerance) const {
  for (std::size_t plane = 0; plane < radii.size(); ++plane) {
    if (radii[plane] != 0 && !(std::abs(tracked_tune[plane] - series_tune[plane]) <= tolerance)) return false;
  }
  return fate == Fate::regular;
}

bool Orbit::is_open(double tolerance) const {
  for (std::size_t plane = 0; plane < radii.size(); ++plane) {
    const double difference = std::abs(tracked_tune[plane] - series_tune[plane]);
    if (tracking_error[plane] >
        std::max({tolerance, difference, threshold::tracking_floor}) / threshold::decisive_ratio)
      return true;
  }
  return fate == Fate::irregular;
}

Tracker::Tracker(CaseSeries series, const System& system, const Row& row, Coordinates phases)
    : series_(std::move(series)),
      model_(make_model(system)),
      cases_(model_, Point(row.parameters.begin(), row.parameters.end()), 1),
      linear_tunes_(values_at(series_.tune, {})),
      damping_(real_damping(series_, cases_)),
      steps_per_turn_(model_.dynamics->is_field() ? steps_in_turn_of_flow(linear_tunes_) : 1),
      step_time_(row.times.front().hi / steps_per_turn_),
      to_linear_(series_.transform, 2 * series_.planes(), 1, 1),
      flow_series_(cases_),
      manifold_(series_, std::copysign(1.0 / steps_per_turn_, step_time_)),
      phases_(std::move(phases)) {}

bool Tracker::transform_holds(const Coordinates& normal) const {
  const MapTable& inverse = series_.inverse_transform;
  const Coordinates last_terms = values_at(inverse, normal, std::max(2, inverse.order - 1), inverse.order);
  const double share =
      inverse.order > 3 ? threshold::last_terms_share : threshold::last_terms_share_of_short_series;
  return distance(linear_part_at(series_.transform, last_terms)) <= share * distance(normal);
}

double Tracker::turns_for(double count) const {
  const bool is_flow = model_.dynamics->is_field();
  double turns = 0;
  for (int plane = 0; plane < series_.planes(); ++plane) {
    const double tune = linear_tunes_[plane];
    if (!series_.real[plane])
      turns = std::max(turns, count / std::abs(is_flow ? tune : std::remainder(tune, 1)));
  }
  return turns;
}

int Tracker::default_turns() const {
  double turns =
      std::max(turns_for(threshold::oscillations),
               model_.dynamics->is_field() ? threshold::fewest_turns : threshold::fewest_map_turns);
  if (damping_ > 0) turns = std::min(turns, 1 / damping_);
  return static_cast<int>(
      std::clamp(turns, threshold::fewest_turns, threshold::most_samples / steps_per_turn_));
}

bool Tracker::follow(const Coordinates& start, int turns,
                     const std::function<void(const Coordinates&)>& visit) const {
  Polynomial to_linear = to_linear_;
  const double radius = distance(to_linear(start));
  Coordinates sizes;
  for (const auto& component : series_.inverse_transform.components) {
    double& size = sizes.emplace_back();
    for (const MapTerm& term : component) {
      if (total_degree(term.powers) > 1) break;
      const bool of_knob = std::ranges::max_element(term.powers) - term.powers.begin() >= start.size();
      if (!of_knob) size += radius * std::abs(term.value.hi);
    }
  }
  const auto integrator = [&](PointEquations field, Coordinates changes) {
    return std::make_shared<PointIntegrator>(flow_series_, std::move(field), std::move(changes),
                                             model_.dynamics->is_field());
  };
  const auto orbit_from = [&](const Coordinates& point) {
    return model_.dynamics->true_orbit({cases_, series_.fixed_point, point, sizes, step_time_, integrator});
  };
  const TrueOrbit next = manifold_.held_orbit(
      orbit_from, start, radius,
      transform_holds(to_linear(start)) ? series_.transform.order : threshold::decoupling_order);
  for (std::int64_t step = 0; step < std::int64_t{turns} * steps_per_turn_; ++step) {
    const std::optional<Coordinates> point = next();
    if (!point) return false;
    visit(*point);
    if (!(distance(to_linear(*point)) < threshold::runaway * radius)) return false;
  }
  return true;
}

double Tracker::stretch(Coordinates start, double share) const {
  Polynomial to_linear = to_linear_;
  for (double& x : start) x *= share;
  double reach = 0;
  const bool kept =
      follow(start, std::max(1, default_turns() / threshold::probe_shortening),
             [&](const Coordinates& point) { reach = std::max(reach, distance(to_linear(point))); });
  return kept ? std::max(1.0, reach / distance(to_linear(start))) : threshold::runaway;
}

// Orbits of one family change smoothly on the way out from the fixed point. Across a separatrix their reach
// jumps, however finely the way is cut.
bool Tracker::beyond_separatrix(const Coordinates& start) const {
  constexpr int samples = threshold::separatrix_samples;
  double last = 1;
  for (int i = 1; i <= samples; ++i) {
    std::array shares{(i - 1.0) / samples, 1.0 * i / samples};
    std::array stretches{last, stretch(start, shares[1])};
    last = stretches[1];
    for (int cut = 0; stretches[1] > threshold::separatrix_jump * stretches[0]; ++cut) {
      if (cut == threshold::most_bisections) return true;
      const double middle = (shares[0] + shares[1]) / 2;
      const double there = stretch(start, middle);
      const int end = there * there > stretches[0] * stretches[1] ? 1 : 0;
      shares.at(end) = middle;
      stretches.at(end) = there;
    }
  }
  return false;
}

// A slow beat needs a longer orbit to average out, whereas chaos never does.
Orbit Tracker::orbit(const Coordinates& radii, std::optional<int> turns, double tolerance) const {
  int length = turns.value_or(default_turns());
  if (const double needed = turns_for(threshold::fewest_oscillations);
      !turns && damping_ == 0 && length < needed) {
    throw std::runtime_error(fmt::format(
        "the slowest plane is too slow to track by default; it needs --turns {:.1g} or more", needed));
  }
  Orbit orbit = orbit_of_length(radii, length, tolerance, true);
  for (int round = 0;
       round < threshold::most_lengthenings && !turns && damping_ == 0 && orbit.is_open(tolerance); ++round) {
    if (manifold_.cost() * threshold::lengthening * length * steps_per_turn_ > threshold::most_samples) break;
    const double error = largest(orbit.tracking_error);
    if (model_.dynamics->is_field() && is_plainly_chaotic(orbit, linear_tunes_)) break;
    orbit = orbit_of_length(radii, length *= threshold::lengthening, tolerance, false);
    if (error > threshold::chaotic_from && largest(orbit.tracking_error) > error / threshold::decisive_ratio)
      break;
  }
  return orbit;
}

Orbit Tracker::orbit_of_length(const Coordinates& radii, int turns, double tolerance,
                               bool test_separatrix) const {
  // Far beyond its reach the series would put the start anywhere, so there the linear part chooses it.
  const Coordinates normal = normal_start(radii, phases_);
  const bool holds = transform_holds(normal);
  const Coordinates unknown(radii.size(), da::not_a_number);
  Orbit orbit{radii,
              Fate::lost,
              {values_at(series_.inverse_transform, normal, 0, holds ? series_.inverse_transform.order : 1)},
              {},
              unknown,
              unknown,
              !holds};
  // The mean advance is the same in any coordinates. Those of order 3 keep a plane from being swamped by what
  // the others drive in it. A damped orbit ends too soon for any distortion to average out.
  const int order = damping_ > 0                ? series_.transform.order
                    : holds && radii.size() > 1 ? threshold::decoupling_order
                                                : 1;
  Polynomial to_normal(series_.transform, 2 * series_.planes(), 0, order);
  Coordinates last = to_normal(orbit.turns.front());
  std::vector<Coordinates> phase_steps(radii.size());  // in turns, beyond the linear tune
  std::vector<Coordinates> squares(radii.size());
  const bool kept = follow(orbit.turns.front(), turns, [&](const Coordinates& point) {
    const Coordinates& now = to_normal(point);
    for (std::size_t plane = 0, q = 0; plane < radii.size(); ++plane, q += 2) {
      squares[plane].push_back(now[q] * now[q] + now[q + 1] * now[q + 1]);
      const double angle = radii[plane] == 0 ? 0
                                             : std::atan2(last[q] * now[q + 1] - last[q + 1] * now[q],
                                                          last[q] * now[q] + last[q + 1] * now[q + 1]);
      const double beyond = angle / (2 * std::numbers::pi) - linear_tunes_[plane] / steps_per_turn_;
      phase_steps[plane].push_back(beyond - std::rint(beyond));
    }
    last = now;
    if (phase_steps.front().size() % steps_per_turn_ == 0) orbit.turns.push_back(point);
  });
  if (kept) orbit.fate = Fate::regular;
  measure(orbit, phase_steps);
  if (kept && test_separatrix && !follows_series(orbit, linear_tunes_) &&
      beyond_separatrix(orbit.turns.front())) {
    orbit.fate = Fate::escaped;
    orbit.tracked_tune = orbit.tracking_error = unknown;
    orbit.series_tune = values_at(series_.tune, squares_of(radii));
  }
  if (orbit.fate == Fate::regular && damping_ == 0) judge_beats(orbit, squares, tolerance);
  return orbit;
}

// Within a beat both halves give the same tune, but the amplitudes drift. A drive of that strength moves the
// tune by up to the width of its islands, and by no more than the whole shift with amplitude.
void Tracker::judge_beats(Orbit& orbit, const std::vector<Coordinates>& squares, double tolerance) const {
  Coordinates tunes;
  double shift = 0;
  for (std::size_t plane = 0; plane < squares.size(); ++plane) {
    if (series_.real[plane]) continue;
    const double known = orbit.radii[plane] != 0 ? orbit.tracked_tune[plane]
                         : orbit.rough_start     ? linear_tunes_[plane]
                                                 : orbit.series_tune[plane];
    tunes.push_back(known / steps_per_turn_);
    shift = std::max(shift, std::abs(known - linear_tunes_[plane]));
  }
  const auto steps = static_cast<double>(squares.front().size());
  if (!has_slow_beat(tunes, steps, !model_.dynamics->is_field())) return;
  double drive = 0;
  for (std::size_t plane = 0; plane < squares.size(); ++plane) {
    if (!series_.real[plane])
      drive = std::max(drive, amplitude_drift(squares[plane]) / distance(orbit.radii));
  }
  if (drive < threshold::least_damping * model_.dynamics->resolution(cases_, 0)) return;
  const double error = std::min(shift, std::sqrt(drive * steps_per_turn_ * shift));
  for (std::size_t plane = 0; plane < squares.size(); ++plane) {
    if (orbit.radii[plane] != 0) orbit.tracking_error[plane] = std::max(orbit.tracking_error[plane], error);
  }
  orbit.in_slow_beat = error > std::min(tolerance, threshold::irregular_from * steps_per_turn_);
  if (orbit.in_slow_beat) orbit.fate = Fate::irregular;
}

// A damped orbit's tune changes on the way, so the series gets the same average over its own amplitudes.
void Tracker::measure(Orbit& orbit, const std::vector<Coordinates>& phase_steps) const {
  const std::size_t planes = orbit.radii.size();
  Coordinates squares = squares_of(orbit.radii);
  orbit.series_tune = values_at(series_.tune, squares);
  if (orbit.fate != Fate::regular) return;

  std::vector<Coordinates> expected(planes);
  std::vector<Coordinates> excess(planes);
  for (std::size_t first = 0; damping_ > 0 && first < phase_steps.front().size(); first += steps_per_turn_) {
    const Coordinates tunes = values_at(series_.tune, squares);
    const Coordinates damping = values_at(series_.damping, squares);
    for (std::size_t plane = 0; plane < planes; ++plane) {
      const auto steps = std::span(phase_steps[plane]).subspan(first, steps_per_turn_);
      expected[plane].push_back(tunes[plane] - linear_tunes_[plane]);
      excess[plane].push_back(std::accumulate(steps.begin(), steps.end(), 0.0) - expected[plane].back());
      squares[plane] *= std::exp(-2 * damping[plane]);
    }
  }
  for (std::size_t plane = 0; plane < planes; ++plane) {
    const double mean = linear_tunes_[plane] + (damping_ > 0 ? birkhoff_average(expected[plane]) : 0);
    if (damping_ > 0) orbit.series_tune[plane] = mean;
    if (orbit.radii[plane] == 0) continue;
    const std::span<const double> all = damping_ > 0 ? excess[plane] : phase_steps[plane];
    const double per_turn = damping_ > 0 ? 1 : steps_per_turn_;
    orbit.tracked_tune[plane] = mean + per_turn * birkhoff_average(all);
    orbit.tracking_error[plane] = per_turn * std::abs(birkhoff_average(all.first(all.size() / 2)) -
                                                      birkhoff_average(all.last(all.size() / 2)));
    if (damping_ == 0 && !(orbit.tracking_error[plane] < threshold::irregular_from * steps_per_turn_))
      orbit.fate = Fate::irregular;
  }
}

}  // namespace tunescan::engine
