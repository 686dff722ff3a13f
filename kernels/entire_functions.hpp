// Functions of a number whose usual formulas are 0/0, or lose their digits, at zero.
#pragma once

#include <vector>

#include "kernels/double_double.hpp"

namespace tunescan::da {

DoubleDouble expm1(DoubleDouble x);
DoubleDouble log1p(DoubleDouble x);
DoubleDouble erf(DoubleDouble x);

// The derivatives of these are 0/0 at zero again, so each is a function of its own.
enum class Entire {
  sinc,       // sin(x) / x
  exprel,     // (exp(x) - 1) / x
  cos_sqrt,   // cos(sqrt(x)), which is cosh(sqrt(-x)) below zero
  sinc_sqrt,  // sin(sqrt(x)) / sqrt(x)
};

// The value and the derivatives through the `last`. Real is double or DoubleDouble.
template <class Real>
std::vector<Real> derivatives(Entire function, Real x, int last);

inline double nth_derivative(Entire function, double x, int n) { return derivatives(function, x, n).back(); }
inline DoubleDouble nth_derivative(Entire function, DoubleDouble x, int n) {
  return derivatives(function, x, n).back();
}

}  // namespace tunescan::da
