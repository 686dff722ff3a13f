#include "tests/config/studies.hpp"
#include "tests/support/scratch.hpp"

using namespace tunescan::engine;
using namespace tunescan::test;

namespace {

using FileNames = std::vector<std::string>;

Study scan_of_files(const std::string& pattern, const std::string& scan, const FileNames& files,
                    const std::string& keys = "") {
  const Scratch scratch;
  const std::string map = source_text("tests/data/maps/kick_fpp_short.txt");
  for (const std::string& name : files) scratch.write(name, map);
  Study study = load_study(scratch.write("study.toml", "[system]\nmap_file = '" + pattern +
                                                           "'\nvariables = ['x', 'p']\n" + keys +
                                                           "\n[scan]\norder = 1\n" + scan));
  // From the copies alone, as an archive does it.
  const auto fetch = [&](std::size_t index) { return study.inputs.text(index); };
  CHECK(restore_study("study.toml", study.text, study.map_text, InputFiles::kept(study.inputs.names(), fetch))
            .identity == study.identity);
  return study;
}

void check_chosen(const std::string& pattern, const std::string& scan, const FileNames& expected,
                  FileNames others = {}) {
  INFO(pattern, " with ", scan);
  others.insert(others.end(), expected.begin(), expected.end());
  CHECK(scan_of_files(pattern, scan, others).inputs.names() == expected);
}

void check_no_scan(const std::string& pattern, const std::string& scan, const FileNames& files,
                   std::string_view cause) {
  const std::string message = refusal([&] { scan_of_files(pattern, scan, files); });
  INFO(message);
  CHECK(message.find("study.toml:2: ") != std::string::npos);
  CHECK(message.find(cause) != std::string::npos);
}

}  // namespace

TEST_CASE("a file is found by the number in its name, however that is spelled") {
  check_chosen("k_{k}.dat", "k = [0.1, 0.001, 2, -0.5, 1e5, 0]",
               {"k_0.10.dat", "k_1e-03.dat", "k_002.dat", "k_m0p5.dat", "k_+1.0E+05.dat", "k_-0.0.dat"},
               {"k_0.11.dat", "k_0.1.dat~", "k_.dat", "k_nan.dat", "j_2.dat"});
  check_chosen("{k}", "k = { from = -0.3, to = 0.3, count = 3 }",
               {"-0.3", "5.551115123125783e-17", "0.30000000000000004"});
  check_chosen("k{k}", "k = { from = 1e-20, to = 1, count = 3, spacing = 'log' }", {"k1e-20", "k1e-10", "k1"},
               {"k0", "k1e-19"});
  check_chosen("k{k}", "k = [0.10, 2.0]", {"k0.10", "k2.0"}, {"k0.1", "k2"});
}

TEST_CASE("fields may be several, repeated, and in the names of folders") {
  check_chosen("./b{b}/a{a}-{b}/fort.18", "a = [1, -2]\nidle = [1, 2]\nb = [-1, 3]",
               {"b-1/a1--1/fort.18", "b3/a1-3/fort.18", "b-1/a-2--1/fort.18", "b3/a-2-3/fort.18"},
               {"b3/a1.0--1/fort.18", "b3.0", "b3/a1.0-3/log"});
  check_chosen("{a:02d}{b:.1f}", "a = [1, 11]\nb = 0.26", {"010.3", "110.3"});
  CHECK(scan_of_files("{k}", "k = 1", {"1"}, "knobs = ['k']").problem.system.knobs == FileNames{"k"});
}

TEST_CASE("a name may round a value that has no short form, and no other") {
  const std::string thirds = "k = { from = 0, to = 1, count = 4 }";
  CHECK(scan_of_files("{k}", thirds, {"0", "0.333333", "0.666667", "1"}).warnings.empty());
  CHECK(scan_of_files("{k}", thirds, {"0.00", "0.33", "0.67", "1.00"}).warnings.size() == 1);
  check_chosen("{k}", "k = '1/3'", {"0.3333"}, {"0.33", "0.3", "0.3334"});
  check_no_scan("{k}", "k = 0.123", {"0.12", "0.1"}, "0.123' for k = 0.123");
  check_no_scan("{k}", "k = ['1/3', 0.332]", {"0.33", "0.332"}, "for k = 0.333");
  check_chosen("{k:.2f}", "k = 0.123", {"0.12"}, {"0.123"});
}

TEST_CASE("a file that really has the name with braces wins") {
  const Study study = scan_of_files("k_{k}.dat", "k = 1", {"k_{k}.dat", "k_1.dat"});
  CHECK(study.inputs.names().empty());
  CHECK_FALSE(study.map_text.empty());
}

TEST_CASE("names that are missing or ambiguous are refused") {
  check_no_scan("m/{k}", "k = [1, 2, 3]", {"m/2"}, "2 of the 3 are missing");
  check_no_scan("{k}", "k = { from = 1, to = 2, count = 2 }", {"1", "1.0", "2"},
                "are the map file for k = 1");
  check_no_scan("{a}{b}", "a = [1, 11]\nb = [1, 11]", {"11", "111", "1111"}, "can be the map file for");
  check_no_scan("{kq}", "kqf = 1", {}, "did you mean 'kqf'");
  check_no_scan("{order}", "", {}, "one file serves every order");
  check_no_scan("{k:.1f}", "k = [0.11, 0.12]", {}, "spells both");
  check_no_scan("{k:d}", "k = 0.5", {}, "cannot spell k = 0.5");
  check_no_scan("{k:999999999f}", "k = 0.5", {}, "cannot spell");
  check_no_scan("{k}", "k = { from = 0, to = 1, count = 1e7 }", {}, "at most 1e+06 would fit");
}
