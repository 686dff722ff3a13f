// Turns sums of real or complex products into jobs for the product kernel.
#include <algorithm>
#include <cassert>

#include "kernels/series.hpp"

namespace tunescan::da {
namespace {

constexpr std::size_t most_terms = most_product_terms / 2;  // of complex products
constexpr double least_work_per_thread = 1e5;               // multiplications
constexpr int most_shares = 32;

template <class T>
Degrees degrees_of(const Product<T>& term) {
  const Degrees a = term.a.degrees();
  const Degrees b = term.b.degrees();
  return a.empty() || b.empty() ? no_degrees : Degrees{a.low + b.low, a.high + b.high};
}

// The real products that make up one part of the result.
struct RealTerms {
  template <class T>
  RealTerms(std::span<const Product<T>> products, int part) {
    for (int from_a = 0; from_a < View<T>::parts; ++from_a) {
      const int from_b = part ^ from_a;
      for (const Product<T>& term : products) {
        if (degrees_of(term).empty()) continue;
        new (&terms[count++]) SignedProduct{{term.a.data(from_a), term.a.degrees()},
                                            {term.b.data(from_b), term.b.degrees()},
                                            term.negative != (from_a == 1 && from_b == 1)};
      }
    }
  }

  union {  // left uninitialised, which would cost more than a small product
    std::array<SignedProduct, most_product_terms> terms;
  };
  std::size_t count = 0;
};

template <class T>
int share_count(const Algebra& algebra, std::span<const Product<T>> terms, Degrees degrees) {
  if (!algebra.threaded()) return 1;
  const Shape& shape = algebra.shape();
  double work = 0;
  for (const Product<T>& term : terms) {
    for (int a = term.a.degrees().low; a <= term.a.degrees().high; ++a) {
      const View<T> partners = term.b[{degrees.low - a, degrees.high - a}];
      work += static_cast<double>(shape.start(a + 1) - shape.start(a)) * (partners.end() - partners.first());
    }
  }
  work *= View<T>::parts * View<T>::parts;
  return static_cast<int>(std::clamp(work / least_work_per_thread, 1.0, double{most_shares}));
}

}  // namespace

template <class T>
void BasicSeries<T>::add_products(std::span<const Product<T>> terms, Degrees degrees) {
  for (; terms.size() > most_terms; terms = terms.subspan(most_terms))
    add_products(terms.first(most_terms), degrees);
  const Algebra& algebra = this->algebra();
  algebra.stop_if_asked();
  Degrees reached{max_order, -1};
  for (const Product<T>& term : terms) {
    require_same_algebra(algebra, term.a.algebra());
    require_same_algebra(algebra, term.b.algebra());
    if (const Degrees each = degrees_of(term); !each.empty()) {
      reached = {std::min(reached.low, each.low), std::max(reached.high, each.high)};
    }
  }
  degrees = degrees & reached & up_to_degree(algebra.order());
  if (degrees.empty()) return;
  const Degrees old = this->degrees_;
  claim(degrees);
  run_products(terms, degrees, old);
}

template <class T>
void BasicSeries<T>::write_products(std::span<const Product<T>> terms, int degree, bool accumulate) {
  assert(terms.size() <= most_terms && this->degrees_.contains(degree));
  this->algebra().stop_if_asked();
  run_products(terms, only_degree(degree), accumulate ? only_degree(degree) : no_degrees);
}

template <class T>
void BasicSeries<T>::run_products(std::span<const Product<T>> terms, Degrees degrees, Degrees accumulated) {
  const Algebra& algebra = this->algebra();
  const RealTerms real(terms, 0);
  const RealTerms imaginary(parts == 2 ? terms : terms.first(0), 1);
  const int shares = share_count(algebra, terms, degrees);
  algebra.for_each(shares, [&](std::size_t share) {
    for (int part = 0; part < parts; ++part) {
      const RealTerms& list = part == 0 ? real : imaginary;
      algebra.kernels().product({&algebra.shape().products(), std::span(list.terms).first(list.count),
                                 storage(part), algebra.low_offset(), degrees, accumulated,
                                 static_cast<int>(share), shares});
    }
  });
}

template void Series::add_products(std::span<const Product<DoubleDouble>>, Degrees);
template void Series::write_products(std::span<const Product<DoubleDouble>>, int, bool);
template void ComplexSeries::add_products(std::span<const Product<Complex>>, Degrees);

}  // namespace tunescan::da
