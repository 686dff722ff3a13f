#include "engine/config/name_pattern.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "engine/expression/tokens.hpp"
#include "engine/text/text.hpp"

namespace tunescan::engine {
namespace {

// Removes up to `most` characters of `any_of` from the front, and tells how many.
std::size_t drop_leading(std::string_view& text, std::string_view any_of, std::size_t most) {
  const std::size_t count = std::min({text.find_first_not_of(any_of), text.size(), most});
  text.remove_prefix(count);
  return count;
}

}  // namespace

std::vector<NamePiece> split_pattern(std::string_view pattern) {
  std::vector<NamePiece> pieces(1);
  while (!pattern.empty()) {
    const std::size_t end = pattern.starts_with('{') ? pattern.find_first_of("{}/", 1) : pattern.npos;
    const std::string_view inside =
        end == pattern.npos || pattern[end] != '}' ? "" : pattern.substr(1, end - 1);
    const std::size_t colon = std::min(inside.find(':'), inside.size());
    if (const std::string_view name = trimmed(inside.substr(0, colon)); !name.empty()) {
      pieces.back().field = name;
      pieces.back().format = inside.substr(std::min(colon + 1, inside.size()));
      pieces.emplace_back();
      pattern.remove_prefix(end + 1);
    } else {
      pieces.back().text += pattern.front();
      pattern.remove_prefix(1);
    }
  }
  return pieces;
}

bool has_field(std::string_view pattern, std::string_view name) {
  const std::vector<NamePiece> pieces = split_pattern(pattern);
  return std::any_of(pieces.begin(), pieces.end(),
                     [&](const NamePiece& piece) { return piece.field == name; });
}

std::optional<std::string> formatted(double value, std::string_view format) {
  constexpr std::string_view digits = "0123456789";
  std::string_view type = format;
  drop_leading(type, "+", 1);
  drop_leading(type, "0", 1);
  if (type.starts_with('0')) return std::nullopt;
  drop_leading(type, digits, 2);
  const bool has_precision = drop_leading(type, ".", 1) > 0;
  if (has_precision && drop_leading(type, digits, 2) == 0) return std::nullopt;
  const std::string field = "{:" + std::string(format) + "}";
  if (type.size() == 1 && drop_leading(type, "eEfgG", 1) > 0) return fmt::format(fmt::runtime(field), value);
  constexpr double largest_whole = 0x1p53;
  if (type != "d" || has_precision || value != std::round(value) || std::abs(value) > largest_whole)
    return std::nullopt;
  return fmt::format(fmt::runtime(field), std::llround(value));
}

std::optional<SpelledNumber> number_in_name(std::string_view text) {
  if (text.find_first_not_of("0123456789.+-eEpm") != text.npos) return std::nullopt;
  std::string plain(text);
  std::replace(plain.begin(), plain.end(), 'm', '-');
  if (plain.starts_with('p')) plain.front() = '+';
  std::replace(plain.begin(), plain.end(), 'p', '.');
  const std::optional<da::DoubleDouble> value = parse_number(plain);
  if (!value || !isfinite(*value)) return std::nullopt;
  std::string_view mantissa = std::string_view(plain).substr(0, plain.find_first_of("eE"));
  drop_leading(mantissa, "+-0.", mantissa.size());
  const auto digits = static_cast<int>(std::count_if(mantissa.begin(), mantissa.end(), is_digit));
  const double leading = value->hi == 0 ? 0 : std::floor(std::log10(std::abs(value->hi)));
  return SpelledNumber{value->hi, digits, 0.5 * std::pow(10.0, leading + 1 - digits)};
}

}  // namespace tunescan::engine
