// The size of a series in one class of monomials.
#pragma once

#include "engine/normal_form/tables.hpp"
#include "kernels/series.hpp"

namespace tunescan::engine {

// The largest real or imaginary part among the monomials like this one. What is not a number counts as
// nothing.
da::Lanes<double> class_size(const Tables& tables, const da::ComplexSeries& series, std::size_t monomial);
// The same of the difference to its twin.
da::Lanes<double> class_noise(const Tables& tables, const da::ComplexSeries& series,
                              const da::ComplexSeries& twin, std::size_t monomial);

// [plane][degree]: the size of all components in the class of a power of that plane's z.
using AxisSizes = std::vector<std::vector<da::Lanes<double>>>;
AxisSizes sizes_along_axes(const Tables& tables, const da::ComplexMap& map);

}  // namespace tunescan::engine
