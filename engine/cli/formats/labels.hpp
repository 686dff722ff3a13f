// Names for the entries of a quantity, from its dimensions and the legends that explain them.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "engine/archive/archive.hpp"

namespace tunescan::engine {

// One dimension as columns of a table: its label or number, or what its legends hold.
struct Labels {
  std::vector<std::string> headings;
  std::vector<std::vector<std::string>> cells;  // for each entry, under each heading
  std::vector<std::string> names;               // for each entry, as people write it: "q^2 p", "Q1"
};

// Such as "q^2 p", or "1".
std::string monomial_name(const std::vector<int>& powers, const std::vector<std::string>& bases);

// By the dimension's name.
std::map<std::string, Labels> make_labels(const Archive& archive, int order);

}  // namespace tunescan::engine
