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

// The output strips of one length, for some prefixes of one degree.
struct StripRun {
  std::size_t first_prefix;
  std::size_t end_prefix;
  int prefix_degree;
  int length;

  int degree() const { return prefix_degree + length - 1; }
};

// The splits whose left parts have some degrees, with each length that a strip of `a` can then have.
struct SplitRange {
  const double* a;
  const double* b;
  int first_degree;
  int end_degree;
  int shortest;
  int longest;
  bool negative;
};

// Visits what the operands' degrees allow, with strips of `a` no longer than `longest`.
template <class Visit>
HWY_INLINE void for_each_range(const StripRun& run, const Operand& a, const Operand& b, bool negative,
                               int longest, const Visit& visit) {
  const auto [low, high] = a.degrees & Degrees{run.degree() - b.degrees.high, run.degree() - b.degrees.low};
  if (low > high) return;
  const int last = std::min(run.prefix_degree, high);
  for (int left = std::max(0, low - longest + 1); left <= last;) {
    // In a dense product every length is there for every split, and this loop runs once.
    const int next = 1 + (left >= low ? std::clamp(high - longest + 1, left, last) : left);
    visit(SplitRange{a.data, b.data, left, next, std::max(1, low - left + 1),
                     std::min(longest, high - left + 1), negative});
    left = next;
  }
}

// Strips short enough to stay in registers while all their convolutions are added.
template <class Layout, int Length>
class HeldStrips {
 public:
  static void compute(const ProductJob& job, const StripRun& run) {
    Pass passes[most_product_terms * 2 * (2 * lengths - 1)];
    Pass* end = passes;
    bool negated = false;
    const auto add_pass = [&](const SplitRange& range) HWY_ATTR {
      *end++ = {range.a,
                range.b,
                range.first_degree,
                range.end_degree,
                (1U << range.longest) - (1U << (range.shortest - 1)),
                std::exchange(negated, range.negative) != range.negative};
    };
    for (const SignedProduct& term : job.terms) {
      for_each_range(run, term.a, term.b, term.negative, lengths, add_pass);
      if constexpr (exchanges) for_each_range(run, term.b, term.a, term.negative, Length / 2, add_pass);
    }
    const ProductTable& table = *job.table;
    const bool accumulate = job.accumulated.contains(run.degree());
    for (std::size_t prefix = run.first_prefix; prefix < run.end_prefix; ++prefix) {
      double* out = strip_at<Layout>(job.out, table.strip_start(prefix, Length));
      const std::uint32_t* by_degree = table.splits_by_degree(prefix);
#pragma GCC unroll 1
      for (int lane = 0; lane < Layout::stride; lane += Strip::cases) {
        Strip even;
        Strip odd;
        even.clear();
        odd.clear();
        if (accumulate) even.load(out + lane, job.low);
        for (const Pass* pass = passes; pass < end; ++pass) {
          if (pass->flips_sign) {
            even.negate();
            if constexpr (doubled) odd.negate();
          }
          add_splits(even, odd, {pass->a + lane, pass->b + lane, table.strip_starts.data(), job.low},
                     table.splits.data(), by_degree[pass->first_degree], by_degree[pass->end_degree],
                     pass->wanted, std::make_integer_sequence<int, lengths>());
        }
        if constexpr (doubled) even.add(odd);
        if (negated) even.negate();
        even.store(out + lane, job.low);
      }
    }
  }

 private:
  using Strip = typename Layout::template Strip<Length>;
  using Split = ProductTable::Split;
  // A short strip has too few sums to hide the latency of an FMA, so it is kept twice.
  static constexpr bool doubled = Length <= Layout::longest_doubled;
  // Past this length, code for every pair of lengths would outgrow the instruction cache. Then it covers
  // those in which `a` is the shorter, and runs again with the operands exchanged.
  static constexpr bool exchanges = Length > Layout::longest_in_one_pass;
  static constexpr int lengths = exchanges ? (Length + 1) / 2 : Length;

  // A range of splits, worked out once for all prefixes of the run.
  struct Pass {
    const double* a;
    const double* b;
    int first_degree;
    int end_degree;
    unsigned wanted;  // a bit for each length
    bool flips_sign;
  };

