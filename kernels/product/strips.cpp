// The product for high orders: each strip of the result is a sum of convolutions of strips.
#include <algorithm>
#include <array>
#include <tuple>
#include <utility>

#include "kernels/highway_targets.hpp"
#include "kernels/product/block_table.hpp"
#include "kernels/product/job.hpp"
#include "kernels/product/tuning.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/product/strips.cpp"
#include <hwy/foreach_target.h>

#include "kernels/product/layouts-inl.h"

HWY_BEFORE_NAMESPACE();
namespace tunescan::da::HWY_NAMESPACE {
namespace {

// The splits whose left parts have some degrees, with each length that a strip of `a` can then have.
struct Pass {
  const double* a;
  const double* b;
  int first_degree;
  int end_degree;
  int shortest;
  int longest;
  double rescale;  // the sums are kept divided by the weight of the pass under way
  bool rescales;
};

// Some passes for the strips of one length, of some heads of one degree.
struct StripRun {
  const ProductJob& job;
  std::size_t first_head;
  std::size_t end_head;
  int length;
  bool accumulate;
  const Pass* passes;
  const Pass* end_pass;
  double last_weight;
};

// Strips short enough to stay in registers while all their convolutions are added.
template <class Layout, int Length>
class HeldStrips {
 public:
  static void compute(const StripRun& run) {
    const ProductJob& job = run.job;
    const BlockTable& table = *job.tables.blocks;
    for (std::size_t head = run.first_head; head < run.end_head; ++head) {
      double* out = at_place<Layout::stride>(job.out, table.blocks(head)[Length - 1]);
      const std::uint32_t* bounds = table.split_bounds(head);
#pragma GCC unroll 1
      for (int lane = 0; lane < Layout::stride; lane += Strip::cases) {
        Strip even;
        Strip odd;
        even.clear();
        odd.clear();
        if (run.accumulate) even.load(out + lane, job.low);
        for (const Pass* pass = run.passes; pass < run.end_pass; ++pass) {
          if (HWY_UNLIKELY(pass->rescales)) {
            even.rescale(pass->rescale);
            if constexpr (doubled) odd.rescale(pass->rescale);
          }
          add_splits(even, odd, {settled(pass->a + lane), settled(pass->b + lane), table.blocks(), job.low},
                     table.splits(), bounds[pass->first_degree], bounds[pass->end_degree],
                     (1U << pass->longest) - (1U << (pass->shortest - 1)),
                     std::make_integer_sequence<int, lengths>());
        }
        if constexpr (doubled) even.add(odd);
        if (HWY_UNLIKELY(run.last_weight != 1)) even.rescale(run.last_weight);
        even.store(out + lane, job.low);
      }
    }
  }

 private:
  using Strip = typename Layout::template Strip<Length>;
  using Split = BlockTable::Split;
  static constexpr bool doubled = Length <= Layout::lengths.doubled;
  static constexpr int lengths = Length > Layout::lengths.one_pass ? (Length + 1) / 2 : Length;

  struct Sources {
    const double* a;
    const double* b;
    const Place* starts;
    std::ptrdiff_t low;
  };

  template <int ALength>
  static HWY_INLINE void convolve(Strip& strip, const Sources& from, Split split) {
    constexpr int b_length = Length + 1 - ALength;
    const double* a = Layout::strip_at(from.a, (from.starts + split.left)[ALength - 1]);
    const double* b = Layout::strip_at(from.b, (from.starts + split.right)[b_length - 1]);
    if constexpr (ALength <= b_length) {
      strip.template convolve<ALength>(a, b, from.low);
    } else {
      strip.template convolve<b_length>(b, a, from.low);
    }
  }

