#include "engine/accuracy/resonances.hpp"

#include <algorithm>

#include "engine/accuracy/class_sizes.hpp"
#include "engine/accuracy/thresholds.hpp"

namespace tunescan::engine {
namespace {

DrivenResonance resonance_at(const Tables& tables, int row, std::size_t monomial) {
  DrivenResonance resonance{tables.shape->degree(monomial),
                            resonance_of(tables.shape->powers(monomial), row, tables.planes)};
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
                                             TermsToRemove original, const da::ComplexMap& twin_terms) {
  da::Lanes<DrivenResonance> lowest;
  const da::Algebra& algebra = original.terms.front().algebra();
  for (int row = 0; row < survivors.size(); ++row) {
    const da::ComplexSeries& terms = original.terms[row];
    for (const Survivor& survivor : survivors[row]) {
      const std::size_t i = survivor.monomial;
      da::LaneMask open;
      for (int lane = 0; lane < algebra.lanes() && survivor.resonance; ++lane) {
        open[lane] = survivor.lanes[lane] && tables.shape->degree(i) <= lowest[lane].degree &&
                     terms.at(i, lane) != da::Complex();
      }
      if (open.none()) continue;
      const da::Lanes<double> noise = class_noise(tables, terms, twin_terms[row], i);
      const da::Lanes<double> summed = class_size(tables, original.forcing[row], i);
      for (int lane = 0; lane < algebra.lanes(); ++lane) {
        const double floor = std::max(noise[lane], algebra.epsilon() * summed[lane]);
        if (!open[lane] || !(magnitude(terms.at(i, lane)) > threshold::driven_clearance * floor)) continue;
        DrivenResonance found = resonance_at(tables, row, i);
        if (comes_before(found, lowest[lane])) lowest[lane] = std::move(found);
      }
    }
  }
  return lowest;
}

}  // namespace tunescan::engine
