#include "engine/map_files/map_reader.hpp"
#include "engine/map_files/map_writer.hpp"
#include "tests/fuzz/input.hpp"

using namespace tunescan::engine;
using namespace tunescan::fuzz;

namespace {

void check_terms(const MapTable& table) {
  for (const auto& terms : table.components) {
    for (const MapTerm& term : terms) {
      require(term.powers.size() == table.variables, "a term has one power for each variable");
      require(total_degree(term.powers) <= table.order, "no term is above the order");
      require(isfinite(term.value) && std::isfinite(term.uncertainty), "a coefficient is finite");
    }
  }
}

void check_round_trip(const MapTable& table) {
  const std::vector<std::string> names(table.components.size(), "x");
  try {
    const MapTable again = read_map(write_map(table, MapFormat::mad_ng, names), "export").table;
    require(again.components.size() == table.components.size(), "an export keeps every component");
    for (std::size_t i = 0; i < names.size(); ++i) {
      require(again.components[i].size() == table.components[i].size(), "an export keeps every term");
    }
  } catch (const InputError& error) {
    require(false, error.what());
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  return try_input(data, size, [](const std::string& text) {
    const MapTable table = read_map(text, "input").table;
    check_terms(table);
    check_round_trip(table);
  });
}
