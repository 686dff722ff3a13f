#include "engine/accuracy/symplectic_probe.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "engine/accuracy/thresholds.hpp"

namespace tunescan::engine {
namespace {

// Arbitrary in the coordinates of the linear step, which weigh the planes alike in any units. -1 is for all
// planes.
Point arbitrary_vector(const Evaluator& evaluate, const Linearisation& linear, int plane,
                       std::uint64_t seed) {
  Point vector(evaluate.model().components());
  for (int v = 0; v < vector.size(); ++v) {
    const Lanes<DoubleDouble> unit = evaluate.unit(v);
    for (int column = 0; column < vector.size(); ++column) {
      if (plane >= 0 && column / 2 != plane) continue;
      const double weight = da::noise(seed, column);
      for (int lane = 0; lane < linear.lanes; ++lane) {
        const Modes& modes = linear.modes[lane];
        vector[v][lane].hi += unit[lane].hi * weight *
                              (modes.status == Status::ok ? modes.from_normal(v, column).hi
                               : v == column              ? 1
                                                          : 0);
      }
    }
  }
  return vector;
}

Series along(const Algebra& algebra, const Lanes<DoubleDouble>& direction) {
  Series line(algebra);
  if (algebra.order() > 0) line.set(1, direction);
  return line;
}

class ProductSum {
 public:
  explicit ProductSum(const Algebra& algebra) : sum_(algebra), scale_(algebra) {}

  void add_symplectic_product(std::span<const Series> a, std::span<const Series> b, bool negative) {
    for (std::size_t v = 0; v < a.size(); ++v) {
      sum_.add_products(std::array{da::Product<DoubleDouble>{a[v], b[v ^ 1U], (v % 2 == 1) != negative}});
      scale_.add_product(absolute(a[v]), absolute(b[v ^ 1U]));
    }
  }

  void raise(ByDegree& defect) const {
    for (int degree = 0; degree <= sum_.degrees().high; ++degree) {
      for (int lane = 0; lane < sum_.algebra().lanes(); ++lane) {
        const double share = magnitude(sum_.at(degree, lane)) / magnitude(scale_.at(degree, lane));
        // Terms out of range say nothing.
        if (magnitude(scale_.at(degree, lane)) > threshold::smallest_wide)
          defect[degree + 1][lane] = std::fmax(defect[degree + 1][lane], share);
      }
    }
  }

 private:
  Series sum_;
  Series scale_;
};

void probe(const Evaluator& evaluate, const Linearisation& linear, int plane, bool with_knobs,
           ByDegree& defect) {
  const Algebra& algebra = evaluate.algebra;
  const Model& model = evaluate.model();
  const std::size_t size = model.components();
  const Point direction = arbitrary_vector(evaluate, linear, plane, 1);
  Map state;
  state.reserve(3 * size + 1);
  for (std::size_t v = 0; v < size; ++v)
    state.push_back(along(algebra, direction[v]) + linear.fixed.point[v]);
  state.emplace_back(algebra);  // t
  for (const std::uint64_t seed : {2, 3}) {
    for (const Lanes<DoubleDouble>& entry : arbitrary_vector(evaluate, linear, plane, seed))
      state.emplace_back(algebra, entry);
  }
  Map knobs;
  for (int knob = model.components(); knob < model.system.series_variables(); ++knob) {
    knobs.push_back(along(algebra, evaluate.unit(knob)) * DoubleDouble(with_knobs ? da::noise(4, knob) : 0));
  }
  const Map images = evaluate(model.tangents, state, knobs);
  const auto vector = [&](int i) {
    return std::span(std::as_const(state)).subspan(size + 1 + i * size, size);
  };
  const auto image = [&](int i) { return std::span(images).subspan(i * size, size); };
  ProductSum sum(algebra);
  sum.add_symplectic_product(image(0), linear.is_flow ? vector(1) : image(1), false);
  sum.add_symplectic_product(vector(0), linear.is_flow ? image(1) : vector(1), !linear.is_flow);
  sum.raise(defect);
}

}  // namespace

ByDegree symplectic_defect_along_lines(const Evaluator& evaluate, const Linearisation& linear) {
  const System& system = evaluate.model().system;
  ByDegree defect(evaluate.algebra.order() + 2);
  probe(evaluate, linear, -1, false, defect);
  // A plane with weak nonlinear terms, or a knob, might be lost among the others.
  for (int plane = 0; plane < system.planes() && system.planes() > 1; ++plane)
    probe(evaluate, linear, plane, false, defect);
  if (!system.knobs.empty()) probe(evaluate, linear, -1, true, defect);
  for (std::size_t degree = 1; degree < defect.size(); ++degree) {
    std::ranges::transform(defect[degree], defect[degree - 1], defect[degree].begin(), std::ranges::max);
  }
  return defect;
}

}  // namespace tunescan::engine
