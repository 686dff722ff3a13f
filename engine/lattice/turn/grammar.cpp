#include "engine/lattice/turn/grammar.hpp"

#include <algorithm>
#include <map>

namespace tunescan::engine::lattice {
namespace {

using SymbolPair = std::pair<int, int>;
using SymbolWords = std::vector<std::vector<int>>;

// Each round costs a pass over all words, and the first ones find nearly all that there is.
constexpr int most_rounds = 100;

// Those that are over half as common as the commonest. No two can overlap, so they are replaced alike
// everywhere.
std::vector<SymbolPair> commonest_pairs(const SymbolWords& words, int symbols) {
  std::map<SymbolPair, int> counts;
  for (const std::vector<int>& word : words) {
    for (std::size_t i = 0; i + 1 < word.size(); ++i) {
      ++counts[{word[i], word[i + 1]}];
      if (i + 2 < word.size() && word[i] == word[i + 1] && word[i] == word[i + 2]) ++i;
    }
  }
  std::vector<std::pair<SymbolPair, int>> ranked(counts.begin(), counts.end());
  std::ranges::stable_sort(ranked, [](const auto& a, const auto& b) { return a.second > b.second; });
  std::vector<SymbolPair> chosen;
  std::vector<bool> leads(symbols);
  std::vector<bool> trails(symbols);
  for (const auto& [pair, count] : ranked) {
    if (count < 2 || 2 * count <= ranked.front().second) break;
    if (trails[pair.first] || leads[pair.second]) continue;
    leads[pair.first] = true;
    trails[pair.second] = true;
    chosen.push_back(pair);
  }
  return chosen;
}

// `symbol_of` gives a negative number for a pair that stays.
void replace_pairs(std::vector<int>& word, const auto& symbol_of) {
  std::size_t size = 0;
  for (std::size_t i = 0; i < word.size(); ++i) {
    const int symbol = i + 1 < word.size() ? symbol_of(SymbolPair{word[i], word[i + 1]}) : -1;
    word[size++] = symbol < 0 ? word[i] : symbol;
    if (symbol >= 0) ++i;
  }
  word.resize(size);
}

}  // namespace

Grammar find_grammar(std::vector<std::vector<int>> words, int letters) {
  Grammar grammar{letters};
  std::map<SymbolPair, int> known;
  const auto define = [&](const SymbolPair& pair) {
    const auto [found, added] = known.try_emplace(pair, grammar.symbols());
    if (added) grammar.pairs.push_back(pair);
    return found->second;
  };
  for (int round = 0; round < most_rounds; ++round) {
    const std::vector<SymbolPair> chosen = commonest_pairs(words, grammar.symbols());
    if (chosen.empty()) break;
    for (const SymbolPair& pair : chosen) define(pair);
    for (std::vector<int>& word : words)
      replace_pairs(word, [&](const SymbolPair& pair) { return known.contains(pair) ? known[pair] : -1; });
  }
  for (std::vector<int>& word : words) {
    while (word.size() > 1) replace_pairs(word, define);
    grammar.roots.push_back(word.empty() ? -1 : word.front());
  }
  return grammar;
}

}  // namespace tunescan::engine::lattice
