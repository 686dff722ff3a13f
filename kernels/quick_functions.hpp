// Elementary functions in double-double arithmetic itself. They are good to a few roundings, and several
// times as quick as those of double_double.hpp, which round correctly and stand in for them at extreme
// arguments.
#pragma once

#include "kernels/double_double.hpp"

namespace tunescan::da {

struct SineCosine {
  DoubleDouble sine;
  DoubleDouble cosine;
};

SineCosine sine_cosine(DoubleDouble x);
DoubleDouble quick_exp(DoubleDouble x);
DoubleDouble quick_log(DoubleDouble x);
DoubleDouble quick_pow(DoubleDouble base, DoubleDouble exponent);
DoubleDouble quick_atan2(DoubleDouble y, DoubleDouble x);

// One over cosh, also where that overflows.
DoubleDouble sech(DoubleDouble x);
inline double sech(double x) { return 1 / std::cosh(x); }

}  // namespace tunescan::da
