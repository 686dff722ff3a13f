#include <numeric>
#include <thread>

#include "tests/kernels/samples.hpp"

namespace tunescan::da {
namespace {

// Monomial by monomial, with no table.
std::vector<DoubleDouble> plain_product(const View<DoubleDouble>& a, const View<DoubleDouble>& b, int lane) {
  const Shape& shape = a.algebra().shape();
  std::vector<DoubleDouble> sums(shape.size());
  std::vector<std::uint8_t> powers(shape.variables());
  for (std::size_t i = a.first(); i < a.end(); ++i) {
    const std::size_t end = std::min(b.end(), shape.start(shape.order() + 1 - shape.degree(i)));
    for (std::size_t j = b.first(); j < end; ++j) {
      for (int v = 0; v < shape.variables(); ++v) powers[v] = shape.powers(i)[v] + shape.powers(j)[v];
      sums[shape.index(powers)] += a.at(i, lane) * b.at(j, lane);
    }
  }
  return sums;
}

Series plain_product(const View<DoubleDouble>& a, const View<DoubleDouble>& b) {
  Series product(a.algebra());
  for (int lane = 0; lane < a.algebra().lanes(); ++lane) {
    const std::vector<DoubleDouble> sums = plain_product(a, b, lane);
    for (std::size_t i = 0; i < sums.size(); ++i) product.set(i, lane, sums[i]);
  }
  return product;
}

TEST_CASE("monomials are graded, distinct, and found by their powers") {
  const Monomials monomials(5, 6);
  REQUIRE(monomials.size() == 462);
  for (std::size_t i = 0; i < monomials.size(); ++i) {
    const Powers powers = monomials.powers(i);
    CHECK(monomials.index(powers) == i);
    CHECK(monomials.degree(i) == std::accumulate(powers.begin(), powers.end(), 0));
  }
}

TEST_CASE("the kernel chosen for a shape agrees with a plain product") {
  for (const auto& size :
       std::vector<std::pair<int, int>>{{1, 0}, {1, 30}, {2, 0}, {2, 1}, {2, 12}, {3, 5}, {6, 3}, {12, 2}}) {
    in_all_formats(size.first, size.second, [](const Algebra& algebra) {
      const Series a = random_series(algebra, 1);
      const Series b = random_series(algebra, 2);
      CHECK(roundings_between<DoubleDouble>(a * b, plain_product(a, b)) < 500);
    });
  }
}

TEST_CASE("powers of a sum have their multinomial coefficients at order 61, and in 12 variables") {
  for (const auto& size : {std::pair{2, 61}, std::pair{12, 4}}) {
    in_all_formats(size.first, size.second, [](const Algebra& algebra) {
      Series base(algebra, DoubleDouble(1));
      for (int v = 0; v < algebra.variables(); ++v) base += Series::variable(algebra, v);
      Series low = base;
      for (int power = 1; power < algebra.order() / 2; ++power) low = low * base;
      const Series whole = algebra.order() % 2 == 0 ? low * low : low * low * base;
      double worst = 0;
      for (std::size_t i = 0; i < algebra.shape().size(); ++i) {
        double known =
            std::tgamma(algebra.order() + 1) / std::tgamma(algebra.order() + 1 - algebra.shape().degree(i));
        for (const int power : algebra.shape().powers(i)) known /= std::tgamma(power + 1);
        worst = std::max(worst, std::abs(whole.at(i, algebra.lanes() - 1).hi / known - 1));
      }
      CHECK(worst < 1e-13);
    });
  }
}

TEST_CASE("a complex product is that of its parts") {
  in_all_formats(3, 6, [](const Algebra& algebra) {
    Map f;
    for (unsigned seed = 0; seed < 4; ++seed) f.push_back(random_series(algebra, seed));
    const ComplexSeries known = make_complex(f[0] * f[2] - f[1] * f[3], f[0] * f[3] + f[1] * f[2]);
    CHECK(roundings_between<Complex>(make_complex(f[0], f[1]) * make_complex(f[2], f[3]), known) < 100);
  });
}

TEST_CASE("a product shared between threads has the same bits") {
  const Runtime threads{[](std::size_t count, const std::function<void(std::size_t)>& body) {
    std::vector<std::jthread> crew;
    crew.reserve(count);
    for (std::size_t i = 0; i < count; ++i) crew.emplace_back(body, i);
  }};
  for (const auto& size : {std::pair{2, 61}, std::pair{4, 14}, std::pair{6, 9}, std::pair{9, 6}}) {
    const auto shape = std::make_shared<Shape>(size.first, size.second);
    const Format format{1, false, available_simd_targets().back()};
    const Algebra alone(shape, format);
    const Algebra shared(shape, format, threads);
    REQUIRE(shared.threaded());
    const Series product = random_series(shared, 1) * random_series(shared, 2);
    CHECK(roundings_between<DoubleDouble>(convert<DoubleDouble>(product, alone),
                                          random_series(alone, 1) * random_series(alone, 2)) == 0);
  }
}

TEST_CASE("series of different algebras cannot be combined") {
  const auto shape = std::make_shared<Shape>(2, 3);
  const Algebra one(shape, {});
  const Algebra other(shape, {});
  CHECK_THROWS_AS(Series(one) * Series(other), std::invalid_argument);
}

}  // namespace
}  // namespace tunescan::da
