// What each operation of a graph means, for any number type.
#pragma once

#include <cmath>
#include <stdexcept>
#include <type_traits>

#include "engine/expression/graph.hpp"
#include "kernels/entire_functions.hpp"
#include "kernels/quick_functions.hpp"

namespace tunescan::engine {

// Of an operation that is_entire().
inline da::Entire entire_function(Op op) {
  return static_cast<da::Entire>(static_cast<int>(op) - static_cast<int>(Op::sinc));
}

// The whole number that a number or a constant series holds.
template <class T>
int whole_number(const T& constant) {
  if constexpr (std::is_constructible_v<double, T>) {
    return static_cast<int>(static_cast<double>(constant));
  } else {
    return whole_number(constant.at(0, 0));
  }
}

// exp of less leaves room for its products and powers.
inline constexpr double least_frozen_exponent = 30;

template <class T>
T frozen_larger(const T& a, const T& b) {
  if constexpr (std::is_constructible_v<double, T>) {
    const double larger = std::fmax(static_cast<double>(a), static_cast<double>(b));
    return std::abs(larger) < least_frozen_exponent ? 0 : std::round(larger);
  } else {
    T constant(a.algebra());
    for (int lane = 0; lane < a.algebra().lanes(); ++lane)
      constant.set(0, lane, frozen_larger(a.at(0, lane), b.at(0, lane)));
    return constant;
  }
}

// `b` is ignored by operations with one operand.
template <class T>
T operate(Op op, const T& a, const T& b) {
  using da::sech, std::exp, std::log, std::pow, std::sin, std::sinh, std::sqrt, std::tan, std::tanh;
  using std::acos, std::acosh, std::asin, std::asinh, std::atan, std::atan2, std::atanh, std::cos, std::cosh;
  using std::erf, std::expm1, std::log1p;
  switch (op) {
    case Op::add: return a + b;
    case Op::subtract: return a - b;
    case Op::multiply: return a * b;
    case Op::divide: return a / b;
    case Op::power: return pow(a, b);
    case Op::atan2: return atan2(a, b);
    case Op::negate: return -a;
    case Op::sqrt: return sqrt(a);
    case Op::exp: return exp(a);
    case Op::log: return log(a);
    case Op::sin: return sin(a);
    case Op::cos: return cos(a);
    case Op::tan: return tan(a);
    case Op::asin: return asin(a);
    case Op::acos: return acos(a);
    case Op::atan: return atan(a);
    case Op::sinh: return sinh(a);
    case Op::cosh: return cosh(a);
    case Op::tanh: return tanh(a);
    case Op::asinh: return asinh(a);
    case Op::acosh: return acosh(a);
    case Op::atanh: return atanh(a);
    case Op::sech: return sech(a);
    case Op::frozen: return frozen_larger(a, b);
    case Op::expm1: return expm1(a);
    case Op::log1p: return log1p(a);
    case Op::erf: return erf(a);
    case Op::sinc:
    case Op::exprel:
    case Op::cos_sqrt:
    case Op::sinc_sqrt: return nth_derivative(entire_function(op), a, whole_number(b));
    case Op::constant:
    case Op::input: break;
  }
  throw std::logic_error("a leaf of an expression is not an operation");
}

}  // namespace tunescan::engine
