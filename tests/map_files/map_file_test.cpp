#include <algorithm>
#include <map>
#include <random>

#include "engine/map_files/map_writer.hpp"
#include "tests/map_files/maps.hpp"

using namespace tunescan::engine;
using namespace tunescan::test;

namespace {

const char* const ptc_file = "tests/data/ring/ptc_5d.txt";
const char* const ptc_6d_file = "tests/data/ring/ptc_6d.txt";
const char* const mad_ng_file = "configs/ring.dat";
const char* const dace_file = "tests/data/maps/henon_dace.txt";
const char* const cosy_file = "tests/data/maps/cosy_vectors.txt";
const char* const columns_file = "tests/data/maps/cosy_columns.txt";

}  // namespace

TEST_CASE("a PTC map is read with the digits of its second lines") {
  const MapFile file = read_map(source_text(ptc_file), "map");
  CHECK(file.table.variables == 5);
  CHECK(file.table.order == 5);
  const Coefficients terms = coefficients_of(file.table);
  REQUIRE(terms.size() == 6);
  CHECK(terms[3].at({0, 0, 1, 0, 0}) == 0.16963642430382059);
  CHECK(terms[5].size() == 135);
  CHECK(coefficients_in(source_text(ptc_6d_file))[0].at(Exponents(6)) == -8.0124804066496278e-3);
}

TEST_CASE("a MAD-NG map is read with its names and parameters") {
  const MapFile file = read_map(source_text("tests/data/ring/ring_knob.dat"), "map");
  CHECK(file.names == std::vector<std::string>{"x", "px", "y", "py", "t", "pt"});
  CHECK(file.parameters == 1);
  CHECK(file.power_limits == Exponents{3, 3, 3, 3, 3, 3, 2});
  CHECK(coefficients_of(file.table)[0].at({0, 1, 0, 0, 0, 0, 1}) == -1.7824396533013672e2);
}

TEST_CASE("PTC and MAD-NG wrote the same transverse map") {
  const Coefficients ptc = coefficients_in(source_text(ptc_file));
  const Coefficients mad_ng = coefficients_in(source_text(mad_ng_file));
  for (int i = 0; i < 4; ++i) {
    for (const auto& [powers, value] : ptc[i]) {
      if (powers[4] > 0) continue;  // their energy variables differ
      Exponents with_time = powers;
      with_time.push_back(0);
      CHECK(mad_ng[i].at(with_time) == doctest::Approx(value).epsilon(1e-6));
    }
  }
}

TEST_CASE("a DACE map is read with its zero component") {
  const Coefficients terms = coefficients_in(source_text(dace_file));
  REQUIRE(terms.size() == 3);
  CHECK(terms[1].at({2, 0, 1}) == doctest::Approx(std::cos(2 * M_PI * 0.205)).epsilon(1e-15));
  CHECK(terms[2].empty());
}

TEST_CASE("COSY's vectors are read where numbers are clipped and exponents touch") {
  const Coefficients expected{{{{1, 0, 0, 0}, 0.5403023058681398},
                               {{0, 1, 0, 0}, 0.8414709848078965},
                               {{1, 11, 0, 0}, 0.4166666666666666e-1}},
                              {{{1, 0, 0, 0}, -0.8414709848078965},
                               {{0, 1, 0, 0}, 0.5403023058681398},
                               {{10, 11, 0, 0}, -0.125e-101}},
                              {}};
  CHECK(coefficients_in(source_text(cosy_file)) == expected);
}

TEST_CASE("COSY's columns are read where they touch, with the uncertainty of seven digits") {
  const MapTable table = read_map(source_text(columns_file), "map").table;
  const Coefficients exact = coefficients_in(source_text(mad_ng_file));
  REQUIRE(table.components.size() == 5);
  CHECK(table.order == 3);
  for (int i = 0; i < 5; ++i) {
    CHECK(table.components[i].size() > 10);
    for (const MapTerm& term : table.components[i]) {
      CHECK(std::abs(term.value.hi - exact[i].at(term.powers)) <= term.uncertainty);
      CHECK(term.uncertainty <= 5.1e-7 * std::abs(term.value.hi));
    }
  }
}

TEST_CASE("an untidy map file gives the clean map") {
  for (const std::string name : {ptc_file, ptc_6d_file, mad_ng_file, dace_file, cosy_file, columns_file}) {
    INFO(name);
    const std::string clean = source_text(name);
    const std::string mark = name == dace_file ? "e" : "E";
    const std::string stripped = clean.substr(0, clean.find_last_not_of(" \n") + 1);
    for (const std::string& bytes :
         {"\xEF\xBB\xBF" + replaced(clean, "\n", "\r\n"), "\xFF\xFE" + as_utf16(clean, false), stripped,
          "# H\xE9non\nOne turn\n" + clean + "\n\n", replaced(clean, " -", " −"), replaced(clean, "  ", "\t"),
          replaced(clean, "\n", "  \n")}) {
      CHECK(coefficients_in(decode_text(bytes, "map")) == coefficients_in(clean));
    }
    CHECK(coefficients_in(replaced(clean, mark + "-0", "D-0")) == coefficients_in(clean));
  }
}

TEST_CASE("a file that is cut anywhere is refused, or has whole components only") {
  std::mt19937 random(2);
  for (const std::string name : {ptc_6d_file, mad_ng_file, dace_file, cosy_file, columns_file}) {
    const std::string whole = source_text(name);
    const Coefficients expected = coefficients_in(whole);
    for (int trial = 0; trial < 120; ++trial) {
      const std::string text =
          whole.substr(0, trial < 60 ? whole.size() - 3 * trial : 1 + random() % whole.size());
      INFO(name, " cut to ", text.size(), " bytes");
      try {
        const Coefficients read = coefficients_in(text);
        CHECK(std::equal(read.begin(), read.end(), expected.begin()));
      } catch (const InputError& error) {
        CHECK(std::string_view(error.what()).starts_with("map:"));
      }
    }
  }
}

