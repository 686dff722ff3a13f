#include "engine/lattice/madx/commands.hpp"

#include "engine/lattice/word_list.hpp"

namespace tunescan::engine::lattice {

bool is_passive_command(std::string_view name) {
  return is_among(
      name,
      "aperture assign beta0 coguess copyfile coption create delete distribution dumpsequ dynap emit "
      "endtrack "
      "eoption eprint esave etable fill fill_knob help ibs observe plot print printf readmytable readtable "
      "removefile renamefile resplot run save save_state savebeta sddsin sddsout select set setplot show "
      "shrink "
      "sixtrack sodd start survey sxfwrite system threader title touschek track twiss usekick usemonitor "
      "value "
      "write ptc_create_layout ptc_create_universe ptc_dumpmaps ptc_end ptc_export_xml ptc_moments "
      "ptc_move_to_layout ptc_normal ptc_observe ptc_printframes ptc_printparametric ptc_select "
      "ptc_select_moment ptc_setswitch ptc_start ptc_track ptc_track_end ptc_trackline ptc_twiss "
      "select_ptc_normal");
}

bool is_refused_command(std::string_view name) {
  return name.starts_with("ptc_") ||
         is_among(name,
                  "chdir constraint correct cycle ealign efcomp else elseif endedit endmatch exec extract "
                  "flatten "
                  "install macro makethin match move readcorr reflect remove replace seqedit setcorr seterr "
                  "setvars "
                  "setvars_const setvars_knob setvars_lin sxfread taper use_macro vary while");
}

}  // namespace tunescan::engine::lattice
