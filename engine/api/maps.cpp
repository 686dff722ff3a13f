// The kernels work in displacements, so each map's point is taken off on the way in and put back after.
#include "kernels/maps.hpp"

#include <fmt/format.h>

#include <stdexcept>

#include "engine/api/expansion.hpp"

namespace tunescan {
namespace {

// Leaves out a constant part that is zero, which spares composition most of its work.
da::Series less(da::Series series, double constant) {
  series += da::DoubleDouble(-constant);
  if (series.at(0, 0) == 0) series.keep(da::from_degree(1));
  return series;
}

da::Series coordinate(const detail::Space& space, int variable) {
  da::Series series = da::Series::variable(*space.algebra, variable);
  if (space.point[variable] != 0) series += da::DoubleDouble(space.point[variable]);
  return series;
}

}  // namespace

Map variables(const std::vector<double>& point, int order) {
  const detail::SharedSpace space = detail::make_space(point, order);
  da::Map map;
  for (int v = 0; v < point.size(); ++v) map.push_back(coordinate(*space, v));
  return detail::wrap(space, std::move(map));
}

Map compose(const Map& outer, const Map& inner) {
  const detail::SharedSpace from = detail::space_of_map(inner);
  const detail::SharedSpace about = detail::common_space(outer);
  if (!about) return outer;
  if (about->point.size() != from->point.size() || about->algebra->order() != from->algebra->order()) {
    throw std::invalid_argument(fmt::format(
        "cannot compose a map of order {} in {} variables with one of order {} in {}",
        about->algebra->order(), about->point.size(), from->algebra->order(), from->point.size()));
  }
  da::Map arguments = detail::expanded_in(from, inner);
  for (int v = 0; v < from->point.size(); ++v) {
    if (v >= inner.size()) arguments.push_back(coordinate(*from, v));
    arguments[v] = less(std::move(arguments[v]), about->point[v]);
  }
  return detail::wrap(from, da::compose(detail::expanded_in(from, outer), arguments));
}

Map inverse(const Map& map) {
  const detail::SharedSpace space = detail::space_of_map(map);
  if (space->algebra->order() == 0) throw std::invalid_argument("a map of order 0 has no inverse");
  da::Map inverted = da::invert(detail::expanded_in(space, map));
  std::vector<double> image = space->point;
  for (std::size_t v = 0; v < map.size(); ++v) {
    image[v] = map[v].value();
    inverted[v] += da::DoubleDouble(space->point[v]);
  }
  return detail::wrap(detail::moved_to(*space, std::move(image)), std::move(inverted));
}

}  // namespace tunescan
