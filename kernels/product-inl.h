// The product: each output strip is a sum of convolutions of strips, which the table lists.
#if defined(TUNESCAN_PRODUCT_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TUNESCAN_PRODUCT_INL_H
#undef TUNESCAN_PRODUCT_INL_H
#else
#define TUNESCAN_PRODUCT_INL_H
#endif

#include <algorithm>
#include <array>
#include <utility>

#include "kernels/kernels.hpp"
#include "kernels/strips-inl.h"

HWY_BEFORE_NAMESPACE();
namespace tunescan::da::HWY_NAMESPACE {

// The output strips of one length, for the cases from `lane` on.
struct StripRun {
  std::size_t first_prefix;
  std::size_t end_prefix;
  int length;
  int prefix_degree;
  int lane;
};

// The convolutions into one output strip in which `a` gives the shorter strip.
struct Side {
  const double* a;
  const double* b;
  Degrees a_degrees;  // those whose partner in b exists
  int last_short;     // strips of equal length belong to one side only
};

HWY_INLINE Side side_of(const SignedProduct& term, bool swapped, const ProductJob& job, const StripRun& run) {
  const Operand& a = swapped ? term.b : term.a;
  const Operand& b = swapped ? term.a : term.b;
  const Degrees degrees = a.degrees & Degrees{job.degree - b.degrees.high, job.degree - b.degrees.low};
  const int last_short = std::min((run.length + (swapped ? 0 : 1)) / 2, degrees.high + 1);
  return {a.data + run.lane, b.data + run.lane, degrees, degrees.empty() ? 0 : last_short};
}

HWY_INLINE int first_short(const Side& side, const StripRun& run) {
  return std::max(1, side.a_degrees.low - run.prefix_degree + 1);
}

// The range in the table's splits that give `a` a strip of `length`.
HWY_INLINE std::pair<std::uint32_t, std::uint32_t> splits_for(const Side& side, int length,
                                                              const StripRun& run,
                                                              const std::uint32_t* by_degree) {
  return {by_degree[std::max(0, side.a_degrees.low - length + 1)],
          by_degree[std::min(run.prefix_degree, side.a_degrees.high - length + 1) + 1]};
}

// Strips short enough to stay in registers while all their convolutions are added.
template <class Layout, int Length>
struct HeldStrips {
  using Strip = typename Layout::template Strip<Length>;
  // A short strip has too few sums to hide the latency of an FMA, so odd splits go to a second one.
  static constexpr bool doubled = Length <= Layout::longest_doubled;

  template <int Short>
  static HWY_INLINE void add_splits(Strip& even, Strip& odd, const Side& side, const ProductJob& job,
                                    std::uint32_t split, std::uint32_t end) {
    const ProductTable::Split* splits = job.table->splits.data();
    const std::uint32_t* a_strips = job.table->strips(Short);
    const std::uint32_t* b_strips = job.table->strips(Length - Short + 1);
    const auto add = [&](Strip & strip, std::uint32_t index) HWY_ATTR __attribute__((always_inline)) {
      strip.template convolve<Short>(side.a + std::size_t{a_strips[splits[index].left]} * Layout::stride,
                                     side.b + std::size_t{b_strips[splits[index].right]} * Layout::stride,
                                     job.low);
    };
    if constexpr (doubled) {
      if (split % 2 != 0) add(odd, split++);
      while (split < end) {
        add(even, split++);
        if (split == end) break;
        add(odd, split++);
      }
    } else {
      do {
        add(even, split);
      } while (++split < end);
    }
  }

  template <int... Index>
  static HWY_INLINE void add_side(Strip& even, Strip& odd, const Side& side, const ProductJob& job,
                                  const StripRun& run, const std::uint32_t* by_degree,
                                  std::integer_sequence<int, Index...> /*short lengths, less one*/) {
    for (int length = first_short(side, run); length <= side.last_short; ++length) {
      const auto [split, end] = splits_for(side, length, run, by_degree);
      static_cast<void>(
          ((length == Index + 1 && (add_splits<Index + 1>(even, odd, side, job, split, end), true)) || ...));
    }
  }

  static void compute(const ProductJob& job, const StripRun& run) {
    for (std::size_t prefix = run.first_prefix; prefix < run.end_prefix; ++prefix) {
      double* out = job.out + std::size_t{job.table->strips(Length)[prefix]} * Layout::stride + run.lane;
      Strip even;
      Strip odd;
      even.clear();
      odd.clear();
      if (job.accumulate) even.load(out, job.low);
      bool negated = false;
      for (const SignedProduct& term : job.terms) {
        if (std::exchange(negated, term.negative) != term.negative) {
          even.negate();
          if constexpr (doubled) odd.negate();
        }
#pragma GCC unroll 1
        for (int swapped = 0; swapped < (Length == 1 ? 1 : 2); ++swapped) {
          add_side(even, odd, side_of(term, swapped != 0, job, run), job, run,
                   job.table->splits_by_degree(prefix), std::make_integer_sequence<int, (Length + 1) / 2>());
        }
      }
      if constexpr (doubled) even.add(odd);
      if (negated) even.negate();
      even.store(out, job.low);
    }
  }
};

// Longer strips stay in the cache, and each convolution is cut into tiles that fit the registers.
template <class Layout>
struct TiledStrips {
  static constexpr int tile = Layout::tile;
  using Tile = void (*)(const double* a, const double* b, double* out, std::ptrdiff_t low, bool negative);

