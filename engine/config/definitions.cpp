#include "engine/config/definitions.hpp"

#include <algorithm>
#include <map>
#include <vector>

#include "engine/expression/tokens.hpp"

namespace tunescan::engine {
namespace {

struct Definition {
  const Setting* setting = nullptr;
  enum class State { waiting, under_way, read } state = State::waiting;
  std::size_t scanned = 0;  // how far its text has been searched for other definitions
};

using State = Definition::State;
using Definitions = std::map<std::string_view, Definition>;

// The next definition that this one uses and that is not read yet.
Definition* next_missing(Definition& user, Definitions& all) {
  if (user.setting->type != Setting::Type::text) return nullptr;
  const std::string_view text = user.setting->content.text;
  for (Token token = next_token(text, user.scanned); token.kind != Token::Kind::end;
       token = next_token(text, token.end)) {
    user.scanned = token.end;
    const auto used = all.find(text.substr(token.begin, token.end - token.begin));
    const bool is_call = next_token(text, token.end).symbol == '(';
    if (used != all.end() && used->second.state != State::read && !is_call) return &used->second;
  }
  return nullptr;
}

[[noreturn]] void fail_circle(const std::vector<Definition*>& chain, const Definition& again) {
  constexpr int most_shown = 8;
  const auto first = std::find(chain.begin(), chain.end(), &again);
  std::string circle;
  for (auto link = first; link != chain.end() && link - first <= most_shown; ++link) {
    circle += (link - first == most_shown ? "..." : (*link)->setting->key) + " -> ";
  }
  again.setting->fail("circular definition: " + circle + again.setting->key);
}

}  // namespace

NodeId read_expression(const Setting& setting, const Scope& scope, Graph& graph) {
  if (setting.type == Setting::Type::text) return parse_expression(setting.content, scope, graph);
  return graph.constant(setting.constant());
}

void read_definitions(const Setting& table, Scope& scope, Graph& graph) {
  Definitions all;
  for (const Setting& member : table.members()) all[member.key] = {&member};
  // All are in scope from the start, so that a message can suggest one that is not read yet.
  for (const auto& entry : all) scope.names.emplace(entry.first, no_node);

  // The chain is a stack of our own, because it can be as long as the table.
  for (auto& [name, start] : all) {
    std::vector<Definition*> chain;
    if (start.state != State::read) chain.push_back(&start);
    while (!chain.empty()) {
      Definition& last = *chain.back();
      last.state = State::under_way;
      if (Definition* missing = next_missing(last, all)) {
        if (missing->state == State::under_way) fail_circle(chain, *missing);
        chain.push_back(missing);
      } else {
        scope.names[last.setting->key] = read_expression(*last.setting, scope, graph);
        last.state = State::read;
        chain.pop_back();
      }
    }
  }
}

}  // namespace tunescan::engine
