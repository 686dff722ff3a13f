#include "engine/solver/setup.hpp"

#include "engine/dynamics/dynamics.hpp"

namespace tunescan::engine {
namespace {

// About what the Lie steps take, in products. They evaluate the system too, at half the cost of a recipe.
double lie_products(int planes) { return 20 + 40.0 * planes; }

}  // namespace

SolverSetup::SolverSetup(const Problem& given)
    : problem(given),
      model(make_model(given.system)),
      tables(given.system.planes(), static_cast<int>(given.system.knobs.size()), given.orders.back(),
             given.keep),
      recipe(recipe_if_cheaper(problem, model)),
      harmonics(recipe ? std::optional(make_harmonics(tables)) : std::nullopt) {}

std::optional<Recipe> recipe_if_cheaper(const Problem& problem, const Model& model) {
  const bool map_of_flow = model.dynamics->is_field() && problem.route == Route::map;
  if (!model.dynamics->has_formulas() || map_of_flow || !problem.keep.empty() || problem.lie_steps_only)
    return std::nullopt;
  Recipe recipe = make_recipe(model, model.equations, model.components(), problem.orders.back());
  if (recipe.cost() > recipe.cost() / 2 + lie_products(problem.system.planes())) return std::nullopt;
  return recipe;
}

}  // namespace tunescan::engine
