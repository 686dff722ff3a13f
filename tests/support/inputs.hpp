// Help for tests of what users write, and of what they are told when it is wrong.
#pragma once

#include <doctest/doctest.h>

#include <filesystem>
#include <string>
#include <string_view>

#include "engine/text/input_error.hpp"
#include "engine/text/text.hpp"

namespace tunescan::test {

inline std::filesystem::path source_file(const std::string& name) {
  return std::filesystem::path(TUNESCAN_SOURCE_DIR) / name;
}

inline std::string source_text(const std::string& name) {
  return engine::read_text_file(source_file(name), 1);
}

inline std::string refusal(const auto& action) {
  try {
    action();
  } catch (const engine::InputError& error) {
    return error.what();
  }
  return "(accepted)";
}

// `place` is "file:line".
inline void check_message(const std::string& message, const std::string& place, std::string_view cause) {
  INFO(message);
  CHECK(message.substr(0, place.size() + 2) == place + ": ");
  CHECK_MESSAGE(message.find(cause) != message.npos, cause);
}

// Replaces every `from`, of which there must be one.
inline std::string replaced(std::string text, std::string_view from, std::string_view to) {
  std::size_t at = text.find(from);
  REQUIRE_MESSAGE(at != text.npos, from);
  for (; at != text.npos; at = text.find(from, at + to.size())) text.replace(at, from.size(), to);
  return text;
}

inline std::string repeated(std::string_view piece, int times) {
  std::string text;
  for (int i = 0; i < times; ++i) text += piece;
  return text;
}

// `text` must be ASCII.
inline std::string as_utf16(std::string_view text, bool big_endian) {
  std::string bytes;
  for (const char letter : text) bytes += big_endian ? std::string{'\0', letter} : std::string{letter, '\0'};
  return bytes;
}

}  // namespace tunescan::test
