// The functions of entire_functions.hpp, of a real series.
#pragma once

#include "kernels/entire_functions.hpp"
#include "kernels/series.hpp"

namespace tunescan::da {

Series expm1(const View<DoubleDouble>& x);
Series log1p(const View<DoubleDouble>& x);
Series erf(const View<DoubleDouble>& x);
// It takes a product for each order, cut to the degrees that still count.
Series nth_derivative(Entire function, const View<DoubleDouble>& x, int n);

}  // namespace tunescan::da
