// A linear combination of series, set up once and then computed for one degree after another.
#pragma once

#include <vector>

#include "kernels/series.hpp"

namespace tunescan::da {

// It refers to the storage of its series, which must stay where it is. Their degrees() play no part.
class Combination {
 public:
  // `permutation` keeps each degree, and serves the addends that are `permuted`.
  Combination(Series& out, const std::uint32_t* permutation)
      : Combination(out.algebra(), out.storage(), permutation) {}
  Combination(const Algebra& algebra, double* out, const std::uint32_t* permutation)
      : algebra_(&algebra), out_(out), permutation_(permutation) {}

  Combination& add(const double* data, const Lanes<DoubleDouble>& factor, bool permuted = false);
  Combination& add(const double* data, DoubleDouble factor, bool permuted = false);
  void set_factor(std::size_t addend, DoubleDouble factor);
  void set_factor(std::size_t addend, const Lanes<DoubleDouble>& factor);
  void compute(int degree) const {
    algebra_->kernels().combine({addends_, permutation_, out_, algebra_->shape().start(degree),
                                 algebra_->shape().start(degree + 1), algebra_->low_offset()});
  }

 private:
  const Algebra* algebra_;
  double* out_;
  const std::uint32_t* permutation_;
  std::vector<Addend> addends_;
};

}  // namespace tunescan::da
