// How the pair kernel reads and sums coefficients: real ones in any format, or complex ones of a single
// series.
#if defined(TUNESCAN_CELLS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TUNESCAN_CELLS_INL_H
#undef TUNESCAN_CELLS_INL_H
#else
#define TUNESCAN_CELLS_INL_H
#endif

#include "kernels/product/job.hpp"
#include "kernels/product/places-inl.h"
#include "kernels/product/tuning.hpp"
#include "kernels/vector_number-inl.h"

HWY_BEFORE_NAMESPACE();
namespace tunescan::da::HWY_NAMESPACE {

// Offsets are in doubles.
template <template <int> class Number, int LaneCount, int Width = LaneCount>
struct RealCells {
  using Row = Number<Width>;
  using Column = Row;
  using Sum = Row;
  using Location = double*;
  using Tag = typename Row::Tag;
  using Widest = RealCells<Number, LaneCount, batch_lanes>;
  static constexpr int lanes = LaneCount;
  static constexpr int width = Row::width;
  static constexpr bool wide = Row::registers > 1;
  static constexpr std::size_t bytes = LaneCount * Row::registers * sizeof(double);
  static constexpr int rows = tuning(this_target).pair_rows.of(LaneCount, wide);

  double* out;
  std::ptrdiff_t low;

  HWY_INLINE explicit RealCells(const ProductJob& job) : out(job.out), low(job.low) {}
  HWY_INLINE Row row(const Operand& x, std::size_t offset, double weight) const {
    Row value = Row::load(x.data + offset, low);
    value.rescale(weight);
    return value;
  }
  HWY_INLINE Row constant(const Operand& x, std::size_t offset, double weight) const {
    if constexpr (LaneCount > 1) return row(x, offset, weight);
    return Row::broadcast(x.data[0] * weight, x.data[low] * weight);
  }
  HWY_INLINE Column column(const Operand& x, std::size_t offset) const {
    return Row::load(x.data + offset, low);
  }
  // Zero only if the row is.
  static HWY_INLINE hn::Vec<Tag> bits(const Row& row) {
    if constexpr (wide) {
      return row.hi;
    } else {
      return row.value;
    }
  }
  HWY_INLINE Location locate(std::size_t place) const {
    return LaneCount == 1 ? at_place<1>(out, place) : settled(at_place<LaneCount>(out, place));
  }
  HWY_INLINE Sum load(Location place, int lane) const { return Row::load(place + lane, low); }
  HWY_INLINE void store(Sum sum, Location place, int lane) const { sum.store(place + lane, low); }
  // A running sum of double-doubles is left as it is, to be stored once more at the end.
  HWY_INLINE void store_running(Sum sum, Location place, int lane) const {
    sum.store_running(place + lane, low);
  }
};

#if HWY_TARGET != HWY_SCALAR
// One complex coefficient in each vector.
struct ComplexCells {
  using Pair = Plain<2>;
  struct Row {
    Pair value;
    Pair turned;  // times i

    HWY_INLINE void rescale(double factor) {
      value.rescale(factor);
      turned.rescale(factor);
    }
  };
  struct Column {
    Pair real;
    Pair imaginary;
  };
  struct Sum {
    Pair value;

    static HWY_INLINE Sum zero() { return {Pair::zero()}; }
    static HWY_INLINE Sum product(const Row& row, const Column& column) {
      Sum sum{Pair::product(row.value, column.real)};
      sum.value.add_product(row.turned, column.imaginary);
      return sum;
    }
    HWY_INLINE void add(Sum other) { value.add(other.value); }
    HWY_INLINE void add_product(const Row& row, const Column& column) {
      value.add_product(row.value, column.real);
      value.add_product(row.turned, column.imaginary);
    }
  };
  using Location = std::size_t;
  using Tag = Pair::Tag;
  using Widest = ComplexCells;
  static constexpr int lanes = 1;
  static constexpr int width = 1;
  static constexpr bool wide = false;
  static constexpr std::size_t bytes = 2 * sizeof(double);
  static constexpr int rows = tuning(this_target).complex_pair_rows;

  double* real;
  double* imaginary;

  HWY_INLINE explicit ComplexCells(const ProductJob& job) : real(job.out), imaginary(job.imaginary_out) {}
  static HWY_INLINE Pair pair(double first, double second) {
    const Pair::Tag tag;
    return {hn::InterleaveLower(tag, hn::Set(tag, first), hn::Set(tag, second))};
  }
  static HWY_INLINE Row row(const Operand& x, std::size_t offset, double weight) {
    const double re = x.data[offset] * weight;
    const double im = x.imaginary[offset] * weight;
    return {pair(re, im), pair(-im, re)};
  }
  static HWY_INLINE Row constant(const Operand& x, std::size_t offset, double weight) {
    return row(x, offset, weight);
  }
  static HWY_INLINE Column column(const Operand& x, std::size_t offset) {
    return {Pair::broadcast(x.data[offset], 0), Pair::broadcast(x.imaginary[offset], 0)};
  }
  static HWY_INLINE hn::Vec<Tag> bits(const Row& row) { return row.value.value; }
  static HWY_INLINE Location locate(std::size_t place) { return place; }
  HWY_INLINE Sum load(Location place, int /*lane*/) const {
    return {pair(*at_place<1>(real, place), *at_place<1>(imaginary, place))};
  }
  HWY_INLINE void store(Sum sum, Location place, int /*lane*/) const {
    *at_place<1>(real, place) = hn::GetLane(sum.value.value);
    *at_place<1>(imaginary, place) = hn::ExtractLane(sum.value.value, 1);
  }
  HWY_INLINE void store_running(Sum sum, Location place, int lane) const { store(sum, place, lane); }
};
#endif

template <template <class> class Kernel, template <int> class Number>
ProductRoutine real_routine(int lanes) {
  return lanes == 1 ? &Kernel<RealCells<Number, 1>>::compute
                    : &Kernel<RealCells<Number, batch_lanes>>::compute;
}

template <template <class> class Kernel>
ProductRoutines routines_for_cells(const Format& format) {
  if (format.double_double) return {real_routine<Kernel, Wide>(format.lanes)};
#if HWY_TARGET != HWY_SCALAR
  if (format.lanes == 1) return {real_routine<Kernel, Plain>(1), &Kernel<ComplexCells>::compute};
#endif
  return {real_routine<Kernel, Plain>(format.lanes)};
}

}  // namespace tunescan::da::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
