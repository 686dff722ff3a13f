// The Taylor series in time of an orbit, whose coefficients are themselves series.
#pragma once

#include <vector>

#include "engine/dynamics/cases.hpp"

namespace tunescan::engine {

// terms[c][k] is the coefficient of (time / unit)^k in component c, for k up to `order`.
using TaylorTerms = std::vector<Map>;

// The same for each of the model's taylor_nodes, by its id.
using NodeTerms = std::vector<Map>;

// The solution of the model's rates from `state`, which has the variables and then t.
TaylorTerms taylor_terms(const Evaluator& evaluate, const Map& state, const Lanes<DoubleDouble>& unit,
                         int order, NodeTerms* node_terms = nullptr);

// The polynomial, and its derivative, at a time in units. Time is a Series or a Lanes<DoubleDouble>.
template <class Time>
Series value_at(const Map& terms, const Time& time) {
  Series sum = terms.back();
  for (std::size_t k = terms.size() - 1; k-- > 0;) sum = sum * time + terms[k];
  return sum;
}

template <class Time>
Series slope_at(const Map& terms, const Time& time) {
  Series sum(terms.front().algebra());
  for (std::size_t k = terms.size() - 1; k > 0; --k) {
    sum = sum * time;
    sum.add_scaled(terms[k], DoubleDouble(static_cast<double>(k)));
  }
  return sum;
}

}  // namespace tunescan::engine
