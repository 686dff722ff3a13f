#include "engine/lattice/turn/orbit.hpp"

#include <algorithm>

#include "engine/lattice/motions/motions.hpp"
#include "engine/lattice/thresholds.hpp"

namespace tunescan::engine::lattice {
namespace {

template <class Real>
void resolve(std::vector<Real>& resolved, const Beamline& line, int element, const CaseValues& values,
             const Run& run) {
  resolved.clear();
  for (const Stage& stage : line.elements()[element].stages) {
    for (const Value& value : stage.values) {
      const bool disturbed = run.twin && !value.is_zero();
      resolved.push_back(static_cast<Real>(
          disturbed ? values(value) * disturbance(run, element, resolved.size()) : values(value)));
    }
  }
}

template <class T>
Context<T> context_for(const Beamline& line, const CaseValues& values, const Run& run) {
  const Lattice& lattice = line.lattice();
  return {static_cast<RealOf<T>>(values(lattice.inverse_beta) * disturbance(run, -1, 0)), lattice.slicing,
          run};
}

// Puts a point that is on the axis but for rounding exactly there.
bool snap_to_axis(Phase& z, const Run& run) {
  for (int c = 0; c < 6; ++c) {
    if (c != time_index && !(std::abs(z[c].hi) <= run.epsilon() * threshold::reach[c])) return false;
  }
  z = {0.0, 0.0, 0.0, 0.0, z[time_index], 0.0};
  return true;
}

// Takes a point through one item at a time. T is a plain number or a Jet.
template <class T>
class Walker {
 public:
  using Real = RealOf<T>;
  static constexpr bool has_slopes = !Plain<T>;

  Walker(const Beamline& line, const CaseValues& values, const Run& run)
      : line_(line), values_(values), context_(context_for<T>(line, values, run)) {}

  // Calls visit(items passed, z, matrix) after each item or shortcut. Gives whether the orbit stayed on the
  // axis.
  bool walk(Phase& z, std::span<const Shortcut> shortcuts, const LinearOrbit& known, const auto& visit) {
    bool on_axis = snap_to_axis(z, context_.run);
    bool always = on_axis;
    const DoubleDouble start_time = z[time_index];
    for (std::size_t item = 0; item < line_.items().size();) {
      const int element = line_.items()[item];
      if (!shortcuts.empty() && shortcuts.front().first == item) {
        shortcuts.front().cross(z, matrix_, line_.lattice().components());
        item = shortcuts.front().end;
        shortcuts = shortcuts.subspan(1);
      } else if (!follows(known, item++, z)) {
        if (on_axis && line_.elements()[element].centred) {
          visit(item, z, has_slopes ? matrix_on_axis(element, z) : matrix_);
          continue;
        }
        step(element, z, false);
      }
      on_axis = snap_to_axis(z, context_.run);
      always = always && on_axis && (!line_.lattice().bunched || z[time_index] == start_time);
      visit(item, z, matrix_);
    }
    return always;
  }

 private:
  // If so, moves `z` through the item.
  bool follows(const LinearOrbit& known, std::size_t item, Phase& z) {
    if (known.matrices.empty() || !line_.traits(line_.items()[item]).fixed) return false;
    const Phase& entry = known.orbit.points[item];
    const Phase shift = timeless_shift(entry, z);
    if (!(length_of(shift) <= threshold::same_optics)) return false;
    const double lateness = z[time_index].hi - entry[time_index].hi;
    for (int row = 0; row < 6; ++row) {
      double change = row == time_index ? lateness : 0;
      for (int c = 0; c < 6; ++c) {
        matrix_[row][c] = known.matrices[item][row][c];
        change += known.matrices[item][row][c] * shift[c].hi;
      }
      z[row] = known.orbit.points[item + 1][row].hi + change;
    }
    return true;
  }

  const Transfer<Real>& matrix_on_axis(int element, Phase z) {
    known_.resize(line_.elements().size(), -1);
    if (known_[element] >= 0) return on_axis_[known_[element]];
    step(element, z, true);
    if (line_.elements()[element].stages.front().motion == Motion::matrix)
      return matrix_;  // which may depend on t
    known_[element] = static_cast<int>(on_axis_.size());
    return on_axis_.emplace_back(matrix_);
  }

