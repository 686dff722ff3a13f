// The setting that series live in: a shape, a number format, and recycled storage.
#pragma once

#include <array>
#include <memory>
#include <new>
#include <optional>
#include <span>
#include <utility>

#include "kernels/kernels.hpp"
#include "kernels/runtime.hpp"
#include "kernels/shape.hpp"
#include "kernels/spin_lock.hpp"

namespace tunescan::da {

struct Multiplier {
  ProductRoutines routines;
  ProductTables tables;
  UnrolledRoutine unrolled = nullptr;
  int most_shares = 1;  // between threads
};

// Must outlive its series. Threads may share one, but each task is fastest with its own.
class Algebra {
 public:
  // The product kernel is by default the fastest for the shape and format. Another must suit them.
  Algebra(std::shared_ptr<const Shape> shape, Format format, Runtime runtime = {},
          std::optional<ProductKernel> kernel = {});
  Algebra(const Algebra&) = delete;
  Algebra& operator=(const Algebra&) = delete;
  ~Algebra();

  const Shape& shape() const { return *shape_; }
  int order() const { return shape_->order(); }
  int variables() const { return shape_->variables(); }
  int lanes() const { return format_.lanes; }
  LaneMask all_lanes() const { return (1U << format_.lanes) - 1; }
  bool double_double() const { return format_.double_double; }
  SimdTarget target() const { return format_.target; }
  // The relative error of one rounding.
  double epsilon() const { return format_.double_double ? wide_epsilon : plain_epsilon; }
  const Kernels& kernels() const { return kernels_; }
  const Multiplier& multiplier(bool complex, bool narrow = false) const {
    return multipliers_[complex][narrow];
  }
  // The most degrees of an operand for which the narrow multipliers are used. 0 if they are the same.
  int narrow_degrees() const { return narrow_degrees_; }
  // The distance in doubles from a high word to its low word.
  std::ptrdiff_t low_offset() const { return low_offset_; }
  // Where a degree starts in a series' storage, in doubles.
  std::size_t offset(int degree) const { return shape_->start(degree) * format_.lanes; }

  // Whether series are large enough to share out work on them, and there are threads to take it.
  bool threaded() const { return threaded_; }
  template <class Body>
  void for_each(std::size_t count, const Body& body) const {
    if (threaded_ && count > 1) return runtime_.parallel_for(count, body);
    for (std::size_t i = 0; i < count; ++i) body(i);
  }
  void stop_if_asked() const {
    if (runtime_.stop != nullptr && runtime_.stop->load(std::memory_order_relaxed)) throw Interrupted();
  }

  // Uninitialised storage for some real series.
  template <std::size_t Count>
  void acquire(std::array<double*, Count>& storage) const {
    lock_.lock();
    for (double*& data : storage)
      data = spare_ == nullptr ? nullptr : reinterpret_cast<double*>(std::exchange(spare_, spare_->next) + 1);
    lock_.unlock();
    if (storage.back() == nullptr) allocate(storage);
  }
  // Skips null.
  void release(std::span<double* const> storage) const noexcept {
    if (storage.front() == nullptr) return;
    lock_.lock();
    for (double* data : storage) {
      if (data != nullptr) spare_ = new (reinterpret_cast<Spare*>(data) - 1) Spare{spare_};
    }
    lock_.unlock();
  }

 private:
  // Just before each series' storage.
  struct Spare {
    Spare* next;
  };

  // Fills in those that are null.
  void allocate(std::span<double*> storage) const;

  std::shared_ptr<const Shape> shape_;
  Format format_;
  Runtime runtime_;
  Kernels kernels_;
  std::array<std::array<Multiplier, 2>, 2> multipliers_;
  int narrow_degrees_ = 0;
  std::size_t plane_size_;
  std::ptrdiff_t low_offset_;
  bool threaded_;
  mutable SpinLock lock_;
  mutable Spare* spare_ = nullptr;
};

}  // namespace tunescan::da
