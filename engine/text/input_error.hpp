// A fault in what the user gave us. The program exits with status 2.
#pragma once

#include <stdexcept>
#include <string>

namespace tunescan::engine {

struct InputError : std::runtime_error {
  using std::runtime_error::runtime_error;
  // `place` is "file:line", a file alone, or an option.
  InputError(const std::string& place, const std::string& cause) : std::runtime_error(place + ": " + cause) {}
};

}  // namespace tunescan::engine
