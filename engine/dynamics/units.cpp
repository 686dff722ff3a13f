#include "engine/dynamics/units.hpp"

#include <algorithm>

namespace tunescan::engine {

bool Units::any() const {
  const da::Lanes<int> none;
  return amplitude != none || std::ranges::count(variables, none) < variables.size();
}

Exponents Units::normal(int components) const {
  Exponents exponents = variables;
  std::fill_n(exponents.begin(), components, amplitude);
  return exponents;
}

Exponents negated(Exponents exponents) {
  for (da::Lanes<int>& variable : exponents) {
    for (int& exponent : variable) exponent = -exponent;
  }
  return exponents;
}

da::Map rescaled(da::Map map, const Exponents& inputs, const Exponents& outputs) {
  for (std::size_t c = 0; c < map.size(); ++c) {
    const da::Algebra& algebra = map[c].algebra();
    for (std::size_t i = map[c].first(); i < map[c].end(); ++i) {
      for (int lane = 0; lane < algebra.lanes(); ++lane) {
        int exponent = -outputs[c][lane];
        for (int v = 0; v < algebra.variables(); ++v)
          exponent += algebra.shape().powers(i)[v] * inputs[v][lane];
        map[c].set(i, lane, ldexp(map[c].at(i, lane), exponent));
      }
    }
  }
  return map;
}

}  // namespace tunescan::engine
