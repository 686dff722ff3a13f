#include "engine/config/override.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

#include "engine/config/document.hpp"
#include "engine/text/input_error.hpp"
#include "engine/text/text.hpp"

namespace tunescan::engine {
namespace {

using Form = Setting::Form;
using Keys = std::span<const std::string>;

constexpr std::string_view option = "--set ";

void append(SourceText& to, std::string_view text, const std::string& place) {
  to.places[to.text.size()] = place;
  to.text += text;
}

void append(SourceText& to, const SourceText& from, std::size_t begin, std::size_t end) {
  const std::size_t start = to.text.size();
  append(to, std::string_view(from.text).substr(begin, end - begin), from.place(begin));
  for (auto next = from.places.upper_bound(begin); next != from.places.end() && next->first < end; ++next) {
    to.places[start + next->first - begin] = next->second;
  }
}

std::string toml_string(std::string_view text) {
  std::string spelled = "\"";
  for (const char next : text) {
    if (next == '"' || next == '\\') spelled += '\\';
    const bool control = (next >= 0 && next < ' ') || next == 0x7F;
    spelled += control ? fmt::format("\\u{:04X}", static_cast<int>(next)) : std::string(1, next);
  }
  return spelled + '"';
}

std::string toml_key(const std::string& key) {
  const bool bare = lower_case(key).find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_") == key.npos;
  return bare && !key.empty() ? key : toml_string(key);
}

// A shell has usually removed the quotes, so whatever is not a TOML value is a string.
std::string toml_value(std::string_view value, const std::string& place) {
  const std::string line = "value = " + std::string(value);
  try {
    const Setting root = parse_document({line + '\n', {{0, place}}});
    const Setting& parsed = root.items.front();
    if (parsed.type != Setting::Type::date && parsed.end == line.size()) return std::string(value);
  } catch (const InputError&) {
    if (value.find_first_of("[{\"'") == 0) throw;
  }
  return toml_string(value);
}

// "a = { b = value }"
std::string member_text(Keys keys, const std::string& value) {
  return toml_key(keys[0]) + " = " +
         (keys.size() == 1 ? value : "{ " + member_text(keys.subspan(1), value) + " }");
}

void append_inline(SourceText& to, const SourceText& from, const Setting& setting) {
  append(to, toml_key(setting.key) + " = ", setting.key_place);
  if (setting.form == Form::value) return append(to, from, setting.begin, setting.end);
  to.text += "{ ";
  for (const Setting& member : setting.items) {
    if (&member != setting.items.data()) to.text += ", ";
    append_inline(to, from, member);
  }
  to.text += " }";
}

// The same settings with one header for each top table and every other table inline, which can always be
// edited in place. Comments are lost, so this is for the layouts that cannot.
SourceText regular_form(const SourceText& document, const Setting& root) {
  SourceText regular;
  for (const Setting& table : root.items) {
    append(regular, "[" + toml_key(table.key) + "]\n", table.place);
    for (const Setting& member : table.members()) {
      append_inline(regular, document, member);
      regular.text += '\n';
    }
  }
  return regular;
}

struct Edit {
  std::size_t begin = 0;
  std::size_t end = 0;
  std::string text;
};

// A new member goes last, because the order of the axes is the order written.
std::optional<Edit> addition(const std::string& text, const Setting& table, const std::string& member) {
  const auto is_value = [](const Setting& item) { return item.form == Form::value; };
  if (table.form == Form::scattered) return std::nullopt;
  const bool order_is_free = table.path == "system" && table.form == Form::header;
  std::size_t at = table.begin + 1;
  for (const Setting& item : table.items) {
    if (!is_value(item) && !(order_is_free && item.form == Form::header)) return std::nullopt;
    if (is_value(item)) at = item.end;
  }
  if (table.form == Form::value) return Edit{at, at, table.items.empty() ? member : ", " + member};
  at = text.find('\n', at) + 1;
  return Edit{at, at, member + '\n'};
}

std::optional<Edit> find_edit(const std::string& text, const Setting& root, Keys keys,
                              const std::string& value, const std::string& place) {
  const Setting* setting = &root;
  for (; !keys.empty(); keys = keys.subspan(1)) {
    if (setting->type != Setting::Type::table) {
      throw InputError(place, fmt::format("{0} is not a table, so it has no key {1}; set all of {0}",
                                          setting->path, cited(keys[0])));
    }
    if (const Setting* member = setting->find(keys[0])) {
      setting = member;
    } else if (setting == &root) {
      return Edit{text.size(), text.size(),
                  fmt::format("\n[{}]\n{}\n", toml_key(keys[0]), member_text(keys.subspan(1), value))};
    } else {
      return addition(text, *setting, member_text(keys, value));
    }
  }
  if (setting->form != Form::value) return std::nullopt;
  return Edit{setting->begin, setting->end, value};
}

std::vector<std::string> split_keys(std::string_view path, const std::string& place) {
  constexpr std::size_t deepest = 8;
  std::vector<std::string> keys;
  for (std::size_t begin = 0; begin <= path.size();) {
    const std::size_t end = std::min(path.find('.', begin), path.size());
    std::string_view key = trimmed(path.substr(begin, end - begin));
    if (key.size() >= 2 && key.starts_with('"') && key.ends_with('"')) key = key.substr(1, key.size() - 2);
    if (key.empty() || keys.size() == deepest)
      throw InputError(place, cited(path) + " is not a key such as scan.k");
    keys.emplace_back(key);
    begin = end + 1;
  }
  if (keys.size() == 1) throw InputError(place, "a key needs its table, as in " + cited("scan." + keys[0]));
  return keys;
}

}  // namespace

SourceText apply_override(const SourceText& document, const std::string& assignment) {
  const std::string text = decode_text(assignment, "--set");
  const std::string shown = cited(text);
  const std::string place = std::string(option) + shown.substr(1, shown.size() - 2);
  const std::size_t equals = text.find('=');
  const std::string_view given =
      equals == text.npos ? "" : trimmed(std::string_view(text).substr(equals + 1));
  if (given.empty()) throw InputError(place, "expected table.key=value, as in scan.k=2");
  const std::vector<std::string> keys = split_keys(std::string_view(text).substr(0, equals), place);

  const Setting root = parse_document(document);
  const std::optional<Edit> edit = find_edit(document.text, root, keys, toml_value(given, place), place);
  if (!edit) {
    const SourceText regular = regular_form(document, root);
    if (regular.text == document.text)
      throw InputError(place, "this key cannot be set here; edit the config");
    return apply_override(regular, assignment);
  }
  SourceText edited;
  append(edited, document, 0, edit->begin);
  append(edited, edit->text, place);
  if (edit->end < document.text.size()) append(edited, document, edit->end, document.text.size());
  return edited;
}

bool is_override(const std::string& place) { return place.starts_with(option); }

}  // namespace tunescan::engine
