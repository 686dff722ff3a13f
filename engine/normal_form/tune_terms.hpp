// The terms of a tune series: powers of each r_j^2, then of each knob.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace tunescan::engine {

struct TuneTerm {
  std::vector<std::uint8_t> powers;
  int degree = 0;  // in phase space variables and knobs: r_j^2 counts twice
};

// The terms that `order` determines, by ascending degree. A lower order is a prefix of a higher one.
std::vector<TuneTerm> tune_terms(int planes, int knobs, int order);
std::size_t tune_term_count(int planes, int knobs, int order);

}  // namespace tunescan::engine
