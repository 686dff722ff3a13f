// The line with which PTC, FPP and MAD-NG start a component, and its fields.
#pragma once

#include <optional>
#include <string_view>

#include "engine/map_files/map_builder.hpp"

namespace tunescan::engine {

// The text between "key =" and the next comma.
std::optional<std::string_view> header_text(std::string_view line, std::string_view key);
// The whole number in a field such as "NV =  6".
std::optional<int> header_field(std::string_view line, std::string_view key);
bool is_header(std::string_view line);

// From the fields NV, NP and `order_key` of the current line.
MapShape read_shape(const MapLines& lines, std::string_view order_key);
// Lowers the limits of the parameters to PO, and those of all variables to a list such as "3 3  2 2  7^1".
void limit_powers(const MapLines& at, MapShape& shape, std::optional<int> parameter_order,
                  std::optional<std::string_view> listed);
// Passes the header and the asterisks under it.
void pass_header(MapLines& lines);

}  // namespace tunescan::engine
