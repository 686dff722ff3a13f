#include "engine/lattice/madx/formula.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "engine/lattice/madx/beam.hpp"
#include "engine/lattice/madx/limits.hpp"
#include "engine/text/text.hpp"

namespace tunescan::engine::lattice {
namespace {

constexpr std::array<std::pair<std::string_view, Op>, 12> smooth_functions{{{"sqrt", Op::sqrt},
                                                                            {"exp", Op::exp},
                                                                            {"log", Op::log},
                                                                            {"sin", Op::sin},
                                                                            {"cos", Op::cos},
                                                                            {"tan", Op::tan},
                                                                            {"asin", Op::asin},
                                                                            {"acos", Op::acos},
                                                                            {"atan", Op::atan},
                                                                            {"sinh", Op::sinh},
                                                                            {"cosh", Op::cosh},
                                                                            {"tanh", Op::tanh}}};

std::optional<DoubleDouble> stepped_function(std::string_view name, DoubleDouble x) {
  const double sign = x.hi < 0 ? -1 : 1;
  if (name == "floor") return floor(x);
  if (name == "ceil") return -floor(-x);
  if (name == "round") return floor(abs(x) + 0.5) * sign;
  if (name == "frac") return x - floor(abs(x)) * sign;
  if (name == "erf") return std::erf(x.hi);
  if (name == "erfc") return std::erfc(x.hi);
  return std::nullopt;
}

DoubleDouble number_in(const Word& word) {
  std::string text(word.text);
  std::ranges::replace(text, 'd', 'e');
  const auto number = da::parse_double_double(text);
  if (!number || !isfinite(*number)) word.fail("the number " + cited(word.text) + " is out of range");
  return *number;
}

Quantity value_at_depth(const Formula& formula, Workspace& workspace, int depth);

Quantity attribute_at_depth(const ElementDefinition& element, std::string_view attribute,
                            Workspace& workspace, int depth) {
  const AttributeSlot slot = slot_of(element.kind, attribute);
  const auto found = element.attributes.find(slot.name);
  if (found == element.attributes.end() || slot.index >= found->second.items.size()) return {};
  return value_at_depth(found->second.items[slot.index], workspace, depth);
}

Quantity length_at_depth(const ElementDefinition& element, Workspace& workspace, int depth) {
  if (element.kind == "multipole") return {};
  const Quantity length = attribute_at_depth(element, "l", workspace, depth);
  if (element.kind != "rbend" || !workspace.rbarc) return length;
  return length / sinc(attribute_at_depth(element, "angle", workspace, depth) * 0.5);
}

// Without a workspace it only checks the syntax.
class FormulaParser {
 public:
  FormulaParser(Words words, Workspace* workspace, int depth)
      : words_(words), workspace_(workspace), depth_(depth) {}

  Quantity whole() {
    const Quantity value = sum();
    if (next_ < words_.size())
      words_[next_].fail("expected an operator, ',' or ';' before " + cited(words_[next_].text));
    if (workspace_ != nullptr && value.is_constant() && !isfinite(value.constant))
      throw UnknownValue(words_.front().place(), cited(as_written(words_)) + " is not a finite number");
    return value;
  }

 private:
  bool take(std::string_view sign) {
    const bool found = next_ < words_.size() && words_[next_].is(sign);
    next_ += found ? 1 : 0;
    return found;
  }

  const Word& take_word(std::string_view wanted) {
    if (next_ == words_.size())
      words_.back().fail(fmt::format("expected {} after {}", wanted, cited(words_.back().text)));
    return words_[next_++];
  }

  const Word& take_name() {
    const Word& word = take_word("a name");
    if (!word.is_name()) word.fail("expected a name, not " + cited(word.text));
    return word;
  }

  void close(const Word& opening) {
    if (!take(")")) opening.fail("a '(' is not closed");
  }

  Quantity sum() {
    Quantity value = product();
    while (true) {
      if (take("+")) {
        value = value + product();
      } else if (take("-")) {
        value = value - product();
      } else {
        return value;
      }
    }
  }

  Quantity product() {
    Quantity value = signed_power();
    while (true) {
      if (take("*")) {
        value = value * signed_power();
      } else if (take("/")) {
        const Word& sign = words_[next_ - 1];
        const Quantity divisor = signed_power();
        if (divisor.is_zero() && workspace_ != nullptr)
          workspace_->note("as in MAD-X, a division by zero gives 0", words_[next_ - 1].text, sign);
        value = divisor.is_zero() ? Quantity() : value / divisor;
      } else {
        return value;
      }
    }
  }

