// tunescan track: orbits of the true system, beside the series of one case.
#include <fmt/format.h>

#include <algorithm>
#include <climits>
#include <iostream>

#include "engine/archive/archive.hpp"
#include "engine/cli/formats/track_output.hpp"
#include "engine/cli/options.hpp"
#include "engine/cli/output.hpp"
#include "engine/cli/selection.hpp"
#include "engine/expression/expression.hpp"
#include "engine/scan/resources.hpp"
#include "engine/text/input_error.hpp"

namespace tunescan::engine {
namespace {

std::vector<double> amplitudes_in(const std::vector<std::string>& lists, const std::string& option) {
  std::vector<double> values;
  for (const std::string& text : split_at_commas(lists)) {
    values.push_back(constant_value(text, option).hi);
    if (values.back() < 0) throw InputError(option, "an amplitude cannot be negative, as " + text + " is");
  }
  return values;
}

constexpr int no_plane = INT_MIN;

class TrackCommand : public Command {
 public:
  Usage usage() override {
    return {
        "track",
        "Follow orbits of one case with the true system, and compare their tunes with the series",
        {archive_option(archive_),
         where_option(where_),
         {"--radius", "R,...", "Normal form radii to start at; by default up to three times valid_radius",
          &radii_},
         {"--plane", "N", "The plane that has those radii, counted from 0; by default the first that turns",
          &plane_},
         {"--direction", "X,...", "In place of --plane: each plane's radius as a multiple of R", &direction_},
         {"--phase", "A,...", "Each plane's angle at the start, in normal coordinates; by default pi/2",
          &phases_},
         {"--turns", "N", "Turns for each orbit; by default as many as the tolerance needs", &turns_},
         {"--tolerance", "T", "The difference of tunes that counts as agreement; by default the study's",
          &tolerance_},
         {"-o,--output", "FILE", "Write every turn as CSV, in original and normal coordinates", &output_},
         force_option(force_),
         {"--json", "", "Print JSON", &json_}},
        {"tunescan track governor.h5 --where k=2,time=1",
         "tunescan track governor.h5 --where k=2,time=1,order=11 --radius 0.1,0.3,0.8 -o orbits.csv",
         "tunescan track ring.h5 --direction 1,1 --tolerance 1e-6"}};
  }

  Exit run(Console& /*console*/) override {
    const Archive archive(archive_);
    const Study& study = archive.study();
    const Case chosen = Selection(study, where_).only();
    Ray ray = read_ray(study.problem);
    Coordinates phases = read_phases(study.problem.system.planes());
    std::error_code absent;
    if (std::filesystem::equivalent(archive_, output_, absent)) {
      throw InputError(output_, "the orbits cannot take the place of their archive");
    }
    const Row row = row_of(study, chosen);
    CaseSeries series = solve_case(study.problem, row, chosen.order);
    aim_at_centres(ray, series.real);
    const Tracker tracker(std::move(series), study.problem.system, row, std::move(phases));
    if (ray.radii.empty()) ray.radii = default_radii(valid_radius_along(tracker.series(), ray.direction));
    const RayComparison found = compare_along(tracker, ray, cpu_allowance());
    if (!output_.empty()) {
      write_output(output_, force_, [&](std::ostream& out) {
        write_turns(out, tracker.series(), found, study.problem.system.map_variables());
      });
    }
    if (!output_.empty() && is_standard_output(output_)) return Exit::done;
    if (json_) {
      print_comparison_json(std::cout, tracker.series(), ray, found);
    } else {
      std::cout << describe(study, chosen) << '\n';
      print_comparison(std::cout, tracker.series(), ray, found);
    }
    return Exit::done;
  }

 private:
  Ray read_ray(const Problem& problem) const {
    const int planes = problem.system.planes();
    Ray ray{amplitudes_in(direction_, "--direction"),
            amplitudes_in(radii_, "--radius"),
            {},
            tolerance_.empty() ? problem.tolerance : constant_value(tolerance_, "--tolerance").hi};
    const int plane = plane_ == no_plane ? 0 : plane_;
    if (plane < 0 || plane >= planes) {
      throw InputError("--plane",
                       fmt::format("the planes are 0 to {}, so there is no plane {}", planes - 1, plane_));
    }
    if (ray.direction.empty()) {
      ray.direction.resize(planes);
      ray.direction[plane] = 1;
    } else if (ray.direction.size() != planes || std::ranges::max(ray.direction) == 0 || plane != 0) {
      throw InputError(
          "--direction",
          fmt::format("give one number for each of the {} planes, not all 0, and no --plane", planes));
    }
    if (std::ranges::count(ray.radii, 0.0) > 0)
      throw InputError("--radius", "an orbit of radius 0 has no tune");
    if (!(ray.tolerance > 0)) throw InputError("--tolerance", "it must be positive");
    if (!turns_.empty()) {
      const double turns = constant_value(turns_, "--turns").hi;
      if (turns < 2 || turns > 1e7 || turns != std::floor(turns)) {
        throw InputError("--turns", "give a whole number from 2 to 10,000,000, not " + turns_);
      }
      ray.turns = static_cast<int>(turns);
    }
    return ray;
  }

  Coordinates read_phases(int planes) const {
    Coordinates phases;
    for (const std::string& text : split_at_commas(phases_))
      phases.push_back(constant_value(text, "--phase").hi);
    if (!phases.empty() && phases.size() != planes)
      throw InputError("--phase", fmt::format("give one angle for each of the {} planes", planes));
    return phases;
  }

  // Orbits lie on the centre manifold.
  void aim_at_centres(Ray& ray, const std::vector<bool>& real) const {
    const auto first = static_cast<int>(std::find(real.begin(), real.end(), false) - real.begin());
    if (first == real.size())
      throw InputError("no plane of this case turns, so no orbit has a tune to track");
    if (plane_ == no_plane && direction_.empty()) std::swap(ray.direction[0], ray.direction[first]);
    for (int plane = 0; plane < real.size(); ++plane) {
      if (!real[plane] || ray.direction[plane] == 0) continue;
      throw InputError(direction_.empty() ? "--plane" : "--direction",
                       fmt::format("plane {} has real eigenvalues, so it must stay at rest; plane {} turns",
                                   plane, first));
    }
  }

  static std::vector<double> default_radii(double valid_radius) {
    if (!(valid_radius > 0)) throw InputError("this case has no valid_radius to go by; give --radius");
    std::vector<double> radii;
    for (int i = 1; i <= 12; ++i) radii.push_back(std::stod(fmt::format("{:.1e}", valid_radius * i / 4)));
    return radii;
  }

  std::string archive_;
  std::vector<std::string> where_;
  std::vector<std::string> radii_;
  std::vector<std::string> direction_;
  std::vector<std::string> phases_;
  int plane_ = no_plane;
  std::string turns_;
  std::string tolerance_;
  std::string output_;
  bool force_ = false;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> track_command() { return std::make_unique<TrackCommand>(); }

}  // namespace tunescan::engine
