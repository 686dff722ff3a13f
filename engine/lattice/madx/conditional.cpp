#include "engine/lattice/madx/conditional.hpp"

#include <algorithm>

#include "engine/lattice/madx/formula.hpp"
#include "engine/text/text.hpp"

namespace tunescan::engine::lattice {
namespace {

// What lies between the bracket at the front of `words` and its partner. All of that is taken off.
Words take_bracketed(Words& words, const Word& keyword, std::string_view opening, std::string_view closing) {
  if (words.empty() || !words.front().is(opening))
    keyword.fail("expected " + cited(opening) + " in this " + cited(keyword.text));
  int open = 0;
  for (std::size_t at = 0; at < words.size(); ++at) {
    open += words[at].is(opening) ? 1 : words[at].is(closing) ? -1 : 0;
    if (open > 0) continue;
    const Words inner = words.subspan(1, at - 1);
    words = words.subspan(at + 1);
    return inner;
  }
  words.front().fail("a " + cited(opening) + " is not closed");
}

bool is_relation(const Word& word) { return word.is("<") || word.is(">") || word.is("="); }
bool is_connective(const Word& word) { return word.is("&&") || word.is("||"); }

bool comparison_holds(Words words, const Word& keyword, Workspace& workspace) {
  const auto first = std::ranges::find_if(words, is_relation);
  const auto end = std::find_if_not(first, words.end(), is_relation);
  std::string relation;
  for (auto word = first; word != end; ++word) relation += word->text;
  if (first == words.begin() || end == words.end())
    keyword.fail("expected a comparison of two values, such as a == 1");
  const auto side = [&](Words part) {
    const Quantity value = value_of(make_formula(part, false, workspace), workspace);
    if (!value.is_constant()) keyword.fail("a condition cannot depend on an axis or a knob");
    return value.constant.hi;
  };
  const double left = side({words.begin(), first});
  const double right = side({end, words.end()});
  if (relation == "==") return left == right;
  if (relation == "<>") return left != right;
  if (relation == "<") return left < right;
  if (relation == ">") return left > right;
  if (relation == "<=") return left <= right;
  if (relation == ">=") return left >= right;
  keyword.fail("a comparison is one of ==, <>, <, >, <= and >=, not " + cited(relation));
}

bool condition_holds(Words words, const Word& keyword, Workspace& workspace) {
  const auto joint = std::ranges::find_if(words, is_connective);
  if (std::ranges::count_if(words, is_connective) > 1)
    keyword.fail("a condition can have two comparisons at most; MAD-X would ignore the others");
  const bool first = comparison_holds({words.begin(), joint}, keyword, workspace);
  if (joint == words.end() || first == joint->is("||")) return first;
  return comparison_holds({joint + 1, words.end()}, keyword, workspace);
}

}  // namespace

bool starts_conditional(Words words) {
  return words.size() > 1 && words[0].is_name() && words[0].text == "if" && words[1].is("(");
}

Words take_conditional(Words& words, Workspace& workspace) {
  std::optional<Words> chosen;
  for (bool more = true; more;) {
    const Word& keyword = words.front();
    words = words.subspan(1);
    const bool last = keyword.text == "else";
    const Words condition = last ? Words() : take_bracketed(words, keyword, "(", ")");
    const Words branch = take_bracketed(words, keyword, "{", "}");
    if (!branch.empty() && !branch.back().is(";") && !branch.back().is("}"))
      branch.back().fail("expected ';' before '}'");
    if (!chosen && (last || condition_holds(condition, keyword, workspace))) chosen = branch;
    while (!words.empty() && words.front().is(";")) words = words.subspan(1);
    more = !last && !words.empty() && words.front().is_name() &&
           (words.front().text == "elseif" || words.front().text == "else");
  }
  return chosen.value_or(Words());
}

}  // namespace tunescan::engine::lattice
