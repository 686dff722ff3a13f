// Sets of names, written as one text with spaces between them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace tunescan::engine::lattice {

inline bool is_among(std::string_view name, std::string_view list) {
  for (std::size_t at = list.find(name); at != list.npos; at = list.find(name, at + 1)) {
    const std::size_t end = at + name.size();
    if ((at == 0 || list[at - 1] == ' ') && (end == list.size() || list[end] == ' ')) return true;
  }
  return false;
}

inline std::vector<std::string> names_in(std::string_view list) {
  std::vector<std::string> names;
  for (std::size_t at = 0, end = 0; at < list.size(); at = end + 1) {
    end = std::min(list.find(' ', at), list.size());
    names.emplace_back(list.substr(at, end - at));
  }
  return names;
}

}  // namespace tunescan::engine::lattice
