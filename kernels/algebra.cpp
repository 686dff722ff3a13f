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

Multiplier multiplier_of(ProductKernel kernel, const Shape& shape, const Format& format) {
  return {product_routines(kernel.method, format), shape.product_tables(kernel)};
}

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
  multiplier_ =
      multiplier_of(kernel.value_or(choose_kernel(variables(), order(), format, false)), *shape_, format);
  complex_multiplier_ =
      multiplier_of(kernel.value_or(choose_kernel(variables(), order(), format, true)), *shape_, format);
}

Algebra::~Algebra() {
  while (spare_ != nullptr)
    ::operator delete(reinterpret_cast<double*>(std::exchange(spare_, spare_->next) + 1) - margin, alignment);
}

double* Algebra::allocate() const {
  const std::size_t size = plane_size_ + low_offset_ + 2 * margin;
  double* storage = static_cast<double*>(::operator new(size * sizeof(double), alignment)) + margin;
  new (reinterpret_cast<Spare*>(storage) - 1) Spare{};
  return storage;
}

}  // namespace tunescan::da
