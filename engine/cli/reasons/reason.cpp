#include "engine/cli/reasons/reason.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "engine/cli/formats/labels.hpp"
#include "engine/cli/reasons/linear_part.hpp"
#include "engine/cli/reasons/singularity.hpp"
#include "engine/config/node_names.hpp"
#include "engine/config/system_settings.hpp"
#include "engine/dynamics/newton.hpp"
#include "engine/linear/modes.hpp"
#include "engine/scan/lone_case.hpp"
#include "kernels/maps.hpp"

namespace tunescan::engine {
namespace {

using Sentences = std::vector<std::string>;

std::string point_text(const Coordinates& point) { return fmt::format("({:.6g})", fmt::join(point, ", ")); }

Sentences why_resonant(const Archive& archive, const StoredCase& stored) {
  const std::optional<Resonance> resonance = stored.resonance();
  const bool keeps = !archive.study().problem.keep.empty();
  return {fmt::format("The system drives the resonance {}, which {}.", resonance ? name(*resonance) : "",
                      keeps ? "is met or is in normal_form.keep" : "the tunes meet"),
          "Its terms stay in the normal map, and the tune has no terms from higher degrees."};
}

Sentences why_inaccurate(const Archive& archive, const StoredCase& stored, int order) {
  const Problem& problem = archive.study().problem;
  Sentences text{fmt::format("A tune coefficient misses normal_form.tolerance = {}.", problem.tolerance)};
  if (stored.has(Dataset::tune)) {
    const std::vector<double> values = stored.values(Dataset::tune);
    const std::vector<double> errors = stored.values(Dataset::tune_error);
    const std::vector<std::string> terms = make_labels(archive, order).at("term").names;
    const std::size_t planes = values.size() / terms.size();
    // By degree. A term that is lost in its error may be a true zero, so one with some digits is named first.
    std::optional<std::size_t> first;
    bool first_has_digits = false;
    for (std::size_t n = 0; n < values.size() && !first_has_digits; ++n) {
      const std::size_t i = n % planes * terms.size() + n / planes;
      if (errors[i] <= problem.tolerance * std::abs(values[i])) continue;
      first_has_digits = std::abs(values[i]) > 10 * errors[i];
      if (!first || first_has_digits) first = i;
    }
    if (first) {
      text[0] =
          fmt::format("The term {} of Q{} is {:.3g} +- {:.1g}, which misses normal_form.tolerance = {}.",
                      terms[*first % terms.size()], *first / terms.size() + 1, values[*first], errors[*first],
                      problem.tolerance);
    }
  }
  if (problem.system.is_tabulated()) {
    text.emplace_back("The map file's printed digits allow no more.");
  } else if (problem.precision == Precision::double_only) {
    text.emplace_back("normal_form.precision = \"auto\" would redo the case in double-double.");
  } else {
    text.emplace_back("A resonance is near, terms cancel, or the units take a term out of a double's range.");
  }
  text.emplace_back("The digits shown still hold.");
  return text;
}

// With all of the system's variables: a section's own pair comes from the guess.
Coordinates whole_state(const LoneCase& lone, Coordinates point) {
  const System& system = lone.model().system;
  if (!system.has_section()) return point;
  const int pair = system.section.variable / 2 * 2;
  const auto value = [&](NodeId id) { return lone.cases.value(id).front().hi; };
  point.insert(point.begin() + pair, {value(system.guess[pair]), value(system.guess[pair + 1])});
  point[system.section.variable] = value(system.section.value);
  return point;
}

std::optional<std::string> singularity_from(const LoneCase& lone, const Study& study,
                                            const Coordinates& point, const std::string& place) {
  const System& system = study.problem.system;
  if (system.is_tabulated() || system.is_lattice()) return std::nullopt;
  const NodeNames names = node_names(study);
  if (const auto fault = singular_constant(lone.cases, names))
    return "With these parameters, " + *fault + ".";
  const Coordinates state = whole_state(lone, point);
  if (const auto fault = singular_at(lone.cases, state, names))
    return fmt::format("At the {} {}, {}.", place, point_text(state), *fault);
  if (system.period == no_node) return std::nullopt;
  if (const double period = lone.cases.value(system.period).front().hi; !(period > 0))
    return fmt::format("system.period is {:.6g}, and must be positive.", period);
  if (const auto fault = singular_along(lone.cases, state, names))
    return fmt::format("On the orbit from the {} {}, {}.", place, point_text(state), *fault);
  return std::nullopt;
}

constexpr const char* move_the_guess =
    "If the fixed point lies elsewhere, put a guess near it in system.fixed_point.";

Sentences why_no_fixed_point(const LoneCase& lone, const Study& study) {
  const Point guess = lone.guess();
  const std::string from = point_text(plain_point(guess));
  if (const auto fault = singularity_from(lone, study, plain_point(guess), "guess"))
    return {*fault, move_the_guess};
  const System& system = study.problem.system;
  if (system.is_lattice())
    return {"No closed orbit was found from " + from + ": it is lost, or a tune is whole."};
  const Map map = lone.model().dynamics->expand(lone.evaluator(), guess).map;
  const da::Matrix derivative = jacobian(map, 0);
  if (!derivative.finite() && system.has_section()) {
    return {"The guess " + from + " has no orbit that returns to the section.",
            "The energy level does not reach it, or its orbit leaves for good or meets a singularity."};
  }
  if (!derivative.finite()) return {"The orbit from the guess " + from + " does not stay finite."};
  if (!inverse(lone.model().dynamics->is_field() ? derivative : less_identity(derivative)).finite()) {
    return {"Newton's method cannot start from the guess " + from + ", where its matrix is singular.",
            "Move system.fixed_point."};
  }
  return {"Newton's method does not converge from the guess " + from + ".",
          "There may be no fixed point with these parameters; if there is, bring system.fixed_point nearer."};
}

Sentences why_not_finite(const LoneCase& lone, const Study& study, const Coordinates& fixed_point) {
  const bool found = all_finite(fixed_point);
  if (const auto fault = singularity_from(lone, study, found ? fixed_point : plain_point(lone.guess()),
                                          found ? "fixed point" : "guess")) {
    Sentences text = advice_on_singularities(study.problem.system);
    text.insert(text.begin(), *fault);
    if (!found) text.emplace_back(move_the_guess);
    return text;
  }
  Sentences text{"A coefficient outgrows a double: try a lower order, or units nearer to 1."};
  if (lone.model().dynamics->integrates())
    text.emplace_back("Or the orbit meets a singularity, or runs away.");
  return text;
}

Sentences why_no_modes(const LoneCase& lone, Status status, double time, bool saddles) {
  const FixedPoints found = lone.fixed_point_from(lone.guess());
  if (found.status.front() != Status::ok) {
    return {
        "The fixed point is a multiple root, as at a bifurcation: Newton's method only creeps towards it."};
  }
  const da::Matrix& matrix = found.jacobian.front();
  Sentences text = status == Status::unstable ? why_unstable(lone.cases, matrix, time)
                                              : why_degenerate(lone.cases, matrix, saddles);
  const Dynamics& dynamics = *lone.model().dynamics;
  if (!saddles &&
      find_modes(matrix, dynamics.is_field(), dynamics.resolution(lone.cases, 0), true).status == Status::ok)
    text.emplace_back("With normal_form.saddles = true, this point has a normal form too.");
  return text;
}

}  // namespace

Sentences reason_for(const Archive& archive, Case chosen) {
  const StoredCase stored(archive, chosen);
  const Status status = stored.status();
  if (status == Status::ok) return {};
  if (status == Status::pending) return {"It is not computed yet: tunescan run --resume does that."};
  if (status == Status::resonant) return why_resonant(archive, stored);
  if (status == Status::inaccurate) return why_inaccurate(archive, stored, chosen.order);

  const Study& study = archive.study();
  const Model model = make_model(study.problem.system);
  const Row row = row_of(study, chosen);
  const LoneCase lone(model, row.parameters);
  if (status == Status::no_fixed_point) return why_no_fixed_point(lone, study);
  if (status == Status::not_finite) return why_not_finite(lone, study, stored.values(Dataset::fixed_point));
  return why_no_modes(lone, status, row.times.front().hi, study.problem.saddles);
}

}  // namespace tunescan::engine
