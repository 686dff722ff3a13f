// A system's expressions as products and sums of series that have no constant part. Degree m of a product
// then needs only lower degrees, and degree m of everything is linear in those and in degree m of the
// variables.
#pragma once

#include <vector>

#include "engine/dynamics/model.hpp"

namespace tunescan::engine {

// The series are numbered: first the displacements, then the knobs, then products and sums as they come.
struct Recipe {
  struct Term {
    int series;
    NodeId factor;  // in `graph`, with the variables at the fixed point
  };
  using Terms = std::vector<Term>;

  enum class Rule {
    product,
    half_square,
    chain  // the series whose Euler derivative is that of the left one times the right one
  };
  struct Product {
    int series;
    Rule rule;
    int left;  // unused by a square
    int right;
  };
  struct Sum {
    int series;
    Terms terms;  // of products, and of earlier series
  };

  // In products of two real series. Each takes two here, since its series are in z and its conjugate.
  double cost() const;

  Graph graph;  // the model's, and more
  int series_count = 0;
  std::vector<Product> products;
  std::vector<Sum> sums;
  std::vector<Terms> equations;
  std::vector<NodeId> factor_nodes;  // all that the factors need, in order
  // Those that depend on parameters. Their recurrence divides by the base, which a whole power does not need.
  std::vector<NodeId> exponents;
};

Recipe make_recipe(const Model& model, int order);

}  // namespace tunescan::engine