  // `wanted` has a bit for each length.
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

// Strips of a batch of which each half stays in registers. Seen from its own end of the strip, a half gets a
// triangle of products cut off at the length of the shorter operand, so one piece of code serves all lengths.
template <class Layout, int Half, int Direction>
class HalfStrips {
 public:
  static void compute(const StripRun& run) {
    const ProductJob& job = run.job;
    const BlockTable& table = *job.tables.blocks;
    for (std::size_t head = run.first_head; head < run.end_head; ++head) {
      double* out = at_place<stride>(job.out, table.blocks(head)[run.length - 1]) + end_of(run.length);
      const std::uint32_t* bounds = table.split_bounds(head);
#pragma GCC unroll 1
      for (int lane = 0; lane < stride; lane += N::width) {
        Strip half;
        half.clear();
        if (run.accumulate) half.load(out + lane, job.low);
        for (const Pass* pass = run.passes; pass < run.end_pass; ++pass) {
          if (HWY_UNLIKELY(pass->rescales)) half.rescale(pass->rescale);
          for (std::size_t next = bounds[pass->first_degree]; next < bounds[pass->end_degree]; ++next) {
            const BlockTable::Split split = table.splits()[next];
            const Place* a_strips = table.blocks() + split.left;
            const Place* b_strip = table.blocks() + split.right + run.length - pass->shortest;
            const double* a = pass->a + lane + end_of(pass->shortest);
            const double* b = pass->b + lane + end_of(run.length + 1 - pass->shortest);
            for (int rows = pass->shortest; rows <= pass->longest; ++rows, --b_strip) {
              add_triangle(half, settled(at_place<stride>(a, a_strips[rows - 1])),
                           settled(at_place<stride>(b, *b_strip)), rows, job.low);
              a += end_of(2);
              b -= end_of(2);
            }
          }
        }
        if (HWY_UNLIKELY(run.last_weight != 1)) half.rescale(run.last_weight);
        half.store(out + lane, job.low);
      }
    }
  }

 private:
  using N = typename Layout::Vector;
  static constexpr int stride = Layout::stride;
  static constexpr int step = Direction * stride;
  using Strip = CaseStrip<N, step, Half, 1>;
  static constexpr int held_count =
      std::clamp(tuning(this_target).registers / N::registers - 1 - Half, 1, Half);

  static constexpr int end_of(int length) { return Direction > 0 ? 0 : (length - 1) * stride; }

