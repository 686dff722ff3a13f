#include "engine/lattice/reader.hpp"
#include "tests/fuzz/input.hpp"

using namespace tunescan::engine;
using namespace tunescan::fuzz;

// The input is a MAD-X file, which can call only itself. Its length chooses the study: with or without
// cavities, and with or without the axis `k` and the knob `q->k1`.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  return try_input(data, size, [size](const std::string& text) {
    InputFiles files = InputFiles::kept({"input"}, [&](std::size_t /*index*/) { return text; });
    lattice::Request request{"input", {"", "input:0"}, size % 2 == 1};
    if (size % 4 >= 2) {
      request.parameters = {{"k", "input:0"}};
      request.knobs = {{"q->k1", "input:0"}};
    }
    std::vector<std::string> notes;
    const auto ring = lattice::read_lattice(request, files, notes);
    for (const lattice::Place& place : ring->places)
      require(place.element >= 0 && place.element < ring->elements.size(), "each place has an element");
    for (const lattice::Element& element : ring->elements) {
      for (const lattice::Stage& stage : element.stages) {
        for (const lattice::Value& value : stage.values)
          require(isfinite(value.constant), "a strength is finite");
      }
    }
  });
}
