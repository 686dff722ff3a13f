// Between real maps in (q, p) and the plus components of complex ones in z = q + i p and its conjugate.
#pragma once

#include <mutex>
#include <optional>

#include "engine/normal_form/tables.hpp"
#include "kernels/series.hpp"

namespace tunescan::engine {

class ComplexBasis {
 public:
  ComplexBasis(const Tables& tables, const da::Algebra& algebra) : tables_(tables), algebra_(algebra) {}

  const Tables& tables() const { return tables_; }
  const da::Algebra& algebra() const { return algebra_; }

  da::ComplexMap to_complex(const da::Map& map) const;
  da::Map to_real(const da::ComplexMap& plus) const;
  // Each plus component followed by its minus component, which is its conjugate.
  da::ComplexMap with_minus(const da::ComplexMap& plus, da::Degrees degrees = {}) const;
  da::ComplexMap identity() const;

 private:
  struct Weights {
    da::ComplexSeries before_mixing;  // the powers of 1/2 and -i in q = (z + z*)/2 and p = -i (z - z*)/2
    da::ComplexSeries after_mixing;   // the powers of i in z = q + i p
  };

  const Weights& weights() const;
  da::ComplexSeries mixed(da::ComplexSeries series) const;

  const Tables& tables_;
  const da::Algebra& algebra_;
  mutable std::once_flag weights_made_;
  mutable std::optional<Weights> weights_;
};

}  // namespace tunescan::engine
