// Finds the repeats in lists of symbols, so that each repeated piece is composed once.
#pragma once

#include <utility>
#include <vector>

namespace tunescan::engine::lattice {

// The symbols from `letters` on stand for pairs of earlier ones.
struct Grammar {
  int letters = 0;
  std::vector<std::pair<int, int>> pairs;
  std::vector<int> roots;  // the symbol of each word; -1 for an empty one

  int symbols() const { return letters + static_cast<int>(pairs.size()); }
};

// Replaces the commonest pairs first, as N. J. Larsson and A. Moffat's Re-Pair does. It finds the cells of a
// ring whether or not the file names them.
Grammar find_grammar(std::vector<std::vector<int>> words, int letters);

}  // namespace tunescan::engine::lattice
