#include "engine/cli/formats/labels.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace tunescan::engine {
namespace {

// "r1^2" squared is "r1^4".
std::string power_text(const std::string& base, int power) {
  if (base.ends_with("^2")) return fmt::format("{}^{}", base.substr(0, base.size() - 2), 2 * power);
  return power == 1 ? base : fmt::format("{}^{}", base, power);
}

bool is_of_rdt(const Legend& legend) { return legend.name.starts_with("rdt_"); }

// Such as "f3000 pt".
std::string rdt_name(std::vector<int> powers, const std::vector<std::string>& bases, int planes) {
  const auto knobs = powers.begin() + 2 * planes;
  const bool digits = std::all_of(powers.begin(), knobs, [](int power) { return power < 10; });
  const std::string name = fmt::format("f{}", fmt::join(powers.begin(), knobs, digits ? "" : "."));
  std::fill(powers.begin(), knobs, 0);
  return std::ranges::max(powers) == 0 ? name : name + " " + monomial_name(powers, bases);
}

// The variables of a driving term are each plane's complex coordinates.
std::vector<std::string> bases_of(const Legend& legend, const Catalog& catalog, int planes) {
  const auto dimension =
      std::find_if(catalog.dimensions.begin(), catalog.dimensions.end(),
                   [&](const Dimension& each) { return each.name == legend.dimensions[1]; });
  std::vector<std::string> bases = dimension->labels;
  for (int i = 0; i < 2 * planes && is_of_rdt(legend); ++i)
    bases[i] = fmt::format("h{}{}", i / 2 + 1, i % 2 == 0 ? '+' : '-');
  if (legend.name != "driving_exponents" && !legend.name.starts_with("normal_hamiltonian")) return bases;
  for (int i = 0; i < 2 * planes; ++i) bases[i] = fmt::format("z{}{}", i / 2 + 1, i % 2 == 0 ? '+' : '-');
  return bases;
}

void add_powers(Labels& labels, const Legend& legend, const std::vector<std::string>& bases, int planes) {
  for (const std::string& base : bases) labels.headings.push_back("power_" + base);
  for (std::size_t entry = 0; entry < labels.cells.size(); ++entry) {
    std::vector<int> powers;
    for (std::size_t i = 0; i < bases.size(); ++i) {
      labels.cells[entry].push_back(
          fmt::to_string(powers.emplace_back(legend.values[entry * bases.size() + i])));
    }
    labels.names[entry] += is_of_rdt(legend) ? rdt_name(powers, bases, planes) : monomial_name(powers, bases);
  }
}

void add_planes(Labels& labels, const Legend& legend) {
  labels.headings.push_back(legend.name);
  for (std::size_t entry = 0; entry < labels.cells.size(); ++entry) {
    labels.cells[entry].push_back(fmt::to_string(legend.values[entry]));
    labels.names[entry] += fmt::format("z{}+: ", legend.values[entry] + 1);
  }
}

void add_own_labels(Labels& labels, const Dimension& dimension) {
  labels.headings.push_back(dimension.name);
  for (std::size_t entry = 0; entry < dimension.size; ++entry) {
    labels.cells[entry].push_back(dimension.labels.empty() ? fmt::to_string(entry) : dimension.labels[entry]);
    labels.names[entry] = dimension.name == "plane" ? fmt::format("Q{}", entry + 1) : labels.cells[entry][0];
  }
}

}  // namespace

std::string monomial_name(const std::vector<int>& powers, const std::vector<std::string>& bases) {
  std::vector<std::string> factors;
  for (std::size_t i = 0; i < bases.size(); ++i) {
    if (powers[i] > 0) factors.push_back(power_text(bases[i], powers[i]));
  }
  return factors.empty() ? "1" : fmt::to_string(fmt::join(factors, " "));
}

std::map<std::string, Labels> make_labels(const Archive& archive, int order) {
  const Problem& problem = archive.study().problem;
  const Catalog& catalog = archive.catalog(order);
  const std::vector<Legend> legends = make_legends(problem, order);
  std::map<std::string, Labels> all;
  for (const Dimension& dimension : catalog.dimensions) {
    Labels& labels = all[dimension.name];
    labels.cells.resize(dimension.size);
    labels.names.resize(dimension.size);
    for (const Legend& legend : legends) {
      if (legend.dimensions[0] != dimension.name) continue;
      if (legend.dimensions.size() == 1) {
        add_planes(labels, legend);
      } else {
        add_powers(labels, legend, bases_of(legend, catalog, problem.system.planes()),
                   problem.system.planes());
      }
    }
    if (labels.headings.empty()) add_own_labels(labels, dimension);
  }
  return all;
}

}  // namespace tunescan::engine
