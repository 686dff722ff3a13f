#include "engine/solver/methods.hpp"

namespace tunescan::engine {
namespace {

// A whole power may have a base of zero, by which the recipe would divide.
LaneMask with_whole_exponents(const Recipe& recipe, const Cases& cases, int lanes) {
  LaneMask whole;
  for (const NodeId id : recipe.exponents) {
    for (int lane = 0; lane < lanes; ++lane) {
      if (cases.value(id)[lane] >= 0 && cases.value(id)[lane] == floor(cases.value(id)[lane]))
        whole.set(lane);
    }
  }
  return whole;
}

// A resonant term that only cancels leaves a choice in the transform, which the Lie steps must make. One that
// a symmetry forbids is exactly zero, and leaves none.
LaneMask with_cancelled_resonances(const Tables& tables, const Survivors& resonant,
                                   const da::ComplexMap& terms, const Lanes<DrivenResonance>& driven) {
  LaneMask lanes;
  for (int plane = 0; plane < tables.planes; ++plane) {
    for (const Survivor& term : resonant[plane]) {
      for (int lane = 0; lane < da::batch_lanes; ++lane) {
        if (!term.lanes[lane] || tables.shape->degree(term.monomial) >= driven[lane].degree) continue;
        if (terms[plane].at(term.monomial, lane) != da::Complex()) lanes.set(lane);
      }
    }
  }
  return lanes;
}

}  // namespace

TuneRates rates_degree_by_degree(const BatchSetting& setting, Twins twins, LaneMask lanes) {
  const Tables& tables = setting.setup.tables;
  const Algebra& algebra = setting.basis.algebra();
  lanes &= ~with_whole_exponents(*setting.setup.recipe, twins.original.cases(), algebra.lanes());
  const Survivors resonant = resonant_terms(tables, *setting.setup.harmonics, twins.original.linear());
  // The last degree is the dearest, and may hold no term of the tune.
  const int twin_order =
      lanes_with_resonances(resonant).any() ? algebra.order() : tables.terms.back().degree + 1;
  auto forms = twins.both(algebra, [&](const Replica& replica) {
    return replica.parameterization(resonant, &replica == twins.twin ? twin_order : algebra.order());
  });
  const Parameterization& form = *forms[0];
  const Parameterization& twin = forms[1] ? *forms[1] : form;
  Lanes<DrivenResonance> driven = lowest_resonances(tables, resonant, {form.terms, form.forcing}, twin.terms);
  lanes &= ~with_cancelled_resonances(tables, resonant, form.terms, driven);
  return {lanes,
          form.rates,
          twin.rates,
          term_scales(tables, form.forcing, twin.forcing),
          sizes_along_axes(tables, form.inverse),
          std::move(driven)};
}

std::pair<TuneRates, NormalForm> rates_by_lie_steps(const BatchSetting& setting, Twins twins,
                                                    std::size_t time, LaneMask lanes) {
  const Tables& tables = setting.setup.tables;
  const Survivors survivors = find_survivors(tables, setting.workspace.wide, twins.original.spectrum(time),
                                             twins.original.linear().resolution);
  auto forms = twins.both(setting.basis.algebra(),
                          [&](Replica& replica) { return replica.normal_form(time, survivors); });
  NormalForm& form = *forms[0];
  const NormalForm& twin = forms[1] ? *forms[1] : form;
  TuneRates rates{
      lanes,
      form.rates,
      twin.rates,
      term_scales(tables, form.steps.forcing, twin.steps.forcing),
      sizes_along_axes(tables, form.steps.inverse),
      lowest_resonances(tables, survivors, {form.steps.terms, form.steps.forcing}, twin.steps.terms)};
  return {std::move(rates), std::move(form)};
}

}  // namespace tunescan::engine
