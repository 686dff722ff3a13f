#include "engine/accuracy/term_scales.hpp"

#include <algorithm>
#include <optional>

#include "engine/accuracy/thresholds.hpp"

namespace tunescan::engine {
namespace {

// In binary orders of magnitude for each power of an amplitude's square or of a knob.
std::optional<double> growth_along(const Tables& tables, const TermSizes& sizes, int axis, double linear,
                                   int lane) {
  const auto size_of = [&](std::size_t term) {
    double size = term == 0 ? linear : 0;
    for (const auto& plane : sizes) size = std::max(size, plane[term][lane]);
    return size;
  };
  std::optional<double> on_axis;
  std::optional<double> beside_axis;  // for a knob that moves no linear tune
  for (std::size_t term = 1; term < tables.terms.size(); ++term) {
    const std::size_t before = tables.predecessors[term][axis];
    if (before == Tables::no_term || !std::isnormal(size_of(term))) continue;
    const double change = std::log2(size_of(term)) - std::log2(linear);
    // Later terms know the growth better, as long as nothing that led to them was out of range.
    if (axis_of(tables.terms[term]) == axis && (!on_axis || std::abs(change) < threshold::trusted_range)) {
      on_axis = change / tables.terms[term].powers[axis];
    }
    if (!beside_axis && std::isnormal(size_of(before)))
      beside_axis = std::log2(size_of(term)) - std::log2(size_of(before));
  }
  return on_axis ? on_axis : beside_axis;
}

bool stays_in_range(const TermSizes& sizes, double linear, int lane) {
  const double factor = std::ldexp(1.0, threshold::safe_range);
  return std::ranges::all_of(sizes, [&](const auto& plane) {
    return std::ranges::all_of(plane, [&](const da::Lanes<double>& size) {
      return size[lane] == 0 || (size[lane] < linear * factor && size[lane] * factor > linear);
    });
  });
}

}  // namespace

TermScales term_scales(const Tables& tables, const da::ComplexMap& forcing,
                       const da::ComplexMap& twin_forcing) {
  const TermSizes zeros(tables.planes, std::vector<da::Lanes<double>>(tables.terms.size()));
  TermScales scales{zeros, zeros, std::vector<da::Lanes<double>>(tables.planes)};
  for (int row = 0; row < forcing.size(); ++row) {
    const int plane = row % tables.planes;
    const auto measure = [&](std::size_t monomial, da::Lanes<double>& clear) {
      const da::Lanes<double> size = class_size(tables, forcing[row], monomial);
      const da::Lanes<double> noise = class_noise(tables, forcing[row], twin_forcing[row], monomial);
      for (int lane = 0; lane < da::batch_lanes; ++lane) {
        if (size[lane] > threshold::scale_clearance * noise[lane])
          clear[lane] = std::max(clear[lane], size[lane]);
      }
      return size;
    };
    for (std::size_t term = 1; term < tables.terms.size(); ++term) {
      da::Lanes<double>& all = scales.all[plane][term];
      std::ranges::transform(measure(tables.tune_monomial(row, term), scales.clear[plane][term]), all,
                             all.begin(), std::ranges::max);
    }
    for (int q = 0; q < 2 * tables.planes && tables.shape->order() > 1; q += 2) {
      for (int other = 0; other <= q; other += 2)
        measure(tables.shape->raised(1 + q, other), scales.quadratic[plane]);
    }
  }
  return scales;
}

int axis_of(const TuneTerm& term) {
  const auto first = std::ranges::max_element(term.powers);
  return std::ranges::count(term.powers, 0) + 1 == term.powers.size()
             ? static_cast<int>(first - term.powers.begin())
             : -1;
}

bool level_units(const Tables& tables, const TermSizes& sizes, const da::Lanes<double>& linear,
                 da::LaneMask lanes, Units& units) {
  const int order = tables.shape->order();
  const int axes = tables.shape->variables() - tables.planes;
  const auto exponent_for = [&](double growth) {
    return std::abs(growth) * order > threshold::safe_range ? static_cast<int>(std::lround(-growth)) : 0;
  };
  bool changed = false;
  for (int lane = 0; lane < da::batch_lanes; ++lane) {
    if (!lanes[lane] || stays_in_range(sizes, linear[lane], lane)) continue;
    double sum = 0;
    int known = 0;
    for (int axis = 0; axis < axes; ++axis) {
      const std::optional<double> growth = growth_along(tables, sizes, axis, linear[lane], lane);
      if (!growth) continue;
      if (axis < tables.planes) {
        sum += *growth / 2;
        ++known;
      } else if (const int exponent = exponent_for(*growth); exponent != 0) {
        units.variables[tables.planes + axis][lane] += exponent;
        changed = true;
      }
    }
    // One unit for all planes keeps the coordinates canonical.
    const int exponent = known > 0 ? exponent_for(sum / known) : 0;
    units.amplitude[lane] += exponent;
    for (int v = 0; v < 2 * tables.planes; ++v) units.variables[v][lane] += exponent;
    changed |= exponent != 0;
  }
  return changed;
}

Units linear_units(const Tables& tables, const Linearisation& linear) {
  Units units(tables.shape->variables());
  for (int lane = 0; lane < linear.lanes; ++lane) {
    const da::Matrix& matrix = linear.modes[lane].from_normal;
    for (int v = 0; v < matrix.size() && linear.modes[lane].status == Status::ok; ++v) {
      double size = 0;
      for (int column = 0; column < matrix.size(); ++column)
        size = std::max(size, magnitude(matrix(v, column)));
      const int exponent = std::ilogb(size);
      if (std::abs(exponent) * tables.shape->order() > threshold::safe_range)
        units.variables[v][lane] = exponent;
    }
  }
  return units;
}

}  // namespace tunescan::engine
