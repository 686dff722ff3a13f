// Turns sums of real or complex products into jobs for the product kernel.
#include <algorithm>
#include <cassert>

#include "kernels/series.hpp"

namespace tunescan::da {
namespace {

constexpr std::size_t most_terms = most_product_terms / 2;  // of complex products
constexpr double least_work_per_thread = 1e5;               // multiplications

// The terms of one job.
class JobTerms {
 public:
  JobTerms() {}  // NOLINT(modernize-use-equals-default): zeroing would cost more than a small product

  // For a kernel that takes them as they are.
  template <class T>
  std::span<const SignedProduct> whole(std::span<const Product<T>> products) {
    constexpr int last = View<T>::parts - 1;
    for (std::size_t i = 0; i < products.size(); ++i) {
      const auto& [square, a, b, negative] = products[i];
      new (&terms_[i]) SignedProduct{
          {a.data(), a.degrees(), a.data(last)}, {b.data(), b.degrees(), b.data(last)}, negative, square};
    }
    return std::span(terms_).first(products.size());
  }

  // The real products that make up the real or the imaginary part.
  template <class T>
  std::span<const SignedProduct> part_of(std::span<const Product<T>> products, int part) {
    std::size_t count = 0;
    for (int from_a = 0; from_a < View<T>::parts; ++from_a) {
      const int from_b = part ^ from_a;
      for (const auto& [square, a, b, negative] : products) {
        new (&terms_[count++]) SignedProduct{{a.data(from_a), a.degrees()},
                                             {b.data(from_b), b.degrees()},
                                             negative != (from_a == 1 && from_b == 1),
                                             square && part == 0};
      }
    }
    return std::span(terms_).first(count);
  }

 private:
  union {
    std::array<SignedProduct, most_product_terms> terms_;
  };
};

template <class T>
int share_count(const Algebra& algebra, std::span<const Product<T>> terms, Degrees degrees,
                double most_shares) {
  const Shape& shape = algebra.shape();
  double work = 0;
  for (const Product<T>& term : terms) {
    for (int a = term.a.degrees().low; a <= term.a.degrees().high; ++a) {
      const View<T> partners = term.b[{degrees.low - a, degrees.high - a}];
      work += static_cast<double>(shape.count(a)) * (partners.end() - partners.first());
    }
  }
  work *= View<T>::parts * View<T>::parts;
  return static_cast<int>(std::clamp(work / least_work_per_thread, 1.0, most_shares));
}

template <class T>
bool all_narrow(std::span<const Product<T>> terms, int most_degrees) {
  const auto narrow = [&](const View<T>& operand) {
    return operand.degrees().high - operand.degrees().low < most_degrees;
  };
  return std::ranges::all_of(terms, [&](const Product<T>& term) { return narrow(term.a) || narrow(term.b); });
}

template <class T>
[[gnu::always_inline]] inline const Multiplier& multiplier_for(const Algebra& algebra,
                                                               std::span<const Product<T>> terms) {
  const bool narrow = algebra.narrow_degrees() > 0 && all_narrow(terms, algebra.narrow_degrees());
  return algebra.multiplier(View<T>::parts > 1, narrow);
}

template <class T>
[[gnu::always_inline]] inline void run_share(BasicSeries<T>& out, std::span<const Product<T>> terms,
                                             Degrees degrees, Degrees accumulated, int share, int shares) {
  const Algebra& algebra = out.algebra();
  constexpr int last = View<T>::parts - 1;
  const Multiplier& multiplier = multiplier_for(algebra, terms);
  const ProductRoutine real = multiplier.routines.real;
  const ProductRoutine complex = multiplier.routines.complex;
  JobTerms list;
  ProductJob job{multiplier.tables, {},    out.storage(), out.storage(last), algebra.low_offset(), degrees,
                 accumulated,       share, shares};
  if (last == 0 || complex != nullptr) {
    job.terms = list.whole(terms);
    return (last == 0 ? real : complex)(job);
  }
  for (int part = 0; part <= last; ++part) {
    job.terms = list.part_of(terms, part);
    job.out = out.storage(part);
    real(job);
  }
}

template <class T>
void run_shared(BasicSeries<T>& out, std::span<const Product<T>> terms, Degrees degrees,
                Degrees accumulated) {
  const int shares =
      share_count(out.algebra(), terms, degrees, multiplier_for(out.algebra(), terms).most_shares);
  out.algebra().for_each(shares, [&](std::size_t share) {
    run_share(out, terms, degrees, accumulated, static_cast<int>(share), shares);
  });
}

template <class T>
[[gnu::always_inline]] inline void run_products(BasicSeries<T>& out, std::span<const Product<T>> terms,
                                                Degrees degrees, Degrees accumulated) {
  if (out.algebra().threaded()) return run_shared(out, terms, degrees, accumulated);
  run_share(out, terms, degrees, accumulated, 0, 1);
}

}  // namespace

template <class T>
[[gnu::always_inline]] inline void BasicSeries<T>::add_few_products(std::span<const Product<T>> terms,
                                                                    Degrees degrees) {
  const Algebra& algebra = this->algebra();
  algebra.stop_if_asked();
  Degrees reached{max_order, -1};
  for (const Product<T>& term : terms) {
    require_same_algebra(algebra, term.a.algebra());
    require_same_algebra(algebra, term.b.algebra());
    const Degrees a = term.a.degrees();
    const Degrees b = term.b.degrees();
    if (a.empty() || b.empty()) continue;
    reached = {std::min(reached.low, a.low + b.low), std::max(reached.high, a.high + b.high)};
  }
  degrees = degrees & reached & up_to_degree(algebra.order());
  if (degrees.empty()) return;
  const Degrees old = this->degrees_;
  if (old.empty()) {
    this->degrees_ = degrees;
  } else if ((old & degrees) != degrees) {
    claim(degrees);
  }
  run_products(*this, terms, degrees, old);
}

template <class T>
void BasicSeries<T>::add_products(std::span<const Product<T>> terms, Degrees degrees) {
  for (std::size_t first = 0; first < terms.size(); first += most_terms)
    add_few_products(terms.subspan(first, std::min(most_terms, terms.size() - first)), degrees);
}

template <class T>
void BasicSeries<T>::add_product(const View<T>& a, const View<T>& b, Degrees degrees) {
  add_few_products(std::array{Product<T>{a, b}}, degrees);
}

template <class T>
void BasicSeries<T>::write_products(std::span<const Product<T>> terms, int degree, bool accumulate) {
  assert(!terms.empty() && terms.size() <= most_terms && this->degrees_.contains(degree));
  this->algebra().stop_if_asked();
  run_products(*this, terms, only_degree(degree), accumulate ? only_degree(degree) : no_degrees);
}

template void Series::add_products(std::span<const Product<DoubleDouble>>, Degrees);
template void Series::add_product(const View<DoubleDouble>&, const View<DoubleDouble>&, Degrees);
template void ComplexSeries::add_product(const View<Complex>&, const View<Complex>&, Degrees);
template void Series::write_products(std::span<const Product<DoubleDouble>>, int, bool);
template void ComplexSeries::add_products(std::span<const Product<Complex>>, Degrees);

}  // namespace tunescan::da
