#include "engine/lattice/madx/arguments.hpp"

#include "engine/text/text.hpp"

namespace tunescan::engine::lattice {
namespace {

std::size_t assignment_size(Words words, std::size_t at) {
  if (at < words.size() && words[at].is("=")) return 1;
  return at + 1 < words.size() && words[at].is(":") && words[at + 1].is("=") ? 2 : 0;
}

// MAD-X needs no comma before the next `name =`.
std::size_t end_of_value(Words words, std::size_t at) {
  for (int open = 0; at < words.size(); ++at) {
    const Word& word = words[at];
    if (open == 0 && (word.is(",") || (word.is_name() && assignment_size(words, at + 1) > 0))) break;
    if (word.is("(") || word.is("{")) ++open;
    if (word.is(")") || word.is("}")) --open;
  }
  return at;
}

}  // namespace

Words Argument::required() const {
  if (value.empty()) name->fail(cited(name->text) + " needs a value");
  return value;
}

const Word& Argument::word() const {
  if (required().size() > 1) value[1].fail("expected ',' or ';' before " + cited(value[1].text));
  return value.front();
}

bool Argument::flag() const {
  if (value.empty()) return !negated;
  const std::string_view text = word().text;
  if (text != "true" && text != "false") name->fail(cited(name->text) + " must be true or false");
  return text == "true";
}

std::vector<Argument> arguments_in(Words words) {
  std::vector<Argument> arguments;
  for (std::size_t at = 0; at < words.size();) {
    if (words[at].is(",")) {
      ++at;
      continue;
    }
    const bool negated = words[at].is("-") && at + 1 < words.size();
    const Word& name = words[at += negated ? 1 : 0];
    if (!name.is_name())
      name.fail("expected the name of an attribute, not " + cited(name.text) + "; is a ';' missing?");
    const std::size_t sign = assignment_size(words, ++at);
    const std::size_t end = sign > 0 ? end_of_value(words, at += sign) : at;
    if (sign > 0 && end == at) name.fail(cited(name.text) + " needs a value");
    arguments.push_back({&name, words.subspan(at, end - at), sign == 2, negated});
    at = end;
  }
  return arguments;
}

std::vector<Words> items_in(Words value) {
  if (!value.front().is("{")) return {value};
  if (!value.back().is("}")) value.front().fail("a '{' is not closed");
  const Words inner = value.subspan(1, value.size() - 2);
  std::vector<Words> items;
  for (std::size_t at = 0; at < inner.size();) {
    const std::size_t end = end_of_value(inner, at);
    if (end == at) inner[at].fail("expected a value, not " + cited(inner[at].text));
    items.push_back(inner.subspan(at, end - at));
    at = end + (end < inner.size() && inner[end].is(",") ? 1 : 0);
  }
  return items;
}

}  // namespace tunescan::engine::lattice
