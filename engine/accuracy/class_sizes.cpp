#include "engine/accuracy/class_sizes.hpp"

#include <algorithm>

#include "engine/accuracy/thresholds.hpp"

namespace tunescan::engine {

ClassSizes::ClassSizes(std::span<const da::ComplexSeries> components, const Classes& classes)
    : classes_(&classes), lanes_(components.front().algebra().lanes()), sizes_(classes.size() * lanes_) {
  for (const da::ComplexSeries& series : components) {
    for (std::size_t i = series.first(), end = series.end(); i < end; ++i) {
      double* size = &sizes_[std::size_t{classes[i]} * lanes_];
      const double* real = series.data(0) + i * lanes_;
      const double* imaginary = series.data(1) + i * lanes_;
      for (int lane = 0; lane < lanes_; ++lane) {
        size[lane] = std::max(size[lane], std::max(std::abs(real[lane]), std::abs(imaginary[lane])));
      }
    }
  }
}

ClassSizes::ClassSizes(std::span<const da::ComplexSeries> components,
                       std::span<const da::ComplexSeries> differences, const Classes& classes)
    : ClassSizes(components, classes) {
  const ClassSizes noise(differences, classes);
  for (std::size_t i = 0; i < sizes_.size(); ++i)
    sizes_[i] = sizes_[i] > threshold::scale_clearance * noise.sizes_[i] ? sizes_[i] : 0;
}

}  // namespace tunescan::engine
