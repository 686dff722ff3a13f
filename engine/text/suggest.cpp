#include "engine/text/suggest.hpp"

#include <algorithm>
#include <numeric>

#include "engine/text/text.hpp"

namespace tunescan::engine {
namespace {

// Insertions, deletions, replacements and swaps of neighbours.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> two_back(b.size() + 1);
  std::vector<std::size_t> previous(b.size() + 1);
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    two_back.swap(previous);
    previous.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (a[i - 1] != b[j - 1])});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        row[j] = std::min(row[j], two_back[j - 2] + 1);
      }
    }
  }
  return row.back();
}

}  // namespace

std::optional<std::string> nearest_name(std::string_view name, const std::vector<std::string>& candidates) {
  constexpr std::size_t longest_compared = 100;
  const std::string wanted = lower_case(name.substr(0, longest_compared));
  std::optional<std::string> nearest;
  std::size_t least = longest_compared;
  for (const std::string& candidate : candidates) {
    const std::size_t distance = edit_distance(wanted, lower_case(candidate.substr(0, longest_compared)));
    const std::size_t length = std::max(wanted.size(), candidate.size());
    if (distance < least && distance < length && distance <= std::max<std::size_t>(1, length / 3)) {
      least = distance;
      nearest = candidate;
    }
  }
  return nearest;
}

std::string suggestion(std::string_view name, const std::vector<std::string>& candidates) {
  if (const auto nearest = nearest_name(name, candidates)) {
    const bool only_case = lower_case(name) == lower_case(*nearest);
    return "; did you mean " + cited(*nearest) + (only_case ? "? Upper and lower case differ" : "?");
  }
  constexpr std::size_t most_listed = 20;
  std::string list;
  for (std::size_t i = 0; i < std::min(candidates.size(), most_listed); ++i) {
    list += (i == 0 ? "; expected one of: " : ", ") + candidates[i];
  }
  return candidates.size() > most_listed ? list + ", ..." : list;
}

}  // namespace tunescan::engine
