// Truncated power series, real or complex, one in each lane.
//
// Every series knows the degrees in which it can be non-zero, and no work is spent on the others.
// Lanes never mix. One that meets a singular point becomes NaN, and the rest go on.
#pragma once

#include <array>
#include <span>
#include <type_traits>
#include <vector>

#include "kernels/algebra.hpp"
#include "kernels/complex.hpp"
#include "kernels/lanes.hpp"

namespace tunescan::da {

// Some degrees of a series that lives elsewhere. T is DoubleDouble or Complex.
template <class T>
class View {
 public:
  using Scalar = T;
  static constexpr int parts = std::is_same_v<T, Complex> ? 2 : 1;

  View(const Algebra& algebra, std::array<double*, parts> data, Degrees degrees)
      : algebra_(&algebra), data_(data), degrees_(degrees) {}

  const Algebra& algebra() const { return *algebra_; }
  Degrees degrees() const { return degrees_; }
  const double* data(int part = 0) const { return data_[part]; }
  View operator[](Degrees degrees) const { return {*algebra_, data_, degrees_ & degrees}; }
  View<DoubleDouble> real() const { return {*algebra_, {data_.front()}, degrees_}; }
  View<DoubleDouble> imaginary() const {
    return {*algebra_, {data_.back()}, parts == 2 ? degrees_ : no_degrees};
  }

  // The range of monomials in degrees().
  std::size_t first() const { return degrees_.empty() ? 0 : algebra_->shape().start(degrees_.low); }
  std::size_t end() const { return degrees_.empty() ? 0 : algebra_->shape().start(degrees_.high + 1); }

  T at(std::size_t monomial, int lane) const {
    if (monomial < first() || monomial >= end()) return {};
    const auto part = [&](const double* data) {
      const double* word = data + monomial * algebra_->lanes() + lane;
      return DoubleDouble{*word, algebra_->double_double() ? word[algebra_->low_offset()] : 0.0};
    };
    if constexpr (parts == 2) {
      return {part(data_[0]), part(data_[1])};
    } else {
      return part(data_[0]);
    }
  }
  Lanes<T> at(std::size_t monomial) const;

 protected:
  const Algebra* algebra_;
  std::array<double*, parts> data_;
  Degrees degrees_;
};

template <class T>
struct Product {
  Product(const View<T>& left, const View<T>& right, bool subtracted = false)
      : square(&left == &right), a(left), b(right), negative(subtracted) {}

  bool
      square;  // by the identity of the operands, since whether their degrees agree may depend on other lanes
  View<T> a;
  View<T> b;
  bool negative;
};

// A value type. Operands must share an algebra, or std::invalid_argument is thrown.
template <class T>
class BasicSeries : public View<T> {
 public:
  using View<T>::parts;

  // Zero.
  explicit BasicSeries(const Algebra& algebra) : View<T>(algebra, {}, no_degrees) {
    algebra.acquire(this->data_);
  }
  BasicSeries(const Algebra& algebra, const Lanes<T>& constant);
  // write(the storage of each part) must fill these degrees.
  template <class Write>
  BasicSeries(const Algebra& algebra, Degrees degrees, const Write& write) : BasicSeries(algebra) {
    this->degrees_ = degrees;
    write(this->data_);
  }
  static BasicSeries variable(const Algebra& algebra, int index);
  explicit BasicSeries(const View<T>& view);
  BasicSeries(const BasicSeries& other) : BasicSeries(static_cast<const View<T>&>(other)) {}
  BasicSeries(BasicSeries&& other) noexcept : View<T>(other) { other.data_ = {}; }
  BasicSeries& operator=(BasicSeries other) noexcept {
    std::swap(static_cast<View<T>&>(*this), static_cast<View<T>&>(other));
    return *this;
  }
  ~BasicSeries() { this->algebra_->release(this->data_); }