  static HWY_INLINE void add_triangle(Strip& half, const double* a, const double* b, int rows,
                                      std::ptrdiff_t low) {
    N held[held_count];
#pragma GCC unroll 32
    for (int j = 0; j < held_count; ++j) held[j] = N::load(b + j * step, low);
#pragma GCC unroll 32
    for (int i = 0; i < Half; ++i) {
      const N factor = N::load(a + i * step, low);
      asm volatile("" : "+r"(b));  // or the loads of all rows would be merged, and spilled
#pragma GCC unroll 32
      for (int j = Half - 1 - i; j >= 0; --j)
        half.sums[i + j].add_product(factor, j < held_count ? held[j] : N::load(b + j * step, low));
      if (rows == i + 1) return;
    }
  }
};

template <class Layout, int Length>
void compute_halved_strips(const StripRun& run) {
  HalfStrips<Layout, (Length + 1) / 2, 1>::compute(run);
  HalfStrips<Layout, Length / 2, -1>::compute(run);
}

// Longer strips stay in the cache.
template <class Layout>
void compute_long_strips(const StripRun& run) {
  const ProductJob& job = run.job;
  const BlockTable& table = *job.tables.blocks;
  for (std::size_t head = run.first_head; head < run.end_head; ++head) {
    double* out = at_place<Layout::stride>(job.out, table.blocks(head)[run.length - 1]);
    if (!run.accumulate) {
      std::fill_n(out, run.length * Layout::stride, 0.0);
      if (job.low != 0) std::fill_n(out + job.low, run.length * Layout::stride, 0.0);
    }
    const std::uint32_t* bounds = table.split_bounds(head);
    double weight = 1;
    for (const Pass* pass = run.passes; pass < run.end_pass; ++pass) {
      if (pass->rescales) weight /= pass->rescale;
      for (std::size_t next = bounds[pass->first_degree]; next < bounds[pass->end_degree]; ++next) {
        const BlockTable::Split split = table.splits()[next];
        for (int length = pass->shortest; length <= pass->longest; ++length) {
          const int rest = run.length + 1 - length;
          Layout::convolve({at_place<Layout::stride>(pass->a, table.blocks()[split.left + length - 1]),
                            at_place<Layout::stride>(pass->b, table.blocks()[split.right + rest - 1]), out,
                            length, rest, job.low, weight});
        }
      }
    }
  }
}

template <class Layout>
class StripProduct {
 public:
  static void compute(const ProductJob& job) {
    const BlockTable& table = *job.tables.blocks;
    const int highest_head = table.heads().variables() == 0 ? 0 : job.degrees.high;
    for (int g = 0; g <= highest_head; ++g) {
      const int shortest = std::max(1, job.degrees.low - g + 1);
      const int longest_here = job.degrees.high - g + 1;
      int length = shortest;
      for (; length <= longest_here && left_degrees_together(table, g, length) > g; ++length)
        StripProduct(job, g, length, true).add_all_terms();
      // The rest takes a few left degrees at a time. All lengths read the same strips, so they keep in step.
      for (std::size_t term = 0; term < job.terms.size() && length <= longest_here; ++term) {
        for (int left = 0; left <= g; ++left) {
          for (int each = length; each <= longest_here; ++each) {
            const int step = left_degrees_together(table, g, each);
            if (left % step != 0) continue;
            StripProduct(job, g, each, term == 0 && left == 0)
                .add_part(job.terms[term], {left, std::min(g, left + step - 1)});
          }
        }
      }
    }
  }

 private:
  static constexpr StripLengths lengths = Layout::lengths;
  static constexpr int longest = std::max(lengths.held, lengths.halved);

  // A batch takes several vectors a coefficient, and so several passes over the same cache lines.
  static HWY_INLINE int left_degrees_together(const BlockTable& table, int g, int length) {
    if (Layout::stride == 1 || g == 0) return g + 1;
    const unsigned bytes = std::min(table.heads().count(g / 2), heads_alike) * length * (length + 1) *
                           Layout::stride * sizeof(double) * Layout::Vector::registers;
    return std::max<int>(1, cached_bytes * (length > lengths.one_pass ? 2 : 1) / bytes);
  }

  HWY_INLINE StripProduct(const ProductJob& job, int g, int length, bool first) : run_{job}, g_(g) {
    std::tie(run_.first_head, run_.end_head) =
        job.tables.blocks->share_of_heads(g, length - 1, job.part, job.parts);
    run_.length = length;
    run_.accumulate = !first || job.accumulated.contains(g + length - 1);
    run_.passes = passes_;
    run_.last_weight = 1;
  }

  HWY_INLINE void add_all_terms() {
    if (run_.first_head == run_.end_head) return;
    for (const SignedProduct& term : run_.job.terms) add_term(term, {0, g_}, false);
    flush();
  }

  HWY_INLINE void add_part(const SignedProduct& term, Degrees lefts) {
    if (run_.first_head == run_.end_head) return;
    add_term(term, lefts, true);
    flush();
  }

  // Past some length the code covers only strips of `a` that are the shorter, and runs again with the
  // operands exchanged.
  HWY_INLINE void add_term(const SignedProduct& term, Degrees lefts, bool apart) {
    const int length = run_.length;
    const double sign = term.negative ? -1 : 1;
    if (term.square) {
      add_passes(term.a, term.b, lefts, {1, length / 2}, 2 * sign);
      if (length % 2 != 0) add_passes(term.a, term.b, lefts, only_degree((length + 1) / 2), sign);
    } else if (length <= lengths.one_pass) {
      add_passes(term.a, term.b, lefts, {1, length}, sign);
    } else {
      add_passes(term.a, term.b, lefts, {1, (length + 1) / 2}, sign);
      if (apart) flush();
      add_passes(term.b, term.a, lefts, {1, length / 2}, sign);
    }
  }

