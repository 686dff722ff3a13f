#include "engine/expression/expression.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <vector>

#include "engine/expression/tokens.hpp"
#include "engine/text/input_error.hpp"
#include "engine/text/suggest.hpp"
#include "engine/text/text.hpp"

namespace tunescan::engine {
namespace {

using Kind = Token::Kind;

struct Function {
  std::string_view name;
  Op op;
  std::size_t arguments = 1;
  std::string_view elsewhere;  // what other languages call it
};

// clang-format off
constexpr std::array<Function, 24> functions{{
    {"sin", Op::sin}, {"cos", Op::cos}, {"tan", Op::tan},
    {"asin", Op::asin, 1, "arcsin"}, {"acos", Op::acos, 1, "arccos"}, {"atan", Op::atan, 1, "arctan"},
    {"atan2", Op::atan2, 2, "arctan2"},
    {"sinh", Op::sinh}, {"cosh", Op::cosh}, {"tanh", Op::tanh},
    {"asinh", Op::asinh, 1, "arcsinh"}, {"acosh", Op::acosh, 1, "arccosh"}, {"atanh", Op::atanh, 1, "arctanh"},
    {"exp", Op::exp}, {"log", Op::log, 1, "ln"}, {"sqrt", Op::sqrt}, {"pow", Op::power, 2, "power"},
    {"expm1", Op::expm1}, {"log1p", Op::log1p}, {"erf", Op::erf}, {"sinc", Op::sinc}, {"exprel", Op::exprel},
    {"cos_sqrt", Op::cos_sqrt}, {"sinc_sqrt", Op::sinc_sqrt}}};
// clang-format on

const Function* find_function(std::string_view name) {
  const auto* found = std::find_if(functions.begin(), functions.end(),
                                   [name](const Function& function) { return function.name == name; });
  return found == functions.end() ? nullptr : found;
}

std::string function_suggestion(std::string_view name) {
  std::vector<std::string> names;
  for (const Function& function : functions) {
    if (function.elsewhere == name) return "; did you mean " + cited(function.name) + "?";
    names.emplace_back(function.name);
  }
  return suggestion(name, names);
}

//   sum     = product {("+" | "-") product}
//   product = factor {("*" | "/") factor}
//   factor  = ("+" | "-") factor | primary ["^" factor]
//   primary = number | name ["(" sum {"," sum} ")"] | "(" sum ")"
class Parser {
 public:
  Parser(const SourceText& source, const Scope& scope, Graph& graph)
      : source_(source), scope_(scope), graph_(graph), token_(next_token(source.text, 0)) {}

  NodeId whole() {
    if (token_.kind == Kind::end) fail(0, "the expression is empty");
    const NodeId root = sum();
    if (token_.kind != Kind::end) fail_after_value();
    return root;
  }

 private:
  NodeId sum() {
    const std::size_t begin = token_.begin;
    NodeId left = product();
    while (at('+') || at('-')) {
      const Op op = advance().symbol == '+' ? Op::add : Op::subtract;
      left = apply(op, begin, left, product());
    }
    return left;
  }

  NodeId product() {
    const std::size_t begin = token_.begin;
    NodeId left = factor();
    while (at('*') || at('/')) {
      const Op op = advance().symbol == '*' ? Op::multiply : Op::divide;
      left = apply(op, begin, left, factor());
    }
    return left;
  }

  NodeId factor() {
    const std::size_t begin = token_.begin;
    if (depth_++ > max_expression_depth) fail_too_deep();
    NodeId result = no_node;
    if (take('+')) {
      result = factor();
    } else if (take('-')) {
      result = apply(Op::negate, begin, factor());
    } else {
      result = primary();
      if (take('^')) result = apply(Op::power, begin, result, factor());
    }
    --depth_;
    return result;
  }

  NodeId primary() {
    if (token_.kind == Kind::number) return number(advance());
    if (token_.kind == Kind::name) {
      const Token name = advance();
      return at('(') ? call(name) : named(name);
    }
    if (!at('(')) fail_before_value();
    const Token opening = advance();
    const NodeId inside = sum();
    close(opening);
    return inside;
  }

  NodeId call(const Token& name) {
    const Function& function = called(name);
    const Token opening = advance();
    std::vector<NodeId> arguments{sum()};
    while (arguments.size() < function.arguments && take(',')) arguments.push_back(sum());
    if (at(',') || (at(')') && arguments.size() < function.arguments)) fail_arguments(function);
    close(opening);
    arguments.push_back(is_entire(function.op) ? graph_.constant(0) : no_node);
    return apply(function.op, name.begin, arguments[0], arguments[1]);
  }

  const Function& called(const Token& token) const {
    const std::string_view name = spelling(token);
    if (const Function* function = find_function(name)) return *function;
    if (scope_.names.contains(name) || name == "pi") {
      fail(token.begin, fmt::format("'{0}' is not a function; for a product write {0}*(...)", name));
    }
    fail(token.begin, "unknown function " + cited(name) + function_suggestion(name));
  }

  NodeId number(const Token& token) {
    const std::string_view text = spelling(token);
    const DoubleDouble value = parse_number(text).value_or(NAN);
    const bool vanished = value.hi == 0 && text.find_first_of("123456789") < text.find_first_of("eEdD");
    if (!isfinite(value) || vanished) {
      fail(token.begin, "the number " + cited(text) + " is outside the range of a double");
    }
    return graph_.constant(value);
  }

