#include "kernels/series.hpp"

#include <algorithm>
#include <cstring>
#include <stdexcept>

namespace tunescan::da {
namespace {

DoubleDouble part_of(DoubleDouble value, int /*part*/) { return value; }
DoubleDouble part_of(const Complex& value, int part) { return part == 0 ? value.re : value.im; }

// A single series has its one value in every position, because its vectors run along the coefficients.
template <class T>
Factor packed(const Lanes<T>& values, int part, int lanes) {
  Factor factor;
  for (int lane = 0; lane < batch_lanes; ++lane) {
    const DoubleDouble value = part_of(values[lanes == 1 ? 0 : lane], part);
    factor.words[lane] = value.hi;
    factor.words[batch_lanes + lane] = value.lo;
  }
  return factor;
}

constexpr Factor whole_factor(double value) {
  Factor factor{};
  std::fill_n(factor.words.begin(), batch_lanes, value);
  return factor;
}

bool is_zero(const Factor& factor) {
  return std::ranges::all_of(factor.words, [](double word) { return word == 0; });
}

void clear(const Algebra& algebra, double* data, Degrees degrees) {
  if (degrees.empty()) return;
  const std::size_t first = algebra.offset(degrees.low);
  const std::size_t size = algebra.offset(degrees.high + 1) - first;
  std::fill_n(data + first, size, 0.0);
  if (algebra.double_double()) std::fill_n(data + algebra.low_offset() + first, size, 0.0);
}

void copy(const Algebra& algebra, const double* from, double* to, Degrees degrees) {
  if (degrees.empty()) return;
  const std::size_t first = algebra.offset(degrees.low);
  const std::size_t size = algebra.offset(degrees.high + 1) - first;
  std::copy_n(from + first, size, to + first);
  if (algebra.double_double()) {
    std::copy_n(from + algebra.low_offset() + first, size, to + algebra.low_offset() + first);
  }
}

void scale(const Algebra& algebra, const double* from, double* to, Degrees degrees, const Factor& factor,
           bool accumulate, bool negative = false) {
  if (degrees.empty()) return;
  const std::size_t first = algebra.offset(degrees.low);
  algebra.kernels().scale({to + first, from + first, nullptr, algebra.offset(degrees.high + 1) - first,
                           algebra.low_offset(), accumulate, negative},
                          factor);
}

}  // namespace

void refuse_different_algebras() {
  throw std::invalid_argument("series from different spaces cannot be combined");
}

template <class T>
Lanes<T> View<T>::at(std::size_t monomial) const {
  Lanes<T> values;
  for (int lane = 0; lane < algebra_->lanes(); ++lane) values[lane] = at(monomial, lane);
  return values;
}

template <class T>
BasicSeries<T>::BasicSeries(const Algebra& algebra, const Lanes<T>& constant) : BasicSeries(algebra) {
  set(0, constant);
}

template <class T>
BasicSeries<T>::BasicSeries(const View<T>& view) : BasicSeries(view.algebra()) {
  this->degrees_ = view.degrees();
  for (int part = 0; part < parts; ++part)
    copy(view.algebra(), view.data(part), storage(part), view.degrees());
}

template <class T>
BasicSeries<T> BasicSeries<T>::variable(const Algebra& algebra, int index) {
  if (index < 0 || index >= algebra.variables()) {
    throw std::invalid_argument("no variable " + std::to_string(index) + " among " +
                                std::to_string(algebra.variables()));
  }
  BasicSeries series(algebra);
  if (algebra.order() > 0) series.set(1 + index, T(1.0));
  return series;
}

template <class T>
void BasicSeries<T>::set(std::size_t monomial, int lane, T value) {
  const Algebra& algebra = this->algebra();
  if (monomial < this->first() || monomial >= this->end())
    cover(only_degree(algebra.shape().degree(monomial)));
  for (int part = 0; part < parts; ++part) {
    double* word = storage(part) + monomial * algebra.lanes() + lane;
    word[algebra.low_offset()] = part_of(value, part).lo;  // in double precision, overwritten next
    *word = part_of(value, part).hi;
  }
}

template <class T>
void BasicSeries<T>::set(std::size_t monomial, const Lanes<T>& values) {
  for (int lane = 0; lane < this->algebra().lanes(); ++lane) set(monomial, lane, values[lane]);
}

template <class T>
void BasicSeries<T>::claim(Degrees degrees) {
  if (degrees.empty()) return;
  const Degrees old = this->degrees_;
  if (old.empty()) {
    this->degrees_ = degrees;
    return;
  }
  for (double* data : this->data_) {
    clear(this->algebra(), data, {old.high + 1, degrees.low - 1});
    clear(this->algebra(), data, {degrees.high + 1, old.low - 1});
  }
  this->degrees_ = {std::min(old.low, degrees.low), std::max(old.high, degrees.high)};
}

template <class T>
void BasicSeries<T>::cover(Degrees degrees) {
  degrees = degrees & up_to_degree(this->algebra().order());
  const Degrees old = this->degrees_.empty() ? Degrees{0, -1} : this->degrees_;
  claim(degrees);
  for (double* data : this->data_) {
    clear(this->algebra(), data, degrees & up_to_degree(old.low - 1));
    clear(this->algebra(), data, degrees & from_degree(old.high + 1));
  }
}

template <class T>
void BasicSeries<T>::add_scaled(const View<T>& other, const Lanes<T>& factor) {
  std::array<Factor, parts> words;
  for (int part = 0; part < parts; ++part) words[part] = packed(factor, part, this->algebra().lanes());
  add_scaled(other, words);
}

template <class T>
void BasicSeries<T>::add_scaled(const View<T>& other, const View<T>& factors, std::size_t monomial) {
  const Algebra& algebra = this->algebra();
  require_same_algebra(algebra, factors.algebra());
  if (algebra.lanes() == 1 || algebra.double_double()) return add_scaled(other, factors.at(monomial));
  std::array<Factor, parts> words{};
  for (int part = 0; part < parts; ++part)
    std::copy_n(factors.data(part) + monomial * batch_lanes, batch_lanes, words[part].words.begin());
  add_scaled(other, words);
}

template <class T>
void BasicSeries<T>::add_scaled(const View<T>& other, const std::array<Factor, parts>& factor) {
  const Algebra& algebra = this->algebra();
  require_same_algebra(algebra, other.algebra());
  if (parts == 2 && other.data() == this->data()) return add_scaled(BasicSeries(other), factor);
  const Degrees added = other.degrees();
  const Degrees old = this->degrees_.empty() ? Degrees{0, -1} : this->degrees_;
  claim(added);
  const Factor& real = factor.front();
  for (int part = 0; part < parts; ++part) {
    scale(algebra, other.data(part), storage(part), added & up_to_degree(old.low - 1), real, false);
    scale(algebra, other.data(part), storage(part), added & old, real, true);
    scale(algebra, other.data(part), storage(part), added & from_degree(old.high + 1), real, false);
  }
  if constexpr (parts == 2) {
    const Factor& imaginary = factor.back();
    if (is_zero(imaginary)) return;
    scale(algebra, other.data(1), storage(0), added, imaginary, true, true);
    scale(algebra, other.data(0), storage(1), added, imaginary, true);
  }
}

template <class T>
void BasicSeries<T>::scale_degree(int degree, DoubleDouble factor) {
  const Factor words = packed(Lanes<DoubleDouble>(factor), 0, 1);
  for (int part = 0; part < parts; ++part)
    scale(this->algebra(), this->data(part), storage(part), only_degree(degree), words, false);
}

template <class T>
void BasicSeries<T>::conjugate() {
  if constexpr (parts == 2) {
    scale(this->algebra(), this->data(1), storage(1), this->degrees_, whole_factor(-1), false);
  }
}

template <class T>
BasicSeries<T>& BasicSeries<T>::operator+=(const View<T>& other) {
  static constexpr std::array<Factor, parts> one{whole_factor(1)};
  add_scaled(other, one);
  return *this;
}

template <class T>
BasicSeries<T>& BasicSeries<T>::operator-=(const View<T>& other) {
  static constexpr std::array<Factor, parts> minus_one{whole_factor(-1)};
  add_scaled(other, minus_one);
  return *this;
}

template <class T>
BasicSeries<T>& BasicSeries<T>::operator+=(const Lanes<T>& constant) {
  for (int lane = 0; lane < this->algebra().lanes(); ++lane) set(0, lane, this->at(0, lane) + constant[lane]);
  return *this;
}

template <class T>
BasicSeries<T>& BasicSeries<T>::operator*=(const Lanes<T>& factor) {
  if constexpr (parts == 2) {
    *this = *this * factor;
  } else {
    scale(this->algebra(), this->data(), storage(), this->degrees_,
          packed(factor, 0, this->algebra().lanes()), false);
  }
  return *this;
}

ComplexSeries make_complex(const View<DoubleDouble>& real, const View<DoubleDouble>& imaginary) {
  require_same_algebra(real.algebra(), imaginary.algebra());
  ComplexSeries series(real.algebra());
  series.cover(real.degrees());
  series.cover(imaginary.degrees());
  copy(real.algebra(), real.data(), series.storage(0), real.degrees());
  copy(real.algebra(), imaginary.data(), series.storage(1), imaginary.degrees());
  return series;
}

template class View<DoubleDouble>;
template class View<Complex>;
template class BasicSeries<DoubleDouble>;
template class BasicSeries<Complex>;

}  // namespace tunescan::da