  void step(int element, Phase& point, bool on_axis) {
    resolve(resolved_, line_, element, values_, context_.run);
    std::array<T, 6> start;
    for (int c = 0; c < 6; ++c) {
      start[c] = T{static_cast<Real>(point[c])};
      if constexpr (has_slopes) start[c].slopes[c] = 1;
    }
    Particle<T> z(start, context_.inverse_beta);
    context_.on_axis = on_axis;
    traverse<T>(z, line_.elements()[element], resolved_, context_);
    for (int c = 0; c < 6; ++c) {
      if constexpr (has_slopes) {
        point[c] = (z.*z.coordinates[c]).value;
        matrix_[c] = (z.*z.coordinates[c]).slopes;
      } else {
        point[c] = z.*z.coordinates[c];
      }
    }
  }

  const Beamline& line_;
  const CaseValues& values_;
  Context<T> context_;
  std::vector<Real> resolved_;
  Transfer<Real> matrix_{};
  std::vector<int> known_;  // for each element, its index below or -1
  std::vector<Transfer<Real>> on_axis_;
};

template <class T>
Orbit recorded(Walker<T> walker, std::size_t items, Phase z, const Run& run,
               std::span<const Shortcut> shortcuts, const LinearOrbit& known, const auto& take_matrix) {
  Orbit orbit{std::vector<Phase>(items + 1)};
  snap_to_axis(z, run);
  orbit.points.front() = z;
  orbit.on_axis =
      walker.walk(z, shortcuts, known, [&](std::size_t passed, const Phase& point, const auto& matrix) {
        orbit.points[passed] = point;
        take_matrix(matrix);
      });
  return orbit;
}

// Moves `z` round the ring, and gives the derivatives by the variables of the map.
template <class Real>
da::Matrix one_turn(const Beamline& line, const CaseValues& values, Phase& z, const Run& run,
                    std::span<const Shortcut> shortcuts) {
  const int size = line.lattice().components();
  Transfer<Real> total{};
  for (int c = 0; c < 6; ++c) total[c][c] = 1;
  const auto multiply = [&](std::size_t /*passed*/, const Phase& /*point*/, const Transfer<Real>& matrix) {
    Transfer<Real> product{};
    for (int row = 0; row < size; ++row) {
      for (int k = 0; k < size; ++k) {
        if (is_zero(matrix[row][k])) continue;
        for (int column = 0; column < size; ++column)
          product[row][column] += matrix[row][k] * total[k][column];
      }
    }
    total = product;
  };
  Walker<Jet<Real>>(line, values, run).walk(z, shortcuts, {}, multiply);
  da::Matrix matrix(size);
  for (int i = 0; i < size * size; ++i) matrix(i / size, i % size) = total[i / size][i % size];
  return matrix;
}

// `inverted` is the inverse of the identity less the matrix of a turn.
Phase newton_step(const da::Matrix& inverted, const Phase& start, const Phase& image) {
  const int size = inverted.size();
  Phase next = start;
  for (int i = 0; i < size * size; ++i)
    next[i / size] += inverted(i / size, i % size) * (image[i % size] - start[i % size]);
  return next;
}

}  // namespace

Orbit follow(const Beamline& line, const CaseValues& values, const Phase& start, const Run& run,
             std::span<const Shortcut> shortcuts) {
  const auto record = [&](auto walker) {
    return recorded(std::move(walker), line.items().size(), start, run, shortcuts, {},
                    [](const auto& /*matrix*/) {});
  };
  return run.wide ? record(Walker<DoubleDouble>(line, values, run))
                  : record(Walker<double>(line, values, run));
}

LinearOrbit follow_linearly(const Beamline& line, const CaseValues& values, const Phase& start,
                            const LinearOrbit& known) {
  LinearOrbit linear;
  linear.matrices.reserve(line.items().size());
  linear.orbit = recorded(Walker<Jet<double>>(line, values, {}), line.items().size(), start, {}, {}, known,
                          [&](const Transfer<double>& matrix) { linear.matrices.push_back(matrix); });
  return linear;
}

// A step squares the distance that is left, so the point after a short enough one is the orbit.
std::optional<ClosedOrbit> find_closed_orbit(const Beamline& line, const CaseValues& values, Phase guess,
                                             const Run& run, std::span<const Shortcut> shortcuts) {
  const int size = line.lattice().components();
  Phase before = guess;
  double last = da::infinity;
  for (int steps = 0, retreats = 0; steps < threshold::most_newton_steps; ++steps) {
    snap_to_axis(guess, run);
    Phase image = guess;
    const da::Matrix matrix = run.wide ? one_turn<DoubleDouble>(line, values, image, run, shortcuts)
                                       : one_turn<double>(line, values, image, run, shortcuts);
    const double miss = distance(image, guess, size);
    if (!std::isfinite(miss) || !matrix.finite()) {
      if (steps == 0 || ++retreats > threshold::most_retreats) break;
      for (int c = 0; c < size; ++c) guess[c] = (guess[c] + before[c]) * 0.5;
      last = da::infinity;
      continue;
    }
    if (miss == 0) return ClosedOrbit{guess, matrix};
    const Phase next = newton_step(inverse(da::Matrix::identity(size) - matrix), guess, image);
    const double length = distance(next, guess, size);
    if (!std::isfinite(length)) break;
    const double negligible = threshold::negligible * run.epsilon();
    const bool only_noise = length > last / 4 && length * length < negligible;
    if (length <= negligible || last * last <= run.epsilon() || only_noise) return ClosedOrbit{guess, matrix};
    last = length;
    before = guess;
    for (int c = 0; c < size; ++c) guess[c] = run.wide ? next[c] : next[c].hi;
  }
  return std::nullopt;
}

// Each step gains the digits of the matrix, and needs no derivatives.
Orbit refined_orbit(const Beamline& line, const CaseValues& values, const ClosedOrbit& rough,
                    const Run& run) {
  const int size = line.lattice().components();
  const da::Matrix inverted = inverse(da::Matrix::identity(size) - rough.one_turn);
  Phase start = rough.start;
  for (double last = da::infinity;;) {
    Orbit orbit = follow(line, values, start, run);
    const Phase next = newton_step(inverted, start, orbit.points.back());
    const double length = distance(next, start, size);
    if (!(length > threshold::negligible * run.epsilon() && length < last * threshold::least_gain))
      return orbit;
    last = length;
    start = next;
  }
}

DoubleDouble synchronous_time(const Beamline& line, const CaseValues& values) {
  double sine = 0;
  double cosine = 0;
  double wave_number = 0;
  for (const int element : line.items()) {
    const Stage& stage = line.elements()[element].stages.front();
    if (stage.motion != Motion::rf_kick && stage.motion != Motion::rf_body) continue;
    sine += values(stage.values[0]).hi;
    cosine += values(stage.values[1]).hi;
    if (wave_number == 0) wave_number = values(stage.values[2]).hi;
  }
  if (sine == 0 || wave_number == 0) return 0;
  // On the crest both crossings are as near. Most rings are above transition, where that at a lag of 1/2 is
  // stable.
  constexpr double on_crest = 1e-12;
  if (std::abs(cosine) < on_crest * std::abs(sine)) cosine = -on_crest * std::abs(sine);
  return std::atan(sine / cosine) / wave_number;
}

Tracker::Tracker(const Beamline& line, const CaseValues& values)
    : line_(&line), context_(context_for<double>(line, values, {})), values_(line.elements().size()) {
  context_.timed = line.lattice().bunched;
  for (int element = 0; element < values_.size(); ++element)
    resolve(values_[element], line, element, values, {});
}

void Tracker::turn(std::array<double, 6>& z) const {
  Particle<double> particle(z, context_.inverse_beta);
  for (const int element : line_->items())
    traverse<double>(particle, line_->elements()[element], values_[element], context_);
  for (int c = 0; c < 6; ++c) z[c] = particle.*Particle<double>::coordinates[c];
}

}  // namespace tunescan::engine::lattice
