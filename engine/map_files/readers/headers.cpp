#include "engine/map_files/readers/headers.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/text/text.hpp"
#include "kernels/monomials.hpp"

namespace tunescan::engine {

std::optional<std::string_view> header_text(std::string_view line, std::string_view key) {
  for (std::size_t at = line.find(key); at != line.npos; at = line.find(key, at + 1)) {
    const std::string_view rest = trimmed(line.substr(at + key.size()));
    if (rest.starts_with('=')) return rest.substr(1, rest.find(',') - 1);
  }
  return std::nullopt;
}

std::optional<int> header_field(std::string_view line, std::string_view key) {
  std::optional<std::string_view> text = header_text(line, key);
  return text ? take_integer(*text) : std::nullopt;
}

bool is_header(std::string_view line) { return header_field(line, "NV") && !has_text(line, "Descriptor("); }

MapShape read_shape(const MapLines& lines, std::string_view order_key) {
  const std::optional<int> variables = header_field(lines.line(), "NV");
  const std::optional<int> order = header_field(lines.line(), order_key);
  if (!variables || !order) lines.fail_expecting(fmt::format("a header with NV = and {} =", order_key));
  return make_shape(lines, *variables, header_field(lines.line(), "NP").value_or(0), *order);
}

void limit_powers(const MapLines& at, MapShape& shape, std::optional<int> parameter_order,
                  std::optional<std::string_view> listed) {
  const Powers of_parameters(shape.parameters, std::min(parameter_order.value_or(shape.order), shape.order));
  std::copy(of_parameters.begin(), of_parameters.end(), shape.power_limits.end() - shape.parameters);
  if (!listed) return;
  const auto limits = read_powers(*listed, da::max_order, of_parameters);
  if (!limits || limits->size() != shape.variables) at.fail_expecting("one order a variable after NO =");
  for (int i = 0; i < shape.variables; ++i)
    shape.power_limits[i] = std::min(shape.power_limits[i], (*limits)[i]);
}

void pass_header(MapLines& lines) {
  lines.advance();
  if (!is_rule(lines.line(), '*')) lines.fail_expecting("a line of asterisks");
  lines.advance();
}

}  // namespace tunescan::engine
