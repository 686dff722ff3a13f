#include "engine/map_files/map_writer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string_view>

#include "engine/text/input_error.hpp"
#include "engine/text/text.hpp"

namespace tunescan::engine {
namespace {

using Terms = std::vector<MapTerm>;

std::vector<Terms> sorted_terms(const MapTable& table, const std::vector<std::string>& names) {
  std::vector<Terms> components;
  for (const Terms& given : table.components) {
    Terms terms;
    for (const MapTerm& term : given) {
      if (!isfinite(term.value)) {
        throw InputError("component " + cited(names.at(components.size())) + " of the map is not finite");
      }
      if (term.value.hi != 0) terms.push_back(term);
    }
    std::sort(terms.begin(), terms.end(), [](const MapTerm& a, const MapTerm& b) {
      return total_degree(a.powers) != total_degree(b.powers)
                 ? total_degree(a.powers) < total_degree(b.powers)
                 : a.powers > b.powers;
    });
    components.push_back(std::move(terms));
  }
  return components;
}

// A DA vector states no order, so a polynomial map would lose its own. One zero term keeps it.
void mark_order(std::vector<Terms>& components, const MapTable& table) {
  const auto reaches_order = [&](const Terms& terms) {
    return !terms.empty() && total_degree(terms.back().powers) >= table.order;
  };
  if (components.empty() || std::any_of(components.begin(), components.end(), reaches_order)) return;
  MapTerm zero{std::vector<std::uint8_t>(table.variables)};
  zero.powers.at(0) = table.order;
  components[0].push_back(zero);
}

// The readers of DA vectors count columns, so no field may outgrow its width.
void check_widths(const std::vector<Terms>& components, const MapTable& table, std::string_view format,
                  int most_variables) {
  const auto limit = [format](std::size_t value, std::size_t most, std::string_view what) {
    if (value <= most) return;
    throw InputError(
        fmt::format("the {} format holds at most {} {}, and this map has {}; MAD-NG's has no such limit",
                    format, most, what, value));
  };
  limit(table.variables, most_variables, "variables");
  limit(table.order, 99, "orders");
  for (const Terms& terms : components) limit(terms.size(), 999'999, "terms in a component");
}

std::string dace_vector(const Terms& terms) {
  std::string text = terms.empty() ? "        ALL COEFFICIENTS ZERO\n"
                                   : "     I  COEFFICIENT              ORDER EXPONENTS\n";
  for (std::size_t i = 0; i < terms.size(); ++i) {
    text += fmt::format("{:6}  {:24.16e}{:4} ", i + 1, terms[i].value.hi, total_degree(terms[i].powers));
    for (const int power : terms[i].powers) text += fmt::format(" {:2}", power);
    text += '\n';
  }
  return text + std::string(48, '-') + '\n';
}

std::string cosy_vector(const Terms& terms) {
  constexpr std::size_t width = 22;
  std::string text =
      terms.empty() ? "        ALL COMPONENTS ZERO\n" : "     I  COEFFICIENT            ORDER EXPONENTS\n";
  for (std::size_t i = 0; i < terms.size(); ++i) {
    std::string number = fmt::format("{:22.15E}", terms[i].value.hi);
    if (number.size() > width) number = fmt::format("{:22.14E}", terms[i].value.hi);
    text += fmt::format("{:6}  {}{:4} ", i + 1, number, total_degree(terms[i].powers));
    for (std::size_t v = 0; v < terms[i].powers.size(); ++v) {
      text += fmt::format("{}{:2}", v % 2 == 0 ? " " : "", terms[i].powers[v]);
    }
    text += '\n';
  }
  return text + "    " + std::string(46, '-') + '\n';  // DACE looks for the dashes from column 5 on
}

// MAD-NG reads at most 15 bytes up to the colon.
std::string mad_ng_name(std::string_view name) {
  std::size_t end = 0;
  while (const std::size_t bytes = character_at(name, end).bytes) {
    if (end + bytes > 15) break;
    end += bytes;
  }
  return std::string(name.substr(0, end)) + std::string(end < 8 ? 8 - end : 0, ' ');
}

std::string mad_ng_series(const Terms& terms, const MapTable& table, std::string_view name) {
  const int variables = std::min(static_cast<int>(table.components.size()), table.variables);
  std::string text =
      fmt::format("\n {}:  R, NV = {:3}, MO = {:2}", mad_ng_name(name), variables, table.order);
  if (table.variables > variables)
    text += fmt::format(", NP = {:3}, PO = {:2}", table.variables - variables, table.order);
  text += "\n " + std::string(55, '*') + '\n';
  text += terms.empty() ? "\n         ALL COMPONENTS ZERO\n"
                        : "     I   COEFFICIENT             ORDER   EXPONENTS\n";
  for (std::size_t i = 0; i < terms.size(); ++i) {
    const MapTerm& term = terms[i];
    std::string number = da::to_scientific(term.value, term.value.lo == 0 ? 17 : 33);
    std::replace(number.begin(), number.end(), 'e', 'E');
    text += fmt::format("{:6}  {:>23}   {:2}   ", i + 1, number, total_degree(term.powers));
    for (int v = 0; v < table.variables; ++v) {
      if (v < variables) text += fmt::format("{}{}", v % 2 == 0 ? "  " : " ", term.powers[v]);
      if (v >= variables && term.powers[v] > 0) text += fmt::format("  {}^{}", v + 1, term.powers[v]);
    }
    text += '\n';
  }
  return text;
}

}  // namespace

std::string write_map(const MapTable& table, MapFormat format, const std::vector<std::string>& names) {
  std::vector<Terms> components = sorted_terms(table, names);
  std::string text;
  if (format == MapFormat::mad_ng) {
    text = fmt::format("[{}R] tunescan =\n", components.size());
    for (std::size_t i = 0; i < components.size(); ++i)
      text += mad_ng_series(components[i], table, names.at(i));
    return text + '\n';  // tells our reader that nothing is cut off
  }
  const bool dace = format == MapFormat::dace;
  // Beyond these a row overflows the line that DACE reads, and COSY continues it on another.
  check_widths(components, table, dace ? "DACE" : "COSY", dace ? 34 : 15);
  mark_order(components, table);
  for (const Terms& terms : components) text += dace ? dace_vector(terms) : cosy_vector(terms);
  return text;
}

}  // namespace tunescan::engine
