// Derivatives, antiderivatives, values, and Lie operators.
#pragma once

#include <span>

#include "kernels/series.hpp"

namespace tunescan::da {

template <class T>
BasicSeries<T> derivative(const View<T>& series, int variable);
// Zero where the variable is zero.
template <class T>
BasicSeries<T> antiderivative(const View<T>& series, int variable);

template <class T>
Lanes<T> evaluate(const View<T>& series, std::span<const Lanes<T>> point);

// The given degrees of L g = sum of field[v] dg/dx_v. Variables beyond the field's components stay fixed.
template <class T>
BasicSeries<T> lie_derivative(const BasicMap<T>& field, const View<T>& g, Degrees degrees = {});

// exp(t L) g for each of `times`: g composed with the flow of `field`. Terms are added until no coefficient
// changes. That is exact for a field that starts at degree 2. Otherwise keep t * order * |linear part| small,
// or the terms cancel; a lane that does not settle becomes NaN.
template <class T>
std::vector<BasicSeries<T>> exp_lie(const BasicMap<T>& field, const View<T>& g,
                                    std::span<const Lanes<DoubleDouble>> times);

// The integral of exp(s L) g over s from 0 to each of `times`.
template <class T>
std::vector<BasicSeries<T>> integrate_exp_lie(const BasicMap<T>& field, const View<T>& g,
                                              std::span<const Lanes<DoubleDouble>> times);
// Both, for little more than the cost of one.
std::pair<Map, Map> exp_lie_and_integral(const Map& field, const View<DoubleDouble>& g,
                                         std::span<const Lanes<DoubleDouble>> times);

// Replaces g by exp(L) g, for a field that starts at degree 2.
template <class T>
void apply_exp_lie(const BasicMap<T>& field, BasicSeries<T>& g);

}  // namespace tunescan::da