  bool take_signs() {
    bool negative = false;
    for (bool minus = take("-"); minus || take("+"); minus = take("-")) {
      negative = negative != minus;
      if (workspace_ != nullptr && next_ > 1 && !words_[next_ - 2].is("("))
        workspace_->note("MAD-X itself would drop an expression with a sign right after these operators",
                         words_[next_ - 2].text, words_[next_ - 2]);
    }
    return negative;
  }

  // In MAD-X, -2^2 is -4 and 2^3^2 is 64.
  Quantity signed_power() {
    const bool negative = take_signs();
    Quantity value = operand();
    while (take("^")) {
      const bool reciprocal = take_signs();
      value = apply(Op::power, value, reciprocal ? -operand() : operand());
    }
    return negative ? -value : value;
  }

  Quantity nested(const Word& opening) {
    if (++depth_ > limit::expression_depth)
      opening.fail(fmt::format("an expression can be at most {} levels deep", limit::expression_depth));
    const Quantity value = sum();
    --depth_;
    close(opening);
    return value;
  }

  Quantity operand() {
    const Word& word = take_word("a value");
    const Quantity value = unchecked_operand(word);
    if (workspace_ != nullptr && (++workspace_->operations > limit::operations ||
                                  (value.graph != nullptr && value.graph->size() > limit::graph_nodes)))
      word.fail("the expressions of this lattice take too many operations");
    return value;
  }

  Quantity unchecked_operand(const Word& word) {
    if (word.type == Word::Type::number) return workspace_ != nullptr ? number_in(word) : 1.0;
    if (word.is("(")) return nested(word);
    if (!word.is_name()) word.fail("expected a value, not " + cited(word.text));
    if (take("(")) return function(word);
    const Word* sequence = word.text == "beam" && take("%") ? &take_name() : nullptr;
    if (take("->")) return member(word, sequence, take_name());
    return workspace_ != nullptr ? variable(word) : 1.0;
  }

  Quantity function(const Word& name) {
    if (name.text == "exist") {
      const Word& variable = take_name();
      close(name);
      return workspace_ != nullptr && workspace_->variables.contains(variable.text) ? 1.0 : 0.0;
    }
    constexpr std::array<std::string_view, 6> foreign{"table", "tabindex", "tabstring",
                                                      "ranf",  "gauss",    "tgauss"};
    if (std::ranges::count(foreign, name.text) > 0) {
      for (int open = 1; open > 0;) {
        const Word& word = take_word("')'");
        open += word.is("(") ? 1 : word.is(")") ? -1 : 0;
      }
      return unknown(name, fmt::format("the ring depends on {}(), which only MAD-X can evaluate", name.text));
    }
    const Quantity x = nested(name);
    for (const auto& [text, op] : smooth_functions) {
      if (text == name.text) return workspace_ != nullptr ? apply(op, x) : x;
    }
    if (name.text == "log10") return apply(Op::log, x) / apply(Op::log, 10.0);
    if (name.text == "sinc") return sinc(x);
    if (name.text == "abs") return x.is_constant() ? Quantity(abs(x.constant)) : sqrt(x * x);
    const auto stepped = stepped_function(name.text, x.constant);
    if (!stepped) name.fail("unknown function " + cited(name.text));
    if (x.is_constant()) return *stepped;
    throw UnknownValue(name.place(), fmt::format("{}() cannot take a scanned value", name.text));
  }

  Quantity unknown(const Word& word, const std::string& what) const {
    try {
      if (workspace_ != nullptr) word.refuse(what);
    } catch (const InputError& error) {
      throw UnknownValue(error.what());
    }
    return 1.0;
  }

  int deeper(const Word& word) const {
    if (depth_ >= limit::expression_depth) {
      throw UnknownValue(word.place(), fmt::format("{} is defined by itself, or through over {} other values",
                                                   cited(word.text), limit::expression_depth));
    }
    return depth_ + 1;
  }

