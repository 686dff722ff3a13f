// What the reader makes of MAD-X's language, and what it refuses. test_language.py holds it against MAD-X
// itself.
#include "engine/lattice/reader.hpp"

#include <doctest/doctest.h>

#include <map>
#include <random>

#include "tests/support/inputs.hpp"

using namespace tunescan::engine;
using namespace tunescan::test;

namespace {

const std::string cell = "beam; q: quadrupole, l = 1, k1 = 0.1;\nd: drift, l = 2;\nring: line = (q, d);\n";

struct Reading {
  std::shared_ptr<const lattice::Lattice> ring;
  std::vector<std::string> notes;
};

Reading read_text(const std::string& text, lattice::Request request = {}, const std::string& called = "") {
  InputFiles files =
      InputFiles::kept({"a.madx", "b.madx"}, [=](std::size_t i) { return i == 0 ? text : called; });
  request.file = "a.madx";
  request.sequence.place = "study:1";
  Reading reading;
  reading.ring = lattice::read_lattice(request, files, reading.notes);
  return reading;
}

double length_of_drift(const std::string& statements) {
  const auto ring = read_text(cell + statements + " d, l = a;").ring;
  return ring->elements[ring->places[1].element].length.constant.hi;
}

std::vector<std::string> labels_of(const std::string& pattern) {
  const std::string text =
      cell + "bpm.1: monitor; xbpm: monitor; r$1: marker; ring: line = (bpm.1, q, xbpm, q, r$1);";
  const Reading reading = read_text(text, {.observe = {{pattern, "study:9"}}});
  std::vector<std::string> labels;
  for (const lattice::Observed& observed : reading.ring->observed) labels.push_back(observed.label);
  return labels;
}

}  // namespace

TEST_CASE("what could change the lattice is refused, with its line and the way out") {
  for (const std::string statement : {"seqedit, sequence = ring;",
                                      "match, sequence = ring;",
                                      "m(a): macro = { a = 1; };",
                                      "m: macro = { a = 1; };",
                                      "exec, m;",
                                      "ealign, dx = 1e-3;",
                                      "efcomp, dkn = {0, 1e-3};",
                                      "seterr, table = errors;",
                                      "makethin;",
                                      "while (a < 3) { a = a + 1; }",
                                      "frobnicate;",
                                      "q, k1 = table(summ, q1);",
                                      "q, k1 := gauss();",
                                      "q, k7 = 1;",
                                      "q, dx = 1e-3;",
                                      "q: wiggler, l = 1;",
                                      "q: beambeam;",
                                      "q: elseparator, l = 1, ex = 2;",
                                      "use, sequence = ring, range = q/d;",
                                      "option, thin_cf;"}) {
    const std::string message = refusal([&] { read_text(cell + statement); });
    check_message(message, "a.madx:4", "`save");
  }
}

TEST_CASE("slips are named with their line") {
  const std::map<std::string, std::string> slips{
      {"a = 1", "ends before the ';'"},
      {"a = (1 + 2;", "not closed"},
      {"a = 1 +;", "expected a value"},
      {"/* open", "comment is not closed"},
      {"q: quadrupol, l = 1;", "did you mean 'quadrupole'?"},
      {"ring: line = (q, e);", "no element, line or sequence 'e'"},
      {"ring: line = (q, ring);", "contains itself"},
      {"a := b; b := a; q, k1 := a;", "defined by itself"},
      {"q, k1 = sqrt(-1);", "not a finite number"},
      {"ring: sequence, l = 2; q, at = 0.5; q, at = 1; endsequence;", "overlaps"},
      {"ring: sequence, l = 2; q, at = 1;", "no endsequence"},
      {"call, file = 'c.madx';", "there is no file 'c.madx'"},
      {"beam, particle = proton, energy = 0.5;", "above the mass"},
      {"if (1) { a = 1; }", "expected a comparison"},
      {"if (1 = 1) { a = 1; }", "one of ==,"},
      {"if (1 == 1) { a = 1 }", "expected ';' before '}'"},
      {"if (1 == 1) { a = 1;", "not closed"},
      {"if (1 < 2 && 2 < 3 && 4 < 3) { a = 1; }", "two comparisons at most"}};
  for (const auto& slip : slips)
    check_message(refusal([&] { read_text(cell + slip.first); }), "a.madx:4", slip.second);
}

