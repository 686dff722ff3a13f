#include "engine/scan/jumps.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <span>

#include "engine/archive/layout.hpp"
#include "engine/scan/lone_case.hpp"
#include "engine/scan/tasks.hpp"

namespace tunescan::engine {
namespace {

// A step this many times what those beside it lead one to expect is a suspect. Along one branch, that takes a
// coarse grid or a fold.
constexpr double standing_out = 2;
// Each costs a search for a fixed point, or several.
constexpr std::size_t most_suspects = 8;
// Into which the way between two cases is cut, if one leap does not arrive.
constexpr int continuation_steps = 16;
// Beside the points themselves, a shorter step is rounding.
constexpr double least_step = 1e-9;
// Beside the step, a point that ends this near has arrived.
constexpr double arrived_within = 1e-3;

double largest_gap(std::span<const double> a, std::span<const double> b) {
  double gap = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    if (!std::isfinite(a[i] - b[i])) return da::not_a_number;
    gap = std::max(gap, std::abs(a[i] - b[i]));
  }
  return gap;
}

using Suspects = std::multimap<double, Jump, std::greater<>>;

void add_suspects(Suspects& suspects, const Archive& archive, std::size_t axis, std::uint64_t stride) {
  const Axis& values = archive.study().parameters[axis];
  const int order = archive.study().problem.orders.front();
  const std::size_t size = 2 * archive.study().problem.system.planes();
  const std::uint64_t times = time_count(archive.study());
  const Coordinates origin(size);
  for_each_window(archive.slots() - stride, size, [&](std::uint64_t first, std::uint64_t count) {
    // The points of these cases' neighbours along the axis, from the one before to the second after.
    std::array<std::vector<double>, 4> points;
    for (std::uint64_t n = 0; n < points.size(); ++n) {
      const std::uint64_t begin = std::clamp(first + n * stride, stride, archive.slots() + stride);
      const std::uint64_t end = std::clamp(first + count + n * stride, stride, archive.slots() + stride);
      if (end > begin) points[n] = archive.read(order, Dataset::fixed_point, begin - stride, end - begin);
      if (n == 0) points[n].insert(points[n].begin(), count * size - points[n].size(), da::not_a_number);
      points[n].resize(count * size, da::not_a_number);
    }
    for (std::uint64_t i = 0; i < count; ++i) {
      const std::uint64_t place = (first + i) / stride % values.size;
      if ((first + i) % times != 0 || place + 1 == values.size) continue;
      const auto at = [&](int n) { return std::span(points[n]).subspan(i * size, size); };
      const double step = largest_gap(at(1), at(2));
      if (!(step > least_step * largest_gap(at(1), origin))) continue;
      const auto slope = [&](int n) {
        return largest_gap(at(n), at(n + 1)) / magnitude(values[place + n] - values[place + n - 1]);
      };
      const double beside = std::fmin(place > 0 ? slope(0) : da::not_a_number,
                                      place + 2 < values.size ? slope(2) : da::not_a_number);
      const double score = std::isnan(beside) ? standing_out : slope(1) / beside;
      if (!(score >= standing_out)) continue;
      if (suspects.size() == most_suspects && score <= suspects.rbegin()->first) continue;
      suspects.emplace(score,
                       Jump{axis, first + i, first + i + stride, Coordinates(at(1).begin(), at(1).end()),
                            Coordinates(at(2).begin(), at(2).end())});
      if (suspects.size() > most_suspects) suspects.erase(std::prev(suspects.end()));
    }
  });
}

std::vector<DoubleDouble> parameters_of(const Study& study, std::uint64_t case_number) {
  return RowCutter(study, {}, {}).rows({case_number, 1}).front().parameters;
}

bool arrives(const Model& model, const Study& study, const Jump& jump, int steps) {
  std::vector<DoubleDouble> parameters = parameters_of(study, jump.from);
  const DoubleDouble start = parameters[jump.axis];
  const DoubleDouble end = parameters_of(study, jump.to)[jump.axis];
  Point point(jump.before.begin(), jump.before.end());
  for (int step = 1; step <= steps && all_finite(plain_point(point)); ++step) {
    parameters[jump.axis] = step == steps ? end : start + (end - start) * (1.0 * step / steps);
    point = LoneCase(model, parameters).fixed_point_from(point).point;
  }
  return largest_gap(plain_point(point), jump.after) <= arrived_within * largest_gap(jump.before, jump.after);
}

}  // namespace

std::optional<Jump> find_jump(const Archive& archive) {
  const Study& study = archive.study();
  if (!archive.shard().whole() || study.problem.system.is_tabulated()) return std::nullopt;
  Suspects suspects;
  std::uint64_t stride = archive.slots();
  for (std::size_t axis = 0; axis < study.parameters.size(); ++axis) {
    stride /= study.parameters[axis].size;
    if (study.parameters[axis].size > 1) add_suspects(suspects, archive, axis, stride);
  }
  if (suspects.empty()) return std::nullopt;
  const Model model = make_model(study.problem.system);
  for (const auto& [score, jump] : suspects) {
    const Jump back{jump.axis, jump.to, jump.from, jump.after, jump.before};
    if (!arrives(model, study, jump, 1) && !arrives(model, study, back, 1) &&
        !arrives(model, study, jump, continuation_steps)) {
      return jump;
    }
  }
  return std::nullopt;
}

std::string describe(const Study& study, const Jump& jump) {
  const std::vector<DoubleDouble> from = parameters_of(study, jump.from);
  std::string others;
  for (std::size_t axis = 0; axis < study.parameters.size(); ++axis) {
    if (axis != jump.axis && study.parameters[axis].size > 1)
      others += fmt::format("{} {} = {:.10g}", others.empty() ? ", with" : ",", study.parameters[axis].name,
                            from[axis].hi);
  }
  return fmt::format("from ({0:.6g}) at {1} = {2:.10g} to ({3:.6g}) at {1} = {4:.10g}{5}",
                     fmt::join(jump.before, ", "), study.parameters[jump.axis].name, from[jump.axis].hi,
                     fmt::join(jump.after, ", "), parameters_of(study, jump.to)[jump.axis].hi, others);
}

}  // namespace tunescan::engine
