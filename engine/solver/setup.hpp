// What all batches of a problem share. Built once, then read-only.
#pragma once

#include <optional>

#include "engine/dynamics/recipe.hpp"
#include "engine/normal_form/by_degree/harmonics.hpp"
#include "engine/results/problem.hpp"

namespace tunescan::engine {

struct SolverSetup {
  explicit SolverSetup(const Problem& given);

  Problem problem;
  Model model;
  Tables tables;
  // Both or neither: nothing if the Lie steps must do all the work.
  std::optional<Recipe> recipe;
  std::optional<Harmonics> harmonics;
};

// Nothing unless the parameterization method suits the problem's symplectic cases, and is the cheaper.
std::optional<Recipe> recipe_if_cheaper(const Problem& problem, const Model& model);

}  // namespace tunescan::engine
