#include "engine/cli/formats/case_text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <optional>
#include <span>

#include "engine/cli/formats/hamiltonian_text.hpp"
#include "engine/cli/formats/labels.hpp"
#include "engine/cli/formats/overview.hpp"
#include "engine/cli/formats/text_table.hpp"
#include "engine/cli/reasons/reason.hpp"

namespace tunescan::engine {
namespace {

std::optional<Dataset> errors_of(const Quantity& quantity) {
  if (quantity.is(Dataset::tune)) return Dataset::tune_error;
  if (quantity.is(Dataset::growth)) return Dataset::growth_error;
  return std::nullopt;
}

// Tunes and growths are cut to the digits that hold. Nothing is known of the others' errors, so they are
// shown whole.
std::vector<std::string> texts_of(const StoredCase& stored, const Quantity& quantity) {
  const std::string& name = quantity.name;
  const std::vector<da::DoubleDouble> values = stored.precise(name);
  const std::optional<Dataset> error_dataset = errors_of(quantity);
  const std::vector<double> errors = error_dataset ? stored.values(*error_dataset) : std::vector<double>();
  const bool has_low_words = stored.has(name + "_low");
  std::vector<std::string> texts;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (std::isnan(values[i].hi)) {
      texts.emplace_back("nan");
    } else if (quantity.estimate) {
      texts.push_back(fmt::format("{:.2g}", values[i].hi));
    } else if (errors.empty() && !has_low_words) {
      texts.push_back(fmt::to_string(values[i].hi + 0.0));
    } else {
      texts.push_back(holding_digits(values[i], errors.empty() ? 0 : errors[i], has_low_words));
    }
  }
  return texts;
}

std::vector<std::string> texts_of(const StoredCase& stored, Dataset dataset) {
  return texts_of(stored, stored.catalog().quantities.at(stored.catalog().place_of(dataset).value()));
}

std::string with_sign_room(const std::string& number) {
  return number.starts_with('-') || number.starts_with('~') ? number : " " + number;
}

std::string status_text(const StoredCase& stored) {
  std::string text(name(stored.status()));
  if (const std::optional<Resonance> resonance = stored.resonance()) text += ": " + name(*resonance);
  return text;
}

std::string eigenvalues_text(const StoredCase& stored) {
  const std::vector<double> parts = stored.values(Dataset::eigenvalues);
  std::vector<std::string> texts;
  for (std::size_t i = 0; i < parts.size() && !std::isnan(parts[i]); i += 2) {
    texts.push_back(fmt::format("{:.10g}", parts[i]));
    if (parts[i + 1] != 0) texts.back() += fmt::format("{:+.10g}i", parts[i + 1]);
  }
  return fmt::to_string(fmt::join(texts, "  "));
}

// The damping of a symplectic map is rounding, which comes to some tens of times that of its phase advance.
bool is_damped(const StoredCase& stored) {
  constexpr double margin = 1000 * 2 * std::numbers::pi;
  return !std::ranges::equal(stored.values(Dataset::damping), stored.values(Dataset::tune_error),
                             [](double rate, double error) { return !(std::abs(rate) > margin * error); });
}

bool is_observed(const Quantity& quantity) {
  return !quantity.dimensions.empty() && quantity.dimensions[0].starts_with("observed");
}

bool needs_a_table(const Quantity& quantity) {
  return quantity.dimensions.size() > 1 || is_observed(quantity) || quantity.dataset == Dataset::slip;
}

// Of each entry of these dimensions together.
std::vector<std::string> entry_names(std::span<const std::string> dimensions,
                                     const std::map<std::string, Labels>& labels) {
  if (dimensions.empty()) return {"value"};
  if (dimensions.size() == 1) return labels.at(dimensions[0]).names;
  const std::vector<std::string> inner = entry_names(dimensions.subspan(1), labels);
  std::vector<std::string> names;
  for (const std::string& outer : labels.at(dimensions[0]).names) {
    for (const std::string& name : inner) names.push_back(fmt::format("{} {}", outer, name));
  }
  return names;
}

// A row for each term or element, and a column for each entry of the other dimension.
void print_series(std::ostream& out, const StoredCase& stored, const Quantity& quantity,
                  const std::map<std::string, Labels>& labels) {
  const std::span<const std::string> dimensions = quantity.dimensions;
  const bool terms_first = dimensions.size() == 1 || dimensions.back() == "part" || is_observed(quantity);
  const std::size_t split = std::max<std::size_t>(dimensions.size() - 1, 1);
  std::vector<std::string> terms = entry_names(dimensions.first(split), labels);
  std::vector<std::string> columns = entry_names(dimensions.subspan(split), labels);
  if (!terms_first) std::swap(terms, columns);
  const std::vector<std::string> texts = texts_of(stored, quantity);
  const std::optional<Dataset> error_dataset = errors_of(quantity);
  const std::vector<std::string> errors =
      error_dataset ? texts_of(stored, *error_dataset) : std::vector<std::string>();
  TextTable table{{is_observed(quantity) ? "element" : "term"}};
  for (const std::string& column : columns) {
    table[0].push_back(" " + column);
    if (error_dataset) table[0].emplace_back("error");
  }
  for (std::size_t term = 0; term < terms.size(); ++term) {
    std::vector<std::string> row{terms[term]};
    bool all_zero = !error_dataset && (!is_observed(quantity) || quantity.is(Dataset::observed_rdt));
    for (std::size_t column = 0; column < columns.size(); ++column) {
      const std::size_t index = terms_first ? term * columns.size() + column : column * terms.size() + term;
      all_zero = all_zero && texts[index] == "0";
      row.push_back(with_sign_room(texts[index]));
      if (error_dataset) row.push_back(errors[index]);
    }
    if (!all_zero) table.push_back(std::move(row));
  }
  std::string description = quantity.description;
  constexpr std::string_view is_action = " = 2J";
  if (const std::size_t place = description.find(is_action);
      place != std::string::npos && !stored.is_canonical())
    description.erase(place, is_action.size());
  out << "\n  " << quantity.name << ": " << description << '\n';
  if (!error_dataset) out << "  (as stored: without an error estimate, the last digits may not hold)\n";
  print_table(out, table, 2);
}

}  // namespace

