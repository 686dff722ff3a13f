#include "engine/lattice/observation.hpp"

#include <fmt/format.h>
#include <regex.h>

#include <algorithm>
#include <map>

#include "engine/text/input_error.hpp"
#include "engine/text/suggest.hpp"
#include "engine/text/text.hpp"

namespace tunescan::engine::lattice {
namespace {

class NamePattern {
 public:
  explicit NamePattern(const Mention& pattern) {
    // Counted repeats and back-references can take any time and memory, and no list of elements needs them.
    constexpr std::size_t longest = 200;
    const std::string& text = pattern.name;
    const bool refers_back = std::ranges::adjacent_find(
                                 text, [](char a, char b) { return a == '\\' && is_digit(b); }) != text.end();
    if (text.size() > longest || refers_back || text.find_first_of(std::string("{\0", 2)) != text.npos ||
        regcomp(&compiled_, text.c_str(), REG_EXTENDED | REG_ICASE) != 0) {
      throw InputError(pattern.place,
                       cited(text) + R"( is neither an element nor a regular expression such as "bpm.*")");
    }
  }
  NamePattern(const NamePattern&) = delete;
  NamePattern& operator=(const NamePattern&) = delete;
  ~NamePattern() { regfree(&compiled_); }

  bool matches(const std::string& name) const {
    regmatch_t match{};
    return regexec(&compiled_, name.c_str(), 1, &match, 0) == 0 && match.rm_so == 0 &&
           match.rm_eo == name.size();
  }

 private:
  regex_t compiled_{};
};

using PlacesByName = std::map<std::string, std::vector<std::size_t>>;

std::vector<std::size_t> places_matching(const Mention& pattern, const PlacesByName& places) {
  const std::string text = lower_case(pattern.name);
  if (places.contains(text)) return places.at(text);
  if (const auto named = places.find(text.substr(0, text.find('['))); named != places.end()) {
    for (std::size_t i = 0; i < named->second.size(); ++i) {
      if (text == fmt::format("{}[{}]", named->first, i + 1)) return {named->second[i]};
    }
  }
  const NamePattern expression(pattern);
  std::vector<std::size_t> found;
  std::vector<std::string> names;
  for (const auto& [name, each] : places) {
    if (expression.matches(name)) found.insert(found.end(), each.begin(), each.end());
    names.push_back(name);
  }
  if (!found.empty()) return found;
  const std::string near = suggestion(text, names);
  throw InputError(pattern.place,
                   "no element of the ring matches " + cited(pattern.name) +
                       (near.empty() ? R"(; a pattern must match a whole name, as "bpm.*" does)" : near));
}

}  // namespace

std::vector<Observed> observed_places(const Lattice& lattice, const std::vector<Mention>& patterns) {
  PlacesByName places;
  for (std::size_t place = 0; place < lattice.places.size() && !patterns.empty(); ++place)
    places[lattice.places[place].name].push_back(place);
  std::vector<bool> chosen(lattice.places.size());
  for (const Mention& pattern : patterns) {
    for (const std::size_t place : places_matching(pattern, places)) chosen[place] = true;
  }
  std::vector<Observed> observed;
  for (std::size_t place = 0; place < chosen.size(); ++place) {
    if (!chosen[place]) continue;
    const std::string& name = lattice.places[place].name;
    const std::vector<std::size_t>& all = places.at(name);
    const auto occurrence = std::ranges::upper_bound(all, place) - all.begin();
    observed.push_back({place, all.size() == 1 ? name : fmt::format("{}[{}]", name, occurrence)});
  }
  return observed;
}

}  // namespace tunescan::engine::lattice
