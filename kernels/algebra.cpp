#include "kernels/algebra.hpp"

#include <mutex>
#include <new>

namespace tunescan::da {
namespace {

constexpr std::align_val_t alignment{64};
// Masked loads address up to a vector beyond either end of a series.
constexpr std::size_t margin = batch_lanes;
constexpr std::size_t smallest_threaded_series = 800;

}  // namespace

Algebra::Algebra(std::shared_ptr<const Shape> shape, Format format, Runtime runtime)
    : shape_(std::move(shape)),
      format_(format),
      runtime_(std::move(runtime)),
      kernels_(select_kernels(format)),
      plane_size_((shape_->size() * format.lanes + margin - 1) / margin * margin),
      low_offset_(format.double_double ? static_cast<std::ptrdiff_t>(plane_size_) : 0),
      threaded_(runtime_.parallel_for && shape_->size() >= smallest_threaded_series) {}

Algebra::~Algebra() {
  for (double* storage : spare_) ::operator delete(storage - margin, alignment);
}

double* Algebra::acquire() const {
  const std::lock_guard lock(lock_);
  if (spare_.empty()) {
    if (spare_.capacity() <= allocated_) spare_.reserve(2 * allocated_ + 16);  // release() must not throw
    ++allocated_;
    const std::size_t size = plane_size_ + low_offset_ + 2 * margin;
    return static_cast<double*>(::operator new(size * sizeof(double), alignment)) + margin;
  }
  double* storage = spare_.back();
  spare_.pop_back();
  return storage;
}

void Algebra::release(double* storage) const noexcept {
  const std::lock_guard lock(lock_);
  spare_.push_back(storage);
}

}  // namespace tunescan::da
