#include "engine/config/document.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "engine/config/ascii_spelling.hpp"
#include "engine/config/toml_syntax.hpp"
#include "engine/text/input_error.hpp"
#include "engine/text/text.hpp"

#define TOML_ENABLE_UNRELEASED_FEATURES 1  // such as inline tables over several lines
#define TOML_ENABLE_FORMATTERS 0
#define TOML_MAX_NESTED_VALUES 16
// With NDEBUG, toml++ hands its assertions to the optimiser as facts. One is false for a header such as "[=",
// which the parser goes on to refuse properly.
#define TOML_ASSERT(condition) static_assert(true)
#pragma push_macro("NDEBUG")
#undef NDEBUG
#include <toml++/toml.h>
#pragma pop_macro("NDEBUG")

namespace tunescan::engine {
namespace {

using Type = Setting::Type;
using Form = Setting::Form;

class Converter {
 public:
  Converter(const SourceText& document, const AsciiSpelling& ascii) : document_(document), ascii_(ascii) {}

  std::size_t offset(toml::source_position position) const {
    return ascii_.offset(position.line, position.column);
  }

  Setting convert(const toml::node& node, std::string_view key, const std::string& path) const {
    Setting setting{.key = std::string(key), .path = path};
    setting.begin = offset(node.source().begin);
    setting.end = std::max(setting.begin, offset(node.source().end));
    setting.place = document_.place(setting.begin);
    if (const toml::table* table = node.as_table()) {
      add_members(setting, *table);
    } else if (const auto* text = node.as_string()) {
      setting.type = Type::text;
      setting.content = locate_string(document_, setting.begin, ascii_.restored(text->get()));
    } else {
      setting.content.text = document_.text.substr(setting.begin, setting.end - setting.begin);
      add_value(setting, node);
    }
    return setting;
  }

 private:
  void add_members(Setting& setting, const toml::table& table) const {
    std::set<std::string> names;
    for (const auto& [key, node] : table) {
      const std::string name = ascii_.restored(key.str());
      Setting& member = setting.items.emplace_back(
          convert(node, name, setting.path.empty() ? name : setting.path + "." + name));
      member.key_place = document_.place(offset(key.source().begin));
      // The parser cannot tell that a letter and its escape are one key.
      if (!names.insert(name).second)
        member.fail("syntax error (the key " + cited(name) + " is given twice)");
    }
    std::sort(setting.items.begin(), setting.items.end(),
              [](const Setting& a, const Setting& b) { return a.begin < b.begin; });
    if (table.is_inline()) return;
    // A table that [a.b] only implies has the position of that header, as its member has.
    const bool implied = !setting.items.empty() && setting.items[0].begin == setting.begin;
    setting.form = document_.text[setting.begin] == '[' && !implied ? Form::header : Form::scattered;
  }

  void add_value(Setting& setting, const toml::node& node) const {
    if (const toml::array* array = node.as_array()) {
      setting.type = Type::list;
      for (const toml::node& entry : *array)
        setting.items.push_back(convert(entry, setting.key, setting.path));
      if (!setting.items.empty() && setting.items[0].begin == setting.begin) {
        setting.fail(fmt::format("[[{0}]] makes a list of tables; write [{0}]", setting.path));
      }
    } else if (node.is_number()) {
      setting.type = Type::number;
      std::string digits = setting.content.text;
      std::erase(digits, '_');
      setting.number = da::parse_double_double(digits).value_or(node.value<double>().value_or(NAN));
    } else {
      setting.type = node.is_boolean() ? Type::boolean : Type::date;
    }
  }

  const SourceText& document_;
  const AsciiSpelling& ascii_;
};

}  // namespace

SourceText number_lines(std::string text, const std::string& name) {
  if (!text.ends_with('\n')) text += '\n';
  SourceText document{std::move(text)};
  std::size_t line = 1;
  for (std::size_t at = 0; at < document.text.size(); at = document.text.find('\n', at) + 1, ++line) {
    if (at > 0 && document.text[at] == '\n') continue;
    document.places.emplace_hint(document.places.end(), at, fmt::format("{}:{}", name, line));
  }
  return document;
}

Setting parse_document(const SourceText& document) {
  check_key_depth(document);
  const AsciiSpelling ascii(document.text);
  const Converter converter(document, ascii);
  try {
    return converter.convert(toml::parse(ascii.text()), "", "");
  } catch (const toml::parse_error& error) {
    const std::size_t offset = converter.offset(error.source().begin);
    const std::string hint = syntax_hint(document.text, offset);
    std::string detail = ascii.restored(error.description());
    if (const std::size_t bytes = character_at(document.text, offset).bytes;
        bytes > 1 && detail.find("saw '") != detail.npos) {
      detail = detail.substr(0, detail.find("saw '")) + "saw " + cited(document.text.substr(offset, bytes));
    }
    std::erase(detail, '\n');  // the parser may quote the end of the line
    throw InputError(document.place(offset), hint.empty()
                                                 ? fmt::format("syntax error ({})", detail)
                                                 : fmt::format("syntax error: {} ({})", hint, detail));
  }
}

}  // namespace tunescan::engine
