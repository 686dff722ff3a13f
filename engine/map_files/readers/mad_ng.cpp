// A damap as MAD-NG writes it, which is also how the GTPSA library prints series.
#include <algorithm>

#include "engine/map_files/map_cut_off.hpp"
#include "engine/map_files/readers/formats.hpp"
#include "engine/map_files/readers/headers.hpp"
#include "engine/map_files/readers/numbered_rows.hpp"
#include "engine/text/text.hpp"

namespace tunescan::engine {
namespace {

// Returns the component's name.
std::string read_mad_ng_header(MapLines& lines, MapBuilder& map) {
  MapShape shape = read_shape(lines, "MO");
  const std::string_view line = lines.line();
  const std::string_view kind = trimmed(text_after(line, ":").value_or(""));
  if (kind.starts_with('C')) lines.fail("this map is complex; only a real one can be normalised");
  if (!kind.starts_with('R')) lines.fail_expecting("a header such as 'X : R, NV = 6, MO = 4'");
  limit_powers(lines, shape, header_field(line, "PO"), header_text(line, "NO"));
  map.state_shape(lines, shape);
  pass_header(lines);
  return lower_case(trimmed(line.substr(0, line.find(':'))));
}

}  // namespace

bool starts_mad_ng(const MapLines& lines) {
  return is_header(lines.line()) && header_field(lines.line(), "MO");
}

MapFile read_mad_ng(MapLines lines) {
  const std::optional<int> announced = announced_in_title(lines);
  MapBuilder map;
  std::vector<std::string> names;
  while (!lines.done()) {
    if (announced_components(lines.line())) map.fail_second_map(lines);
    require_component_start(lines, starts_mad_ng(lines));
    require_room(lines, map, announced.value_or(map.shape().variables));
    names.push_back(read_mad_ng_header(lines, map));
    read_numbered_rows(lines, map);
  }
  const int phase_space = map.shape().variables - map.shape().parameters;
  map.require_components(lines, announced.value_or(phase_space));
  MapFile file = map.finish(lines);
  file.names = std::move(names);
  file.tracked = std::min(map.components(), phase_space);
  require_last_terms(lines, file);
  return file;
}

}  // namespace tunescan::engine
