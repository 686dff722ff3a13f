#include "tests/config/studies.hpp"

using namespace tunescan::engine;
using namespace tunescan::test;

namespace {

std::string ring_config(const std::string& keys, int order = 2) {
  return "[system]\nmap_file = 'ring.dat'\nvariables = ['x', 'px', 'y', 'py']\n" + keys +
         "\n[scan]\norder = " + std::to_string(order);
}

double x_coefficient(const Study& study, const std::vector<std::uint8_t>& powers) {
  for (const MapTerm& term : study.problem.system.table.components.at(0)) {
    if (term.powers == powers) return term.value.hi;
  }
  return 0;
}

}  // namespace

TEST_CASE("knobs are found by name, by position or by number, and other variables are zero") {
  const std::string map = source_text("tests/data/ring/ring_knob.dat");
  const Study plain = study_of(ring_config(""), map);
  CHECK(plain.problem.system.table.components.at(0).size() == 8);  // the file has 15 rows up to order 2
  CHECK(x_coefficient(plain, {0, 1, 0, 0}) == -1.0011866086143890e1);
  CHECK(x_coefficient(study_of(ring_config("knobs = ['pt']"), map), {0, 0, 0, 0, 1}) == 7.4140206695582673);
  CHECK(x_coefficient(study_of(ring_config("knobs = ['pt', 'dk']"), map), {1, 0, 0, 0, 0, 1}) ==
        2.6480098662166359e1);
  const Study numbered = study_of(ring_config("knobs = ['dk']\nknob_columns = [7]"), map);
  CHECK(x_coefficient(numbered, {1, 0, 0, 0, 1}) == 2.6480098662166359e1);
}

TEST_CASE("a config that asks for what the map file lacks is refused") {
  const std::string map = source_text("tests/data/ring/ring_knob.dat");
  check_refused(ring_config("", 4), 6, "order 4 is above that of 'ring.dat'; at most 3 would fit", map);
  check_refused(ring_config("knobs = ['pt', 'dk']", 3), 6, "higher PO", map);
  check_refused(ring_config("knobs = ['delta']"), 4, "put 6 in system.knob_columns", map);
  check_refused(ring_config("knobs = ['pt', 'a', 'b']"), 4, "has variables 1 to 7", map);
  check_refused(ring_config("fixed_point = [0, 0, 0, 0]"), 4, "does not go with map_file", map);
  check_refused(replaced(ring_config(""), "'x', 'px', 'y', 'py'", "'y', 'py'"), 3, "the file's first", map);
  check_refused(ring_config("knobs = ['delta']"), 4, "which the map changes",
                source_text("tests/data/ring/ptc_6d.txt"));

  const std::string ptc = source_text("tests/data/ring/ptc_5d.txt");
  const std::string half = ptc.substr(0, ptc.find("etall", ptc.find("INA =   30")));
  const std::string message = refusal([&] { study_of(ring_config(""), half); });
  CHECK_MESSAGE((message.starts_with("ring.dat:") && message.find("cut off") != message.npos), message);
}

TEST_CASE("a map file lies beside its config, and its numbers belong to the study") {
  const StudyFolder folder;
  const std::string config = folder.write("study.toml", ring_config(""));
  check_message(refusal([&] { load_study(config); }), config + ":2", "there is no map file");
  const std::string map = source_text("configs/ring.dat");
  folder.write("ring.dat", replaced(map, "\n", "\r\n"));
  const Study study = load_study(config);
  CHECK(study.map_text == map);
  CHECK(study_of(study.text, "# a comment\n" + map).identity == study.identity);
  CHECK(study_of(study.text, replaced(map, " 9.08768", " 9.08769")).identity != study.identity);
}

TEST_CASE("a map that is not closed in the chosen variables gets a warning") {
  const auto warnings = [](const std::string& config, const std::string& file) {
    return study_of(config, source_text(file)).warnings;
  };
  const std::string six = replaced(ring_config(""), "'py'", "'py', 'pt', 't'");
  const std::string two = replaced(ring_config(""), ", 'y', 'py'", "");
  check_message(warnings(ring_config(""), "tests/data/ring/ptc_6d.txt").at(0), "study.toml:2", "as a cavity");
  CHECK(warnings(six, "tests/data/ring/ptc_6d.txt").empty());
  for (const char* file : {"tests/data/ring/ptc_5d.txt", "configs/ring.dat",
                           "tests/data/maps/cosy_columns.txt", "tests/data/maps/cell/bmad_table.txt"}) {
    CHECK(warnings(ring_config(""), file).empty());
    CHECK(warnings(two, file).empty());  // the midplane is invariant
  }
  const std::string open =
      replaced(source_text("tests/data/maps/cell/bmad_table.txt"), "0.006022620", "0.001");
  check_message(study_of(ring_config(""), open).warnings.at(0), "study.toml:2",
                "goes from 0.001 to 0.00602263");
}
