// Which of the surviving resonant terms something really drives.
#pragma once

#include "engine/normal_form/divisors.hpp"

namespace tunescan::engine {

struct DrivenResonance {
  int degree = da::max_order + 1;  // of the lowest driven term; above every order if there is none
  std::vector<int> multiples;      // of the tunes; the first that is not zero is positive
};

// The plus components of one of the twins, by either method.
struct TermsToRemove {
  const da::ComplexMap& terms;
  const da::ComplexMap& forcing;  // the largest of what adds up to them
};

// A term is driven if it stands clear of the rounding noise in its class, which the twin shows.
da::Lanes<DrivenResonance> lowest_resonances(const Tables& tables, const Survivors& survivors,
                                             TermsToRemove original, const da::ComplexMap& twin_terms);

}  // namespace tunescan::engine
