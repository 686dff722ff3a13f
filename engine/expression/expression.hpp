// Expressions as users write them.
#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <string>
#include <string_view>

#include "engine/expression/graph.hpp"

namespace tunescan::engine {

// Brackets, signs and powers within one another. A sum or a product may have any length.
inline constexpr int max_expression_depth = 1000;

// Text that may span lines, and where each line was written.
struct SourceText {
  std::string text;
  std::map<std::size_t, std::string> places;  // "file:line" from each offset on; the first offset is 0

  const std::string& place(std::size_t offset) const { return std::prev(places.upper_bound(offset))->second; }
};

// What the names in an expression stand for, beside `pi`.
struct Scope {
  std::map<std::string, NodeId, std::less<>> names;
  std::map<std::string, std::string, std::less<>> refused;  // names that cannot be used here, and why
};

// Adds the expression to `graph`. Throws InputError, also for a constant part that is not finite.
NodeId parse_expression(const SourceText& source, const Scope& scope, Graph& graph);

// The value of an expression such as "pi/2". Throws InputError.
DoubleDouble constant_value(const SourceText& source);
DoubleDouble constant_value(std::string_view text, const std::string& place);

// Whether `name` is `pi` or an elementary function. The special functions, such as sinc, leave their names
// free: only a bracket after one makes it the function.
bool is_built_in(std::string_view name);
// Empty unless the operation is written as a function.
std::string_view function_name(Op op);

}  // namespace tunescan::engine
