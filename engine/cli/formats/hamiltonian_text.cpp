#include "engine/cli/formats/hamiltonian_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/cli/formats/case_text.hpp"
#include "engine/cli/formats/labels.hpp"
#include "engine/cli/formats/text_table.hpp"
#include "engine/normal_form/hamiltonian_terms.hpp"

namespace tunescan::engine {
namespace {

// A monomial is its `factors` times exp(i phase).
struct ActionAngleTerm {
  std::string factors;
  std::string phase;
  bool conjugate = false;  // of one whose phase starts with a positive multiple
};

ActionAngleTerm in_actions_and_angles(da::Powers powers, const std::vector<bool>& real,
                                      const std::vector<std::string>& knobs) {
  ActionAngleTerm term;
  std::vector<std::string> bases;
  std::vector<int> exponents;
  const auto add = [&](std::string base, int exponent) {
    bases.push_back(std::move(base));
    exponents.push_back(exponent);
  };
  for (std::size_t plane = 0; plane < real.size(); ++plane) {
    const std::string number = real.size() == 1 ? "" : fmt::to_string(plane + 1);
    const int sum = powers[2 * plane] + powers[2 * plane + 1];
    const int multiple = powers[2 * plane] - powers[2 * plane + 1];
    const int size = std::abs(multiple);
    if (real[plane]) {
      add("I" + number, (sum - size) / 2);
      add((multiple > 0 ? "q" : "p") + number + "_NF", size);
      continue;
    }
    add(sum % 2 == 0 ? "J" + number : fmt::format("J{}^({}/2)", number, sum), sum % 2 == 0 ? sum / 2 : 1);
    if (multiple == 0) continue;
    if (term.phase.empty()) term.conjugate = multiple < 0;
    if (!term.phase.empty()) term.phase += multiple < 0 ? " - " : " + ";
    term.phase += (size > 1 ? fmt::format("{} phi", size) : "phi") + number;
  }
  for (std::size_t knob = 0; knob < knobs.size(); ++knob) add(knobs[knob], powers[2 * real.size() + knob]);
  term.factors = monomial_name(exponents, bases);
  return term;
}

}  // namespace

void print_hamiltonian(std::ostream& out, const StoredCase& stored, const System& system) {
  const Catalog& catalog = stored.catalog();
  const std::string& name = catalog.quantities.at(catalog.place_of(Dataset::normal_hamiltonian).value()).name;
  const std::vector<da::DoubleDouble> values = stored.precise(name);
  const std::vector<double> errors = stored.values(Dataset::normal_hamiltonian_error);
  if (std::ranges::none_of(errors, [](double error) { return std::isfinite(error); })) {
    out << "\n  " << name << ": none, as the system is not symplectic in these variables\n";
    return;
  }
  std::vector<bool> real;
  for (const double beta : stored.values(Dataset::twiss_beta)) real.push_back(std::isnan(beta));
  TextTable table{{"term", " coefficient", "error"}};
  const auto add_row = [&](const std::string& term, da::DoubleDouble value, double error) {
    if (std::abs(value.hi) <= error) return;
    const std::string digits = holding_digits(value, error, stored.has(name + "_low"));
    table.push_back({term, digits.starts_with('-') ? digits : " " + digits, fmt::format("{:.2g}", error)});
  };
  const auto terms =
      hamiltonian_terms({system.series_variables(), catalog.order}, system.planes(), catalog.order);
  for (std::size_t i = 0; i < terms.size(); ++i) {
    const ActionAngleTerm term = in_actions_and_angles(terms[i], real, system.knobs);
    if (term.phase.empty()) add_row(term.factors, values[2 * i], errors[i]);
    if (term.phase.empty() || term.conjugate) continue;
    add_row(fmt::format("{} cos({})", term.factors, term.phase), 2 * values[2 * i], 2 * errors[i]);
    add_row(fmt::format("{} sin({})", term.factors, term.phase), -2 * values[2 * i + 1], 2 * errors[i]);
  }
  out << "\n  " << name << ": The sum of these terms";
  if (std::ranges::count(real, false) > 0) out << ", with q_NF + i p_NF = sqrt(2 J) exp(i phi)";
  if (std::ranges::count(real, true) > 0) out << ", where a saddle has I = q_NF p_NF";
  out << '\n';
  print_table(out, table, 2);
}

}  // namespace tunescan::engine
