#include "engine/map_files/map_header.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/text/text.hpp"
#include "kernels/monomials.hpp"

namespace tunescan::engine {
namespace {

// The text between "key =" and the next comma.
std::optional<std::string_view> field_text(std::string_view line, std::string_view key) {
  for (std::size_t at = line.find(key); at != line.npos; at = line.find(key, at + 1)) {
    const std::string_view rest = trimmed(line.substr(at + key.size()));
    if (rest.starts_with('=')) return rest.substr(1, rest.find(',') - 1);
  }
  return std::nullopt;
}

MapShape read_shape(const MapLines& lines, std::string_view order_key) {
  const std::optional<int> variables = header_field(lines.line(), "NV");
  const std::optional<int> order = header_field(lines.line(), order_key);
  if (!variables || !order) lines.fail_expecting(fmt::format("a header with NV = and {} =", order_key));
  const int parameters = header_field(lines.line(), "NP").value_or(0);
  if (*variables == 0 || *variables + parameters > max_file_variables) {
    lines.fail(fmt::format("the header has {} variables and {} parameters; 1 to {} in all would fit",
                           *variables, parameters, max_file_variables));
  }
  if (*order > da::max_order) {
    lines.fail(fmt::format("the header has order {}; at most {} would fit", *order, da::max_order));
  }
  const int all = *variables + parameters;
  return {all, parameters, *order, std::vector<std::uint8_t>(all, *order)};
}

}  // namespace

std::optional<int> header_field(std::string_view line, std::string_view key) {
  std::optional<std::string_view> text = field_text(line, key);
  return text ? take_integer(*text) : std::nullopt;
}

MapHeader read_ptc_header(const MapLines& lines) { return {"", read_shape(lines, "NO")}; }

MapHeader read_mad_ng_header(const MapLines& lines) {
  MapShape shape = read_shape(lines, "MO");
  const std::string_view line = lines.line();
  const std::size_t colon = line.find(':');
  const std::string_view kind = colon == line.npos ? "" : trimmed(line.substr(colon + 1));
  if (kind.starts_with('C')) lines.fail("this map is complex; only a real one can be normalised");
  if (!kind.starts_with('R')) lines.fail_expecting("a header such as 'X : R, NV = 6, MO = 4'");

  const int parameter_order = std::min(header_field(line, "PO").value_or(shape.order), shape.order);
  const std::vector<std::uint8_t> of_parameters(shape.parameters, parameter_order);
  std::copy(of_parameters.begin(), of_parameters.end(), shape.power_limits.end() - shape.parameters);
  if (const auto listed = field_text(line, "NO")) {
    const auto limits = read_powers(*listed, da::max_order, of_parameters);
    if (!limits || limits->size() != shape.variables) lines.fail_expecting("one order a variable after NO =");
    for (int i = 0; i < shape.variables; ++i)
      shape.power_limits[i] = std::min(shape.power_limits[i], (*limits)[i]);
  }
  return {lower_case(trimmed(line.substr(0, colon))), shape};
}

}  // namespace tunescan::engine
