// Adds (volt / pc) sin(2 pi (lag - freq t / c)) to pt, with volt in MV, lag in turns, and freq in MHz or as
// harmon times the revolution frequency. As in MAD-X, the particle's charge does not enter. In a thick cavity
// the phase runs on while the particle crosses, unless no_cavity_totalpath is set.
#include "engine/lattice/elements/kinds.hpp"
#include "engine/lattice/madx/formula.hpp"

namespace tunescan::engine::lattice {

void build_rfcavity(Draft& draft) {
  const Surroundings& ring = draft.ring();
  if (!ring.bunched || draft.get("volt").is_zero()) {
    draft.ignore("volt lag lagtap freq harmon no_cavity_totalpath n_bessel");
    return build_drift(draft);
  }
  const Quantity frequency = draft.get("freq");
  const Quantity harmonic = draft.get("harmon");
  if (frequency.is_zero() && harmonic.is_zero()) draft.fail("has a voltage, so it needs freq or harmon");
  const Quantity wave_number =
      Quantity(da::pi * 2) * (frequency.is_zero() ? harmonic * ring.beta / ring.circumference
                                                  : frequency * 1e6 / *built_in_constant("clight"));
  const Quantity amplitude = draft.field("volt") / (ring.pc * 1e3);
  const Quantity lag = draft.get("lag") + draft.get("lagtap");
  const bool at_zero_crossing = lag.is_constant() && floor(lag.constant * 2) == lag.constant * 2;
  const Quantity phase = lag * (da::pi * 2);
  std::vector<Quantity> values{amplitude * (at_zero_crossing ? Quantity() : sin(phase)),
                               amplitude * cos(phase), wave_number};
  const bool frozen = draft.number("no_cavity_totalpath") != 0;
  draft.leave_design_orbit();
  if (draft.length().is_zero()) return draft.add(Motion::rf_kick, values);
  values.push_back(draft.length());
  values.push_back(frozen ? Quantity() : draft.length() / ring.beta);
  draft.add(Motion::rf_body, values);
}

}  // namespace tunescan::engine::lattice
