#include "engine/expression/printing.hpp"

#include <fmt/format.h>

#include "engine/expression/expression.hpp"

namespace tunescan::engine {
namespace {

constexpr int deepest_printed = 8;
constexpr std::size_t longest_printed = 80;

enum class Binding { sum, product, sign, power, atom };

struct Printer {
  // In brackets if it binds less tightly than `needed`.
  std::string text(NodeId id, int depth, Binding needed) const {
    const Node& node = graph[id];
    const auto named = names.find(id);
    if (named != names.end() && (id != root || node.op == Op::input)) return named->second;
    const auto bound = [&](Binding binding, const std::string& body) {
      return binding < needed ? "(" + body + ")" : body;
    };
    if (node.op == Op::constant)
      return bound(node.value < 0 ? Binding::sign : Binding::atom, fmt::format("{:.6g}", node.value.hi));
    if (depth == 0 || node.op == Op::input) return "...";
    const auto infix = [&](Binding binding, Binding left, const char* sign, Binding right) {
      return bound(binding, text(node.left, depth - 1, left) + sign + text(node.right, depth - 1, right));
    };
    switch (node.op) {
      case Op::add: return infix(Binding::sum, Binding::sum, " + ", Binding::product);
      case Op::subtract: return infix(Binding::sum, Binding::sum, " - ", Binding::product);
      case Op::multiply: return infix(Binding::product, Binding::product, "*", Binding::power);
      case Op::divide: return infix(Binding::product, Binding::product, "/", Binding::power);
      case Op::power: return infix(Binding::power, Binding::atom, "^", Binding::atom);
      case Op::negate: return bound(Binding::sign, "-" + text(node.left, depth - 1, Binding::power));
      default: break;
    }
    const std::string second =
        node.right == no_node || is_entire(node.op) ? "" : ", " + text(node.right, depth - 1, Binding::sum);
    return fmt::format("{}({}{})", function_name(node.op), text(node.left, depth - 1, Binding::sum), second);
  }

  const Graph& graph;
  NodeId root;
  const NodeNames& names;
};

}  // namespace

std::string to_text(const Graph& graph, NodeId root, const NodeNames& names) {
  std::string text;
  for (int depth = deepest_printed; depth > 0 && (text.empty() || text.size() > longest_printed); --depth)
    text = Printer{graph, root, names}.text(root, depth, Binding::sum);
  return text;
}

}  // namespace tunescan::engine
