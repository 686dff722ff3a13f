#include "kernels/coefficientwise.hpp"

#include <algorithm>
#include <bit>

namespace tunescan::da {
namespace {

// For operands that hold all the degrees of `out`.
ElementJob job_for(const View<DoubleDouble>& out, double* storage, const double* a, const double* b) {
  const Algebra& algebra = out.algebra();
  const std::size_t first = out.first() * algebra.lanes();
  return {storage + first,      a + first, b + first, out.end() * algebra.lanes() - first,
          algebra.low_offset(), false,     false};
}

template <class T>
void copy_coefficients(const View<T>& from, std::size_t first, std::size_t count, BasicSeries<T>& to,
                       std::size_t place) {
  const Algebra& algebra = to.algebra();
  for (int part = 0; part < View<T>::parts; ++part) {
    for (int word = 0; word < (algebra.double_double() ? 2 : 1); ++word) {
      std::copy_n(from.data(part) + word * algebra.low_offset() + first * algebra.lanes(),
                  count * algebra.lanes(),
                  to.storage(part) + word * algebra.low_offset() + place * algebra.lanes());
    }
  }
}

// raise(lower, v) turns the coefficients of one degree into those of their monomials times variable v.
template <class T, class Raise>
BasicSeries<T> by_recurrence(const Algebra& algebra, T constant, const Raise& raise) {
  const Shape& shape = algebra.shape();
  BasicSeries<T> values(algebra, constant);
  values.claim(up_to_degree(shape.order()));
  for (int degree = 1; degree <= shape.order(); ++degree) {
    // The monomials that start with variable v are v times the last of the degree below, in the same order.
    std::size_t place = shape.start(degree);
    for (int v = 0; v < shape.variables(); ++v) {
      const std::size_t count = shape.count_below(shape.variables() - v - 1, degree);
      copy_coefficients<T>(raise(values[only_degree(degree - 1)], v), shape.start(degree) - count, count,
                           values, place);
      place += count;
    }
  }
  return values;
}

}  // namespace

template <class T>
BasicSeries<T> apply(const SparseOperator& op, const View<T>& series) {
  const Algebra& algebra = series.algebra();
  BasicSeries<T> result(algebra);
  const Degrees from = series.degrees();
  result.claim(Degrees{from.low + op.degree_shift, from.high + op.degree_shift} &
               up_to_degree(algebra.order()));
  for (int part = 0; part < View<T>::parts; ++part) {
    algebra.kernels().apply(op, result.first(), result.end(), series.data(part), result.storage(part),
                            algebra.low_offset());
  }
  return result;
}

template <class T>
BasicSeries<T> multiply_coefficients(const View<T>& a, const View<T>& b) {
  require_same_algebra(a.algebra(), b.algebra());
  BasicSeries<T> result(a.algebra());
  result.claim(a.degrees() & b.degrees());
  for (int from_a = 0; from_a < View<T>::parts; ++from_a) {
    for (int from_b = 0; from_b < View<T>::parts; ++from_b) {
      ElementJob job =
          job_for(result.real(), result.storage(from_a ^ from_b), a.data(from_a), b.data(from_b));
      job.accumulate = from_a == 1;
      job.negative = from_a == 1 && from_b == 1;
      a.algebra().kernels().multiply_elements(job);
    }
  }
  return result;
}

ComplexSeries reciprocal_coefficients(const View<Complex>& series) {
  const Series norms = multiply_coefficients(series.real(), series.real()) +
                       multiply_coefficients(series.imaginary(), series.imaginary());
  ComplexSeries result = make_complex(series.real(), -series.imaginary());
  for (int part = 0; part < 2; ++part) {
    series.algebra().kernels().divide_elements(
        job_for(norms, result.storage(part), result.data(part), norms.data()));
  }
  return result;
}

template <class T>
BasicSeries<T> monomial_values(const Algebra& algebra, std::span<const Lanes<T>> point) {
  return by_recurrence(algebra, T(1.0), [&](const View<T>& lower, int v) { return lower * point[v]; });
}

template <class T>
BasicSeries<T> monomial_sums(const Algebra& algebra, std::span<const Lanes<T>> point) {
  BasicMap<T> addends;
  for (const Lanes<T>& value : point) addends.push_back(filled(algebra, value, {}));
  return by_recurrence(algebra, T(),
                       [&](const View<T>& lower, int v) { return lower + addends[v][lower.degrees()]; });
}

template <class T>
BasicSeries<T> filled(const Algebra& algebra, const Lanes<T>& value, Degrees degrees) {
  const BasicSeries<T> constant(algebra, value);
  BasicSeries<T> series(algebra);
  series.claim(degrees & up_to_degree(algebra.order()));
  if (series.degrees().empty()) return series;
  copy_coefficients<T>(constant, 0, 1, series, series.first());
  for (std::size_t done = 1, count = series.end() - series.first(); done < count; done *= 2) {
    copy_coefficients<T>(series, series.first(), std::min(done, count - done), series, series.first() + done);
  }
  return series;
}

template <class T>
BasicSeries<T> convert(const View<T>& series, const Algebra& to) {
  const Algebra& from = series.algebra();
  if (from.variables() != to.variables() || from.lanes() != to.lanes()) require_same_algebra(from, to);
  BasicSeries<T> result(to);
  result.cover(series.degrees());
  const std::size_t first = result.first() * to.lanes();
  const std::size_t size = result.end() * to.lanes() - first;
  for (int part = 0; part < View<T>::parts; ++part) {
    std::copy_n(series.data(part) + first, size, result.storage(part) + first);
    if (from.double_double() && to.double_double()) {
      std::copy_n(series.data(part) + from.low_offset() + first, size,
                  result.storage(part) + to.low_offset() + first);
    }
  }
  return result;
}

template <class T>
void assign_lanes(BasicSeries<T>& series, const View<T>& from, LaneMask mask) {
  const Algebra& algebra = series.algebra();
  require_same_algebra(algebra, from.algebra());
  series.cover(from.degrees());
  const int lanes = algebra.lanes();
  const std::size_t first = from.first();
  const std::size_t end = from.end();
  for (int part = 0; part < View<T>::parts; ++part) {
    for (int word = 0; word < (algebra.double_double() ? 2 : 1); ++word) {
      const double* source = from.data(part) + word * algebra.low_offset();
      double* target = series.storage(part) + word * algebra.low_offset();
      for (int lane = 0; lane < lanes; ++lane) {
        if (!mask[lane]) continue;
        for (std::size_t i = series.first(), last = series.end(); i < last; ++i) {
          target[i * lanes + lane] = i >= first && i < end ? source[i * lanes + lane] : 0.0;
        }
      }
    }
  }
}

template <class T>
void invalidate_lanes(BasicSeries<T>& series, LaneMask mask) {
  if (mask.none()) return;
  BasicSeries<T> invalid(series.algebra());
  invalid.cover({});
  invalid *= T(not_a_number) * T(not_a_number);  // the product has NaN in every part
  assign_lanes(series, invalid, mask);
}

template <class T>
Lanes<double> largest_coefficient(const View<T>& series) {
  const int lanes = series.algebra().lanes();
  Lanes<double> largest;
  Lanes<double> poison;  // zero, or NaN once a coefficient is not finite
  for (int part = 0; part < View<T>::parts; ++part) {
    for (std::size_t i = series.first(), end = series.end(); i < end; ++i) {
      for (int lane = 0; lane < lanes; ++lane) {
        const double size = std::abs(series.data(part)[i * lanes + lane]);
        largest[lane] = std::max(largest[lane], size);
        poison[lane] += size * 0;
      }
    }
  }
  for (int lane = 0; lane < lanes; ++lane) largest[lane] += poison[lane];
  return largest;
}

template <class T>
LaneMask significant_lanes(const View<T>& term, const Lanes<double>& weight, const View<T>& sum,
                           LaneMask candidates) {
  const int lanes = term.algebra().lanes();
  const View<T> shared = term[sum.degrees()];
  LaneMask significant;
  for (int lane = 0; lane < lanes; ++lane) {
    const double ratio = std::abs(weight[lane]) / term.algebra().epsilon();
    bool found = false;
    for (int part = 0; part < View<T>::parts && candidates[lane]; ++part) {
      // From the top, because the highest degree is the last to settle.
      for (std::size_t i = shared.end(), first = shared.first(); i > first && !found; --i) {
        const std::size_t word = (i - 1) * lanes + lane;
        found = ratio * std::abs(term.data(part)[word]) > std::abs(sum.data(part)[word]);
      }
    }
    significant[lane] = found;
  }
  return significant;
}

double noise(std::uint64_t seed, std::uint64_t index) {
  std::uint64_t bits = (seed * 0x9E3779B97F4A7C15U + index) * 0xD6E8FEB86659FD93U;
  bits = (bits ^ (bits >> 32U)) * 0xD6E8FEB86659FD93U;
  bits ^= bits >> 32U;
  constexpr std::uint64_t sign_and_mantissa = 0x800FFFFFFFFFFFFFU;
  return std::bit_cast<double>((bits & sign_and_mantissa) | std::bit_cast<std::uint64_t>(0.5));
}

template <class T>
void perturb(BasicSeries<T>& series, const View<T>& sizes, double roundings, std::uint64_t seed) {
  const Algebra& algebra = series.algebra();
  series.cover(sizes.degrees());
  const int lanes = algebra.lanes();
  for (int part = 0; part < View<T>::parts; ++part) {
    for (std::size_t i = sizes.first(), end = sizes.end(); i < end; ++i) {
      const double relative = roundings * algebra.epsilon() * noise(seed, 2 * i + part);
      const double* size = sizes.data(part) + i * lanes;
      double* word = series.storage(part) + algebra.low_offset() + i * lanes;
      for (int lane = 0; lane < lanes; ++lane) {
        // A bit of the value flips the sign, so that the cases of a scan do not all share one pattern.
        const std::uint64_t flip = (std::bit_cast<std::uint64_t>(size[lane]) >> 20U) << 63U;
        word[lane] += std::bit_cast<double>(std::bit_cast<std::uint64_t>(size[lane] * relative) ^ flip);
      }
    }
  }
}

// NOLINTBEGIN(bugprone-macro-parentheses): T is a type
#define TUNESCAN_INSTANTIATE(T)                                                                        \
  template BasicSeries<T> apply(const SparseOperator&, const View<T>&);                                \
  template BasicSeries<T> multiply_coefficients(const View<T>&, const View<T>&);                       \
  template BasicSeries<T> monomial_values(const Algebra&, std::span<const Lanes<T>>);                  \
  template BasicSeries<T> monomial_sums(const Algebra&, std::span<const Lanes<T>>);                    \
  template BasicSeries<T> filled(const Algebra&, const Lanes<T>&, Degrees);                            \
  template BasicSeries<T> convert(const View<T>&, const Algebra&);                                     \
  template void assign_lanes(BasicSeries<T>&, const View<T>&, LaneMask);                               \
  template void invalidate_lanes(BasicSeries<T>&, LaneMask);                                           \
  template Lanes<double> largest_coefficient(const View<T>&);                                          \
  template LaneMask significant_lanes(const View<T>&, const Lanes<double>&, const View<T>&, LaneMask); \
  template void perturb(BasicSeries<T>&, const View<T>&, double, std::uint64_t)
TUNESCAN_INSTANTIATE(DoubleDouble);
TUNESCAN_INSTANTIATE(Complex);
#undef TUNESCAN_INSTANTIATE
// NOLINTEND(bugprone-macro-parentheses)

}  // namespace tunescan::da
