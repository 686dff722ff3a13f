// Each kernel against the reference kernel, whichever shapes it is chosen for.
#include <algorithm>
#include <cstring>
#include <sstream>

#include "kernels/product/tuning.hpp"
#include "kernels/product/unrolled_pairs.hpp"
#include "kernels/self_check.hpp"
#include "tests/kernels/samples.hpp"

namespace tunescan::da {
namespace {

struct Setting {
  ProductKernel kernel;
  int variables;
  int order;
};

// Small, but with every size of strip and tile, and every remainder of rows.
constexpr std::array settings{
    Setting{{ProductMethod::line}, 1, 8},       Setting{{ProductMethod::quadratic}, 3, 2},
    Setting{{ProductMethod::quadratic}, 2, 1},  Setting{{ProductMethod::pairs}, 1, 9},
    Setting{{ProductMethod::pairs}, 2, 9},      Setting{{ProductMethod::pairs}, 5, 4},
    Setting{{ProductMethod::pairs}, 13, 4},     Setting{{ProductMethod::strips, 2}, 2, 28},
    Setting{{ProductMethod::strips, 2}, 3, 14}, Setting{{ProductMethod::strips, 2}, 5, 5},
    Setting{{ProductMethod::outer, 2}, 3, 15},  Setting{{ProductMethod::outer, 3}, 5, 7}};

template <class Check>
void with_each_kernel(const Check& check) {
  for (const Setting& setting : settings) {
    const auto shape = std::make_shared<Shape>(setting.variables, setting.order);
    for (const Format& format : all_formats()) {
      if (product_routines(setting.kernel.method, format).real == nullptr) continue;
      const Algebra algebra(shape, format, {}, setting.kernel);
      INFO(std::string(name(format.target)), ", method ", static_cast<int>(setting.kernel.method), ": ",
           describe(algebra));
      check(algebra, Algebra(shape, format, {}, ProductKernel{}));
    }
  }
}

// Random, and quick to make. Its storage outside the degrees holds NaN, which must reach no result.
Series fenced_series(const Algebra& algebra, std::uint64_t seed, Degrees degrees = {}) {
  Series series(algebra);
  series.claim(degrees & up_to_degree(algebra.order()));
  double* words = series.storage();
  const std::ptrdiff_t low = algebra.low_offset();
  const std::size_t first = series.first() * algebra.lanes();
  const std::size_t end = series.end() * algebra.lanes();
  for (std::size_t k = 0, size = algebra.offset(algebra.order() + 1); k < size; ++k) {
    seed = seed * 6364136223846793005U + 1442695040888963407U;
    const double value =
        first <= k && k < end ? static_cast<double>(seed >> 11U) * 0x1p-52 - 1 : not_a_number;
    words[k + low] = value * value * 0x1p-55;
    words[k] = value;
  }
  return series;
}

Degrees random_degrees(std::mt19937& generator, int order) {
  const int low = static_cast<int>(generator() % (order * 2 / 3 + 1));
  return {low, low + static_cast<int>(generator() % (order + 1))};
}

template <class T>
BasicSeries<T> sum_of_products(const BasicMap<T>& f, Degrees wanted) {
  BasicSeries<T> sum = f[4];
  sum.add_products(std::array{Product<T>{f[0], f[1], true}, Product<T>{f[2], f[2]}, Product<T>{f[2], f[3]}},
                   wanted);
  return sum;
}

template <class T>
void check_sum(BasicMap<T> f, const Algebra& reference, Degrees wanted) {
  const Algebra& algebra = f.front().algebra();
  BasicMap<T> same;
  for (const BasicSeries<T>& series : f) same.push_back(convert<T>(series, reference));
  const BasicSeries<T> narrow = sum_of_products(f, wanted);
  CHECK(roundings_between<T>(narrow, convert<T>(sum_of_products(same, wanted), algebra)) < 500);
  for (BasicSeries<T>& series : f) series.cover({});
  CHECK(roundings_between<T>(narrow, sum_of_products(f, wanted)) <= (algebra.double_double() ? 8 : 0));
}

TEST_CASE("every kernel agrees with the reference on dense operands") {
  with_each_kernel([](const Algebra& algebra, const Algebra& reference) {
    const Series known = fenced_series(reference, 1) * fenced_series(reference, 2);
    CHECK(roundings_between<DoubleDouble>(fenced_series(algebra, 1) * fenced_series(algebra, 2),
                                          convert<DoubleDouble>(known, algebra)) < 500);
  });
}

TEST_CASE("sums of products and squares keep to random degrees, and zeros outside them change no bit") {
  std::mt19937 generator(1);
  with_each_kernel([&](const Algebra& algebra, const Algebra& reference) {
    for (unsigned round = 0; round < (algebra.lanes() == 1 ? 3 : 1); ++round) {
      Map f;
      for (unsigned i = 0; i < 5; ++i)
        f.push_back(fenced_series(algebra, 5 * round + i, random_degrees(generator, algebra.order())));
      const Degrees wanted = random_degrees(generator, algebra.order());
      if (algebra.multiplier(true).routines.complex != nullptr) {
        ComplexMap z;
        for (unsigned i = 0; i < 5; ++i)
          z.push_back(make_complex(f[i], fenced_series(algebra, i, f[i].degrees())));
        check_sum(std::move(z), reference, wanted);
      }
      check_sum(std::move(f), reference, wanted);
    }
  });
}

TEST_CASE("operands that lack some variables give the same bits beside lanes that have them") {
  const auto shape = std::make_shared<Shape>(6, 4);
  for (const Format& format : all_formats()) {
    const Algebra algebra(shape, format);
    const Algebra reference(shape, format, {}, ProductKernel{});
    const auto sparse = [&](const Algebra& home, unsigned seed, int lanes) {
      Series series = fenced_series(home, seed);
      for (std::size_t i = 0; i < shape->size(); ++i) {
        const bool absent =
            shape->powers(i)[0] + shape->powers(i)[1] + shape->powers(i)[2] + shape->powers(i)[3 + seed] > 0;
        for (int lane = 0; lane < lanes && absent; ++lane) series.set(i, lane, 0.0);
      }
      return series;
    };
    const Series all = sparse(algebra, 1, format.lanes) * sparse(algebra, 2, format.lanes);
    const Series known = sparse(reference, 1, format.lanes) * sparse(reference, 2, format.lanes);
    CHECK(roundings_between<DoubleDouble>(all, convert<DoubleDouble>(known, algebra)) < 20);
    const Series first = sparse(algebra, 1, 1) * sparse(algebra, 2, 1);
    CHECK(largest_coefficient<DoubleDouble>(first - all)[0] == 0);
  }
}

TEST_CASE("unrolled products agree with the reference kernel") {
  for (const UnrolledShape& each : unrolled_shapes) {
    const auto shape = std::make_shared<Shape>(each.variables, each.order);
    for (const SimdTarget target : available_simd_targets()) {
      const Algebra algebra(shape, {1, false, target});
      const Algebra reference(shape, {1, false, target}, {}, ProductKernel{});
      INFO(describe(algebra));
      REQUIRE((algebra.multiplier(true).unrolled == nullptr) == (target == SimdTarget::portable));
      const auto real = [](const Algebra& home) { return fenced_series(home, 1) * fenced_series(home, 2); };
      const auto complex = [](const Algebra& home) {
        return make_complex(fenced_series(home, 1), fenced_series(home, 2)) *
               make_complex(fenced_series(home, 3), fenced_series(home, 4));
      };
      CHECK(roundings_between<DoubleDouble>(real(algebra), convert<DoubleDouble>(real(reference), algebra)) <
            20);
      CHECK(roundings_between<Complex>(complex(algebra), convert<Complex>(complex(reference), algebra)) < 20);
    }
  }
}

TEST_CASE("outer products too large for the cache agree with strips") {
  const auto shape = std::make_shared<Shape>(5, 16);
  for (const bool double_double : {false, true}) {
    const Format format{1, double_double, available_simd_targets().back()};
    const Algebra algebra(shape, format, {}, ProductKernel{ProductMethod::outer, 3});
    Map f;
    for (const Degrees degrees : {Degrees{7, 8}, {8, 9}, {8, 8}, {2, 14}, {16, 16}})
      f.push_back(fenced_series(algebra, f.size(), degrees));
    check_sum(std::move(f), Algebra(shape, format, {}, ProductKernel{ProductMethod::strips, 2}),
              only_degree(16));
  }
}

TEST_CASE("an operand of few degrees takes another kernel to the same product") {
  const auto shape = std::make_shared<Shape>(6, 9);
  const Format format{1, false, available_simd_targets().back()};
  const Algebra algebra(shape, format);
  const Algebra reference(shape, format, {}, ProductKernel{});
  REQUIRE(algebra.narrow_degrees() == 2);
  const Series known = fenced_series(reference, 1, {1, 2}) * fenced_series(reference, 2, {3, 9});
  CHECK(roundings_between<DoubleDouble>(fenced_series(algebra, 1, {1, 2}) * fenced_series(algebra, 2, {3, 9}),
                                        convert<DoubleDouble>(known, algebra)) < 50);
}

TEST_CASE("the shares of a product make up the same bits in any number") {
  with_each_kernel([](const Algebra& algebra, const Algebra& /*reference*/) {
    const Series a = fenced_series(algebra, 1);
    const Series b = fenced_series(algebra, 2);
    const Series whole = a * b;
    const std::array terms{SignedProduct{{a.data(), a.degrees()}, {b.data(), b.degrees()}, false}};
    const ProductRoutines routines = algebra.multiplier(false).routines;
    const ProductTables tables = algebra.multiplier(false).tables;
    for (const int parts : {2, 7}) {
      Series shared = fenced_series(algebra, 3, no_degrees);
      shared.claim(whole.degrees());
      for (int part = parts; part-- > 0;) {
        routines.real({tables, terms, shared.storage(), nullptr, algebra.low_offset(), whole.degrees(),
                       no_degrees, part, parts});
      }
      CHECK(roundings_between<DoubleDouble>(shared, whole) == 0);
    }
  });
}

TEST_CASE("every shape has a kernel that suits it, and large ones have small tables") {
  int unsuited = 0;
  for (int variables = 0; variables <= max_variables; ++variables) {
    for (int order = 0; order <= 40 && monomial_count(variables, order) < 1e8; ++order) {
      for (const Format& format : all_formats()) {
        const ProductKernel kernel =
            choose_kernel(variables, order, format, {order % 2 == 0, variables % 3 == 1});
        if (product_routines(kernel.method, format).real == nullptr || kernel.tail_variables > variables ||
            (kernel.method == ProductMethod::quadratic && order > 2) ||
            (kernel.method == ProductMethod::line && variables != 1)) {
          ++unsuited;
        }
      }
    }
  }
  CHECK(unsuited == 0);
  CHECK(Shape::bytes(6, 30) < 50 * sizeof(double) * monomial_count(6, 30));
}

// The portable code, but the last coefficient is off by 1e-10 or, in double-double, has lost its low word.
template <ProductMethod Method, bool Wide>
void spoilt_product(const ProductJob& job) {
  product_routines(Method, {1, Wide}).real(job);
  double* last = job.out + job.tables.monomials->size() - 1;
  last[job.low] = Wide ? 0 : *last + 1e-10;
}

template <ProductMethod Method, bool Wide>
void check_fall_back() {
  const auto source = [](ProductMethod method, Format format) {
    const bool spoilt = format.target == SimdTarget::avx512 && method == Method && format.lanes == 1 &&
                        format.double_double == Wide;
    format.target = SimdTarget::portable;
    return spoilt ? ProductRoutines{&spoilt_product<Method, Wide>} : product_routines(method, format);
  };
  std::ostringstream warnings;
  const std::vector all{SimdTarget::portable, SimdTarget::avx2, SimdTarget::avx512};
  CHECK(checked_targets(all, source, warnings) == std::vector{SimdTarget::portable, SimdTarget::avx2});
  CHECK(warnings.str().find("avx512 code gets products wrong on this processor, so avx2 is used") !=
        std::string::npos);
  CHECK_THROWS_AS(checked_targets({SimdTarget::avx512}, source, warnings), std::runtime_error);
}

TEST_CASE("a target with one wrong kernel is dropped with a warning") {
  check_fall_back<ProductMethod::quadratic, false>();
  check_fall_back<ProductMethod::pairs, true>();
  check_fall_back<ProductMethod::strips, false>();
  check_fall_back<ProductMethod::outer, true>();
}

#if defined(__x86_64__)
TEST_CASE("the check drops no target that this processor has") {
  const SimdTarget strongest = available_simd_targets().back();
  CHECK((strongest >= SimdTarget::avx2) == static_cast<bool>(__builtin_cpu_supports("avx2")));
  CHECK((strongest == SimdTarget::avx512) == static_cast<bool>(__builtin_cpu_supports("avx512vl")));
}
#endif

}  // namespace
}  // namespace tunescan::da
