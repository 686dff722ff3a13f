#include "engine/config/document.hpp"
#include "engine/config/override.hpp"
#include "engine/config/study.hpp"
#include "tests/fuzz/input.hpp"

using namespace tunescan::engine;
using namespace tunescan::fuzz;

// The input is a config, and may end in "@" and the argument of --set.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  return try_input(data, size, [](const std::string& text) {
    const std::size_t mark = text.find('@');
    SourceText document = number_lines(text.substr(0, mark), "input");
    if (mark != text.npos) document = apply_override(document, text.substr(mark + 1));
    if (document.text.find("map_file") != text.npos) return;
    const Study study = restore_study("input", document.text);
    require(restore_study("input", study.text).identity == study.identity,
            "an archive's copy is the same study");
    for (const Axis& axis : study.parameters) require(isfinite(axis[axis.size / 2]), "an axis is finite");
  });
}
