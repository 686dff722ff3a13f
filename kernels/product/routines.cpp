#include "kernels/product/job.hpp"

namespace tunescan::da {

ProductRoutines product_routines(ProductMethod method, const Format& format) {
  switch (method) {
    case ProductMethod::line: return line_routines(format);
    case ProductMethod::quadratic: return quadratic_routines(format);
    case ProductMethod::pairs: return pair_routines(format);
    case ProductMethod::strips: return strip_routines(format);
    case ProductMethod::outer: return outer_routines(format);
    case ProductMethod::reference: break;
  }
  return reference_routines(format);
}

}  // namespace tunescan::da