TEST_CASE("each limit ends in a message") {
  const std::map<std::string, std::string> excesses{
      {"ring: line = (1000*(2000*q));", "at most 1000000 elements"},
      {"ring: line = (99999999999999999999*q);", "whole number up to"},
      {"call, file = 'a.madx';", "at most 20 deep"},
      {"q, k1 = " + repeated("(", 600) + "1" + repeated(")", 600) + ";", "at most 500 levels"},
      {repeated("if (1 < 2) {", 101) + repeated("}", 101), "at most 100 deep"},
      {"q: multipole, knl = {" + repeated("1, ", 21) + "1};", "at most 21 entries"}};
  for (const auto& excess : excesses)
    check_message(refusal([&] { read_text(cell + excess.first); }), "a.madx:4", excess.second);
}

TEST_CASE("an error in a called file names that file") {
  check_message(refusal([] { read_text(cell + "call, file = b.madx;", {}, "\nseqedit;"); }), "b.madx:2",
                "seqedit");
}

TEST_CASE("commands that only compute or print leave one note") {
  const Reading reading = read_text(cell + "twiss; system, 'touch never'; value, 1; twiss;");
  REQUIRE(reading.notes.size() == 1);
  check_message(reading.notes[0], "a.madx:4", "skipped: 'twiss', 'system', 'value'");
}

TEST_CASE("an expression that MAD-X would drop gets a note") {
  CHECK(length_of_drift("a = 2^-1;") == 0.5);
  check_message(read_text(cell + "a = 2 * -1;").notes.at(0), "a.madx:4", "MAD-X itself would drop");
  CHECK(read_text(cell + "a = -2 * (-1);").notes.empty());
}

TEST_CASE("conditionals") {
  CHECK(length_of_drift("if (1 > 2) { a = 3; } elseif (2 <> 2) { a = 4; } else { a = 5; };") == 5);
  CHECK(length_of_drift("if (2 >= 2) { if (1 == 2 || 1 <= 2) { a = 3; } } else { seqedit; }") == 3);
  CHECK(length_of_drift("a = 7; if (1 < 2 && (1 + 1) * 2 < 3) { a = 3; }") == 7);
  check_message(refusal([] {
                  read_text(cell + "if (k > 0) { q, k1 = k; }", {.parameters = {{"k", "study:5"}}});
                }),
                "a.madx:4", "cannot depend on an axis");
}

TEST_CASE("an axis or knob that changes nothing is an error") {
  const std::string text = cell + "kq = 0.2; idle = 1; q, k1 = kq;";
  const auto with_axis = [&](const std::string& name) {
    return refusal([&] { read_text(text, {.parameters = {{name, "study:5"}}}); });
  };
  CHECK(with_axis("KQ") == "(accepted)");
  CHECK(with_axis("d->L") == "(accepted)");
  check_message(with_axis("idle"), "study:5", "nothing in 'ring' depends on 'idle'");
  check_message(with_axis("kqq"), "study:5", "did you mean 'kq'?");
  check_message(refusal([&] { read_text(text, {.knobs = {{"idle", "study:3"}}}); }), "study:3", "'idle'");
}

TEST_CASE("patterns choose whole names") {
  using Labels = std::vector<std::string>;
  CHECK(labels_of("BPM.*") == Labels{"bpm.1"});
  CHECK(labels_of("q|.*bpm") == Labels{"q[1]", "xbpm", "q[2]"});
  CHECK(labels_of("q[2]") == Labels{"q[2]"});
  CHECK(labels_of("r$1") == Labels{"r$1"});
  check_message(refusal([] { labels_of("bpm*"); }), "study:9", "no element of the ring matches");
  for (const std::string pattern : {"(", "q{999}{999}", R"((q)\1)"})
    check_message(refusal([&] { labels_of(pattern); }), "study:9", "regular expression");
}

TEST_CASE("a damaged file is read, or refused in one line that names it") {
  const std::string whole =
      source_text("configs/storage_ring.madx") + "if (kqf > 1) { c: line = (2*(qf, -qd)); }";
  std::mt19937 random(15);
  int accepted = 0;
  constexpr int trials = 150;
  for (int trial = 0; trial < trials; ++trial) {
    std::string text = whole;
    const std::string piece = whole.substr(random() % whole.size(), random() % 12);
    const std::size_t at = random() % text.size();
    text.replace(at, random() % 8, piece);
    const std::string message = refusal([&] { read_text(text); });
    accepted += message == "(accepted)" ? 1 : 0;
    INFO(message);
    CHECK((message == "(accepted)" || message.starts_with("a.madx") || message.starts_with("study:1")));
    CHECK(message.find('\n') == message.npos);
  }
  CHECK(accepted > trials / 10);
  CHECK(accepted < trials - trials / 10);
}
