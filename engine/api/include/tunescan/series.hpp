// Truncated Taylor series, which stand in for double in any formula, and maps made of them.
#pragma once

#include <compare>
#include <iosfwd>
#include <memory>
#include <vector>

#pragma GCC visibility push(default)
namespace tunescan {

namespace detail {
struct Expansion;
struct SeriesAccess;
}  // namespace detail

struct Term {
  std::vector<int> powers;  // of each variable's displacement from the point
  double coefficient = 0;
};

// A function's expansion about a point, or a plain number. It is a value: copies are cheap and independent.
// Operands must have the same point and order, unless one is a number, or std::invalid_argument is thrown.
// A singular point gives NaN.
class Series {
 public:
  Series(double number = 0) : number_(number) {}

  // A plain number has order 0 and an empty point.
  int order() const;
  std::vector<double> point() const;

  // At the point.
  double value() const;
  // Powers that are left out are 0. Throws std::out_of_range beyond the order.
  double coefficient(const std::vector<int>& powers) const;
  // Those that are not zero, by ascending degree.
  std::vector<Term> terms() const;
  // Takes the values of the variables themselves, not their displacements.
  double operator()(const std::vector<double>& values) const;

  Series& operator+=(const Series& other);
  Series& operator-=(const Series& other);
  Series& operator*=(const Series& other);
  Series& operator/=(const Series& other);

  // These compare value(), so that a branch goes the way that it does for double.
  friend bool operator==(const Series& a, const Series& b) { return a.value() == b.value(); }
  friend std::partial_ordering operator<=>(const Series& a, const Series& b) {
    return a.value() <=> b.value();
  }

 private:
  friend detail::SeriesAccess;
  std::shared_ptr<const detail::Expansion> expansion_;  // null for a plain number
  double number_;
};

Series operator+(const Series& x);
Series operator-(const Series& x);
Series operator+(const Series& a, const Series& b);
Series operator-(const Series& a, const Series& b);
Series operator*(const Series& a, const Series& b);
Series operator/(const Series& a, const Series& b);
// One line for each term: the coefficient, then the powers.
std::ostream& operator<<(std::ostream& out, const Series& x);

Series abs(const Series& x);
Series sqrt(const Series& x);
Series exp(const Series& x);
Series log(const Series& x);
Series sin(const Series& x);
Series cos(const Series& x);
Series tan(const Series& x);
Series asin(const Series& x);
Series acos(const Series& x);
Series atan(const Series& x);
Series sinh(const Series& x);
Series cosh(const Series& x);
Series tanh(const Series& x);
Series asinh(const Series& x);
Series acosh(const Series& x);
Series atanh(const Series& x);
Series atan2(const Series& y, const Series& x);
Series pow(const Series& base, const Series& exponent);

// Variables count from 0. The derivative lacks its highest degree, which reads as zero.
Series derivative(const Series& x, int variable);
// Zero where the variable has its value at the point.
Series antiderivative(const Series& x, int variable);
// Without the terms above `degree`.
Series truncated(const Series& x, int degree);

// One series for each component. Variables beyond the last component are knobs, which the map leaves alone.
using Map = std::vector<Series>;

// The identity: one variable for each entry of `point`, with that value there.
Map variables(const std::vector<double>& point, int order);
// outer(inner(x)). All orders hold if `inner` takes its point to that of `outer`.
Map compose(const Map& outer, const Map& inner);
// About the image of the map's point. NaN if the linear part is singular.
Map inverse(const Map& map);

}  // namespace tunescan
#pragma GCC visibility pop
