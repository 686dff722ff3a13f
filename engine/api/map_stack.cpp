// Solves a stack of maps as a scan over map files would be, with the number of the map as its axis.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>
#include <stdexcept>

#include "engine/api/requests.hpp"
#include "engine/api/results.hpp"
#include "engine/dynamics/scanned_maps.hpp"
#include "engine/scan/point_solver.hpp"
#include "engine/scan/resources.hpp"
#include "kernels/monomials.hpp"
#include "tunescan/study.hpp"

namespace tunescan {
namespace {

// A table takes ten times the memory of its coefficients, so a tall stack is solved in parts of this many.
constexpr std::size_t coefficients_at_once = 1 << 21;

using Monomials = std::vector<std::vector<std::uint8_t>>;

Monomials checked_monomials(const MapStack& maps) {
  if (maps.components < 2 || maps.components % 2 != 0 || maps.variables < maps.components) {
    throw std::invalid_argument(fmt::format(
        "a normal form needs pairs of components and a variable for each, and the map has {} components in "
        "{} variables; leave out the components of knobs",
        maps.components, maps.variables));
  }
  const std::size_t count = maps.exponents.size() / maps.variables;
  if (count == 0 || maps.exponents.size() % maps.variables != 0 ||
      maps.coefficients.size() % (count * maps.components) != 0) {
    throw std::invalid_argument(
        fmt::format("{} exponents and {} coefficients do not make maps of {} components in {} variables",
                    maps.exponents.size(), maps.coefficients.size(), maps.components, maps.variables));
  }
  if (!(maps.uncertainty >= 0 && maps.uncertainty < 1)) {
    throw std::invalid_argument(
        fmt::format("the uncertainty is relative, from 0 to below 1, and cannot be {}", maps.uncertainty));
  }
  Monomials monomials;
  std::set<std::vector<std::uint8_t>> seen;
  for (std::size_t i = 0; i < count; ++i) {
    const std::span<const int> powers = maps.exponents.subspan(i * maps.variables, maps.variables);
    if (std::ranges::min(powers) < 0 || std::accumulate(powers.begin(), powers.end(), 0L) > da::max_order) {
      throw std::invalid_argument(fmt::format("the exponents ({}) are negative, or add up to more than {}",
                                              fmt::join(powers, ", "), da::max_order));
    }
    if (!seen.insert(monomials.emplace_back(powers.begin(), powers.end())).second)
      throw std::invalid_argument(fmt::format("the exponents ({}) are given twice", fmt::join(powers, ", ")));
  }
  return monomials;
}

// The settings are read as those of any map in these variables, so they are the same as in a config.
engine::Study study_of(const MapStack& maps, int order, const std::vector<std::string>& settings) {
  std::vector<std::string> variables;
  std::vector<std::string> knobs;
  std::string axes;
  for (int v = 0; v < maps.variables; ++v) {
    if (v < maps.components) {
      variables.push_back(fmt::format("'{}{}'", v % 2 == 0 ? 'q' : 'p', v / 2 + 1));
    } else {
      knobs.push_back(fmt::format("'k{}'", knobs.size() + 1));
      axes += knobs.back() + " = 0\n";
    }
  }
  const std::string text =
      fmt::format("[system]\nvariables = [{0}]\nmap = [{0}]\nknobs = [{1}]\n[scan]\norder = {2}\n{3}",
                  fmt::join(variables, ", "), fmt::join(knobs, ", "), order, axes);
  for (const std::string& setting : settings) {
    if (setting.starts_with("normal_form.") || setting.starts_with("output.")) continue;
    throw std::invalid_argument(fmt::format("'{}' is not a setting of normal_form or output", setting));
  }
  engine::Study study = engine::parse_study(detail::text_study_name, text, settings);
  const engine::System& read = study.problem.system;
  study.problem.system = {.kind = engine::SystemKind::table,
                          .variables = read.variables,
                          .parameters = {"case"},
                          .knobs = read.knobs};
  study.parameters = {{.name = "case", .size = 1}};
  return study;
}

engine::MapTable table_of(const MapStack& maps, const Monomials& monomials, std::size_t index, int order) {
  engine::MapTable table{maps.variables, order};
  std::size_t place = index * maps.components * monomials.size();
  for (int component = 0; component < maps.components; ++component) {
    std::vector<engine::MapTerm>& terms = table.components.emplace_back();
    for (const std::vector<std::uint8_t>& powers : monomials) {
      const double value = maps.coefficients[place++];
      if (value != 0 && engine::total_degree(powers) <= order)
        terms.push_back({powers, value, maps.uncertainty * std::abs(value)});
    }
  }
  return table;
}

std::optional<Results> solve_stack(const MapStack& maps, const std::vector<std::string>& settings,
                                   const SolveOptions& options) {
  const int threads =
      detail::checked_threads(options.threads) > 0 ? options.threads : engine::cpu_allowance();
  const Monomials monomials = checked_monomials(maps);
  const int order =
      options.order.value_or(engine::total_degree(std::ranges::max(monomials, {}, engine::total_degree)));
  engine::Study study = study_of(maps, order, settings);
  engine::System& system = study.problem.system;
  const std::size_t each = maps.components * monomials.size();
  const std::size_t count = maps.coefficients.size() / each;
  const std::size_t part =
      std::max<std::size_t>(coefficients_at_once / each, 1ULL * da::batch_lanes * threads);

  std::optional<detail::UnfilledResults> room;
  for (std::size_t first = 0; first < count || !room; first += part) {
    std::vector<double> numbers(std::min(part, count - first));
    std::iota(numbers.begin(), numbers.end(), 0);
    engine::ScannedMaps::Key key{system.graph.input(maps.components)};
    for (std::size_t i = 0; i < numbers.size(); ++i) key.indices.emplace(numbers[i], i);
    system.scanned_maps = std::make_shared<engine::ScannedMaps>(
        std::vector{key}, [&, first](std::size_t i) { return table_of(maps, monomials, first + i, order); });
    // First, since it refuses an order whose monomials would not fit.
    engine::PointSolver solver(study, order, std::max<std::size_t>(count, 1), threads);
    if (!room) room = detail::ResultsForm(study.problem, order).unfilled(count);
    engine::Watch watch{options.stop};
    if (options.progress)
      watch.progress = [&](std::uint64_t done, std::uint64_t) { options.progress(first + done, count); };
    if (!solver.solve({numbers.size(), {{numbers}}}, room->outputs, watch)) return std::nullopt;
    const engine::Catalog catalog = make_catalog(study.problem, order);
    for (std::size_t q = 0; q < room->outputs.size(); ++q)
      room->outputs[q] += numbers.size() * catalog.quantities[q].size;
  }
  return std::move(room->results);
}

}  // namespace

std::optional<Results> normal_forms(const MapStack& maps, const std::vector<std::string>& settings,
                                    const SolveOptions& options) {
  return detail::with_public_errors([&] { return solve_stack(maps, settings, options); });
}

}  // namespace tunescan
