// Division and the elementary functions of a series.
// A lane whose constant part is a singular point, or outside the real domain, becomes NaN throughout.
#pragma once

#include "kernels/series.hpp"

namespace tunescan::da {

// clang-format off
template <class T> BasicSeries<T> operator/(const View<T>& a, const View<T>& b);
template <class T> BasicSeries<T> sqrt(const View<T>& x);
template <class T> BasicSeries<T> exp(const View<T>& x);
template <class T> BasicSeries<T> log(const View<T>& x);
template <class T> BasicSeries<T> sin(const View<T>& x);
template <class T> BasicSeries<T> cos(const View<T>& x);
template <class T> BasicSeries<T> tan(const View<T>& x);
template <class T> BasicSeries<T> asin(const View<T>& x);
template <class T> BasicSeries<T> acos(const View<T>& x);
template <class T> BasicSeries<T> atan(const View<T>& x);
template <class T> BasicSeries<T> sinh(const View<T>& x);
template <class T> BasicSeries<T> cosh(const View<T>& x);
template <class T> BasicSeries<T> tanh(const View<T>& x);
template <class T> BasicSeries<T> asinh(const View<T>& x);
template <class T> BasicSeries<T> acosh(const View<T>& x);
template <class T> BasicSeries<T> atanh(const View<T>& x);
// A whole exponent needs no constant part in the base, and may differ between lanes.
template <class T> BasicSeries<T> pow(const View<T>& base, const View<T>& exponent);
// clang-format on
Series atan2(const View<DoubleDouble>& y, const View<DoubleDouble>& x);
Series sech(const View<DoubleDouble>& x);

}  // namespace tunescan::da
