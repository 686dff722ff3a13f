#include "engine/lattice/memory.hpp"

#include <algorithm>

#include "engine/lattice/thresholds.hpp"
#include "kernels/lanes.hpp"
#include "kernels/shape.hpp"

namespace tunescan::engine::lattice {
namespace {

// The words and definitions of a file, which the open archive reads once more.
constexpr double bytes_per_source_byte = 40;
// In the beamlines, their grammars, and the orbits and matrices of the file's own values.
constexpr double shared_bytes_per_place = 2000;
// For one case: its jobs, orbit and matrices.
constexpr double case_bytes_per_place = 1000;
// Mostly the table of an extrapolation.
constexpr double working_series = 200;

bool is_scanned(const Element& element) {
  return std::ranges::any_of(element.stages, [](const Stage& stage) {
    return !std::ranges::all_of(stage.values, &Value::is_constant);
  });
}

}  // namespace

RingMemory ring_memory(const Lattice& lattice, int order, int lanes, bool with_double_double) {
  const int variables = lattice.components() + lattice.knobs;
  const double words = with_double_double ? 3 : 1;  // each precision has storage of its own
  const auto series = [&](int extra) {
    return sizeof(double) * da::monomial_count(variables, order + extra);
  };
  const auto places = static_cast<double>(lattice.places.size());
  const auto observed = static_cast<double>(lattice.observed.size());
  const double components = lattice.bunched ? 6 : 5;
  const double waiting = std::min<double>(2 * places * lanes, threshold::window);
  const auto jobs = [&](int extra) {
    return series(extra) * (working_series * da::batch_lanes + waiting * components);
  };

  RingMemory memory;
  memory.shared =
      bytes_per_source_byte * static_cast<double>(lattice.source_bytes) + shared_bytes_per_place * places;
  // Each observed segment is held as a result, in lanes, and as the rest of the turn. Twins may run at once.
  memory.per_batch = words * (2 * jobs(0) + 3 * observed * components * lanes * series(0)) +
                     lanes * (case_bytes_per_place * places +
                              sizeof(DoubleDouble) * static_cast<double>(lattice.graph.size()));
  if (lanes == 1) return memory;

  double stretches = 1 + observed;
  for (const Place& place : lattice.places) stretches += is_scanned(lattice.elements[place.element]) ? 1 : 0;
  stretches *= lattice.observed.empty() ? 2 : 3;  // for the turn, the slip and the observed places
  const bool stays_on_axis =
      lattice.pt_parameter < 0 && std::ranges::all_of(lattice.elements, &Element::centred);
  const int most_extra = stays_on_axis ? 0 : threshold::most_extra_orders;
  for (int extra = 0; extra <= most_extra; ++extra) {
    memory.shared +=
        words * stretches * components * series(extra) + da::Shape::bytes(variables, order + extra);
  }
  memory.shared += 2 * (jobs(most_extra) + words * threshold::most_nodes * components * series(0));
  constexpr double series_in_a_shift = 12;
  memory.per_batch += words * series_in_a_shift * da::batch_lanes * series(most_extra);
  return memory;
}

}  // namespace tunescan::engine::lattice
