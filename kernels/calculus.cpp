#include "kernels/calculus.hpp"

#include <algorithm>
#include <stdexcept>

#include "kernels/coefficientwise.hpp"

namespace tunescan::da {
namespace {

template <class T>
int lowest_degree(const BasicMap<T>& field) {
  int lowest = max_order + 1;
  for (const BasicSeries<T>& component : field) {
    if (!component.degrees().empty()) lowest = std::min(lowest, component.degrees().low);
  }
  return lowest;
}

// One of the sums of exp_lie. Each lane stops by its own terms, so it does not depend on its neighbours.
template <class T>
struct LieSum {
  BasicSeries<T> sum;
  Lanes<DoubleDouble> ratio;  // of its time to the one that the terms are scaled for
  bool averaged;              // over that time
  Lanes<DoubleDouble> weight = DoubleDouble(1);
  LaneMask active;
  LaneMask last_mattered;

  void add(const View<T>& term, int power) {
    const DoubleDouble share = averaged ? DoubleDouble(1) / (power + 1) : 1;
    Lanes<T> factor;
    Lanes<double> size;
    for (int lane = 0; lane < term.algebra().lanes(); ++lane) {
      if (!active[lane]) continue;
      weight[lane] *= ratio[lane];
      factor[lane] = averaged ? weight[lane] * share : weight[lane];
      size[lane] = weight[lane].hi * share.hi;
    }
    sum.add_scaled(term, factor);
    const LaneMask mattered = significant_lanes<T>(term, size, sum, active);
    active &= mattered | last_mattered;  // two in a row, as a symmetry can make every other term small
    last_mattered = mattered;
  }
};

// The sums of (t L)^k g / k!. Those from `first_integral` on are integrated over their times.
template <class T>
std::vector<BasicSeries<T>> lie_sums(const BasicMap<T>& field, const View<T>& g,
                                     std::span<const Lanes<DoubleDouble>> times, std::size_t first_integral) {
  const Algebra& algebra = g.algebra();
  // The terms are scaled for a power of two near the longest time. That is exact, so the result for one time
  // does not depend on the others.
  Lanes<DoubleDouble> unit;
  for (int lane = 0; lane < algebra.lanes(); ++lane) {
    double longest = 0;
    for (const Lanes<DoubleDouble>& time : times) longest = std::max(longest, magnitude(time[lane]));
    unit[lane] = std::isnormal(longest) ? std::ldexp(1.0, std::ilogb(longest)) : 1.0;
  }
  std::vector<LieSum<T>> sums;
  sums.reserve(times.size());
  for (const Lanes<DoubleDouble>& time : times) {
    sums.push_back({.sum = BasicSeries<T>(g),
                    .averaged = sums.size() >= first_integral,
                    .active = algebra.all_lanes(),
                    .last_mattered = algebra.all_lanes()});
    for (int lane = 0; lane < algebra.lanes(); ++lane) sums.back().ratio[lane] = time[lane] / unit[lane];
  }
  const int most_terms = 200 + 8 * algebra.order();
  const auto unfinished = [](const LieSum<T>& each) { return each.active.any(); };
  BasicSeries<T> term(g);
  for (int k = 1; k <= most_terms && std::ranges::any_of(sums, unfinished); ++k) {
    const DoubleDouble reciprocal = DoubleDouble(1) / k;
    Lanes<T> step;
    for (int lane = 0; lane < algebra.lanes(); ++lane) step[lane] = unit[lane] * reciprocal;
    term = lie_derivative<T>(field, term);
    term *= step;
    for (LieSum<T>& each : sums) {
      if (unfinished(each)) each.add(term, k);
    }
  }
  std::vector<BasicSeries<T>> results;
  results.reserve(sums.size());
  for (LieSum<T>& each : sums) {
    invalidate_lanes(each.sum, each.active);
    if (each.averaged) {
      Lanes<T> time;
      std::ranges::copy(times[results.size()], time.begin());
      each.sum *= time;
    }
    results.push_back(std::move(each.sum));
  }
  return results;
}

}  // namespace

template <class T>
BasicSeries<T> derivative(const View<T>& series, int variable) {
  return apply(series.algebra().shape().derivative(variable), series);
}

template <class T>
BasicSeries<T> antiderivative(const View<T>& series, int variable) {
  const Shape& shape = series.algebra().shape();
  const SparseOperator& forward = shape.derivative(variable);
  SparseOperator backward{.degree_shift = 1};
  for (std::size_t row = 0, source = 0; row < shape.size(); ++row) {
    if (source < forward.sources.size() && forward.sources[source] == row) {
      backward.add(source, DoubleDouble(1) / forward.weights[source]);
      ++source;
    }
    backward.end_row();
  }
  return apply(backward, series);
}

template <class T>
Lanes<T> evaluate(const View<T>& series, std::span<const Lanes<T>> point) {
  const Algebra& algebra = series.algebra();
  if (point.size() != algebra.variables()) {
    throw std::invalid_argument("a point of " + std::to_string(point.size()) + " values for a series in " +
                                std::to_string(algebra.variables()) + " variables");
  }
  const BasicSeries<T> terms = multiply_coefficients<T>(series, monomial_values(algebra, point));
  Lanes<T> sum;
  for (std::size_t i = terms.first(); i < terms.end(); ++i) {
    for (int lane = 0; lane < algebra.lanes(); ++lane) sum[lane] = sum[lane] + terms.at(i, lane);
  }
  return sum;
}

template <class T>
BasicSeries<T> lie_derivative(const BasicMap<T>& field, const View<T>& g, Degrees degrees) {
  BasicSeries<T> result(g.algebra());
  degrees = degrees & up_to_degree(g.algebra().order());
  // A pair of variables at a time: one pass over the result serves both, and the scratch stays in the cache.
  for (int v = 0; v < field.size(); v += 2) {
    const auto slope = [&](int variable) {
      if (variable == field.size() || field[variable].degrees().empty()) return BasicSeries<T>(g.algebra());
      const Degrees factor = field[variable].degrees();
      return derivative(g[{degrees.low - factor.high + 1, degrees.high - factor.low + 1}], variable);
    };
    const BasicSeries<T> first = slope(v);
    const BasicSeries<T> second = slope(v + 1);
    const BasicSeries<T>& partner = field[std::min<std::size_t>(v + 1, field.size() - 1)];
    result.add_products(std::array{Product<T>{field[v], first}, Product<T>{partner, second}}, degrees);
  }
  return result;
}

template <class T>
std::vector<BasicSeries<T>> exp_lie(const BasicMap<T>& field, const View<T>& g,
                                    std::span<const Lanes<DoubleDouble>> times) {
  return lie_sums(field, g, times, times.size());
}

template <class T>
std::vector<BasicSeries<T>> integrate_exp_lie(const BasicMap<T>& field, const View<T>& g,
                                              std::span<const Lanes<DoubleDouble>> times) {
  return lie_sums(field, g, times, 0);
}

std::pair<Map, Map> exp_lie_and_integral(const Map& field, const View<DoubleDouble>& g,
                                         std::span<const Lanes<DoubleDouble>> times) {
  std::vector twice(times.begin(), times.end());
  twice.insert(twice.end(), times.begin(), times.end());
  Map sums = lie_sums<DoubleDouble>(field, g, twice, times.size());
  Map integrals(std::move_iterator(sums.begin() + times.size()), std::move_iterator(sums.end()));
  sums.erase(sums.begin() + times.size(), sums.end());
  return {std::move(sums), std::move(integrals)};
}

template <class T>
void apply_exp_lie(const BasicMap<T>& field, BasicSeries<T>& g) {
  const int lowest = lowest_degree(field);
  if (lowest < 2) throw std::invalid_argument("the Lie series of a field with a linear part does not end");
  BasicSeries<T> term = lie_derivative<T>(field, g);
  BasicMap<T> scaled = field;  // which has far fewer coefficients than a term
  for (int k = 2; !term.degrees().empty(); ++k) {
    g += term;
    if (term.degrees().low + lowest - 1 > g.algebra().order()) break;
    for (std::size_t v = 0; v < field.size(); ++v) scaled[v] = field[v] * T(DoubleDouble(1) / k);
    term = lie_derivative<T>(scaled, term);
  }
}

// NOLINTBEGIN(bugprone-macro-parentheses): T is a type
#define TUNESCAN_INSTANTIATE(T)                                                                           \
  template BasicSeries<T> derivative(const View<T>&, int);                                                \
  template BasicSeries<T> antiderivative(const View<T>&, int);                                            \
  template Lanes<T> evaluate(const View<T>&, std::span<const Lanes<T>>);                                  \
  template BasicSeries<T> lie_derivative(const BasicMap<T>&, const View<T>&, Degrees);                    \
  template BasicMap<T> exp_lie(const BasicMap<T>&, const View<T>&, std::span<const Lanes<DoubleDouble>>); \
  template BasicMap<T> integrate_exp_lie(const BasicMap<T>&, const View<T>&,                              \
                                         std::span<const Lanes<DoubleDouble>>);                           \
  template void apply_exp_lie(const BasicMap<T>&, BasicSeries<T>&)
TUNESCAN_INSTANTIATE(DoubleDouble);
TUNESCAN_INSTANTIATE(Complex);
#undef TUNESCAN_INSTANTIATE
// NOLINTEND(bugprone-macro-parentheses)

}  // namespace tunescan::da