  NodeId named(const Token& token) {
    const std::string_view name = spelling(token);
    if (const auto found = scope_.names.find(name); found != scope_.names.end()) return found->second;
    if (name == "pi" || name == "π") return graph_.constant(da::pi);
    if (const auto found = scope_.refused.find(name); found != scope_.refused.end()) {
      fail(token.begin, found->second);
    }
    if (find_function(name) != nullptr) {
      fail(token.begin, fmt::format("the function '{0}' needs brackets, as in {0}(x)", name));
    }
    std::vector<std::string> known;
    for (const auto& entry : scope_.names) known.push_back(entry.first);
    known.emplace_back("pi");
    const std::string help = name == "e" ? "; Euler's number is exp(1)" : suggestion(name, known);
    fail(token.begin, "unknown name " + cited(name) + help);
  }

  // The operation's text runs from `begin` to the last token taken.
  NodeId apply(Op op, std::size_t begin, NodeId left, NodeId right = no_node) {
    const std::string_view text = between(begin, previous_.end);
    if (op == Op::divide && graph_[right].op == Op::constant && graph_[right].value == 0) {
      fail(previous_.begin, cited(text) + " divides by zero");
    }
    const NodeId id = graph_.apply(op, left, right);
    if (graph_[id].op == Op::constant && !isfinite(graph_[id].value)) {
      fail(begin, cited(text) + " is not a finite real number");
    }
    return id;
  }

  void close(const Token& opening) {
    if (token_.kind == Kind::end) {
      fail(opening.begin, "the bracket at " + cited(between(opening.begin, token_.end)) + " is never closed");
    }
    if (!take(')')) fail_after_value();
  }

  [[noreturn]] void fail_too_deep() const {
    fail(token_.begin,
         fmt::format("the expression is nested too deeply; at most {} levels would fit, so name "
                     "its parts in [system.define]",
                     max_expression_depth));
  }

  [[noreturn]] void fail_arguments(const Function& function) const {
    reject_decimal_comma();
    fail(token_.begin, fmt::format("'{}' takes {}", function.name,
                                   function.arguments == 1 ? "one argument" : "two arguments"));
  }

  [[noreturn]] void fail_before_value() const {
    if (token_.kind != Kind::end) fail_at_symbol("a number, a name or '('");
    fail(previous_.begin, "the expression ends after " + cited(spelling(previous_)));
  }

  [[noreturn]] void fail_after_value() const {
    reject_decimal_comma();
    if (at(')')) fail(token_.begin, "')' closes no bracket in " + surroundings());
    if (token_.kind == Kind::symbol && !at('(')) fail_at_symbol("an operator");
    const std::string_view both = between(previous_.begin, token_.end);
    if (token_.kind == Kind::number && previous_.kind == Kind::number) {
      fail(token_.begin, cited(both) + " is not a number");
    }
    const std::string product = fmt::format("{}*{}", spelling(previous_), spelling(token_));
    fail(token_.begin,
         "an operator is missing in " + cited(both) + "; for a product write " + cited(product));
  }

  [[noreturn]] void fail_at_symbol(std::string_view expected) const {
    std::string_view help;
    if (at_any(U"[]{}")) help = "; only round brackets group";
    if (at_any(U"⁰¹²³⁴⁵⁶⁷⁸⁹⁻")) help = "; write a power with ^, as in x^2";
    if (at('=')) help = "; give the right-hand side alone";
    const std::string code =
        token_.symbol > '~' ? fmt::format(" (U+{:04X})", static_cast<unsigned>(token_.symbol)) : "";
    fail(token_.begin, fmt::format("expected {} but found {}{} in {}{}", expected, cited(spelling(token_)),
                                   code, surroundings(), help));
  }

  void reject_decimal_comma() const {
    if (!at(',') || previous_.kind != Kind::number || previous_.end != token_.begin) return;
    const Token next = next_token(source_.text, token_.end);
    if (next.kind != Kind::number || next.begin != token_.end) return;
    const std::string with_point = fmt::format("{}.{}", spelling(previous_), spelling(next));
    fail(token_.begin,
         cited(between(previous_.begin, next.end)) + " has a decimal comma; write " + cited(with_point));
  }

  [[noreturn]] void fail(std::size_t offset, const std::string& cause) const {
    throw InputError(source_.place(offset), cause);
  }

  std::string surroundings() const { return cited(trimmed(between(previous_.begin, source_.text.size()))); }
  std::string_view between(std::size_t begin, std::size_t end) const {
    return std::string_view(source_.text).substr(begin, end - begin);
  }
  std::string_view spelling(const Token& token) const { return between(token.begin, token.end); }
  bool at(char32_t symbol) const { return token_.symbol == symbol; }
  bool at_any(std::u32string_view symbols) const { return symbols.find(token_.symbol) != symbols.npos; }
  bool take(char32_t symbol) {
    if (!at(symbol)) return false;
    advance();
    return true;
  }
  Token advance() {
    previous_ = token_;
    token_ = next_token(source_.text, token_.end);
    return previous_;
  }

  const SourceText& source_;
  const Scope& scope_;
  Graph& graph_;
  Token previous_;
  Token token_;
  int depth_ = 0;
};

}  // namespace

NodeId parse_expression(const SourceText& source, const Scope& scope, Graph& graph) {
  return Parser(source, scope, graph).whole();
}

DoubleDouble constant_value(const SourceText& source) {
  Graph graph;
  const NodeId root = parse_expression(source, {}, graph);
  return graph[root].value;
}

DoubleDouble constant_value(std::string_view text, const std::string& place) {
  return constant_value({std::string(text), {{0, place}}});
}

bool is_built_in(std::string_view name) {
  const Function* function = find_function(name);
  return name == "pi" || (function != nullptr && function->op < Op::expm1);
}

std::string_view function_name(Op op) {
  const auto* found = std::ranges::find(functions, op, &Function::op);
  return found == functions.end() ? "" : found->name;
}

}  // namespace tunescan::engine
