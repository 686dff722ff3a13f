// The paper's commutator with the linear part, term by term, and the terms that it cannot remove.
#pragma once

#include <vector>

#include "engine/linear/linearisation.hpp"
#include "engine/normal_form/tables.hpp"
#include "kernels/series.hpp"

namespace tunescan::engine {

// A term of a row that stays in the normal form.
struct Survivor {
  std::size_t monomial = 0;
  da::LaneMask lanes;
  bool resonance = false;  // kept, or with a divisor that vanishes; else it is a term of the tune
};

// For each row, by ascending monomial.
using Survivors = std::vector<std::vector<Survivor>>;

struct Divisors {
  Spectrum spectrum;
  Survivors survivors;
  da::ComplexSeries turning;   // the factor, or for a field the rate, at which each monomial turns
  da::ComplexMap values;       // that, less the row's own eigenvalue
  da::ComplexMap reciprocals;  // zero for the survivors
};

// A divisor of degree d vanishes if it is within d times this. `resolution` is that of the eigenvalues.
da::Lanes<double> vanishing_size(const Spectrum& spectrum, int row, const da::Lanes<double>& resolution);

Survivors find_survivors(const Tables& tables, const da::Algebra& wide, const Spectrum& spectrum,
                         const da::Lanes<double>& resolution);

// The differences are taken in `wide`, a double-double algebra, so that a small divisor keeps all its digits.
Divisors make_divisors(const da::Algebra& algebra, const da::Algebra& wide, Spectrum spectrum,
                       Survivors survivors);

// The lanes in which a resonant term survives, driven or not.
da::LaneMask lanes_with_resonances(const Survivors& survivors);

}  // namespace tunescan::engine
