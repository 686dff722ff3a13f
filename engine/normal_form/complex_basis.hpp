// Between real maps in (q, p) and the rows of complex ones in z = q + i p and its conjugate.
#pragma once

#include <mutex>
#include <optional>

#include "engine/linear/linearisation.hpp"
#include "engine/normal_form/tables.hpp"
#include "kernels/series.hpp"

namespace tunescan::engine {

class ComplexBasis {
 public:
  ComplexBasis(const Tables& tables, const da::Algebra& algebra) : tables_(tables), algebra_(algebra) {}

  const Tables& tables() const { return tables_; }
  const da::Algebra& algebra() const { return algebra_; }

  da::ComplexMap to_complex(const da::Map& map, const RealPlanes& real) const;
  da::Map to_real(const da::ComplexMap& rows, const RealPlanes& real) const;
  // Each plus component followed by its minus component, which is its conjugate unless it has a row.
  da::ComplexMap with_minus(const da::ComplexMap& rows, da::Degrees degrees = {}) const;
  da::ComplexMap identity(int rows) const;

 private:
  struct Weights {
    da::ComplexSeries before_mixing;  // the powers of 1/2 and -i in q = (z + z*)/2 and p = -i (z - z*)/2
    da::ComplexSeries after_mixing;   // the powers of i in z = q + i p
  };

  const Weights& weights() const;
  da::ComplexSeries mixed(da::ComplexSeries series, const RealPlanes& real) const;

  const Tables& tables_;
  const da::Algebra& algebra_;
  mutable std::once_flag weights_made_;
  mutable std::optional<Weights> weights_;
};

}  // namespace tunescan::engine
