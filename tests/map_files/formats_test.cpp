// The formats of FPP, MAD-X's tables, Bmad and GTPSA.jl.
#include <cmath>
#include <random>

#include "tests/map_files/maps.hpp"

using namespace tunescan::engine;
using namespace tunescan::test;

namespace {

std::string sample(const std::string& name) { return source_text("tests/data/maps/" + name); }

const std::vector<std::string> kick_files{"kick_fpp_complex.txt",  "kick_fpp_real.txt",
                                          "kick_fpp_short.txt",    "kick_gtpsa.txt",
                                          "kick_gtpsa_sparse.txt", "kick_damap.txt"};
const std::string table_file = "../ring/map_table.tfs";

void check_within_printed_digits(const MapTable& rough, const Coefficients& exact, double most_uncertainty) {
  for (std::size_t i = 0; i < rough.components.size(); ++i) {
    CHECK(rough.components[i].size() == exact.at(i).size());
    for (const MapTerm& term : rough.components[i]) {
      CHECK(std::abs(term.value.hi - exact[i].at(term.powers)) <=
            term.uncertainty + 4e-16 * std::abs(term.value.hi));
      CHECK(term.uncertainty <= most_uncertainty * std::max(1.0, std::abs(term.value.hi)));
    }
  }
}

}  // namespace

TEST_CASE("every layout of FPP and GTPSA.jl gives the kicked rotation") {
  const Coefficients expected{{{{1, 0, 0}, 0.6}, {{0, 1, 0}, 0.8}, {{2, 0, 0}, 0.8}, {{1, 0, 1}, 0.8}},
                              {{{1, 0, 0}, -0.8}, {{0, 1, 0}, 0.6}, {{2, 0, 0}, 0.6}, {{1, 0, 1}, 0.6}}};
  for (const std::string& name : kick_files) {
    INFO(name);
    const Coefficients read = coefficients_in(sample(name));
    REQUIRE(read.size() == 2);
    for (int i = 0; i < 2; ++i) {
      CHECK(read[i].size() == expected[i].size());
      for (const auto& [powers, value] : expected[i]) CHECK(std::abs(read[i].at(powers) - value) < 2e-16);
    }
  }
  CHECK(read_map(sample("kick_gtpsa.txt"), "map").power_limits == Exponents{2, 2, 1});
  const std::string limited = replaced(sample("kick_gtpsa.txt"), "NV=2, ", "NV=2, VOS=[2, 1], ");
  CHECK(read_map(limited, "map").power_limits == Exponents{2, 1, 1});
}

TEST_CASE("series of GTPSA.jl that are shown one after the other are a map") {
  const std::string titles = "TPS64:\n Coefficient  Order  Exponent\n";
  CHECK(coefficients_in(titles + "1.0e+00 1 0 1\n\n" + titles + "-1.0e+00 1 1 0\n") ==
        Coefficients{{{{0, 1}, 1}}, {{{1, 0}, -1}}});
  check_refused_at(titles + "NaN 1 1 0\n1.0e+00 1 0 1\n", "NaN", "not finite");
}

TEST_CASE("PTC's map of four variables has its constant energy, and MAD-X's table has ten of its digits") {
  const std::string text = source_text("tests/data/ring/ptc_4d.txt");
  const Coefficients ptc = coefficients_in(text);
  REQUIRE(ptc.size() == 6);
  CHECK(ptc[4].empty());
  CHECK(coefficients_in(replaced(text, "   0.0000000000000000 ", "   1.0E-003 "))[4].at({0, 0, 0, 0}) ==
        1e-3);
  check_within_printed_digits(read_map(sample(table_file), "map").table, ptc, 5e-10);
}

TEST_CASE("Bmad's table has 14 decimals of the map that it writes for SciBmad") {
  const MapFile table = read_map(sample("cell/bmad_table.txt"), "map");
  const MapFile script = read_map(sample("cell/scibmad.txt"), "map");
  check_within_printed_digits(table.table, coefficients_of(script.table), 5.1e-15);
  CHECK(table.table.components[0][0].uncertainty == doctest::Approx(5e-15).scale(0));
  CHECK(table.names.at(5) == "pz");
  CHECK(table.reference.at(0) == 0.006022620);
  CHECK(script.reference.at(1) == 9.0686868506316062e-4);
}

TEST_CASE("a taylor element starts as the identity, and later terms replace earlier ones") {
  const Coefficients read = coefficients_in(sample("kick.bmad"));
  const Exponents x{1, 0, 0, 0, 0, 0};
  const Exponents px{0, 1, 0, 0, 0, 0};
  const Exponents xx{2, 0, 0, 0, 0, 0};
  REQUIRE(read.size() == 6);
  CHECK(read[0] == std::map<Exponents, double>{{x, 0.6}, {px, 0.8}, {xx, 0.8}});
  CHECK(read[1] == std::map<Exponents, double>{{x, -0.8}, {px, 0.6}, {xx, 0.6}});
  CHECK(read[5] == std::map<Exponents, double>{{{0, 0, 0, 0, 0, 1}, 1}});
  CHECK(coefficients_in("{1: 0 |1}, {1: 1 |2},\n{2: 0 |2}, {2: -1 |1}")[1] ==
        std::map<Exponents, double>{{x, -1}});
}