  Quantity member(const Word& owner, const Word* sequence, const Word& attribute) {
    if (workspace_ == nullptr) return 1.0;
    if (owner.text == "beam") {
      const Word* chosen = sequence != nullptr ? sequence : workspace_->used;
      const auto& values = beam_for(*workspace_, chosen != nullptr ? chosen->text : "").values;
      if (const auto found = values.find(attribute.text); found != values.end()) return found->second;
    } else if (const auto element = workspace_->elements.find(owner.text);
               element != workspace_->elements.end()) {
      return attribute.text == "l"
                 ? length_at_depth(element->second, *workspace_, deeper(owner))
                 : attribute_at_depth(element->second, attribute.text, *workspace_, deeper(owner));
    } else if (const auto found = workspace_->sequences.find(owner.text);
               found != workspace_->sequences.end() && attribute.text == "l") {
      return value_at_depth(found->second.length, *workspace_, deeper(owner));
    }
    throw UnknownValue(owner.place(), fmt::format("{}->{} is not defined here", owner.text, attribute.text));
  }

  Quantity variable(const Word& name) {
    if (const auto held = workspace_->held.find(name.text); held != workspace_->held.end())
      return held->second;
    const auto found = workspace_->variables.find(name.text);
    if (found == workspace_->variables.end()) {
      if (const auto constant = built_in_constant(name.text)) return *constant;
      workspace_->note("as in MAD-X, variables without a value count as 0", name.text, name);
      return {};
    }
    const Formula& formula = found->second.formula;
    if (formula.value) return *formula.value;
    if (const auto known = workspace_->known.find(name.text); known != workspace_->known.end())
      return known->second;
    const Quantity value = value_at_depth(formula, *workspace_, deeper(name));
    return workspace_->known[name.text] = value;
  }

  Words words_;
  Workspace* workspace_;
  int depth_;
  std::size_t next_ = 0;
};

Quantity value_at_depth(const Formula& formula, Workspace& workspace, int depth) {
  if (formula.problem) throw UnknownValue(*formula.problem);
  return formula.value ? *formula.value : FormulaParser(formula.words, &workspace, depth).whole();
}

}  // namespace

Formula make_formula(Words words, bool deferred, Workspace& workspace) {
  Formula formula{words};
  try {
    if (!deferred) formula.value = value_of(formula, workspace);
  } catch (const UnknownValue& problem) {
    formula.problem = std::make_shared<UnknownValue>(problem);
  }
  if (!formula.value) FormulaParser(words, nullptr, 0).whole();
  return formula;
}

Quantity value_of(const Formula& formula, Workspace& workspace) {
  return value_at_depth(formula, workspace, 0);
}

// The masses, in GeV, and the other measured ones are CODATA 2018's, as in MAD-X 5.09.
std::optional<DoubleDouble> built_in_constant(std::string_view name) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 12> decimal{
      {{"emass", "0.51099895000e-3"},
       {"mumass", "0.1056583755"},
       {"nmass", "0.93956542052"},
       {"umass", "0.93149410242"},
       {"pmass", "0.93827208816"},
       {"clight", "299792458"},
       {"qelect", "1.602176634e-19"},
       {"hbar", "6.582119569e-25"},
       {"erad", "2.8179403262e-15"},
       {"version", "50903"},
       {"true", "1"},
       {"false", "0"}}};
  for (const auto& [text, digits] : decimal) {
    if (text == name) return da::parse_double_double(digits);
  }
  if (name == "pi") return da::pi;
  if (name == "twopi") return da::pi * 2;
  if (name == "degrad") return 180 / da::pi;
  if (name == "raddeg") return da::pi / 180;
  if (name == "e") return exp(DoubleDouble(1));
  if (name == "amu0") return da::pi * 4 / 1e7;
  if (name == "prad")
    return *built_in_constant("erad") * *built_in_constant("emass") / *built_in_constant("pmass");
  return std::nullopt;
}

AttributeSlot slot_of(std::string_view kind, std::string_view attribute) {
  if ((kind == "hkicker" && attribute == "hkick") || (kind == "vkicker" && attribute == "vkick"))
    return {"kick"};
  if (kind != "multipole" || !attribute.starts_with('k')) return {attribute};
  std::size_t index = 0;
  const auto [end, error] = std::from_chars(attribute.data() + 1, attribute.data() + attribute.size(), index);
  const std::string_view rest = attribute.substr(end - attribute.data());
  if (error != std::errc() || index >= limit::multipoles || (rest != "l" && rest != "sl")) return {attribute};
  return {rest == "l" ? "knl" : "ksl", index};
}

Quantity attribute_value(const ElementDefinition& element, std::string_view attribute, Workspace& workspace) {
  return attribute_at_depth(element, attribute, workspace, 0);
}

Quantity length_of(const ElementDefinition& element, Workspace& workspace) {
  return length_at_depth(element, workspace, 0);
}

}  // namespace tunescan::engine::lattice
