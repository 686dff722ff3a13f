#include "engine/results/catalog.hpp"

#include <algorithm>
#include <array>
#include <optional>

#include "engine/lattice/lattice.hpp"
#include "engine/normal_form/generating_function.hpp"
#include "engine/normal_form/hamiltonian_terms.hpp"
#include "engine/normal_form/resonance_lattice.hpp"
#include "engine/normal_form/tune_terms.hpp"
#include "kernels/monomials.hpp"

namespace tunescan::engine {
namespace {

enum class Kind { integer, estimate, plain, coefficient };  // only coefficients have low words
enum class When { always, knobs, section, any_equations, not_hamiltonian, saddles, keep, lattice, observed };

struct Entry {
  Dataset dataset;
  std::string_view name;
  Kind kind;
  std::array<std::string_view, 3> dimensions;
  std::optional<Dataset> stored_with;  // what asks for it in `output.store`; nothing if always stored
  When when;
  std::string_view description;
};

// clang-format off
constexpr auto entries = std::to_array<Entry>({
    {Dataset::status, "status", Kind::integer, {}, {}, When::always, "How the case ended"},
    {Dataset::double_double, "double_double", Kind::integer, {}, {}, When::always, "1 if the case was computed in double-double, else 0"},
    {Dataset::resonance, "resonance", Kind::integer, {"plane"}, {}, When::always,
     "Multiples of the tunes in the lowest driven resonance; all 0 if there is none"},
    {Dataset::resonance_order, "resonance_order", Kind::integer, {}, {}, When::always, "Order of that resonance; 0 if there is none"},
    {Dataset::fixed_point, "fixed_point", Kind::coefficient, {"component"}, {}, When::always, "The fixed point"},
    {Dataset::fixed_point_series, "fixed_point_series", Kind::coefficient, {"component", "knob_monomial"}, {}, When::knobs,
     "The fixed point as a Taylor series in the knobs"},
    {Dataset::return_time, "return_time", Kind::coefficient, {}, {}, When::section, "Time from the fixed point back to the section"},
    {Dataset::eigenvalues, "eigenvalues", Kind::coefficient, {"component", "part"}, {}, When::always,
     "Of the map's linear part: two for each plane, or without a normal form by descending size"},
    {Dataset::symplectic_defect, "symplectic_defect", Kind::estimate, {}, {}, When::any_equations,
     "Largest relative error in the Poisson brackets of the given map or field; r^2 is 2J only where it is small"},
    {Dataset::map, "map", Kind::coefficient, {"component", "monomial"}, Dataset::map, When::always,
     "The map in displacements from the fixed point, constant part included"},
    {Dataset::normal_map, "normal_map", Kind::coefficient, {"component", "monomial"}, Dataset::normal_map, When::always,
     "The map in normal coordinates"},
    {Dataset::transform, "transform", Kind::coefficient, {"component", "monomial"}, Dataset::transform, When::always,
     "From displacements and knobs to normal coordinates"},
    {Dataset::inverse_transform, "inverse_transform", Kind::coefficient, {"component", "monomial"}, Dataset::inverse_transform, When::always,
     "From normal coordinates and knobs to displacements"},
    {Dataset::residual, "residual", Kind::estimate, {"degree"}, Dataset::residual, When::always,
     "Relative difference of normal_map o transform and transform o map"},
    {Dataset::tune, "tune", Kind::coefficient, {"plane", "term"}, Dataset::tune, When::always,
     "Taylor coefficients of the tune, in turns, in r^2 = q_NF^2 + p_NF^2 = 2J and the knobs"},
    {Dataset::tune_error, "tune_error", Kind::estimate, {"plane", "term"}, Dataset::tune, When::always,
     "Estimated absolute error of each coefficient of tune"},
    {Dataset::damping, "damping", Kind::coefficient, {"plane", "term"}, Dataset::tune, When::not_hamiltonian,
     "Taylor coefficients of -log(r after / r before) over one map, in r^2 = 2J and the knobs"},
    {Dataset::growth, "growth", Kind::coefficient, {"plane", "term"}, Dataset::tune, When::saddles,
     "Taylor coefficients of the logarithm of the larger multiplier's size; a saddle has r^2 = 2 q_NF p_NF"},
    {Dataset::growth_error, "growth_error", Kind::estimate, {"plane", "term"}, Dataset::tune, When::saddles,
     "Estimated absolute error of each coefficient of growth"},
    {Dataset::tune_original, "tune_original", Kind::coefficient, {"plane", "monomial"}, Dataset::tune_original, When::always,
     "The tune, in turns, in the original displacements; NaN where the order does not determine a term"},
    {Dataset::valid_radius, "valid_radius", Kind::estimate, {"plane"}, {}, When::always,
     "Estimated r in this plane up to which the tune series holds to the tolerance, in turns"},
    {Dataset::twiss_alpha, "twiss_alpha", Kind::coefficient, {"plane"}, {}, When::always, "Twiss alpha of each mode in its own pair"},
    {Dataset::twiss_beta, "twiss_beta", Kind::coefficient, {"plane"}, {}, When::always, "Twiss beta of each mode in its own pair"},
    {Dataset::twiss_gamma, "twiss_gamma", Kind::coefficient, {"plane"}, {}, When::always, "Twiss gamma of each mode in its own pair"},
    {Dataset::normal_hamiltonian, "normal_hamiltonian", Kind::coefficient, {"hamiltonian_term", "part"}, Dataset::normal_hamiltonian, When::always,
     "The Hamiltonian of the normal form, in z+- = (q_NF +- i p_NF)/sqrt(2), or for a saddle in q_NF and p_NF"},
    {Dataset::normal_hamiltonian_error, "normal_hamiltonian_error", Kind::estimate, {"hamiltonian_term"}, Dataset::normal_hamiltonian, When::always,
     "Estimated absolute error of each coefficient of normal_hamiltonian"},
    {Dataset::driving_terms, "driving_terms", Kind::coefficient, {"driving_term", "part"}, {}, When::keep,
     "Kept resonant terms of the complex normal map"},
    {Dataset::rdt, "rdt", Kind::coefficient, {"rdt_term", "part"}, Dataset::rdt, When::always,
     "Resonance driving terms f_jklm: the generating function's coefficients in h+- = -q_NF +- i p_NF and the knobs"},
    {Dataset::slip, "slip", Kind::coefficient, {"term"}, Dataset::slip, When::always,
     "Taylor coefficients of the mean change of t in a turn, in r^2 = 2J and the knobs"},
    {Dataset::total_tune, "total_tune", Kind::plain, {"plane"}, {}, When::lattice, "The tune with its integer part"},
    {Dataset::dispersion, "dispersion", Kind::plain, {"transverse"}, {}, When::lattice, "Derivative of the closed orbit by pt"},
    {Dataset::momentum_compaction, "momentum_compaction", Kind::plain, {}, {}, When::lattice,
     "Relative change of the closed orbit's length over that of the momentum"},
    {Dataset::circumference, "circumference", Kind::plain, {}, {}, When::lattice, "Length of the design orbit, in m"},
    {Dataset::observed_s, "observed_s", Kind::plain, {"observed"}, {}, When::observed, "Position of each element's exit, in m"},
    {Dataset::observed_orbit, "observed_orbit", Kind::plain, {"observed", "component"}, {}, When::observed, "The closed orbit"},
    {Dataset::observed_beta, "observed_beta", Kind::plain, {"observed", "plane"}, {}, When::observed, "Twiss beta of each mode in its own pair"},
    {Dataset::observed_alpha, "observed_alpha", Kind::plain, {"observed", "plane"}, {}, When::observed, "Twiss alpha of each mode in its own pair"},
    {Dataset::observed_phase, "observed_phase", Kind::plain, {"observed", "plane"}, {}, When::observed, "Phase advance from the start, in turns"},
    {Dataset::observed_dispersion, "observed_dispersion", Kind::plain, {"observed", "transverse"}, {}, When::observed,
     "Derivative of the closed orbit by pt"},
    {Dataset::observed_rdt, "observed_rdt", Kind::plain, {"observed", "rdt_term", "part"}, Dataset::rdt, When::observed,
     "Resonance driving terms f_jklm of the turn that starts at each element's exit"},
});
// clang-format on

bool observes(const Problem& problem) {
  return problem.system.is_lattice() && !problem.system.lattice->observed.empty();
}

bool has_rdt(const Problem& problem, int order) { return order > 1 && problem.store.contains(Dataset::rdt); }

bool applies(const Entry& entry, const Problem& problem) {
  if (entry.stored_with && !problem.store.contains(*entry.stored_with)) return false;
  switch (entry.when) {
    case When::always: return true;
    case When::knobs: return !problem.system.knobs.empty();
    case When::section: return problem.system.has_section();
    case When::any_equations: return problem.system.hamiltonian == no_node && !problem.system.is_lattice();
    case When::not_hamiltonian: return problem.system.hamiltonian == no_node;
    case When::saddles: return problem.saddles;
    case When::keep: return !problem.keep.empty();
    case When::lattice: return problem.system.is_lattice();
    case When::observed: return observes(problem);
  }
  return false;
}

std::vector<std::string> joined(std::vector<std::string> first, const std::vector<std::string>& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

Dimension labelled(std::string name, std::string description, std::vector<std::string> labels) {
  return {std::move(name), std::move(description), labels.size(), std::move(labels)};
}

std::vector<PlaneTerm> kept_terms(const Problem& problem, int order) {
  if (problem.keep.empty()) return {};
  return driving_terms(da::Monomials(problem.system.series_variables(), order), problem.system.planes(),
                       problem.keep);
}

std::vector<Dimension> make_dimensions(const Problem& problem, int order) {
  const System& system = problem.system;
  const int knobs = static_cast<int>(system.knobs.size());
  const auto count = [&](int variables) {
    return static_cast<std::size_t>(da::monomial_count(variables, order));
  };
  std::vector<std::string> amplitudes;
  for (int j = 1; j <= system.planes(); ++j) amplitudes.push_back("r" + std::to_string(j) + "^2");
  std::vector<Dimension> dimensions{
      labelled("component", "Component of a map", system.map_variables()),
      labelled("variable", "Variable of a series", joined(system.map_variables(), system.knobs)),
      labelled("tune_variable", "Variable of a tune series", joined(amplitudes, system.knobs)),
      {"plane", "Mode that lives mostly in this pair of variables", amplitudes.size()},
      {"monomial", "Row of exponents", count(system.series_variables())},
      {"term", "Row of tune_exponents", tune_term_count(system.planes(), knobs, order)},
      {"degree", "Total degree", static_cast<std::size_t>(order) + 1},
      labelled("part", "Part of a complex number", {"real", "imaginary"})};
  if (problem.store.contains(Dataset::normal_hamiltonian)) {
    dimensions.push_back({"hamiltonian_term", "Row of normal_hamiltonian_exponents",
                          hamiltonian_term_count(system.planes(), knobs, order)});
  }
  if (knobs > 0) {
    dimensions.push_back(labelled("knob", "Knob", system.knobs));
    dimensions.push_back({"knob_monomial", "Row of knob_exponents", count(knobs)});
  }
  if (const std::size_t terms = kept_terms(problem, order).size(); terms > 0) {
    dimensions.push_back({"driving_term", "Row of driving_exponents and driving_plane", terms});
  }
  if (has_rdt(problem, order)) {
    dimensions.push_back({"rdt_term", "Row of rdt_exponents",
                          static_cast<std::size_t>(rdt_term_count(system.planes(), knobs, order))});
  }
  if (system.is_lattice()) {
    dimensions.push_back(labelled("transverse", "Transverse variable",
                                  {system.variables.begin(), system.variables.begin() + 4}));
  }
  if (observes(problem)) {
    std::vector<std::string> labels;
    for (const lattice::Observed& observed : system.lattice->observed) labels.push_back(observed.label);
    dimensions.push_back(
        labelled("observed", "Element, with its occurrence if the ring has several", std::move(labels)));
  }
  return dimensions;
}

void append(Legend& legend, da::Powers powers) {
  legend.values.insert(legend.values.end(), powers.begin(), powers.end());
}

Legend listing(Legend legend, const da::Monomials& monomials) {
  for (std::size_t i = 0; i < monomials.size(); ++i) append(legend, monomials.powers(i));
  return legend;
}

// For a Quantity or a Legend.
void give_way_to_parameters(auto& dataset, const System& system) {
  dataset.name = archive_name(dataset.name, system.parameters);
  for (std::string& dimension : dataset.dimensions) dimension = archive_name(dimension, system.parameters);
}

}  // namespace

std::optional<std::size_t> Catalog::place_of(Dataset dataset) const {
  const auto found = std::ranges::find(quantities, dataset, &Quantity::dataset);
  return found == quantities.end() ? std::nullopt : std::optional<std::size_t>(found - quantities.begin());
}

Catalog make_catalog(const Problem& problem, int order) {
  Catalog catalog{order, make_dimensions(problem, order), {}};
  for (const Entry& entry : entries) {
    if (!applies(entry, problem)) continue;
    Quantity quantity{
        std::string(entry.name), std::string(entry.description), {}, 1, entry.kind == Kind::integer,
        entry.dataset,           entry.kind == Kind::estimate};
    for (const std::string_view name : entry.dimensions) {
      if (name.empty()) continue;
      const auto dimension = std::find_if(catalog.dimensions.begin(), catalog.dimensions.end(),
                                          [&](const Dimension& each) { return each.name == name; });
      quantity.dimensions.emplace_back(name);
      quantity.size *= dimension == catalog.dimensions.end() ? 0 : dimension->size;
    }
    if (quantity.size == 0) continue;  // the order is too low for any kept term
    give_way_to_parameters(quantity, problem.system);
    catalog.quantities.push_back(quantity);
    if (entry.kind == Kind::coefficient && problem.precision == Precision::double_double) {
      quantity.description = "Low words, to be added to " + quantity.name;
      quantity.name += "_low";
      quantity.low_words = true;
      catalog.quantities.push_back(quantity);
    }
  }
  for (Dimension& dimension : catalog.dimensions)
    dimension.name = archive_name(dimension.name, problem.system.parameters);
  return catalog;
}

std::vector<Legend> make_legends(const Problem& problem, int order) {
  const System& system = problem.system;
  const int knobs = static_cast<int>(system.knobs.size());
  const da::Monomials monomials(system.series_variables(), order);
  std::vector<Legend> legends{
      listing({"exponents", "Powers of the variables, then of the knobs", {"monomial", "variable"}},
              monomials),
      {"tune_exponents", "Powers of each r_j^2 = 2 J_j, then of each knob", {"term", "tune_variable"}}};
  for (const TuneTerm& term : tune_terms(system.planes(), knobs, order)) append(legends.back(), term.powers);
  if (knobs > 0) {
    legends.push_back(
        listing({"knob_exponents", "Powers of the knobs", {"knob_monomial", "knob"}}, {knobs, order}));
  }
  if (problem.store.contains(Dataset::normal_hamiltonian)) {
    legends.push_back({"normal_hamiltonian_exponents",
                       "Powers of each plane's plus and minus coordinate, then of the knobs",
                       {"hamiltonian_term", "variable"}});
    for (const auto& term : hamiltonian_terms(monomials, system.planes(), order))
      append(legends.back(), term);
  }
  if (has_rdt(problem, order)) {
    legends.push_back(
        {"rdt_exponents", "Powers of each plane's h+ and h-, then of the knobs", {"rdt_term", "variable"}});
    for (const PowerList& term : rdt_terms(system.planes(), knobs, order)) append(legends.back(), term);
  }
  Legend planes{"driving_plane", "Plane whose plus component has the term", {"driving_term"}};
  Legend powers{"driving_exponents",
                "Powers of each plane's plus and minus coordinate, then of the knobs",
                {"driving_term", "variable"}};
  for (const PlaneTerm& term : kept_terms(problem, order)) {
    planes.values.push_back(term.plane);
    append(powers, monomials.powers(term.monomial));
  }
  if (!planes.values.empty()) legends.insert(legends.end(), {planes, powers});
  for (Legend& legend : legends) give_way_to_parameters(legend, system);
  return legends;
}

std::string_view name(Dataset dataset) { return std::ranges::find(entries, dataset, &Entry::dataset)->name; }

std::vector<Dataset> storable_datasets() {
  std::vector<Dataset> datasets;
  for (const Entry& entry : entries) {
    if (entry.stored_with == entry.dataset) datasets.push_back(entry.dataset);
  }
  return datasets;
}

}  // namespace tunescan::engine
