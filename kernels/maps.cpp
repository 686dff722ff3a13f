#include "kernels/maps.hpp"

#include <algorithm>
#include <stdexcept>

#include "kernels/coefficientwise.hpp"

namespace tunescan::da {
namespace {

// Of a series. For shorter ones, listing the addends costs more than it saves.
constexpr std::size_t least_overlapping_size = 150;

// A linear combination of batches whose lowest and highest degrees both ascend. Each coefficient is summed in
// a register, and stored once.
class OverlappingSum {
 public:
  explicit OverlappingSum(const Algebra& algebra) : algebra_(algebra) {}

  void add(const View<DoubleDouble>& series, const View<DoubleDouble>& factors, std::size_t monomial) {
    reached_ = {std::min(reached_.low, series.degrees().low), series.degrees().high};
    const double* factor = factors.data() + monomial * batch_lanes;
    if (std::all_of(factor, factor + batch_lanes, [](double word) { return word == 0; })) return;
    if (addends_.empty()) {
      addends_.reserve(algebra_.order() + 1);
      degrees_.reserve(algebra_.order() + 1);
    }
    degrees_.push_back(series.degrees());
    auto& words = addends_.emplace_back(Addend{{}, series.data()}).factor.words;
    for (int word = 0; word < (algebra_.double_double() ? 2 : 1); ++word) {
      std::copy_n(factor + word * algebra_.low_offset(), batch_lanes, &words[word * batch_lanes]);
    }
  }

  void write_to(Series& sum) const {
    sum.claim(reached_);
    std::size_t first = 0;
    std::size_t end = 0;
    for (int low = reached_.low; low <= reached_.high;) {
      while (end < degrees_.size() && degrees_[end].low <= low) ++end;
      while (first < end && degrees_[first].high < low) ++first;
      int high = end < degrees_.size() ? degrees_[end].low - 1 : reached_.high;
      if (first < end) high = std::min(high, degrees_[first].high);
      algebra_.kernels().combine({std::span(addends_).subspan(first, end - first), nullptr, sum.storage(),
                                  algebra_.shape().start(low), algebra_.shape().start(high + 1),
                                  algebra_.low_offset()});
      low = high + 1;
    }
  }

 private:
  const Algebra& algebra_;
  Degrees reached_{max_order, -1};
  std::vector<Addend> addends_;
  std::vector<Degrees> degrees_;
};

// Horner's rule in all variables but the last, whose powers are made once for all components. A factor that
// will be multiplied by a monomial of degree d is only needed through order - d, which saves most of the
// work.
template <class T>
class Composer {
 public:
  Composer(const BasicMap<T>& inner, int order, int highest_power)
      : algebra_(inner.front().algebra()), order_(order) {
    for (int v = static_cast<int>(inner.size()); v < algebra_.variables(); ++v) {
      parameters_.push_back(BasicSeries<T>::variable(algebra_, v));
    }
    arguments_.assign(inner.begin(), inner.end());
    arguments_.insert(arguments_.end(), parameters_.begin(), parameters_.end());
    last_powers_.emplace_back(algebra_, T(1.0));
    for (int k = 1; k <= highest_power; ++k) {
      // A square takes each pair once, which pays once the argument is more than linear.
      const bool square = k % 2 == 0 && arguments_.back().degrees().high > 1;
      const View<T>& first = last_powers_[square ? k / 2 : k - 1];
      last_powers_.push_back(multiply<T>(first, square ? first : arguments_.back(), up_to_degree(order)));
    }
  }

  BasicSeries<T> substitute(const View<T>& outer) const {
    require_same_algebra(algebra_, outer.algebra());
    return factor_of(outer, 0, 0, 0, order_);
  }

 private:
  // The sum of the terms of `outer` that are `monomial` times variables from `variable` on, over `monomial`.
  BasicSeries<T> factor_of(const View<T>& outer, std::size_t monomial, int degree, int variable,
                           int order) const {
    const Shape& shape = algebra_.shape();
    const bool extends = degree < outer.degrees().high;
    if (variable + 1 < shape.variables()) {
      const View<T>& argument = arguments_[variable];
      const int rest = argument.degrees().empty() ? -1 : order - argument.degrees().low;
      if (!extends || rest < 0) return factor_of(outer, monomial, degree, variable + 1, order);
      const BasicSeries<T> higher =
          factor_of(outer, shape.raised(monomial, variable), degree + 1, variable, rest);
      BasicSeries<T> sum = factor_of(outer, monomial, degree, variable + 1, order);
      sum.add_product(argument, higher, up_to_degree(order));
      return sum;
    }
    return sum_of_powers(outer, monomial, degree, order);
  }

