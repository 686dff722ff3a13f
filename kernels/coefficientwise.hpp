// Operations that treat a series as a list of coefficients.
#pragma once

#include <cstdint>
#include <span>

#include "kernels/series.hpp"

namespace tunescan::da {

template <class T>
BasicSeries<T> apply(const SparseOperator& op, const View<T>& series);

template <class T>
BasicSeries<T> multiply_coefficients(const View<T>& a, const View<T>& b);
// One over each coefficient in the series' degrees.
ComplexSeries reciprocal_coefficients(const View<Complex>& series);

// The series whose coefficients are the values of their monomials at `point`.
template <class T>
BasicSeries<T> monomial_values(const Algebra& algebra, std::span<const Lanes<T>> point);

// The same with sums in place of products: each coefficient is the sum of its powers times `point`.
template <class T>
BasicSeries<T> monomial_sums(const Algebra& algebra, std::span<const Lanes<T>> point);
// The series that has one value in all coefficients of some degrees.
template <class T>
BasicSeries<T> filled(const Algebra& algebra, const Lanes<T>& value, Degrees degrees);

// The same series in an algebra with as many variables and lanes, but any order and precision.
template <class T>
BasicSeries<T> convert(const View<T>& series, const Algebra& to);

// Replaces the lanes in `mask` by those of `from`.
template <class T>
void assign_lanes(BasicSeries<T>& series, const View<T>& from, LaneMask mask);
// Makes every coefficient of the lanes in `mask` NaN.
template <class T>
void invalidate_lanes(BasicSeries<T>& series, LaneMask mask);

// The largest absolute value of a real or imaginary part; NaN if one is not finite.
template <class T>
Lanes<double> largest_coefficient(const View<T>& series);

// The lanes among `candidates` in which adding weight * term changes a coefficient of `sum` beyond rounding.
template <class T>
LaneMask significant_lanes(const View<T>& term, const Lanes<double>& weight, const View<T>& sum,
                           LaneMask candidates);

// Changes each coefficient by about `roundings` rounding errors of that in `sizes`, which may be the series
// itself. The pattern does not depend on the lane.
template <class T>
void perturb(BasicSeries<T>& series, const View<T>& sizes, double roundings, std::uint64_t seed);
// A number of either sign with a size between 1/2 and 1, as perturb() uses them.
double noise(std::uint64_t seed, std::uint64_t index);

}  // namespace tunescan::da
