// The paper's commutator with the linear part, term by term, and the terms that it cannot remove.
#pragma once

#include <vector>

#include "engine/normal_form/tables.hpp"
#include "kernels/series.hpp"

namespace tunescan::engine {

// The linear part in normal coordinates, of a map or of a field.
struct Spectrum {
  std::vector<da::Lanes<da::Complex>> eigenvalues;  // of each plane's plus coordinate
  bool of_field = false;
};

// A term of a plus component that stays in the normal form.
struct Survivor {
  std::size_t monomial = 0;
  da::LaneMask lanes;
  bool resonance = false;  // kept, or with a divisor that vanishes; else it is a term of the tune
};

// For each plane, by ascending monomial.
using Survivors = std::vector<std::vector<Survivor>>;

struct Divisors {
  Spectrum spectrum;
  Survivors survivors;
  da::ComplexSeries turning;   // the factor, or for a field the rate, at which each monomial turns
  da::ComplexMap values;       // that, less the plane's own eigenvalue
  da::ComplexMap reciprocals;  // zero for the survivors
};

// The differences are taken in `wide`, a double-double algebra, so that a small divisor keeps all its digits.
// `resolution` is that of the eigenvalues. A twin passes the survivors of its original.
Divisors make_divisors(const Tables& tables, const da::Algebra& algebra, const da::Algebra& wide,
                       Spectrum spectrum, double resolution, const Survivors* given = nullptr);

// The lanes in which a resonant term survives, driven or not.
da::LaneMask lanes_with_resonances(const Survivors& survivors);

}  // namespace tunescan::engine
