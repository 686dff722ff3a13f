#include "engine/accuracy/class_sizes.hpp"

#include <algorithm>
#include <array>

namespace tunescan::engine {
namespace {

// size_at(part, word) is for the series' own storage.
template <int LaneCount, class Size>
da::Lanes<double> largest_in(std::span<const std::uint32_t> monomials, const Size& size_at) {
  da::Lanes<double> largest;
  for (const std::size_t monomial : monomials) {
    for (const int part : {0, 1}) {
#pragma GCC unroll 8
      for (int lane = 0; lane < LaneCount; ++lane)
        largest[lane] = std::max(largest[lane], size_at(part, monomial * LaneCount + lane));
    }
  }
  return largest;
}

template <class Size>
da::Lanes<double> largest_in_class(const Tables& tables, const da::ComplexSeries& series,
                                   std::size_t monomial, const Size& size_at) {
  if (monomial < series.first() || monomial >= series.end()) return {};
  const std::span<const std::uint32_t> monomials = tables.classes.like(monomial);
  return series.algebra().lanes() == 1 ? largest_in<1>(monomials, size_at)
                                       : largest_in<da::batch_lanes>(monomials, size_at);
}

}  // namespace

da::Lanes<double> class_size(const Tables& tables, const da::ComplexSeries& series, std::size_t monomial) {
  const std::array data{series.data(0), series.data(1)};
  return largest_in_class(tables, series, monomial,
                          [data](int part, std::size_t word) { return std::abs(data[part][word]); });
}

da::Lanes<double> class_noise(const Tables& tables, const da::ComplexSeries& series,
                              const da::ComplexSeries& twin, std::size_t monomial) {
  if (monomial < twin.first() || monomial >= twin.end()) return class_size(tables, series, monomial);
  if (monomial < series.first() || monomial >= series.end()) return class_size(tables, twin, monomial);
  const std::array a{series.data(0), series.data(1)};
  const std::array b{twin.data(0), twin.data(1)};
  const std::ptrdiff_t low = series.algebra().low_offset();
  if (low == 0)
    return largest_in_class(tables, series, monomial, [a, b](int part, std::size_t word) {
      return std::abs(a[part][word] - b[part][word]);
    });
  return largest_in_class(tables, series, monomial, [a, b, low](int part, std::size_t word) {
    return std::abs((a[part][word] - b[part][word]) + (a[part][word + low] - b[part][word + low]));
  });
}

AxisSizes sizes_along_axes(const Tables& tables, const da::ComplexMap& map) {
  AxisSizes sizes(tables.planes, std::vector<da::Lanes<double>>(tables.shape->order() + 1));
  for (int axis = 0; axis < tables.planes; ++axis) {
    std::size_t monomial = 0;
    for (int degree = 1; degree <= tables.shape->order(); ++degree) {
      monomial = tables.shape->raised(monomial, 2 * axis);
      for (const da::ComplexSeries& component : map) {
        std::ranges::transform(sizes[axis][degree], class_size(tables, component, monomial),
                               sizes[axis][degree].begin(), std::ranges::max);
      }
    }
  }
  return sizes;
}

}  // namespace tunescan::engine