  template <int ALength, int BLength>
  static void add_tile(const double* a, const double* b, double* out, std::ptrdiff_t low, bool negative) {
    if constexpr (ALength > BLength) {
      add_tile<BLength, ALength>(b, a, out, low, negative);
    } else {
      typename Layout::template Strip<ALength + BLength - 1> strip;
      strip.load(out, low);
      if (negative) strip.negate();
      strip.template convolve<ALength>(a, b, low);
      if (negative) strip.negate();
      strip.store(out, low);
    }
  }

  template <int... Index>
  static constexpr std::array<Tile, sizeof...(Index)> tiles(std::integer_sequence<int, Index...> /*all*/) {
    return {&add_tile<Index / (2 * tile) + 1, Index % (2 * tile) + 1>...};
  }

  static HWY_INLINE void convolve(const double* a, int a_length, const double* b, int b_length, double* out,
                                  std::ptrdiff_t low, bool negative) {
    static constexpr auto by_size = tiles(std::make_integer_sequence<int, 2 * tile * tile>());
    for (int i = 0; i < a_length; i += tile) {
      for (int j = 0; j < b_length; j += 2 * tile) {
        by_size[(std::min(tile, a_length - i) - 1) * 2 * tile + std::min(2 * tile, b_length - j) - 1](
            a + i * Layout::stride, b + j * Layout::stride, out + (i + j) * Layout::stride, low, negative);
      }
    }
  }

  static void add_side(const Side& side, bool negative, const ProductJob& job, const StripRun& run,
                       std::size_t prefix, double* out) {
    const ProductTable& table = *job.table;
    for (int length = first_short(side, run); length <= side.last_short; ++length) {
      const int rest = run.length - length + 1;
      for (auto [split, end] = splits_for(side, length, run, table.splits_by_degree(prefix)); split < end;
           ++split) {
        convolve(side.a + std::size_t{table.strips(length)[table.splits[split].left]} * Layout::stride,
                 length, side.b + std::size_t{table.strips(rest)[table.splits[split].right]} * Layout::stride,
                 rest, out, job.low, negative);
      }
    }
  }

  static void compute(const ProductJob& job, const StripRun& run) {
    typename Layout::template Strip<1> zero;
    zero.clear();
    for (std::size_t prefix = run.first_prefix; prefix < run.end_prefix; ++prefix) {
      double* out = job.out + std::size_t{job.table->strips(run.length)[prefix]} * Layout::stride + run.lane;
      for (int k = 0; k < run.length && !job.accumulate; ++k) zero.store(out + k * Layout::stride, job.low);
      for (const SignedProduct& term : job.terms) {
        for (const bool swapped : {false, true}) {
          add_side(side_of(term, swapped, job, run), term.negative, job, run, prefix, out);
        }
      }
    }
  }
};

template <class Layout, int... Index>
constexpr auto routines_by_length(std::integer_sequence<int, Index...> /*lengths, less one*/) {
  return std::array{&HeldStrips<Layout, Index + 1>::compute..., &TiledStrips<Layout>::compute};
}

template <class Layout>
void product(const ProductJob& job) {
  static constexpr auto routines =
      routines_by_length<Layout>(std::make_integer_sequence<int, Layout::longest>());
  const Monomials& prefixes = job.table->prefixes;
  const int shortest = prefixes.variables() == 0 ? job.degree + 1 : 1;
  for (int length = shortest; length <= std::min(job.degree + 1, job.table->longest_strip); ++length) {
    const int prefix_degree = job.degree + 1 - length;
    StripRun run{prefixes.start(prefix_degree), prefixes.start(prefix_degree + 1), length, prefix_degree, 0};
    if (job.parts > 1) {
      const std::size_t count = run.end_prefix - run.first_prefix;
      const int part = (job.part + length) % job.parts;  // so that the odd strips do not all fall to one part
      run.end_prefix = run.first_prefix + count * (part + 1) / job.parts;
      run.first_prefix += count * part / job.parts;
    }
    for (; run.lane < Layout::stride; run.lane += Layout::cases_per_pass) {
      routines[std::min(length - 1, Layout::longest)](job, run);
    }
  }
}

}  // namespace tunescan::da::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
