#include "engine/lattice/turn/strength_scan.hpp"

#include <algorithm>
#include <numbers>

#include "engine/lattice/reader.hpp"
#include "engine/lattice/thresholds.hpp"
#include "kernels/coefficientwise.hpp"

namespace tunescan::engine::lattice {
namespace {

// The axes with several values on which a node depends, one bit each, and whether it is linear in them.
struct AxisDependence {
  std::uint64_t axes = 0;
  bool linear = true;
};

std::vector<AxisDependence> axis_dependences(const Lattice& lattice) {
  std::vector<AxisDependence> all(lattice.graph.size());
  for (const NodeId id : used_nodes(lattice)) {
    const Node& node = lattice.graph[id];
    const int axis = node.op == Op::input ? lattice.inputs[node.slot].parameter : -1;
    if (axis >= 0 && lattice.axes[axis].count > 1) all[id].axes = std::uint64_t{1} << axis;
    if (node.left == no_node) continue;
    const AxisDependence left = all[node.left];
    const AxisDependence right = node.right == no_node ? AxisDependence() : all[node.right];
    const bool sum = node.op == Op::add || node.op == Op::subtract || node.op == Op::negate;
    const bool multiple = (node.op == Op::multiply && (left.axes == 0 || right.axes == 0)) ||
                          (node.op == Op::divide && right.axes == 0);
    const std::uint64_t axes = left.axes | right.axes;
    all[id] = {axes, axes == 0 || (left.linear && right.linear && (sum || multiple))};
  }
  return all;
}

// By how much a value of a stage raises the degree: 1 for a sextupole's, and 0 for all that acts linearly.
int degree_raised_by(Motion motion, std::size_t value) {
  const bool body =
      motion == Motion::straight_body || motion == Motion::sector_body || motion == Motion::solenoid_body;
  if (!body && motion != Motion::multipole_kick) return 0;
  return std::max(static_cast<int>(value) / 2 - (body ? 2 : 1), 0);
}

// The least by which each axis raises the degree. 0 rules out a polynomial.
std::vector<int> degrees_raised_by_axes(const Lattice& lattice, int order) {
  const std::vector<AxisDependence> dependences = axis_dependences(lattice);
  std::vector<int> least(lattice.axes.size(), order);
  const auto note = [&](const Value& value, int raised) {
    for (std::size_t axis = 0; axis < least.size() && !value.is_constant(); ++axis) {
      if ((dependences[value.node].axes >> axis & 1U) != 0)
        least[axis] = std::min(least[axis], dependences[value.node].linear ? raised : 0);
    }
  };
  note(lattice.inverse_beta, 0);
  for (const Element& element : lattice.elements) {
    for (const Stage& stage : element.stages) {
      for (std::size_t v = 0; v < stage.values.size(); ++v)
        note(stage.values[v], degree_raised_by(stage.motion, v));
    }
  }
  if (lattice.pt_parameter >= 0 && lattice.axes[lattice.pt_parameter].count > 1)
    least[lattice.pt_parameter] = 0;
  return least;
}

// It stops once there are too many.
std::vector<std::vector<int>> terms_within(const std::vector<int>& raised, int order) {
  std::vector<std::pair<std::vector<int>, int>> found{{std::vector<int>(raised.size()), 1}};
  for (std::size_t axis = 0; axis < raised.size(); ++axis) {
    for (std::size_t i = 0; i < found.size() && found.size() <= threshold::most_nodes; ++i) {
      auto [powers, degree] = found[i];
      ++powers[axis];
      if (degree + raised[axis] <= order) found.emplace_back(std::move(powers), degree + raised[axis]);
    }
  }
  std::vector<std::vector<int>> terms;
  terms.reserve(found.size());
  for (auto& [powers, degree] : found) terms.push_back(std::move(powers));
  return terms;
}

std::vector<double> sizes_by_degree(const StoredMap& map, const da::Shape& shape) {
  std::vector<double> sizes(map.order + 1);
  for (int c = 0; c < map.components; ++c) {
    for (int degree = 1; degree <= map.order; ++degree) {
      for (std::size_t i = shape.start(degree); i < shape.start(degree + 1); ++i)
        grow(sizes[degree], std::abs(map.words[c * map.words.size() / map.components + i]));
    }
  }
  return sizes;
}

template <class Real>
void add_multiple_in(StoredMap& sum, const StoredMap& map, Real factor, std::size_t size) {
  for (int c = 0; c < map.components; ++c) {
    for (std::size_t i = 1; i < size; ++i) {
      if (const Real term = map.at<Real>(c, i, size); !is_zero(term))
        sum.set(c, i, size, sum.at<Real>(c, i, size) + term * factor);
    }
  }
}

void add_multiple(StoredMap& sum, const StoredMap& map, DoubleDouble factor, const da::Algebra& algebra) {
  if (algebra.double_double()) return add_multiple_in(sum, map, factor, algebra.shape().size());
  add_multiple_in(sum, map, factor.hi, algebra.shape().size());
}

}  // namespace

std::optional<StrengthScan> StrengthScan::plan(const Beamline& line, int order) {
  const Lattice& lattice = line.lattice();
  const std::vector<int> raised = degrees_raised_by_axes(lattice, order);
  if (std::ranges::count(raised, 0) > 0) return std::nullopt;
  StrengthScan scan;
  scan.axes_ = lattice.axes;
  scan.terms_ = terms_within(raised, order);
  double cases = 1;
  for (const AxisRange& axis : lattice.axes) cases *= static_cast<double>(axis.count);
  if (scan.terms_.size() > threshold::most_nodes || cases < threshold::cases_per_node * scan.terms_.size())
    return std::nullopt;
  scan.choose_nodes();
  return scan;
}

// Products of Chebyshev polynomials over the range of each axis.
std::vector<DoubleDouble> StrengthScan::basis_at(std::span<const DoubleDouble> parameters) const {
  std::vector<DoubleDouble> values(terms_.size(), 1.0);
  for (std::size_t axis = 0; axis < axes_.size(); ++axis) {
    const AxisRange& range = axes_[axis];
    if (range.count < 2) continue;
    std::vector<DoubleDouble> by_power{
        1.0, (parameters[axis] * 2 - range.low - range.high) / (range.high - range.low)};
    for (std::size_t t = 0; t < terms_.size(); ++t) {
      while (by_power.size() <= terms_[t][axis])
        by_power.push_back(by_power[1] * by_power.back() * 2 - by_power[by_power.size() - 2]);
      values[t] = values[t] * by_power[terms_[t][axis]];
    }
  }
  return values;
}

// Discrete Leja points, after L. Bos, S. De Marchi, A. Sommariva and M. Vianello: Gaussian elimination with
// pivoting picks them among candidates that crowd towards the ends of each range.
void StrengthScan::choose_nodes() {
  const std::size_t count = terms_.size();
  std::vector<std::vector<DoubleDouble>> candidates(threshold::candidates_per_node * count);
  std::vector<std::vector<double>> rows;
  for (std::size_t k = 0; k < candidates.size(); ++k) {
    for (std::size_t axis = 0; axis < axes_.size(); ++axis) {
      const double share = 0.5 + 0.5 * std::cos(2 * std::numbers::pi * std::abs(da::noise(axis + 1, k)));
      candidates[k].push_back(axes_[axis].low + (axes_[axis].high - axes_[axis].low) * share);
    }
    std::vector<double>& row = rows.emplace_back();
    for (const DoubleDouble value : basis_at(candidates[k])) row.push_back(value.hi);
  }
  da::Matrix values(static_cast<int>(count));
  for (int t = 0; t < values.size(); ++t) {
    const auto pivot = std::max_element(rows.begin() + t, rows.end(), [t](const auto& a, const auto& b) {
      return std::abs(a[t]) < std::abs(b[t]);
    });
    std::swap(candidates[t], candidates[pivot - rows.begin()]);
    std::swap(rows[t], *pivot);
    for (std::size_t k = t + 1; k < rows.size(); ++k) {
      const double factor = rows[k][t] / rows[t][t];
      for (std::size_t j = t; j < count; ++j) rows[k][j] -= factor * rows[t][j];
    }
    const std::vector<DoubleDouble> at_node = basis_at(nodes_.emplace_back(candidates[t]));
    for (int j = 0; j < values.size(); ++j) values(j, t) = at_node[j];
  }
  weights_ = inverse(values);
}

// All but the first are kept as differences to it, so that what no strength changes stays exact.
void StrengthScan::provide(std::vector<StoredMap> maps, const da::Algebra& algebra) {
  maps_ = std::move(maps);
  for (const StoredMap& map : maps_) sizes_.push_back(sizes_by_degree(map, algebra.shape()));
  for (std::size_t node = 1; node < maps_.size(); ++node) add_multiple(maps_[node], maps_[0], -1.0, algebra);
}

std::optional<StoredMap> StrengthScan::map_at(std::span<const DoubleDouble> parameters,
                                              const da::Algebra& algebra) const {
  for (std::size_t axis = 0; axis < axes_.size(); ++axis) {
    if (axes_[axis].count < 2 && parameters[axis] != axes_[axis].low) return std::nullopt;
  }
  const std::vector<DoubleDouble> basis = basis_at(parameters);
  StoredMap map = maps_[0];
  std::vector<double> summed(map.order + 1);
  for (int node = 0; node < weights_.size(); ++node) {
    DoubleDouble weight;
    for (int t = 0; t < weights_.size(); ++t) weight += weights_(node, t) * basis[t];
    if (node > 0) add_multiple(map, maps_[node], weight, algebra);
    for (int degree = 1; degree <= map.order; ++degree)
      summed[degree] += size_of(weight) * sizes_[node][degree];
  }
  const auto holds = [](double sum, double size) { return sum <= threshold::most_cancellation * size; };
  if (!std::ranges::equal(summed, sizes_by_degree(map, algebra.shape()), holds)) return std::nullopt;
  return map;
}

}  // namespace tunescan::engine::lattice