  void set(std::size_t monomial, int lane, T value);
  void set(std::size_t monomial, const Lanes<T>& values);
  // Drops all other degrees.
  void keep(Degrees degrees) { this->degrees_ = this->degrees_ & degrees; }
  // Widens degrees() to hold `degrees`, with zeros.
  void cover(Degrees degrees);
  // The same, but the caller writes all of `degrees` that is new.
  void claim(Degrees degrees);
  double* storage(int part = 0) { return this->data_[part]; }

  // `other` may be this series.
  void add_scaled(const View<T>& other, const Lanes<T>& factor);
  // The same, with one coefficient of `factors`, which must be among its degrees.
  void add_scaled(const View<T>& other, const View<T>& factors, std::size_t monomial);
  // Adds the given degrees of a sum of products. An operand may be degrees of this series below those.
  void add_products(std::span<const Product<T>> terms, Degrees degrees = {});
  void add_product(const View<T>& a, const View<T>& b, Degrees degrees = {});

  // For one of its own degrees: the same, or with `accumulate` false, in place of what is there.
  void write_products(std::span<const Product<T>> terms, int degree, bool accumulate);
  void scale_degree(int degree, DoubleDouble factor);

  // Of the coefficients alone.
  void conjugate();

  BasicSeries& operator+=(const View<T>& other);
  BasicSeries& operator-=(const View<T>& other);
  BasicSeries& operator+=(const Lanes<T>& constant);
  BasicSeries& operator*=(const Lanes<T>& factor);

 private:
  void add_few_products(std::span<const Product<T>> terms, Degrees degrees);
  void add_scaled(const View<T>& other, const std::array<Factor, parts>& factor);
};

using Series = BasicSeries<DoubleDouble>;
using ComplexSeries = BasicSeries<Complex>;

// One series for each component.
template <class T>
using BasicMap = std::vector<BasicSeries<T>>;
using Map = BasicMap<DoubleDouble>;
using ComplexMap = BasicMap<Complex>;

// As a parameter, lets a plain T stand for the same value in every lane.
template <class T>
using Scalars = std::type_identity_t<Lanes<T>>;

template <class T>
BasicSeries<T> operator+(const View<T>& a, const View<T>& b) {
  BasicSeries<T> sum(a);
  sum += b;
  return sum;
}

template <class T>
BasicSeries<T> operator-(const View<T>& a, const View<T>& b) {
  BasicSeries<T> difference(a);
  difference -= b;
  return difference;
}

template <class T>
BasicSeries<T> operator+(const View<T>& a, const Scalars<T>& constant) {
  BasicSeries<T> sum(a);
  sum += constant;
  return sum;
}

template <class T>
BasicSeries<T> operator*(const View<T>& a, const Scalars<T>& factor) {
  BasicSeries<T> product(a.algebra());
  product.add_scaled(a, factor);
  return product;
}

template <class T>
BasicSeries<T> operator-(const View<T>& a) {
  return a * T(-1.0);
}

template <class T>
BasicSeries<T> multiply(const View<T>& a, const View<T>& b, Degrees degrees) {
  BasicSeries<T> product(a.algebra());
  product.add_product(a, b, degrees);
  return product;
}

template <class T>
BasicSeries<T> operator*(const View<T>& a, const View<T>& b) {
  const Algebra& algebra = a.algebra();
  constexpr int last = View<T>::parts - 1;
  const UnrolledRoutine unrolled = algebra.multiplier(last > 0).unrolled;
  const Degrees all = up_to_degree(algebra.order());
  if (unrolled == nullptr || a.degrees() != all || b.degrees() != all || &b.algebra() != &algebra)
    return multiply(a, b, {});
  return {algebra, all, [&](const auto& out) {
            unrolled(a.data(), a.data(last), b.data(), b.data(last), out[0], out[last]);
          }};
}

ComplexSeries make_complex(const View<DoubleDouble>& real, const View<DoubleDouble>& imaginary);

[[noreturn]] void refuse_different_algebras();
inline void require_same_algebra(const Algebra& a, const Algebra& b) {
  if (&a != &b) refuse_different_algebras();
}

}  // namespace tunescan::da