  // What the operands' degrees allow of those left degrees, and of those lengths of a strip of `a`.
  HWY_INLINE void add_passes(const Operand& a, const Operand& b, Degrees lefts, Degrees a_lengths,
                             double weight) {
    const int degree = g_ + run_.length - 1;
    const auto [low, high] = a.degrees & Degrees{degree - b.degrees.high, degree - b.degrees.low};
    if (low > high || a_lengths.empty()) return;
    if (low < lefts.low + a_lengths.low && high >= lefts.high + a_lengths.high - 1)  // dense
      return add_pass(a, b, lefts, a_lengths, weight);
    const int last = std::min(lefts.high, high - a_lengths.low + 1);
    for (int left = std::max(lefts.low, low - a_lengths.high + 1), next = 0; left <= last; left = next) {
      next = 1 + (low - left < a_lengths.low ? std::clamp(high - a_lengths.high + 1, left, last) : left);
      add_pass(a, b, {left, next - 1}, a_lengths & Degrees{low - left + 1, high - left + 1}, weight);
    }
  }

  HWY_INLINE void add_pass(const Operand& a, const Operand& b, Degrees lefts, Degrees a_lengths,
                           double weight) {
    if (HWY_UNLIKELY(end_ == std::end(passes_))) flush();
    Pass& pass = *end_++;
    pass = {a.data, b.data, lefts.low, lefts.high + 1, a_lengths.low, a_lengths.high, 1, false};
    if (HWY_LIKELY(weight == run_.last_weight)) return;
    pass.rescale = std::exchange(run_.last_weight, weight) / weight;
    pass.rescales = true;
  }

  HWY_INLINE void flush() {
    static constexpr auto routines = by_length(std::make_integer_sequence<int, longest + 1>());
    if (end_ == passes_ && run_.accumulate) return;
    run_.end_pass = std::exchange(end_, passes_);
    routines[std::min(run_.length - 1, longest)](run_);
    run_.accumulate = true;
    run_.last_weight = 1;
  }

  template <int Length>
  static constexpr auto routine() {
    if constexpr (Length <= lengths.held) {
      return &HeldStrips<Layout, Length>::compute;
    } else if constexpr (Length <= lengths.halved) {
      return &compute_halved_strips<Layout, Length>;
    } else {
      return &compute_long_strips<Layout>;
    }
  }
  template <int... Index>
  static constexpr auto by_length(std::integer_sequence<int, Index...> /*lengths, less one*/) {
    return std::array{routine<Index + 1>()...};
  }

  // Enough for a strip that is kept twice, whose bits would depend on where the list ran full.
  Pass passes_[most_product_terms * 2 * (2 * lengths.doubled + 2)];
  Pass* end_ = passes_;
  StripRun run_;
  int g_;
};

template <template <int> class Number>
ProductRoutine real_routine(int lanes) {
  // Only AVX2 and AVX-512 have the masked loads that spreading a strip over a vector needs.
  using Single = std::conditional_t<HWY_TARGET <= HWY_AVX2, WithinSeries<Number>, AcrossCases<Number, 1>>;
  return lanes == 1 ? &StripProduct<Single>::compute
                    : &StripProduct<AcrossCases<Number, batch_lanes>>::compute;
}

ProductRoutines routines(const Format& format) {
  return {format.double_double ? real_routine<Wide>(format.lanes) : real_routine<Plain>(format.lanes)};
}

}  // namespace
}  // namespace tunescan::da::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tunescan::da {

ProductRoutines strip_routines(const Format& format) {
  return TUNESCAN_FOR_TARGET(format.target, routines)(format);
}

}  // namespace tunescan::da
#endif
