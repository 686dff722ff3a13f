// The product: each output strip is a sum of convolutions of strips, which the table lists.
//
// The order of the additions depends on the monomials alone, and not on the operands' degrees. Neighbouring
// lanes can widen those, and must not change a bit.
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
#include "kernels/layouts-inl.h"

HWY_BEFORE_NAMESPACE();
namespace tunescan::da::HWY_NAMESPACE {

struct OutputStrip {
  std::size_t prefix;
  int prefix_degree;
  int length;

  int degree() const { return prefix_degree + length - 1; }
};

// Splits of one prefix in which `a` gives a strip of each length from `shortest` to `longest`.
struct SplitRange {
  const ProductTable::Split* first;
  const ProductTable::Split* end;
  int shortest;
  int longest;
};

// Visits the splits that the operands' degrees allow, with strips of `a` no longer than `longest`.
template <class Visit>
HWY_INLINE void for_each_range(const ProductTable& table, OutputStrip strip, const Operand& a,
                               const Operand& b, int longest, const Visit& visit) {
  const int degree = strip.degree();
  const auto [low, high] = a.degrees & Degrees{degree - b.degrees.high, degree - b.degrees.low};
  if (low > high) return;
  const std::uint32_t* by_degree = table.splits_by_degree(strip.prefix);
  const int last = std::min(strip.prefix_degree, high);
  for (int left = std::max(0, low - longest + 1); left <= last;) {
    // In a dense product every length is there for every split, and this loop runs once.
    const int next = 1 + (left >= low ? std::clamp(high - longest + 1, left, last) : left);
    visit(SplitRange{table.splits.data() + by_degree[left], table.splits.data() + by_degree[next],
                     std::max(1, low - left + 1), std::min(longest, high - left + 1)});
    left = next;
  }
}

// Strips short enough to stay in registers while all their convolutions are added.
template <class Layout, int Length>
struct HeldStrips {
  using Strip = typename Layout::template Strip<Length>;
  // A short strip has too few sums to hide the latency of an FMA, so it is kept twice.
  static constexpr bool doubled = Length <= Layout::longest_doubled;
  // Past this length, code for every pair of lengths would outgrow the instruction cache. Then it covers
  // those in which `a` is the shorter, and runs again with the operands exchanged.
  static constexpr bool exchanges = Length > Layout::longest_in_one_pass;
  static constexpr int lengths = exchanges ? (Length + 1) / 2 : Length;

  template <int ALength>
  static HWY_INLINE void convolve(Strip& strip, const double* a, const double* b, const std::uint32_t* starts,
                                  ProductTable::Split split, std::ptrdiff_t low) {
    constexpr int b_length = Length + 1 - ALength;
    a = strip_at<Layout>(a, (starts + split.left)[ALength - 1]);
    b = strip_at<Layout>(b, (starts + split.right)[b_length - 1]);
    if constexpr (ALength <= b_length) {
      strip.template convolve<ALength>(a, b, low);
    } else {
      strip.template convolve<b_length>(b, a, low);
    }
  }

  template <int... Index>
  static HWY_INLINE void add_range(Strip& even, Strip& odd, const double* a, const double* b,
                                   SplitRange range, const ProductJob& job,
                                   std::integer_sequence<int, Index...> /*lengths, less one*/) {
    const std::uint32_t* starts = job.table->strip_starts.data();
    const ProductTable::Split* split = range.first;
    if constexpr (Length == 1 && doubled) {
      if ((split - job.table->splits.data()) % 2 != 0) convolve<1>(odd, a, b, starts, *split++, job.low);
      for (; split + 1 < range.end; split += 2) {
        convolve<1>(even, a, b, starts, split[0], job.low);
        convolve<1>(odd, a, b, starts, split[1], job.low);
      }
      if (split < range.end) convolve<1>(even, a, b, starts, *split, job.low);
    } else {
      const unsigned wanted = (1U << range.longest) - (1U << (range.shortest - 1));
      do {
        ((HWY_LIKELY(wanted & 1U << Index)
              ? convolve<Index + 1>(doubled && Index % 2 != 0 ? odd : even, a, b, starts, *split, job.low)
              : void()),
         ...);
      } while (++split < range.end);
    }
  }

