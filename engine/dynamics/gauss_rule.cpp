#include "engine/dynamics/gauss_rule.hpp"

namespace tunescan::engine {
namespace {

using da::DoubleDouble;

// From the three digits of the usual guess to 32.
constexpr int rounds_to_a_node = 5;

std::vector<DoubleDouble> legendre_values(DoubleDouble x, int last) {
  std::vector<DoubleDouble> values{1, x};
  for (int k = 1; k < last; ++k)
    values.push_back(((2 * k + 1) * x * values[k] - k * values[k - 1]) / (k + 1));
  return values;
}

}  // namespace

GaussRule::GaussRule(int size) : legendre(size), partial(size, Weights(size)) {
  std::vector<Weights> values;
  for (int i = 0; i < size; ++i) {
    DoubleDouble x = -std::cos(da::pi.hi * (i + 0.75) / (size + 0.5));
    DoubleDouble slope;
    Weights& at_node = values.emplace_back();
    for (int round = 0; round <= rounds_to_a_node; ++round) {
      if (round > 0) x -= at_node[size] / slope;
      at_node = legendre_values(x, size);
      slope = size * (at_node[size - 1] - x * at_node[size]) / ((1 - x) * (1 + x));
    }
    nodes.push_back((1 + x) * 0.5);
    const DoubleDouble weight = 1 / ((1 - x) * (1 + x) * slope * slope);
    for (int k = 0; k < size; ++k) legendre[k].push_back((2 * k + 1) * weight * at_node[k]);
  }
  for (int i = 0; i < size; ++i) {
    for (int k = 0; k < size; ++k) {
      const DoubleDouble integral = k == 0 ? nodes[i] : (values[i][k + 1] - values[i][k - 1]) / (4 * k + 2);
      for (int j = 0; j < size; ++j) partial[i][j] += integral * legendre[k][j];
    }
  }
}

}  // namespace tunescan::engine
