#include "kernels/product/job.hpp"

namespace tunescan::da {

ProductRoutines product_routines(ProductMethod method, const Format& format) {
  const auto with_unrolled = [&](ProductRoutines routines) {
    routines.unrolled = unrolled_routines(format);
    return routines;
  };
  switch (method) {
    case ProductMethod::line: return with_unrolled(line_routines(format));
    case ProductMethod::quadratic: return with_unrolled(quadratic_routines(format));
    case ProductMethod::pairs: return with_unrolled(pair_routines(format));
    case ProductMethod::strips: return strip_routines(format);
    case ProductMethod::outer: return outer_routines(format);
    case ProductMethod::reference: break;
  }
  return reference_routines(format);
}

}  // namespace tunescan::da
