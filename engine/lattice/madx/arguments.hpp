// The list of `name = value` after a command or an element's class.
#pragma once

#include "engine/lattice/madx/source.hpp"

namespace tunescan::engine::lattice {

struct Argument {
  const Word* name;
  Words value;  // empty for a flag
  bool deferred = false;
  bool negated = false;  // a flag with a minus

  // Throws if it has no value.
  Words required() const;
  // The one word that it must be.
  const Word& word() const;
  bool flag() const;
};

std::vector<Argument> arguments_in(Words words);

// The parts between the commas of a list in braces, or the value itself.
std::vector<Words> items_in(Words value);

}  // namespace tunescan::engine::lattice
