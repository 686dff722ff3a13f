// What the fuzzers share. Any failure but an InputError is a finding.
#pragma once

#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <string>

#include "engine/text/input_error.hpp"
#include "engine/text/text.hpp"

namespace tunescan::fuzz {

inline void require(bool holds, const char* property) {
  if (!holds) throw std::logic_error(property);
}

// Gives `parse` the decoded text of a file named "input".
int try_input(const std::uint8_t* data, std::size_t size, const auto& parse) {
  try {
    parse(engine::decode_text(std::string(data, data + size), "input"));
  } catch (const engine::InputError& error) {
    const std::string message = error.what();
    require(message.starts_with("input:") || message.starts_with("--set"), "an error names its place");
    require(message.find('\n') == message.npos, "an error is one line");
  }
  return 0;
}

}  // namespace tunescan::fuzz
