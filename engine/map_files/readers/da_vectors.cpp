// DACE's and COSY's DA vectors, one for each component. The two differ only in their widths.
#include "engine/map_files/readers/formats.hpp"
#include "engine/map_files/readers/numbered_rows.hpp"

namespace tunescan::engine {

bool starts_da_vectors(const MapLines& lines) {
  return is_column_titles(lines.line()) || says_zero(lines.line());
}

MapFile read_da_vectors(MapLines lines) {
  const std::optional<int> announced = announced_in_title(lines);
  MapBuilder map;
  while (!lines.done()) {
    if (announced && lines.line() == "]]]") {
      lines.advance();
      continue;
    }
    if (announced_components(lines.line())) map.fail_second_map(lines);
    require_component_start(lines, starts_da_vectors(lines));
    require_room(lines, map, announced);
    const bool has_rows = read_numbered_rows(lines, map);
    if (is_rule(lines.line(), '-')) {
      lines.advance();
    } else if (has_rows) {
      lines.fail_expecting("a row, or the dashes that close a component,");
    }
  }
  map.require_components(lines, announced.value_or(0));
  return map.finish(lines);
}

}  // namespace tunescan::engine
