// The largest error in a degree over the largest coefficient of that degree.
#pragma once

#include <algorithm>
#include <array>
#include <limits>

#include "kernels/double_double.hpp"
#include "kernels/monomials.hpp"

namespace tunescan::bench {

class ErrorByDegree {
 public:
  void add(int degree, da::DoubleDouble value, da::DoubleDouble answer) {
    const double error = std::abs((value - answer).hi);
    errors_[degree] =
        std::isnan(error) ? std::numeric_limits<double>::infinity() : std::max(errors_[degree], error);
    sizes_[degree] = std::max(sizes_[degree], std::abs(answer.hi));
  }

  double worst() const {
    double worst = 0;
    for (std::size_t degree = 0; degree < errors_.size(); ++degree) {
      if (errors_[degree] > 0) worst = std::max(worst, errors_[degree] / sizes_[degree]);
    }
    return worst;
  }

 private:
  std::array<double, da::max_order + 1> errors_{};
  std::array<double, da::max_order + 1> sizes_{};
};

}  // namespace tunescan::bench