  struct Sources {
    const double* a;
    const double* b;
    const std::uint32_t* starts;
    std::ptrdiff_t low;
  };

  template <int ALength>
  static HWY_INLINE void convolve(Strip& strip, const Sources& from, Split split) {
    constexpr int b_length = Length + 1 - ALength;
    const double* a = strip_at<Layout>(from.a, (from.starts + split.left)[ALength - 1]);
    const double* b = strip_at<Layout>(from.b, (from.starts + split.right)[b_length - 1]);
    if constexpr (ALength <= b_length) {
      strip.template convolve<ALength>(a, b, from.low);
    } else {
      strip.template convolve<b_length>(b, a, from.low);
    }
  }

  template <int... Index>
  static HWY_INLINE void add_splits(Strip& even, Strip& odd, const Sources& from, const Split* splits,
                                    std::size_t next, std::size_t end, unsigned wanted,
                                    std::integer_sequence<int, Index...> /*lengths, less one*/) {
    if constexpr (Length == 1 && doubled) {
      if (next % 2 != 0) convolve<1>(odd, from, splits[next++]);
      for (; next + 1 < end; next += 2) {
        convolve<1>(even, from, splits[next]);
        convolve<1>(odd, from, splits[next + 1]);
      }
      if (next < end) convolve<1>(even, from, splits[next]);
    } else {
      do {
        const Split split = splits[next];
        asm volatile("" : "+r"(wanted));  // or each bit would take a register of its own
        ((HWY_LIKELY(wanted & 1U << Index)
              ? convolve<Index + 1>(doubled && Index % 2 != 0 ? odd : even, from, split)
              : void()),
         ...);
      } while (++next < end);
    }
  }
};

// Longer strips stay in the cache.
template <class Layout>
void compute_long_strips(const ProductJob& job, const StripRun& run) {
  const ProductTable& table = *job.table;
  const std::uint32_t* starts = table.strip_starts.data();
  for (std::size_t prefix = run.first_prefix; prefix < run.end_prefix; ++prefix) {
    double* out = strip_at<Layout>(job.out, table.strip_start(prefix, run.length));
    if (!job.accumulated.contains(run.degree())) {
      std::fill_n(out, run.length * Layout::stride, 0.0);
      if (job.low != 0) std::fill_n(out + job.low, run.length * Layout::stride, 0.0);
    }
    const std::uint32_t* by_degree = table.splits_by_degree(prefix);
    const auto add_range = [&](const SplitRange& range) HWY_ATTR __attribute__((always_inline)) {
      for (std::size_t next = by_degree[range.first_degree]; next < by_degree[range.end_degree]; ++next) {
        const ProductTable::Split split = table.splits[next];
        for (int length = range.shortest; length <= range.longest; ++length) {
          const int rest = run.length + 1 - length;
          const double* a = strip_at<Layout>(range.a, starts[split.left + length - 1]);
          const double* b = strip_at<Layout>(range.b, starts[split.right + rest - 1]);
          Layout::convolve({length <= rest ? a : b, length <= rest ? b : a, out, std::min(length, rest),
                            std::max(length, rest), job.low, range.negative});
        }
      }
    };
    for (const SignedProduct& term : job.terms)
      for_each_range(run, term.a, term.b, term.negative, run.length, add_range);
  }
}

template <class Layout, int... Index>
constexpr auto routines_by_length(std::integer_sequence<int, Index...> /*lengths, less one*/) {
  return std::array{&HeldStrips<Layout, Index + 1>::compute..., &compute_long_strips<Layout>};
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
    // The strips of a prefix read the same coefficients, so all lengths are done for a few at a time.
    constexpr std::size_t together = 16;
    for (std::size_t prefix = first; prefix < first + count; prefix += together) {
      for (int length = shortest; length <= longest; ++length) {
        if (job.parts > 1 && by_length && (prefix_degree + length) % job.parts != job.part) continue;
        routines[std::min(length - 1, Layout::longest)](
            job, {prefix, std::min(prefix + together, first + count), prefix_degree, length});
      }
    }
  }
}

}  // namespace tunescan::da::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
