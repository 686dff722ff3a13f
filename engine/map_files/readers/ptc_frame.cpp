#include "engine/map_files/readers/ptc_frame.hpp"

#include <algorithm>

#include "engine/map_files/map_cut_off.hpp"
#include "engine/map_files/readers/formats.hpp"
#include "engine/map_files/readers/headers.hpp"
#include "engine/map_files/readers/numbered_rows.hpp"

namespace tunescan::engine {
namespace {

constexpr int ray_components = 6;  // of a tracked ray, however few variables it has
constexpr std::string_view orbit_title = "Initial orbit for TPSA calculations";

// The n of "n Dimensional DA map".
std::optional<int> stated_dimension(std::string_view line) {
  const std::optional<int> count = take_integer(line);
  return take_word(line) == "Dimensional" ? count : std::nullopt;
}

bool starts_spin_or_radiation(std::string_view line) {
  return has_text(line, "Spin Matrix") || has_text(line, "SPIN") || has_text(line, "uaternion") ||
         has_text(line, "Stochastic Radiation");
}

// "(real,imaginary)" under the orbit's title.
void note_orbit(const MapLines& lines, std::vector<double>& reference) {
  const std::vector<double> parts = numbers_in(lines.next().line());
  if (!parts.empty()) reference.push_back(parts.front());
}

}  // namespace

MapFile read_ptc_frame(MapLines lines, const PtcSeriesReader& read_series) {
  std::optional<int> dimension;
  std::vector<double> reference;
  const std::string title = lines.title();
  for (MapLines earlier(title, ""); !earlier.done(); earlier.advance()) {
    if (const auto count = stated_dimension(earlier.line())) dimension = count;
    if (earlier.line() == orbit_title) note_orbit(earlier, reference);
  }

  MapBuilder map;
  std::optional<int> most = dimension ? dimension : announced_in_title(lines);
  bool closed = false;
  while (!lines.done() && !starts_spin_or_radiation(lines.line())) {
    if (std::string_view line = lines.line(); line == orbit_title) {
      note_orbit(lines, reference);
      lines = lines.next().next();
    } else if (is_lone_number(line) && map.components() < ray_components) {
      // A coordinate that depends on no variable, as the energy with icase=4, is printed as a plain number.
      map.add(lines, map.components(), Powers(map.shape().variables),
              take_coefficient(line).value_or(Coefficient{}));
      most = most.value_or(std::max(ray_components, map.shape().variables));
      lines.advance();
    } else {
      if (stated_dimension(line) || announced_components(line)) map.fail_second_map(lines);
      require_component_start(lines, starts_ptc(lines));
      require_room(lines, map, most);
      map.state_shape(lines, read_shape(lines, "NO"));
      pass_header(lines);
      closed = read_series(lines, map);
    }
  }
  const int count = map.components();
  const int phase_space = map.shape().variables - map.shape().parameters;
  map.require_components(lines, dimension.value_or(count < phase_space ? count + count % 2 : 0));
  MapFile file = map.finish(lines);
  // A ray's sixth component is the path length even where its sixth variable is a parameter.
  file.tracked = std::min({count, phase_space, dimension.value_or(ray_components - 1)});
  if (reference.size() == count) file.reference = reference;
  if (has_text(title, "TPSA map around z=0")) file.reference.assign(count, 0);
  if (lines.done() && !closed) require_last_terms(lines, file);
  for (; !lines.done(); lines.advance()) {
    if (stated_dimension(lines.line())) map.fail_second_map(lines);
  }
  return file;
}

}  // namespace tunescan::engine
