#include "engine/accuracy/resonances.hpp"

#include <algorithm>

#include "engine/accuracy/class_sizes.hpp"
#include "engine/accuracy/thresholds.hpp"

namespace tunescan::engine {
namespace {

DrivenResonance resonance_at(const Tables& tables, int plane, std::size_t monomial) {
  DrivenResonance resonance{tables.shape->degree(monomial),
                            resonance_of(tables.shape->powers(monomial), plane, tables.planes)};
  if (*std::ranges::find_if(resonance.multiples, [](int n) { return n != 0; }) < 0) {
    for (int& n : resonance.multiples) n = -n;
  }
  return resonance;
}

bool comes_before(const DrivenResonance& a, const DrivenResonance& b) {
  return std::pair(a.degree, resonance_order(a.multiples)) <
         std::pair(b.degree, resonance_order(b.multiples));
}

}  // namespace

da::Lanes<DrivenResonance> lowest_resonances(const Tables& tables, const Survivors& survivors,
                                             const NonlinearSteps& steps, const NonlinearSteps& twin) {
  da::Lanes<DrivenResonance> lowest;
  if (lanes_with_resonances(survivors).none()) return lowest;
  const da::Algebra& algebra = steps.terms.front().algebra();
  for (int plane = 0; plane < tables.planes; ++plane) {
    const ClassSizes noise(std::array{steps.terms[plane] - twin.terms[plane]}, tables.by_plane_degrees);
    const ClassSizes summed(std::span(steps.forcing).subspan(plane, 1), tables.by_plane_degrees);
    for (const Survivor& survivor : survivors[plane]) {
      for (int lane = 0; lane < algebra.lanes() && survivor.resonance; ++lane) {
        const std::size_t i = survivor.monomial;
        const double floor = std::max(noise.of(i, lane), algebra.epsilon() * summed.of(i, lane));
        if (!survivor.lanes[lane] ||
            !(magnitude(steps.terms[plane].at(i, lane)) > threshold::driven_clearance * floor))
          continue;
        DrivenResonance found = resonance_at(tables, plane, i);
        if (comes_before(found, lowest[lane])) lowest[lane] = std::move(found);
      }
    }
  }
  return lowest;
}

}  // namespace tunescan::engine
