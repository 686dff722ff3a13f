#include "engine/cli/formats/track_output.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>

#include "engine/archive/summary.hpp"
#include "engine/cli/formats/text_table.hpp"

namespace tunescan::engine {

void print_comparison(std::ostream& out, const CaseSeries& series, const Ray& ray,
                      const RayComparison& found) {
  TextTable table{{"r", "orbit", "turns", "tune", "tracked", "error", "series", "difference"}};
  for (std::size_t i = 0; i < found.orbits.size(); ++i) {
    const Orbit& orbit = found.orbits[i];
    for (int plane = 0; plane < series.planes(); ++plane) {
      if (ray.direction[plane] == 0) continue;
      const double tracked = orbit.tracked_tune[plane];
      const double error = orbit.tracking_error[plane];
      const bool measured = std::isfinite(tracked) && std::isfinite(error);
      const int decimals = measured ? static_cast<int>(std::clamp(-std::log10(2 * error), 1.0, 13.0)) : 0;
      table.push_back(
          {fmt::format("{}{:.6g}", orbit.rough_start ? "~" : "", ray.radii[i]), std::string(name(orbit.fate)),
           fmt::to_string(orbit.turns.size() - 1), fmt::format("Q{}", plane + 1),
           measured ? fmt::format("{: .{}f}", tracked, decimals) : "-",
           measured ? fmt::format("{:.0e}", error) : "-", fmt::format("{: #.13g}", orbit.series_tune[plane]),
           measured ? fmt::format("{: .1e}", orbit.series_tune[plane] - tracked) : "-"});
    }
  }
  print_table(out, table, 2);
  out << "\nRadii are in normal coordinates: "
      << (series.symplectic_defect > small_defect ? "r^2 is not 2J, as the case is not symplectic.\n"
                                                  : "r^2 = 2J.\n");
  if (std::ranges::any_of(found.orbits, &Orbit::rough_start))
    out << "~ marks a radius that is only rough: the transform does not reach so far.\n";
  if (std::ranges::any_of(found.orbits, &Orbit::in_slow_beat)) {
    out << "An irregular orbit is shorter than a beat of its tunes: its amplitudes drift. Try more "
           "--turns.\n";
  }
  if (found.agree_up_to > 0) {
    out << fmt::format("Series and tracking agree within {:g} up to r = {:.3g}{}.\n", ray.tolerance,
                       found.agree_up_to, found.limit_found ? "" : " at least");
  } else {
    out << fmt::format("Series and tracking agree within {:g} on no orbit that was tried.\n", ray.tolerance);
  }
  if (const double radius = valid_radius_along(series, ray.direction); std::isfinite(radius)) {
    out << fmt::format("The series' own estimate at the study's tolerance, valid_radius, is {:.3g}.\n",
                       radius);
  }
}

void print_comparison_json(std::ostream& out, const CaseSeries& series, const Ray& ray,
                           const RayComparison& found) {
  nlohmann::ordered_json document{{"direction", ray.direction},
                                  {"tolerance", ray.tolerance},
                                  {"agree_up_to", found.agree_up_to},
                                  {"limit_found", found.limit_found},
                                  {"valid_radius", valid_radius_along(series, ray.direction)}};
  for (std::size_t i = 0; i < found.orbits.size(); ++i) {
    const Orbit& orbit = found.orbits[i];
    document["orbits"].push_back({{"radius", ray.radii[i]},
                                  {"fate", name(orbit.fate)},
                                  {"rough_start", orbit.rough_start},
                                  {"in_slow_beat", orbit.in_slow_beat},
                                  {"turns", orbit.turns.size() - 1},
                                  {"tracked_tune", orbit.tracked_tune},
                                  {"tracking_error", orbit.tracking_error},
                                  {"series_tune", orbit.series_tune}});
  }
  out << document.dump(1) << '\n';
}

void write_turns(std::ostream& out, const CaseSeries& series, const RayComparison& found,
                 const std::vector<std::string>& variables) {
  out << fmt::format("orbit,turn,{}", fmt::join(variables, ","));
  for (int plane = 1; plane <= series.planes(); ++plane) out << fmt::format(",q{0}_nf,p{0}_nf", plane);
  out << '\n';
  Polynomial transform(series.transform, 2 * series.planes(), 0, series.transform.order);
  for (std::size_t i = 0; i < found.orbits.size(); ++i) {
    const std::vector<Coordinates>& turns = found.orbits[i].turns;
    for (std::size_t turn = 0; turn < turns.size(); ++turn) {
      Coordinates original = turns[turn];
      for (std::size_t c = 0; c < original.size(); ++c) original[c] += series.fixed_point[c];
      out << fmt::format("{},{},{},{}\n", i, turn, fmt::join(original, ","),
                         fmt::join(transform(turns[turn]), ","));
    }
  }
}

}  // namespace tunescan::engine
