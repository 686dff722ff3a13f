// The numbers in a recipe's sums, about one point.
#pragma once

#include "engine/dynamics/cases.hpp"
#include "engine/dynamics/recipe.hpp"

namespace tunescan::engine {

// By node.
using FactorValues = std::vector<Lanes<DoubleDouble>>;

// `point` has an entry for each of the recipe's inputs.
FactorValues recipe_factors(const Recipe& recipe, const Evaluator& evaluate, const Point& point);

}  // namespace tunescan::engine
