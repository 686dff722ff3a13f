#include "engine/api/expansion.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "engine/scan/resources.hpp"
#include "engine/scan/wording.hpp"

namespace tunescan::detail {

SharedSpace make_space(std::vector<double> point, int order) {
  if (point.empty() || point.size() > da::max_variables || order < 0 || order > da::max_order) {
    throw std::invalid_argument(
        fmt::format("a series has 1 to {} variables and an order from 0 to {}, not {} and {}",
                    da::max_variables, da::max_order, point.size(), order));
  }
  if (!std::ranges::all_of(point, [](double value) { return std::isfinite(value); })) {
    throw std::invalid_argument(fmt::format("cannot expand about ({})", fmt::join(point, ", ")));
  }
  const int count = static_cast<int>(point.size());
  require_memory(da::Shape::bytes(count, order), count, order);
  const da::Format format{.lanes = 1, .target = da::available_simd_targets().back()};
  return std::make_shared<const Space>(
      Space{std::make_shared<const da::Algebra>(std::make_shared<const da::Shape>(count, order), format),
            std::move(point)});
}

SharedSpace moved_to(const Space& space, std::vector<double> point) {
  return std::make_shared<const Space>(Space{space.algebra, std::move(point)});
}

Series SeriesAccess::wrap(SharedSpace space, da::Series series) {
  Series x;
  x.expansion_ = std::make_shared<const Expansion>(Expansion{std::move(space), std::move(series)});
  return x;
}

SharedSpace common_space(std::span<const Series> operands) {
  SharedSpace common;
  for (const Series& operand : operands) {
    const auto& expansion = SeriesAccess::expansion(operand);
    if (!expansion || expansion->space == common) continue;
    const Space& space = *expansion->space;
    if (!common) {
      common = expansion->space;
    } else if (space.point != common->point || space.algebra->order() != common->algebra->order()) {
      throw std::invalid_argument(
          fmt::format("cannot combine a series of order {} about ({}) with one of order {} about ({})",
                      common->algebra->order(), fmt::join(common->point, ", "), space.algebra->order(),
                      fmt::join(space.point, ", ")));
    }
  }
  return common;
}

SharedSpace space_of_map(const Map& map) {
  SharedSpace space = common_space(map);
  if (!space) throw std::invalid_argument("the map depends on no variable; build it from variables()");
  if (map.size() > space->point.size()) {
    throw std::invalid_argument(
        fmt::format("the map has {} components, but only {} variables", map.size(), space->point.size()));
  }
  return space;
}

std::shared_ptr<const Expansion> expanded_in(const SharedSpace& space, const Series& x) {
  const auto& given = SeriesAccess::expansion(x);
  if (given && given->space->algebra == space->algebra) return given;
  da::Series series(*space->algebra);
  if (given) {
    for (std::size_t i = given->series.first(); i < given->series.end(); ++i)
      series.set(i, 0, given->series.at(i, 0));
  } else if (x.value() != 0) {
    series.set(0, 0, x.value());
  }
  return std::make_shared<const Expansion>(Expansion{space, std::move(series)});
}

da::Map expanded_in(const SharedSpace& space, const Map& map) {
  da::Map components;
  for (const Series& component : map) components.push_back(expanded_in(space, component)->series);
  return components;
}

Map wrap(const SharedSpace& space, da::Map map) {
  Map components;
  for (da::Series& component : map) components.push_back(SeriesAccess::wrap(space, std::move(component)));
  return components;
}

void require_memory(double bytes, int variables, int order) {
  if (bytes <= memory_always_there) return;
  if (const double allowance = engine::memory_allowance(); !(bytes <= allowance)) {
    throw std::invalid_argument(
        fmt::format("order {} in {} variables needs {} of memory, and {} is available", order, variables,
                    engine::in_bytes(bytes), engine::in_bytes(allowance)));
  }
}

}  // namespace tunescan::detail
