// A recipe, evaluated one degree after another on real series.
#pragma once

#include <optional>

#include "engine/dynamics/recipe_factors.hpp"
#include "kernels/combination.hpp"

namespace tunescan::engine {

class RealEvaluation {
 public:
  RealEvaluation(const Recipe& recipe, const Evaluator& evaluate, int inputs);
  RealEvaluation(const RealEvaluation&) = delete;
  RealEvaluation(RealEvaluation&&) = default;

  // Starts anew about another point, with inputs that are zero.
  void restart(const FactorValues& factors);
  Series& input(int index) { return series_[index]; }
  const Series& result(int index) const { return results_[index]; }
  // Degree m of the results, less what is linear in degree m of the inputs.
  void compute_forcing(int m);
  // Takes in degree m of the inputs.
  void absorb(int m);

 private:
  const Recipe& recipe_;
  int inputs_;
  Map series_;
  Map results_;
  std::vector<std::optional<Series>> euler_;  // each degree times its number, for the chain rule
  std::vector<da::Combination> sums_;         // the recipe's, then one for each result
};

// A series whose degrees from 1 on are written before they are read.
Series blank_series(const Algebra& algebra);

}  // namespace tunescan::engine