  static HWY_INLINE void compute_lanes(const ProductJob& job, OutputStrip strip, int lane) {
    double* out = strip_at<Layout>(job.out + lane, job.table->strip_start(strip.prefix, Length));
    Strip even;
    Strip odd;
    even.clear();
    odd.clear();
    if (job.accumulated.contains(strip.degree())) even.load(out, job.low);
    bool negated = false;
    for (const SignedProduct& term : job.terms) {
      if (std::exchange(negated, term.negative) != term.negative) {
        even.negate();
        if constexpr (doubled) odd.negate();
      }
#pragma GCC unroll 1
      for (int exchanged = 0; exchanged < (exchanges ? 2 : 1); ++exchanged) {
        const Operand& a = exchanged != 0 ? term.b : term.a;
        const Operand& b = exchanged != 0 ? term.a : term.b;
        for_each_range(
            *job.table, strip, a, b, exchanged != 0 ? Length / 2 : lengths,
            [&](SplitRange range) HWY_ATTR __attribute__((always_inline)) {
              add_range(even, odd, a.data + lane, b.data + lane, range, job,
                        std::make_integer_sequence<int, lengths>());
            });
      }
    }
    if constexpr (doubled) even.add(odd);
    if (negated) even.negate();
    even.store(out, job.low);
  }

  static void compute(const ProductJob& job, OutputStrip strip) {
    strip.length = Length;
#pragma GCC unroll 1
    for (int lane = 0; lane < Layout::stride; lane += Strip::cases) compute_lanes(job, strip, lane);
  }
};

// Longer strips stay in the cache.
template <class Layout>
void compute_long_strip(const ProductJob& job, OutputStrip strip) {
  const std::uint32_t* starts = job.table->strip_starts.data();
  double* out = strip_at<Layout>(job.out, job.table->strip_start(strip.prefix, strip.length));
  if (!job.accumulated.contains(strip.degree())) {
    std::fill_n(out, strip.length * Layout::stride, 0.0);
    if (job.low != 0) std::fill_n(out + job.low, strip.length * Layout::stride, 0.0);
  }
  for (const SignedProduct& term : job.terms) {
    for_each_range(*job.table, strip, term.a, term.b, strip.length, [&](SplitRange range) HWY_ATTR {
      for (const ProductTable::Split* split = range.first; split < range.end; ++split) {
        for (int length = range.shortest; length <= range.longest; ++length) {
          const int rest = strip.length + 1 - length;
          const double* a = strip_at<Layout>(term.a.data, starts[split->left + length - 1]);
          const double* b = strip_at<Layout>(term.b.data, starts[split->right + rest - 1]);
          Layout::convolve({length <= rest ? a : b, length <= rest ? b : a, out, std::min(length, rest),
                            std::max(length, rest), job.low, term.negative});
        }
      }
    });
  }
}

template <class Layout, int... Index>
constexpr auto routines_by_length(std::integer_sequence<int, Index...> /*lengths, less one*/) {
  return std::array{&HeldStrips<Layout, Index + 1>::compute..., &compute_long_strip<Layout>};
}

template <class Layout>
void product(const ProductJob& job) {
  static constexpr auto routines =
      routines_by_length<Layout>(std::make_integer_sequence<int, Layout::longest>());
  const Monomials& prefixes = job.table->prefixes;
  for (int prefix_degree = 0; prefix_degree <= job.degrees.high; ++prefix_degree) {
    const int shortest = std::max(1, job.degrees.low - prefix_degree + 1);
    const int longest = std::min(job.table->longest_strip, job.degrees.high - prefix_degree + 1);
    std::size_t first = prefixes.start(prefix_degree);
    std::size_t count = prefixes.start(prefix_degree + 1) - first;
    if (count == 0) return;
    // Parts take runs of prefixes, or where those are few, turns at the lengths.
    const bool by_length = count < 2 * job.parts;
    if (!by_length && job.parts > 1) {
      first += count * job.part / job.parts;
      count = count * (job.part + 1) / job.parts - count * job.part / job.parts;
    }
    // The strips of one prefix read the same coefficients, so they come together.
    for (std::size_t prefix = first; prefix < first + count; ++prefix) {
      for (int length = shortest; length <= longest; ++length) {
        if (job.parts > 1 && by_length && (prefix + length) % job.parts != job.part) continue;
        routines[std::min(length - 1, Layout::longest)](job, {prefix, prefix_degree, length});
      }
    }
  }
}

}  // namespace tunescan::da::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
