// Complex double-double numbers. std::complex is only specified for the built-in floating-point types.
#pragma once

#include "kernels/double_double.hpp"

namespace tunescan::da {

struct Complex {
  DoubleDouble re;
  DoubleDouble im;

  constexpr Complex() = default;
  constexpr Complex(double real) : re(real) {}
  constexpr Complex(DoubleDouble real, DoubleDouble imaginary = {}) : re(real), im(imaginary) {}
  friend constexpr bool operator==(const Complex&, const Complex&) = default;
};

inline constexpr Complex imaginary_unit{0.0, 1.0};

inline Complex conj(Complex z) { return {z.re, -z.im}; }
inline DoubleDouble norm(Complex z) { return z.re * z.re + z.im * z.im; }
inline bool isfinite(Complex z) { return isfinite(z.re) && isfinite(z.im); }
inline Complex operator-(Complex z) { return {-z.re, -z.im}; }
inline Complex operator+(Complex a, Complex b) { return {a.re + b.re, a.im + b.im}; }
inline Complex operator-(Complex a, Complex b) { return {a.re - b.re, a.im - b.im}; }
inline Complex operator*(Complex a, Complex b) {
  return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}
inline Complex operator/(Complex a, Complex b) {
  const Complex product = a * conj(b);
  const DoubleDouble scale = norm(b);
  return {product.re / scale, product.im / scale};
}

// The absolute value to double precision, which is all that a comparison of sizes needs.
inline double magnitude(DoubleDouble x) { return std::abs(x.hi); }
inline double magnitude(Complex z) { return std::hypot(z.re.hi, z.im.hi); }

inline DoubleDouble abs(Complex z) { return sqrt(norm(z)); }
inline DoubleDouble arg(Complex z) { return atan2(z.im, z.re); }

// Principal values.
Complex sqrt(Complex z);
Complex exp(Complex z);
Complex log(Complex z);
Complex sin(Complex z);
Complex cos(Complex z);
Complex tan(Complex z);
Complex asin(Complex z);
Complex acos(Complex z);
Complex atan(Complex z);
Complex sinh(Complex z);
Complex cosh(Complex z);
Complex tanh(Complex z);
Complex asinh(Complex z);
Complex acosh(Complex z);
Complex atanh(Complex z);
Complex pow(Complex base, Complex exponent);

}  // namespace tunescan::da
