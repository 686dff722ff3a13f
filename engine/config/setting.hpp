// The tree of a config. Every accessor throws InputError, with the place, for a value of another type.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/expression/expression.hpp"

namespace tunescan::engine {

struct Setting {
  enum class Type { table, list, text, number, boolean, date };
  enum class Form {
    value,     // stands after its key, from `begin` to `end`
    header,    // a table under its own [header]
    scattered  // made by dotted keys or by the headers of its members
  };

  Type type = Type::table;
  Form form = Form::value;
  std::string key;
  std::string path;  // "scan.k.count"; the entries of a list share the list's
  std::string place;
  std::string key_place;  // differs from `place` where an override replaced the value
  std::size_t begin = 0;
  std::size_t end = 0;
  SourceText content;          // of a string; the spelling of a number, boolean or list
  DoubleDouble number;         // from its spelling, not by way of a double
  std::vector<Setting> items;  // of a table or list, in the order written

  [[noreturn]] void fail(const std::string& cause) const;
  [[noreturn]] void fail_type(std::string_view expected) const;

  const std::vector<Setting>& members() const;
  const Setting* find(std::string_view name) const;
  const Setting& at(std::string_view name) const;
  void allow_only(const std::vector<std::string>& keys) const;

  // The entries of a list. Any other value is a list of one.
  std::span<const Setting> entries() const;
  const std::string& text() const;
  bool flag() const;
  // A finite number, or a constant expression in a string.
  DoubleDouble constant() const;
  // The same if it is whole, however it is spelled.
  double whole() const;
  // The index of this string in `options`.
  std::size_t choice(const std::vector<std::string>& options) const;
};

}  // namespace tunescan::engine
