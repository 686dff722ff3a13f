#include "engine/map_files/readers/formats.hpp"

#include <array>

#include "engine/text/text.hpp"

namespace tunescan::engine {

const ReadableFormat* format_starting_at(const MapLines& lines) {
  static constexpr std::array<ReadableFormat, 10> formats{{
      {starts_fpp, read_fpp, Rows::indexed},  // before PTC, whose header it shares
      {starts_ptc, read_ptc, Rows::indexed},
      {starts_mad_ng, read_mad_ng, Rows::indexed},
      {starts_da_vectors, read_da_vectors, Rows::indexed},
      {starts_cosy_columns, read_cosy_columns, Rows::bare},
      {starts_madx_table, read_madx_table, Rows::labelled},
      {starts_bmad_table, read_bmad_table, Rows::labelled},
      {starts_bmad_element, read_bmad_element, Rows::labelled},
      {starts_scibmad, read_scibmad, Rows::labelled},
      {starts_gtpsa, read_gtpsa, Rows::labelled},
  }};
  for (const ReadableFormat& format : formats) {
    if (format.starts(lines)) return &format;
  }
  return nullptr;
}

void require_component_start(const MapLines& lines, bool own) {
  if (own) return;
  if (format_starting_at(lines) == nullptr) lines.fail_expecting("the start of a component");
  lines.fail(cited(lines.line()) +
             " does not fit the format in which the file starts: it is mixed up or cut off");
}

}  // namespace tunescan::engine
