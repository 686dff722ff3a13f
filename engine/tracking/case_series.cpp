#include "engine/tracking/case_series.hpp"

#include <algorithm>
#include <stdexcept>

#include "engine/dynamics/status.hpp"

namespace tunescan::engine {
namespace {

// `values` holds one component after the other, each with a coefficient for every row of the legend.
MapTable table_from(const std::vector<double>& values, const Legend& legend, int variables, int components,
                    int order) {
  MapTable table{variables, order, std::vector<std::vector<MapTerm>>(components)};
  const std::size_t count = legend.values.size() / variables;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (values[i] == 0 || std::isnan(values[i])) continue;
    const auto powers = legend.values.begin() + static_cast<std::ptrdiff_t>(i % count) * variables;
    table.components[i / count].push_back({{powers, powers + variables}, values[i]});
  }
  return table;
}

}  // namespace

CaseSeries solve_case(Problem problem, const Row& row, int order) {
  problem.orders = {order};
  problem.store = {Dataset::transform, Dataset::inverse_transform, Dataset::tune};
  const Solver solver(problem, Layout::single, da::available_simd_targets().back());
  const Results results = solver.solve(std::span(&row, 1));
  const auto values = [&](Dataset dataset) { return values_of(results, solver.catalogs(), 0, dataset); };
  if (const auto status = static_cast<Status>(values(Dataset::status).front()); !has_tunes(status)) {
    throw std::runtime_error("the case has no normal form: its status is " + std::string(name(status)));
  }

  const std::vector<Legend> legends = make_legends(problem, order);
  const Legend& monomials = *std::ranges::find(legends, "exponents", &Legend::name);
  const Legend& terms = *std::ranges::find(legends, "tune_exponents", &Legend::name);
  const int variables = problem.system.series_variables();
  const int planes = problem.system.planes();
  std::vector<bool> real;
  for (const double beta : values(Dataset::twiss_beta)) real.push_back(std::isnan(beta));
  const std::vector<double> defect = values(Dataset::symplectic_defect);
  return {values(Dataset::fixed_point),
          values(Dataset::valid_radius),
          table_from(values(Dataset::transform), monomials, variables, 2 * planes, order),
          table_from(values(Dataset::inverse_transform), monomials, variables, 2 * planes, order),
          table_from(values(Dataset::tune), terms, variables - planes, planes, order),
          table_from(values(Dataset::damping), terms, variables - planes, planes, order),
          table_from(values(Dataset::growth), terms, variables - planes, planes, order),
          real,
          defect.empty() ? 0 : defect.front()};
}

}  // namespace tunescan::engine
