// The names that a config gives to variables, parameters and definitions.
#pragma once

#include <map>
#include <string>
#include <string_view>

#include "engine/config/setting.hpp"

namespace tunescan::engine {

class Names {
 public:
  // `role` is such as "a variable". Throws InputError at `setting` for a name that is malformed or taken.
  const std::string& claim(const std::string& name, std::string_view role, const Setting& setting);

 private:
  std::map<std::string, std::string_view> roles_;
};

}  // namespace tunescan::engine
