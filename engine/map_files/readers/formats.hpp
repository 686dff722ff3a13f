// The formats that can be read. To add one, write its file here and list it in formats.cpp.
#pragma once

#include "engine/map_files/map_builder.hpp"

namespace tunescan::engine {

// What the rows of a format start with.
enum class Rows { indexed, bare, labelled };

struct ReadableFormat {
  bool (*starts)(const MapLines& lines);  // whether a map starts at this line, after any title
  MapFile (*read)(MapLines lines);        // from that line on
  Rows rows;
};

// Null if there is none.
const ReadableFormat* format_starting_at(const MapLines& lines);
// Fails unless `own`, which says that the current line starts a component of the format being read.
void require_component_start(const MapLines& lines, bool own);

bool starts_ptc(const MapLines& lines);
MapFile read_ptc(MapLines lines);
bool starts_fpp(const MapLines& lines);
MapFile read_fpp(MapLines lines);
bool starts_madx_table(const MapLines& lines);
MapFile read_madx_table(MapLines lines);
bool starts_mad_ng(const MapLines& lines);
MapFile read_mad_ng(MapLines lines);
bool starts_bmad_table(const MapLines& lines);
MapFile read_bmad_table(MapLines lines);
bool starts_bmad_element(const MapLines& lines);
MapFile read_bmad_element(MapLines lines);
bool starts_scibmad(const MapLines& lines);
MapFile read_scibmad(MapLines lines);
bool starts_gtpsa(const MapLines& lines);
MapFile read_gtpsa(MapLines lines);
bool starts_da_vectors(const MapLines& lines);
MapFile read_da_vectors(MapLines lines);
bool starts_cosy_columns(const MapLines& lines);
MapFile read_cosy_columns(MapLines lines);

inline std::vector<std::string> bmad_variables() { return {"x", "px", "y", "py", "z", "pz"}; }

}  // namespace tunescan::engine
