// docs/accuracy.md gives the method.
#include "engine/accuracy/tune_errors.hpp"

#include <algorithm>
#include <map>
#include <optional>

#include "engine/accuracy/thresholds.hpp"

namespace tunescan::engine {
namespace {

struct TermState {
  double difference = 0;
  double size = 0;
  double summed = 0;
  double error = 0;
  double quadratic = 0;  // with the linear tune: the size of the plane's quadratic terms

  bool known() const { return size > threshold::errors_from_zero * error; }
  // Of the summed terms, that is left in the coefficient.
  double share() const { return size < summed ? size / summed : 1; }
};

// [plane][term], in one lane.
using TermStates = std::vector<std::vector<TermState>>;

// Noise grows from term to term, so a term has at least the relative noise of those before it.
double inherited_noise(const TermState& before, const TermState& term) {
  if (!(before.difference < threshold::all_noise * before.summed))
    return 0;  // a class of nothing but noise passes none on
  return before.difference * std::min(term.summed / before.summed, term.size / before.size);
}

// A difference far above the known noise has a new source, of which it is the only sample.
double error_from(double difference, double least, double known_noise) {
  if (std::isnan(difference)) return da::infinity;
  return threshold::safety *
         std::max({least, difference,
                   threshold::new_noise_safety * (difference - threshold::new_noise * known_noise)});
}

// The size that a coefficient would have if it were not passing through zero. Both neighbours along an axis
// must vouch for it, since a coefficient is small too where much cancels in all of them.
double expected_size(const Tables& tables, std::span<const TermState> terms, std::size_t t) {
  double expected = 0;
  for (std::size_t axis = 0; axis < tables.predecessors[t].size(); ++axis) {
    const std::size_t before = tables.predecessors[t][axis];
    if (before == Tables::no_term || !terms[before].known()) continue;
    double size = terms[before].share() * terms[t].summed;
    const std::size_t earlier = tables.predecessors[before][axis];
    if (earlier != Tables::no_term)
      size = std::min(size, terms[before].size * terms[before].size / terms[earlier].size);
    const auto after = std::ranges::find(tables.predecessors.begin() + t, tables.predecessors.end(), t,
                                         [&](const auto& list) { return list[axis]; });
    if (after != tables.predecessors.end()) {
      const TermState& next = terms[after - tables.predecessors.begin()];
      size = next.known() ? std::min(size, std::sqrt(terms[before].size) * std::sqrt(next.size)) : 0;
    } else if (before == 0) {
      size = 0;
    }
    expected = std::max(expected, size);
  }
  return expected;
}

// The logarithm of the factor by which a tune changes with each power of one amplitude's square or one knob.
// It is from the last known coefficient up to this power, but for any that is a rounding beside those before
// it.
std::optional<double> known_growth(const Tables& tables, const TermStates& states, int axis, int most_power) {
  std::optional<double> growth;
  for (std::size_t t = 1; t < tables.terms.size(); ++t) {
    const int power = tables.terms[t].powers[axis];
    if (power == 0 || (power > most_power && growth) || axis_of(tables.terms[t]) != axis) continue;
    double size = 0;
    for (const std::vector<TermState>& plane : states) {
      if (plane[t].known()) size = std::max(size, plane[t].size / plane[0].size);
    }
    if (size > 0 && (!growth || std::log(size / threshold::negligible_share) > power * *growth))
      growth = std::log(size) / power;
  }
  return growth;
}

// Where all coefficients are zero: the same from the first terms of the system that might have made one.
std::optional<double> possible_growth(const Tables& tables, const TermStates& states, int axis) {
  for (std::size_t t = 1; t < tables.terms.size(); ++t) {
    if (axis_of(tables.terms[t]) != axis) continue;
    double share = 0;
    for (const std::vector<TermState>& plane : states) {
      const double quadratic = axis < tables.planes ? plane[0].quadratic / plane[0].size : 0;
      share = std::max({share, plane[t].summed / plane[0].size, quadratic * quadratic});
    }
    if (share > 0) return std::log(share) / tables.terms[t].powers[axis];
  }
  return std::nullopt;
}

// What the coefficients of one lane would come to if they were not zero.
class NaturalSizes {
 public:
  NaturalSizes(const Tables& tables, const TermStates& states) : tables_(tables), states_(states) {}

  double of(int plane, std::size_t t) {
    const PowerList& powers = tables_.terms[t].powers;
    double logarithm = std::log(states_[plane][0].size);
    for (int axis = 0; axis < powers.size(); ++axis) {
      if (powers[axis] == 0) continue;
      const auto [entry, fresh] = growths_.try_emplace({axis, powers[axis]});
      if (fresh) entry->second = growth(axis, powers[axis]);
      logarithm += powers[axis] * entry->second;
    }
    return std::exp(logarithm);
  }