TEST_CASE("spin after a map is passed over") {
  const std::string fpp = sample("kick_fpp_complex.txt");
  const std::string bmad = sample("cell/bmad_table.txt");
  const std::string julia = sample("kick_damap.txt");
  const std::string script = sample("cell/scibmad.txt");
  CHECK(coefficients_in(fpp + " Quaternion\n" + sample("kick_fpp_real.txt")) == coefficients_in(fpp));
  CHECK(coefficients_in(bmad + "\n Taylor Terms:\n Out Coef\n S1: 1.0 0 0 0 0 0 0 0\n") ==
        coefficients_in(bmad));
  CHECK(coefficients_in(julia + "\nQuaternion{TPS64}:\n q0: 1.0E+00 0 0 0\n") == coefficients_in(julia));
  CHECK(coefficients_in(script + "\nq_z.q0[[0,0,0,0,0,0]] = 1.0\n") == coefficients_in(script));
}

TEST_CASE("none of these formats gives a wrong map when it is cut, doubled or untidy") {
  std::mt19937 random(5);
  std::vector<std::string> names = kick_files;
  names.insert(names.end(), {table_file, "../ring/ptc_4d.txt", "cell/bmad_table.txt", "cell/scibmad.txt"});
  for (const std::string& name : names) {
    INFO(name);
    const std::string whole = sample(name);
    const Coefficients expected = coefficients_in(whole);
    // Without a title, two maps of two components in three variables are a map of four.
    if (name != "kick_fpp_real.txt")
      CHECK(map_refusal(whole + whole).find("second map") != std::string::npos);
    CHECK(coefficients_in("One turn\n# of the ring\n" + replaced(whole, "  ", "\t") + "\n\n") == expected);
    for (int trial = 0; trial < 24; ++trial) {
      const std::string text =
          whole.substr(0, trial < 16 ? whole.size() - 5 * trial : 1 + random() % whole.size());
      INFO("cut to ", text.size(), " bytes");
      try {
        const Coefficients read = coefficients_in(text);
        CHECK(std::equal(read.begin(), read.end(), expected.begin()));
      } catch (const InputError& error) {
        CHECK(std::string_view(error.what()).starts_with("map:"));
      }
    }
  }
}

TEST_CASE("the faults of each format are named at their line") {
  const std::string fpp = sample("kick_fpp_complex.txt");
  const std::string imaginary = "   0.000000000000000       2  0  0";
  check_refused_at(replaced(fpp, imaginary, "   0.1000000E-03  2  0  0"), "0.1000000E", "complex");
  CHECK(read_map(replaced(fpp, imaginary, " 0.1E-12  2  0  0"), "map").table.components[0][2].uncertainty ==
        1e-13);
  check_refused_at(replaced(fpp, "    -4", "    -5"), "    -5", "counts 5 rows, but there are 4");
  check_refused_at(replaced(sample(table_file), " COEF ", " VALUE "), "VALUE", "lacks the column coef");
  check_refused_at(replaced(sample("cell/bmad_table.txt"), "6.63026", "6,63026"), "6,63", "decimal comma");
  check_refused_at(replaced(sample("kick_gtpsa.txt"), "   2:  -8", "  ⋮\n   2:  -8"), "⋮",
                   "to fit the screen");
  check_refused_at(replaced(sample("kick.bmad"), "{1: 0.6 |", "{1: cos(mu) |"), "cos(mu)", "plain numbers");
  check_refused_at(replaced(sample("kick.bmad"), "l = 0", "tilt = 0.1"), "tilt", "not part of its terms");
  check_refused_at(replaced(sample("kick.bmad"), "{S1: 1 |},", "{S1: 1 |}\n {3: 2 |3},"),
                   "{3:", "comma is missing");
}

TEST_CASE("an unknown format is called that") {
  for (const char* text :
       {"0.6 0.8\n-0.8 0.6\n", "0.6 1 0\n0.8 0 1\n", "1 0.6 1 0\n1 0.8 0 1\n", "x,p\n0.6,0.8\n",
        "-1.5e3 is no map\n", "{\"x\": [0.6, 0.8]}\n", "* NAME S\n$ %s %le\n\"A\" 1.0\n"}) {
    check_message(map_refusal(text), "map:1", "unknown format");
  }
  const std::string columns = sample("cosy_columns.txt");
  CHECK(map_refusal(" 0.5 0,5 100000\n" + columns).find("decimal comma") != std::string::npos);
}
