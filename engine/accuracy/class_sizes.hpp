// The size of a series in each class of monomials. A zero coefficient has no scale of its own; its class has.
#pragma once

#include <span>

#include "engine/normal_form/tables.hpp"
#include "kernels/series.hpp"

namespace tunescan::engine {

class ClassSizes {
 public:
  // The largest real or imaginary part in each class, over all the components.
  ClassSizes(std::span<const da::ComplexSeries> components, const Classes& classes);
  // The same, but 0 for a class that does not stand clear of its difference to the twin's.
  ClassSizes(std::span<const da::ComplexSeries> components, std::span<const da::ComplexSeries> differences,
             const Classes& classes);

  double of(std::size_t monomial, int lane) const { return sizes_[(*classes_)[monomial] * lanes_ + lane]; }

 private:
  const Classes* classes_;
  int lanes_;
  std::vector<double> sizes_;
};

}  // namespace tunescan::engine