 private:
  // An amplitude that changes nothing is judged like the others, and if there is none, or for such a knob, as
  // if it were of order 1.
  double growth(int axis, int power) const {
    std::optional<double> found = known_growth(tables_, states_, axis, power);
    for (int other = 0; other < tables_.planes && axis < tables_.planes && !found; ++other)
      found = known_growth(tables_, states_, other, power);
    if (!found) found = possible_growth(tables_, states_, axis);
    for (int other = 0; other < tables_.planes && axis < tables_.planes && !found; ++other)
      found = possible_growth(tables_, states_, other);
    return found.value_or(0);
  }

  const Tables& tables_;
  const TermStates& states_;
  std::map<std::pair<int, int>, double> growths_;
};

double noise_before(const Tables& tables, std::span<const TermState> terms, std::size_t t,
                    double least_noise) {
  const TermState& term = terms[t];
  // A few last bits of the summed terms, or none, may be the same in the twin by chance.
  const bool last_bits = term.size <= threshold::last_bits * least_noise * term.summed;
  double noise =
      least_noise *
      (last_bits ? term.summed : std::min(term.summed, threshold::assumed_cancellation * term.size));
  for (const std::size_t before : tables.predecessors[t]) {
    if (before != Tables::no_term) noise = std::max(noise, inherited_noise(terms[before], terms[t]));
  }
  return noise;
}

void judge(const Tables& tables, const TermStates& states, double tolerance, bool double_double, int lane,
           TuneErrors& errors) {
  NaturalSizes natural(tables, states);
  for (int plane = 0; plane < tables.planes; ++plane) {
    for (std::size_t t = 0; t < tables.terms.size() && tables.terms[t].degree < errors.met_through[lane];
         ++t) {
      const TermState& term = states[plane][t];
      if (term.error <= tolerance * term.size) continue;
      // In doubles, noise can hide a coefficient of any size. It is zero only if it stays hidden with twice
      // the digits.
      if (t > 0 && double_double) {
        const double share = term.known() ? threshold::negligible_share : threshold::least_share;
        if (term.error <= tolerance * share * natural.of(plane, t)) {
          errors.zero[plane][t][lane] = !term.known();
          continue;
        }
      }
      if (!(term.error <= tolerance * threshold::least_share * expected_size(tables, states[plane], t)))
        errors.met_through[lane] = tables.terms[t].degree;
    }
  }
}

}  // namespace

TuneErrors estimate_errors(const Tables& tables, const AmplitudeSeries& log_multiplier,
                           const AmplitudeSeries& twin, const TermScales& scales,
                           const da::Lanes<da::DoubleDouble>& time, ErrorGoal goal,
                           const da::Algebra& algebra) {
  const double least_noise =
      algebra.epsilon() / 2;  // the twin shares some roundings, those of the divisors too
  const std::size_t count = tables.terms.size();
  TuneErrors errors{scales.clear, {log_multiplier.size(), std::vector<da::LaneMask>(count)}};
  TermStates states(tables.planes, std::vector<TermState>(count));
  for (int lane = 0; lane < algebra.lanes(); ++lane) {
    for (int plane = 0; plane < tables.planes; ++plane) {
      for (std::size_t t = 0; t < count; ++t) {
        const da::Complex value = log_multiplier[plane][t][lane];
        const da::Complex difference = value - twin[plane][t][lane];
        // The growth is a second sample of the same noise, for when the first is small by chance.
        const double second = threshold::second_sample * magnitude(difference.re);
        TermState& term = states[plane][t] = {
            isfinite(difference) ? std::max(magnitude(difference.im), second) : da::not_a_number,
            magnitude(value.im), scales.clear[plane][t][lane] * magnitude(time[lane])};
        const double noise = t == 0 ? least_noise * goal.coherent_roundings
                                    : noise_before(tables, states[plane], t, least_noise);
        // Noise that jumps far beyond what adding up can give has one source, and so both samples are one.
        const double summed_noise =
            std::min(magnitude(difference.re), (threshold::summed_noise + goal.coherent_roundings) * noise);
        // Roundings that add up in the linear tune change each shift by as large a share.
        const double least =
            t == 0 ? noise : std::max(noise, least_noise * goal.coherent_roundings * term.size);
        term.error =
            error_from(term.difference, least, std::max(noise, summed_noise)) + goal.storage * term.size;
        if (t == 0) term.quadratic = scales.quadratic[plane][lane] * magnitude(time[lane]);
        errors.absolute[plane][t][lane] = term.error;
        if (!isfinite(value))
          errors.finite_through[lane] = std::min(errors.finite_through[lane], tables.terms[t].degree);
      }
    }
    judge(tables, states, goal.tolerance, algebra.double_double(), lane, errors);
  }
  return errors;
}

void give_up_shifts(const Tables& tables, da::LaneMask lanes, TuneErrors& errors) {
  for (int lane = 0; lane < da::batch_lanes && lanes.any(); ++lane) {
    for (std::size_t t = 1; t < tables.terms.size() && lanes[lane]; ++t) {
      errors.met_through[lane] = std::min(errors.met_through[lane], tables.terms[t].degree);
      for (int plane = 0; plane < tables.planes; ++plane) {
        errors.absolute[plane][t][lane] = da::infinity;
        errors.zero[plane][t].reset(lane);
      }
    }
  }
}

}  // namespace tunescan::engine