  // The same for the last variable, where it is a linear combination.
  BasicSeries<T> sum_of_powers(const View<T>& outer, std::size_t monomial, int degree, int order) const {
    BasicSeries<T> sum(algebra_);
    OverlappingSum real_sum(algebra_);
    for (int k = 0; degree + k <= outer.degrees().high; ++k) {
      if (k > 0) monomial = algebra_.shape().raised(monomial, algebra_.variables() - 1);
      const View<T> power = last_powers_[k][up_to_degree(order)];
      if (power.degrees().empty()) break;
      if (degree + k < outer.degrees().low) continue;
      if constexpr (View<T>::parts == 1) {
        if (algebra_.lanes() > 1 && algebra_.shape().size() >= least_overlapping_size) {
          real_sum.add(power, outer, monomial);
          continue;
        }
      }
      sum.add_scaled(power, outer, monomial);
    }
    if constexpr (View<T>::parts == 1) real_sum.write_to(sum);
    return sum;
  }

  const Algebra& algebra_;
  int order_;
  BasicMap<T> parameters_;
  std::vector<View<T>> arguments_;
  BasicMap<T> last_powers_;
};

template <class T>
void require_components(const BasicMap<T>& map) {
  if (map.empty() || map.size() > map.front().algebra().variables()) {
    throw std::invalid_argument("a map of " + std::to_string(map.size()) +
                                " components cannot be substituted for the variables");
  }
}

}  // namespace

template <class T>
BasicMap<T> identity_map(const Algebra& algebra, int components) {
  BasicMap<T> map;
  map.reserve(components);
  for (int v = 0; v < components; ++v) map.push_back(BasicSeries<T>::variable(algebra, v));
  return map;
}

template <class T>
BasicMatrix<T> jacobian(const BasicMap<T>& map, int lane) {
  BasicMatrix<T> matrix(static_cast<int>(map.size()));
  for (int row = 0; row < matrix.size(); ++row) {
    for (int column = 0; column < matrix.size(); ++column)
      matrix(row, column) = map[row].at(1 + column, lane);
  }
  return matrix;
}

template <class T>
BasicMap<T> operator*(const Lanes<BasicMatrix<T>>& matrices, const BasicMap<T>& map) {
  const Algebra& algebra = map.front().algebra();
  const int size = matrices.front().size();
  BasicMap<T> result(size, BasicSeries<T>(algebra));
  for (int row = 0; row < size; ++row) {
    for (int column = 0; column < size; ++column) {
      Lanes<T> entry;
      for (int lane = 0; lane < algebra.lanes(); ++lane) entry[lane] = matrices[lane](row, column);
      result[row].add_scaled(map[column], entry);
    }
  }
  return result;
}

template <class T>
BasicMap<T> compose(const BasicMap<T>& outer, const BasicMap<T>& inner, int order) {
  require_components(inner);
  const Algebra& algebra = inner.front().algebra();
  int highest = 0;
  for (const BasicSeries<T>& component : outer) highest = std::max(highest, component.degrees().high);
  const Composer<T> composer(inner, std::min(order, algebra.order()), highest);
  BasicMap<T> result(outer.size(), BasicSeries<T>(algebra));
  algebra.for_each(outer.size(), [&](std::size_t i) { result[i] = composer.substitute(outer[i]); });
  return result;
}

// With map = L x + G, the inverse is the fixed point of X = L^-1 (x - G o X), which gains a degree each time.
template <class T>
BasicMap<T> invert(const BasicMap<T>& map) {
  require_components(map);
  const Algebra& algebra = map.front().algebra();
  const int size = static_cast<int>(map.size());
  Lanes<BasicMatrix<T>> linear_inverse;
  LaneMask singular;
  for (int lane = 0; lane < algebra.lanes(); ++lane) {
    linear_inverse[lane] = inverse(jacobian(map, lane));
    singular[lane] = !linear_inverse[lane].finite();
  }
  BasicMap<T> rest = restricted(map, from_degree(1));
  for (BasicSeries<T>& component : rest) {
    for (int v = 0; v < size && algebra.order() > 0; ++v) component.set(1 + v, T());
  }
  rest = linear_inverse * rest;
  BasicMap<T> result = linear_inverse * identity_map<T>(algebra, size);
  for (int degree = 1; degree <= algebra.order(); ++degree) {
    const BasicMap<T> correction = compose(restricted(rest, up_to_degree(degree)), result, degree);
    for (int i = 0; i < size; ++i) result[i] -= correction[i][only_degree(degree)];
  }
  for (BasicSeries<T>& component : result) invalidate_lanes(component, singular);
  return result;
}

// NOLINTBEGIN(bugprone-macro-parentheses): T is a type
#define TUNESCAN_INSTANTIATE(T)                                                     \
  template BasicMap<T> identity_map(const Algebra&, int);                           \
  template BasicMatrix<T> jacobian(const BasicMap<T>&, int);                        \
  template BasicMap<T> operator*(const Lanes<BasicMatrix<T>>&, const BasicMap<T>&); \
  template BasicMap<T> compose(const BasicMap<T>&, const BasicMap<T>&, int);        \
  template BasicMap<T> invert(const BasicMap<T>&)
TUNESCAN_INSTANTIATE(DoubleDouble);
TUNESCAN_INSTANTIATE(Complex);
#undef TUNESCAN_INSTANTIATE
// NOLINTEND(bugprone-macro-parentheses)

}  // namespace tunescan::da
