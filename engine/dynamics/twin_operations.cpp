// The least move of a double is several times its usual rounding, so on a long chain of operations each
// needless one inflates the estimate.
#include "engine/dynamics/twin_operations.hpp"

#include <algorithm>
#include <bit>

#include "engine/dynamics/rounding.hpp"

namespace tunescan::engine {
namespace {

using da::Series;

// Rounding would have filled more than the 24 bits of a float.
bool is_short(DoubleDouble value) {
  constexpr std::uint64_t last_bits = (std::uint64_t{1} << 29U) - 1;
  return value.hi != 0 && value.lo == 0 && (std::bit_cast<std::uint64_t>(value.hi) & last_bits) == 0;
}

// A function of knobs, such as 1 + delta, may serve every cell of a ring. Moving what is exact in it would
// move all cells alike, and give a far larger error than rounding does.
void restore_exact(Series& disturbed, const Series& computed, const da::Lanes<DoubleDouble>& constant) {
  for (std::size_t i = computed.first(); i < computed.end(); ++i) {
    for (int lane = 0; lane < computed.algebra().lanes(); ++lane) {
      const DoubleDouble value = computed.at(i, lane);
      if (is_short(value) && (i > 0 || value == constant[lane])) disturbed.set(i, lane, value);
    }
  }
}

// The larger term of each coefficient of a sum, which bounds what it loses. Zero where it has only one. In a
// long chain also where it loses next to nothing of either term, since the operands differ as much already.
Series larger_terms(const Series& sum, const Series& left, const Series& right, bool in_long_chain) {
  Series sizes(left[right.degrees()]);
  const std::size_t lanes = left.algebra().lanes();
  double* size = sizes.storage();
  const double* other = right.data();
  for (std::size_t i = sizes.first() * lanes, end = sizes.end() * lanes; i < end; ++i) {
    const double larger = std::abs(other[i]) > std::abs(size[i]) ? other[i] : size[i];
    const double smaller = std::min(std::abs(size[i]), std::abs(other[i]));
    const bool harmless = in_long_chain && i >= lanes &&
                          std::abs(larger) < threshold::harmless_imbalance * smaller &&
                          std::abs(larger) < threshold::harmless_cancellation * std::abs(sum.data()[i]);
    size[i] = smaller == 0 || harmless ? 0 : larger;
  }
  return sizes;
}

// Products need no move. Their operands differ already, or else are exact, and then only a sum can make one
// rounding matter.
void disturb_by_kind(Series& result, Op op, const Series& left, const Series& right, OperationPlace place) {
  const Rounding twin{true};
  if (op == Op::add || op == Op::subtract) {
    twin.disturb_sum<DoubleDouble>(result, larger_terms(result, left, right, place.in_long_chain),
                                   place.node);
  } else if (op != Op::multiply && op != Op::negate && op != Op::frozen) {
    twin.disturb(result, place.node);
  }
}

}  // namespace

void disturb_result(Series& result, Op op, const Series& left, const Series& right, OperationPlace place,
                    const da::Lanes<DoubleDouble>* constant) {
  if (constant == nullptr) return disturb_by_kind(result, op, left, right, place);
  const Series computed = result;
  disturb_by_kind(result, op, left, right, place);
  restore_exact(result, computed, *constant);
}

}  // namespace tunescan::engine
