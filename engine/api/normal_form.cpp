// Hands a map to the engine's solver as a table, as a map file would be, and turns the results into series.
#include "tunescan/normal_form.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <stdexcept>

#include "engine/api/expansion.hpp"
#include "engine/api/fixed_point.hpp"
#include "engine/dynamics/status.hpp"
#include "engine/normal_form/tune_terms.hpp"
#include "engine/solver/memory.hpp"
#include "engine/solver/solver.hpp"

namespace tunescan {
namespace {

using engine::Dataset;

static_assert(static_cast<int>(Status::ok) == static_cast<int>(engine::Status::ok) &&
              static_cast<int>(Status::inaccurate) == static_cast<int>(engine::Status::inaccurate));

void check_request(const Map& map, int order, const NormalFormOptions& options) {
  if (map.size() % 2 != 0) {
    throw std::invalid_argument(fmt::format(
        "a normal form needs pairs of components, and the map has {}; leave out those of knobs", map.size()));
  }
  if (order < 1) throw std::invalid_argument("a normal form needs a map of order 1 or more");
  if (!(options.tolerance > 0)) {
    throw std::invalid_argument(fmt::format("the tolerance must be positive, not {}", options.tolerance));
  }
  for (const std::vector<int>& resonance : options.keep) {
    const auto reachable = [](int multiple) { return std::abs(long{multiple}) <= da::max_order + 1; };
    if (resonance.size() != map.size() / 2 || resonance == std::vector<int>(resonance.size()) ||
        !std::ranges::all_of(resonance, reachable)) {
      throw std::invalid_argument(
          fmt::format("cannot keep the resonance ({}): it needs {} integers, not all zero and none beyond {}",
                      fmt::join(resonance, ", "), map.size() / 2, da::max_order + 1));
    }
  }
}

engine::Problem problem_of(const da::Map& map, const NormalFormOptions& options) {
  const da::Shape& shape = map.front().algebra().shape();
  engine::System system{.kind = engine::SystemKind::table, .table = {shape.variables(), shape.order()}};
  for (int v = 0; v < shape.variables(); ++v)
    (v < map.size() ? system.variables : system.knobs).push_back(fmt::format("x{}", v));
  for (const da::Series& component : map) {
    std::vector<engine::MapTerm>& terms = system.table.components.emplace_back();
    for (std::size_t i = component.first(); i < component.end(); ++i) {
      const double value = component.at(i, 0).hi;
      if (value == 0) continue;
      terms.push_back({{shape.powers(i).begin(), shape.powers(i).end()}, value, 0x1p-53 * std::abs(value)});
    }
  }
  return {.system = std::move(system),
          .orders = {shape.order()},
          .tolerance = options.tolerance,
          .keep = options.keep,
          .store = {Dataset::tune, Dataset::transform, Dataset::inverse_transform, Dataset::normal_map}};
}

// The results of one case.
using Datasets = std::map<Dataset, std::vector<double>>;

Datasets unsolved(const engine::Problem& problem, Status status) {
  Datasets datasets;
  for (const engine::Quantity& quantity : make_catalog(problem, problem.orders.front()).quantities)
    datasets[quantity.dataset].assign(quantity.size, quantity.integer ? 0 : da::not_a_number);
  datasets[Dataset::status] = {static_cast<double>(status)};
  return datasets;
}

Datasets solved(const engine::Problem& problem) {
  const engine::MemoryNeed need = memory_need(problem, make_model(problem.system), engine::Layout::single, 1);
  detail::require_memory(need.shared + need.per_call, problem.system.series_variables(),
                         problem.orders.front());
  const engine::Solver solver(problem, engine::Layout::single, da::available_simd_targets().back());
  engine::Results results = solver.solve(std::array{engine::Row{{}, {1.0}}});
  Datasets datasets;
  for (std::size_t i = 0; const engine::Quantity& quantity : solver.catalogs().front().quantities)
    datasets[quantity.dataset] = std::move(results.values.front()[i++]);
  return datasets;
}

Map map_from(const detail::SharedSpace& space, const std::vector<double>& coefficients) {
  const std::size_t size = space->algebra->shape().size();
  da::Map map(coefficients.size() / size, da::Series(*space->algebra));
  for (std::size_t i = 0; i < coefficients.size(); ++i) {
    if (coefficients[i] != 0) map[i / size].set(i % size, 0, coefficients[i]);
  }
  return detail::wrap(space, std::move(map));
}

// The engine lists powers of each r^2, and a Series has r itself for a variable.
Map amplitude_series_from(const detail::SharedSpace& space, int planes,
                          const std::vector<double>& coefficients) {
  const da::Shape& shape = space->algebra->shape();
  const auto terms = engine::tune_terms(planes, shape.variables() - planes, shape.order() + 1);
  std::vector<double> spread(planes * shape.size());
  for (std::size_t term = 0; term < terms.size(); ++term) {
    std::vector<std::uint8_t> powers = terms[term].powers;
    for (int plane = 0; plane < planes; ++plane) powers[plane] *= 2;
    for (int plane = 0; plane < planes; ++plane)
      spread[plane * shape.size() + shape.index(powers)] = coefficients[plane * terms.size() + term];
  }
  return map_from(space, spread);
}

// Zeros, then the values that the knobs have in `space`.
std::vector<double> origin_with_knobs(std::size_t zeros, const detail::Space& space, int planes) {
  std::vector<double> point(zeros);
  point.insert(point.end(), space.point.begin() + 2 * planes, space.point.end());
  return point;
}

std::vector<Plane> planes_from(const Datasets& datasets, const detail::Space& space, int count) {
  const auto amplitudes =
      detail::make_space(origin_with_knobs(count, space, count), space.algebra->order() - 1);
  const Map tunes = amplitude_series_from(amplitudes, count, datasets.at(Dataset::tune));
  const Map errors = amplitude_series_from(amplitudes, count, datasets.at(Dataset::tune_error));
  const Map dampings = amplitude_series_from(amplitudes, count, datasets.at(Dataset::damping));
  std::vector<Plane> planes;
  planes.reserve(count);
  for (int j = 0; j < count; ++j) {
    planes.push_back({tunes[j], errors[j], dampings[j], datasets.at(Dataset::twiss_alpha)[j],
                      datasets.at(Dataset::twiss_beta)[j], datasets.at(Dataset::twiss_gamma)[j],
                      datasets.at(Dataset::valid_radius)[j]});
  }
  return planes;
}

}  // namespace

std::string_view name(Status status) { return engine::name(static_cast<engine::Status>(status)); }

NormalForm normal_form(const Map& map, const NormalFormOptions& options) {
  const detail::SharedSpace space = detail::space_of_map(map);
  check_request(map, space->algebra->order(), options);
  const engine::Problem problem = problem_of(detail::expanded_in(space, map), options);
  const bool finite = std::ranges::all_of(map, [](const Series& component) {
    return std::ranges::all_of(component.terms(),
                               [](const Term& term) { return std::isfinite(term.coefficient); });
  });
  const Datasets datasets = !finite ? unsolved(problem, Status::not_finite)
                            : detail::is_about_fixed_point(map, options.tolerance)
                                ? solved(problem)
                                : unsolved(problem, Status::no_fixed_point);

  const int planes = problem.system.planes();
  const auto normal = detail::moved_to(*space, origin_with_knobs(map.size(), *space, planes));
  NormalForm form{.status = static_cast<Status>(datasets.at(Dataset::status).front()),
                  .planes = planes_from(datasets, *space, planes),
                  .transform = map_from(space, datasets.at(Dataset::transform)),
                  .inverse_transform = map_from(normal, datasets.at(Dataset::inverse_transform)),
                  .normal_map = map_from(normal, datasets.at(Dataset::normal_map))};
  for (std::size_t v = 0; v < map.size(); ++v) form.inverse_transform[v] += space->point[v];
  if (form.status == Status::resonant) {
    for (const double multiple : datasets.at(Dataset::resonance))
      form.resonance.push_back(static_cast<int>(multiple));
  }
  return form;
}

}  // namespace tunescan
