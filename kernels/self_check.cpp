#include "kernels/self_check.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <ostream>
#include <stdexcept>

#include "kernels/shape.hpp"

namespace tunescan::da {
namespace {

struct Exercise {
  ProductKernel kernel;
  int variables;
  Degrees degrees;
};

// Together they reach every kind of inner loop, in well under a millisecond.
constexpr std::array exercises{
    Exercise{{ProductMethod::line}, 1, {0, 3}},      Exercise{{ProductMethod::quadratic}, 2, {0, 2}},
    Exercise{{ProductMethod::pairs}, 3, {0, 4}},     Exercise{{ProductMethod::strips, 2}, 3, {5, 5}},
    Exercise{{ProductMethod::strips, 2}, 2, {9, 9}}, Exercise{{ProductMethod::strips, 2}, 2, {14, 14}},
    Exercise{{ProductMethod::outer, 3}, 4, {5, 5}}};

constexpr double most_roundings = 1000;  // of 1; operands are below that, and no sum has 100 terms

// Two operands and two results, each with a real and an imaginary part.
class Samples {
 public:
  Samples(const Shape& shape, const Format& format)
      : size_(shape.size() * format.lanes),
        low_(format.double_double ? size_ + batch_lanes : 0),
        words_(batch_lanes + 8 * (low_ + size_ + batch_lanes)) {
    double value = 0.3;
    for (int series = 0; series < 4; ++series) {
      for (std::size_t k = 0; k < size_; ++k) {
        value = 1 - 1.99 * value * value;  // chaotic
        (*this)[series][k + low_] = value * value * value * plain_epsilon / 4;
        (*this)[series][k] = value;
      }
    }
  }

  double* operator[](int series) { return &words_[batch_lanes + series * (low_ + size_ + batch_lanes)]; }
  std::ptrdiff_t low() const { return static_cast<std::ptrdiff_t>(low_); }

  bool agree(int known, int found) {
    const double tolerance = most_roundings * (low_ == 0 ? plain_epsilon : wide_epsilon);
    const double* x = (*this)[known];
    const double* y = (*this)[found];
    for (std::size_t k = 0; k < size_; ++k) {
      if (!(std::abs(x[k] - y[k] + (low_ == 0 ? 0 : x[k + low_] - y[k + low_])) <= tolerance)) return false;
    }
    return true;
  }

 private:
  std::size_t size_;
  std::size_t low_;
  std::vector<double> words_;
};

bool gets_right(const Exercise& exercise, const Shape& shape, const Format& format,
                ProductRoutines routines) {
  Samples samples(shape, format);
  const auto operand = [&](int series) {
    return Operand{samples[series], {0, shape.order()}, samples[series + 1]};
  };
  const auto run = [&](ProductRoutine routine, std::initializer_list<SignedProduct> terms, int out) {
    routine({shape.product_tables(exercise.kernel), terms, samples[out], samples[out + 1], samples.low(),
             exercise.degrees, no_degrees, 0, 1});
  };
  const ProductRoutine reference = reference_routines(format).real;
  const SignedProduct first{operand(0), operand(2), false};
  run(reference, {first}, 4);
  run(routines.real, {first}, 6);
  const auto unrolled_agrees = [&](bool complex) {
    const UnrolledRoutine unrolled =
        routines.unrolled == nullptr ? nullptr : routines.unrolled(shape.variables(), shape.order(), complex);
    if (unrolled == nullptr) return true;
    unrolled(samples[0], samples[1], samples[2], samples[3], samples[6], samples[7]);
    return samples.agree(4, 6) && (!complex || samples.agree(5, 7));
  };
  if (!samples.agree(4, 6) || !unrolled_agrees(false)) return false;
  if (routines.complex == nullptr) return true;
  run(reference, {first, {operand(1), operand(3), true}}, 4);
  run(reference, {{operand(0), operand(3), false}, {operand(1), operand(2), false}}, 5);
  run(routines.complex, {first}, 6);
  return samples.agree(4, 6) && samples.agree(5, 7) && unrolled_agrees(true);
}

bool passes(SimdTarget target, const RoutineSource& source) {
  return std::ranges::all_of(exercises, [&](const Exercise& exercise) {
    const Shape shape(exercise.variables, exercise.degrees.high);
    for (const int lanes : {1, batch_lanes}) {
      for (const bool double_double : {false, true}) {
        const Format format{lanes, double_double, target};
        const ProductRoutines routines = source(exercise.kernel.method, format);
        if (routines.real != nullptr && !gets_right(exercise, shape, format, routines)) return false;
      }
    }
    return true;
  });
}

}  // namespace

std::vector<SimdTarget> checked_targets(std::vector<SimdTarget> targets, const RoutineSource& routines,
                                        std::ostream& warnings) {
  while (!passes(targets.back(), routines)) {
    const SimdTarget failed = targets.back();
    targets.pop_back();
    if (targets.empty()) {
      throw std::runtime_error(
          "even the portable code gets products wrong; was it compiled with -ffast-math?");
    }
    warnings << "warning: tunescan's " << name(failed) << " code gets products wrong on this processor, so "
             << name(targets.back()) << " is used instead. The likely cause is a fault of the compiler.\n";
  }
  return targets;
}

}  // namespace tunescan::da
