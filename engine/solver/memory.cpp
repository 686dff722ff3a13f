#include "engine/solver/memory.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "engine/dynamics/dynamics.hpp"
#include "engine/dynamics/scanned_maps.hpp"
#include "engine/lattice/memory.hpp"
#include "engine/solver/setup.hpp"

namespace tunescan::engine {
namespace {

// The study, its plan, the open archive, and the solver's problem and model each hold the system.
constexpr double system_copies = 6;
// With its entry in the graph's index.
constexpr double node_bytes = 160;
// With the block that holds its powers.
constexpr double map_term_bytes = sizeof(MapTerm) + 32;
// Its value in every lane, for the case and for the recipe, and the sums that have it as a factor.
constexpr double node_bytes_in_call = 6 * sizeof(Lanes<DoubleDouble>);
// Beside its coefficients: margins, alignment and the allocator's own.
constexpr double series_overhead = 300;

// All these counts are of the real series that one of the twins holds at once.

// Its normal form, the stages of a map's feedback, the powers and partial sums of compositions, and its maps.
double series_in_lie_steps(const Problem& problem, std::size_t times_per_row) {
  const double components = 2 * problem.system.planes();
  const double rows = problem.saddles ? 2 : 1;  // for each plane of a complex map
  return rows *
         (40 + components * (25 + 2.0 * problem.orders.back() + 2.0 * static_cast<double>(times_per_row)));
}

// Those of the recipe, an exchanged copy of each right operand, two parts of each left one, and the
// parameterization's own.
double series_by_degree(const Recipe& recipe, int planes) {
  std::set<int> right;
  std::set<std::pair<int, bool>> left;
  for (const Recipe::Product& product : recipe.products) {
    right.insert(product.right);
    left.emplace(product.rule == Recipe::Rule::half_square ? product.right : product.left,
                 product.rule == Recipe::Rule::chain);
  }
  return static_cast<double>(recipe.series_count + right.size() + 2 * left.size()) + 12 + 10.0 * planes;
}

double terms_in(const MapTable& table) {
  double terms = 0;
  for (const std::vector<MapTerm>& component : table.components)
    terms += static_cast<double>(component.capacity());
  return terms;
}

double system_bytes(const System& system) {
  double bytes = system_copies * (node_bytes * static_cast<double>(system.graph.size()) +
                                  map_term_bytes * terms_in(system.table));
  for (std::size_t point = 0; system.scanned_maps && point < system.scanned_maps->size(); ++point)
    bytes += map_term_bytes * terms_in((*system.scanned_maps)[point]);  // all copies share these
  return bytes;
}

// The degree-by-degree method gives tunes and nothing else.
bool stores_series(const Problem& problem) {
  return !problem.system.knobs.empty() ||
         std::ranges::any_of(problem.store, [](Dataset dataset) { return dataset != Dataset::tune; });
}

}  // namespace

MemoryNeed memory_need(const Problem& problem, const Model& model, Layout layout, std::size_t times_per_row) {
  const int planes = problem.system.planes();
  const int variables = problem.system.series_variables();
  const int order = problem.orders.back();
  const std::optional<Recipe> recipe = recipe_if_cheaper(problem, model);
  const auto nodes = static_cast<double>((recipe ? recipe->graph : model.system.graph).size());

  // Doubles and double-doubles recycle their storage apart, and the divisors are always double-double.
  const double words = problem.precision == Precision::double_only ? 1.2
                       : problem.precision == Precision::automatic ? 3
                                                                   : 2;
  const double word_bytes = sizeof(double) * lanes_of(layout);
  const double series_bytes = words * word_bytes * da::monomial_count(variables, order) + 2 * series_overhead;
  // The search for the fixed point is of order 1. The symplectic probe has three short series for each node.
  const double short_series_bytes = 2 * word_bytes * (variables + 1 + 3.0 * order) + 4 * series_overhead;

  const double held = model.dynamics->series_held(model, order);
  const double by_degree = recipe ? series_by_degree(*recipe, planes) : 0;
  const auto call = [&](double series) {
    return 2 * (series * series_bytes + held * short_series_bytes + nodes * node_bytes_in_call);
  };
  MemoryNeed need;
  need.shared = Tables::bytes(planes, variables, order) + system_bytes(model.system);
  if (recipe) need.shared += Harmonics::bytes(planes, variables, order) + nodes * node_bytes;
  need.per_call = call(series_in_lie_steps(problem, times_per_row) + std::max(held, by_degree));
  if (problem.system.is_lattice()) {
    const lattice::RingMemory ring = lattice::ring_memory(*problem.system.lattice, order, lanes_of(layout),
                                                          problem.precision != Precision::double_only);
    need.shared += ring.shared;
    need.per_call += ring.per_batch;
  }
  need.per_easy_call = recipe && !stores_series(problem) ? call(by_degree) : need.per_call;
  return need;
}

}  // namespace tunescan::engine