std::string holding_digits(da::DoubleDouble value, double error, bool has_low_word) {
  if (!isfinite(value)) return fmt::to_string(value.hi);
  if (value.hi == 0 && error == 0) return "0";
  if (std::isnan(error)) return "~" + da::to_scientific(value, 1);
  double digits = has_low_word ? 31 : 16;
  // The last digit shown is worth at least twice the error, so the number is right to one unit in it.
  if (error > 0) {
    digits =
        std::min(digits, std::floor(std::log10(std::abs(value.hi))) - std::ceil(std::log10(2 * error)) + 1);
  }
  if (digits >= 1) return da::to_scientific(value, static_cast<int>(digits));
  return std::abs(value.hi) <= error ? "~0" : "~" + da::to_scientific(value, 1);
}

void print_case(std::ostream& out, const Archive& archive, Case chosen,
                const std::vector<std::string>& quantities) {
  const StoredCase stored(archive, chosen);
  const auto asked_for = [&](const Quantity& quantity) {
    return std::count(quantities.begin(), quantities.end(), quantity.name) > 0;
  };
  TextTable facts{{"status", status_text(stored)}};
  for (const std::string& sentence : reason_for(archive, chosen)) facts.push_back({"", sentence});
  if (stored.values(Dataset::double_double)[0] == 1) facts.push_back({"precision", "double-double"});
  const Problem& problem = archive.study().problem;
  if (stored.has(Dataset::eigenvalues) && (problem.saddles || !has_tunes(stored.status()))) {
    if (const std::string text = eigenvalues_text(stored); !text.empty())
      facts.push_back({"eigenvalues", text});
  }
  std::vector<const Quantity*> series;
  for (const Quantity& quantity : stored.catalog().quantities) {
    if (quantity.is(Dataset::normal_hamiltonian_error) && !asked_for(quantity)) continue;
    if (needs_a_table(quantity)) {
      const bool usual = errors_of(quantity) || quantity.is(Dataset::driving_terms) ||
                         quantity.is(Dataset::slip) || (quantity.is(Dataset::damping) && is_damped(stored));
      if (asked_for(quantity) || (usual && has_tunes(stored.status()))) series.push_back(&quantity);
    } else if (asked_for(quantity) || !(quantity.integer || quantity.low_words)) {
      const std::vector<std::string> texts = texts_of(stored, quantity);
      if (std::count(texts.begin(), texts.end(), "nan") == texts.size()) continue;
      facts.push_back({quantity.name + (quantity.is(Dataset::residual) ? " by degree" : ""),
                       fmt::to_string(fmt::join(texts, "  "))});
    }
  }
  if (has_tunes(stored.status()) && !stored.is_canonical()) add_meaning_of_radius(facts, "r", "This case is");
  out << describe(archive.study(), chosen) << '\n';
  print_table(out, facts, 2);
  const std::map<std::string, Labels> labels = make_labels(archive, chosen.order);
  for (const Quantity* quantity : series) print_series(out, stored, *quantity, labels);
  if (stored.has(Dataset::normal_hamiltonian) && has_tunes(stored.status()))
    print_hamiltonian(out, stored, problem.system);
}

void print_case_list(std::ostream& out, const Archive& archive, const Selection& selection) {
  const Study& study = archive.study();
  const int planes =
      archive.find(selection.first().order, Dataset::tune) != nullptr ? study.problem.system.planes() : 0;
  std::vector<std::string> heading;
  for (const Axis* axis : grid_axes(study)) heading.push_back(axis->name);
  heading.emplace_back("order");
  for (int plane = 1; plane <= planes; ++plane) heading.push_back(fmt::format(" Q{}", plane));
  heading.emplace_back("status");

  constexpr std::uint64_t page = 10000;  // columns are aligned within a page, so that memory stays bounded
  for (std::uint64_t first = 0; first < selection.size() && out; first += page) {
    TextTable table{heading};
    for (std::uint64_t index = first; index < std::min(first + page, selection.size()); ++index) {
      const Case chosen = selection[index];
      const StoredCase stored(archive, chosen);
      std::vector<std::string>& row = table.emplace_back();
      for (const double value : coordinates(study, chosen)) row.push_back(fmt::format("{:.15g}", value));
      row.push_back(fmt::to_string(chosen.order));
      const std::vector<std::string> tunes =
          planes > 0 ? texts_of(stored, Dataset::tune) : std::vector<std::string>();
      for (int plane = 0; plane < planes; ++plane)
        row.push_back(with_sign_room(tunes[plane * tunes.size() / planes]));
      row.push_back(status_text(stored));
    }
    print_table(out, table);
  }
}

}  // namespace tunescan::engine