TEST_CASE("a MAD-NG map that is cut between two rows of its last component is refused") {
  MapTable table = read_map(source_text(mad_ng_file), "map").table;
  table.variables = 4;
  table.components.resize(4);
  for (auto& terms : table.components) {
    std::erase_if(terms, [](const MapTerm& term) { return term.powers[5] > 0; });
    for (MapTerm& term : terms) term.powers.resize(4);
  }
  std::string text = write_map(table, MapFormat::mad_ng, {"x", "px", "y", "py"});
  text.pop_back();
  CHECK(coefficients_in(text) == coefficients_of(table));
  // Down to the linear terms, without which the map cannot be told from a damped one.
  for (std::size_t rows = table.components[3].size(); rows > 2; --rows) {
    text.erase(text.rfind('\n', text.size() - 2) + 1);
    const std::string last_line = "map:" + std::to_string(std::count(text.begin(), text.end(), '\n'));
    check_message(map_refusal(text), last_line, "cut off");
    CHECK(map_refusal(text + '\n') == "(accepted)");
  }
}

TEST_CASE("a damaged row is refused with its line") {
  const std::string dace = source_text(dace_file);
  const std::string row = "     3    9.6029368567694295e-01   2   2  0  0\n";
  const std::vector<std::pair<std::string, std::string>> damages{
      {"", "row 4 stands where row 3 should"},
      {"     3    9,6029368567694295e-01   2   2  0  0\n", "decimal comma"},
      {"     3    NaN   2   2  0  0\n", "not finite"},
      {"     3    0.96   3   2  0  0\n", "exponents add up to 2"},
      {"     3    0.96   2   2  0\n", "3 exponents"},
      {"     3    0.96   1   1  0  0\n", "an earlier row has the same exponents"},
      {"     3    0.96 300 300  0  0\n", "expected a row"}};
  for (const auto& [damaged, cause] : damages) {
    check_message(map_refusal(replaced(dace, row, damaged)), place_of_line_with(dace, row), cause);
  }
}

TEST_CASE("files that are mixed up, or no maps, are refused") {
  const std::string ptc = source_text(ptc_file);
  const std::string mad_ng = source_text(mad_ng_file);
  check_refused_at(ptc + replaced(ptc, "etall", "again"), "again", "a second map starts here");
  check_refused_at(source_text(cosy_file) + ptc, "etall", "mixed up");
  check_refused_at(replaced(mad_ng, "PX      :  R, NV =   6", "PX      :  R, NV =   4"), "PX ",
                   "mixes two maps");
  check_refused_at(replaced(mad_ng, " X       :  R", " X       :  C"), " X ", "complex");
  check_refused_at(replaced(mad_ng, "MO =  5", "MO = 1000"), " X ", "at most 250 would fit");
  check_refused_at(replaced(mad_ng, "NV =   6", "NV = 999999999"), " X ", "1 to 1000 in all would fit");
  check_message(map_refusal(mad_ng.substr(mad_ng.find("     2  "))), "map:1",
                "the start of the map is missing");
  check_message(map_refusal("@ NAME %05s \"TWISS\"\n"), "map:1", "not a map");
  check_message(map_refusal("\n# nothing\n"), "map", "empty");
}

TEST_CASE("random maps are read back as they were written") {
  std::mt19937 random(3);
  std::uniform_real_distribution<double> uniform(-1, 1);
  for (int trial = 0; trial < 60; ++trial) {
    MapTable table{static_cast<int>(2 + random() % 6), static_cast<int>(1 + random() % 40)};
    for (int i = 0; i < 2; ++i) {
      std::map<Exponents, double> terms;
      for (int count = random() % 30; count > 0; --count) {
        Exponents powers(table.variables);
        for (int degree = random() % (table.order + 1); degree > 0; --degree)
          ++powers[random() % table.variables];
        terms[powers] = uniform(random) * std::pow(10, 150 * uniform(random));
      }
      table.components.emplace_back();
      for (const auto& [powers, value] : terms) table.components.back().push_back({powers, value});
    }
    for (const MapFormat format : {MapFormat::dace, MapFormat::cosy, MapFormat::mad_ng}) {
      const MapTable read = read_map(write_map(table, format, {"q", "p"}), "map").table;
      CHECK(read.order == table.order);
      const Coefficients terms = coefficients_of(read);
      for (int i = 0; i < 2; ++i) {
        CHECK(terms.at(i).size() == table.components[i].size());
        for (const MapTerm& term : table.components[i]) {
          const double error = std::abs(terms[i].at(term.powers) / term.value.hi - 1);
          CHECK(error <= (format == MapFormat::cosy ? 6e-15 : 0));
        }
      }
    }
  }
}

TEST_CASE("a map that a format cannot hold is not written") {
  const auto written = [](const MapTable& table, MapFormat format) {
    return refusal([&] { write_map(table, format, {"q"}); });
  };
  CHECK(written({1, 1, {{{{1}, NAN}}}}, MapFormat::dace) == "component 'q' of the map is not finite");
  CHECK(written({16, 1, {{}}}, MapFormat::cosy).starts_with("the COSY format holds at most 15 variables"));
  CHECK(written({1, 100, {{}}}, MapFormat::dace).starts_with("the DACE format holds at most 99 orders"));
}
