#include "kernels/algebra.hpp"

#include <new>
#include <utility>

#include "kernels/product/tuning.hpp"

namespace tunescan::da {
namespace {

constexpr std::align_val_t alignment{64};
// Kernels address up to a vector beyond either end of a series.
constexpr std::size_t margin = batch_lanes;
constexpr std::size_t smallest_threaded_series = 800;

}  // namespace

Algebra::Algebra(std::shared_ptr<const Shape> shape, Format format, Runtime runtime,
                 std::optional<ProductKernel> kernel)
    : shape_(std::move(shape)),
      format_(format),
      runtime_(std::move(runtime)),
      kernels_(select_kernels(format)),
      plane_size_((shape_->size() * format.lanes + margin - 1) / margin * margin),
      low_offset_(format.double_double ? static_cast<std::ptrdiff_t>(plane_size_) : 0),
      threaded_(runtime_.parallel_for && shape_->size() >= smallest_threaded_series) {
  for (const bool complex : {false, true}) {
    for (const bool narrow : {false, true}) {
      const ProductKernel chosen =
          kernel ? *kernel : choose_kernel(variables(), order(), format, {complex, narrow});
      const ProductRoutines routines = product_routines(chosen.method, format);
      multipliers_[complex][narrow] = {routines, shape_->product_tables(chosen),
                                       routines.unrolled != nullptr && !kernel
                                           ? routines.unrolled(variables(), order(), complex)
                                           : nullptr,
                                       most_shares(variables(), order(), chosen)};
    }
    if (multiplier(complex, true).routines.real != multiplier(complex).routines.real)
      narrow_degrees_ = most_narrow_degrees(order());
  }
}

Algebra::~Algebra() {
  while (spare_ != nullptr)
    ::operator delete(reinterpret_cast<double*>(std::exchange(spare_, spare_->next) + 1) - margin, alignment);
}

void Algebra::allocate(std::span<double*> storage) const try {
  const std::size_t size = plane_size_ + low_offset_ + 2 * margin;
  for (double*& data : storage) {
    if (data == nullptr)
      data = static_cast<double*>(::operator new(size * sizeof(double), alignment)) + margin;
  }
} catch (const std::bad_alloc&) {
  release(storage);
  throw;
}

}  // namespace tunescan::da
