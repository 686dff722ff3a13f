// A system's expressions as products and sums of series that have no constant part. Degree m of a product
// then needs only lower degrees, and degree m of everything is linear in those and in degree m of the
// variables.
#pragma once

#include <vector>

#include "engine/dynamics/model.hpp"

namespace tunescan::engine {

// The series are numbered: first the inputs, then the knobs, then products and sums as they come.
struct Recipe {
  struct Term {
    int series;
    NodeId factor;  // in `graph`, with the variables at the point of expansion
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

  // In products of two real series, if its own are in z and its conjugate, which makes two of each.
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

// The inputs are the system's variables, and then t if the equations have it.
Recipe make_recipe(const Model& model, std::span<const NodeId> equations, int inputs, int order);

}  // namespace tunescan::engine
