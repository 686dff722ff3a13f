// All that the statements of a MAD-X file have defined so far.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <set>
#include <unordered_map>

#include "engine/lattice/madx/source.hpp"
#include "engine/lattice/quantity.hpp"

namespace tunescan::engine::lattice {

// An expression that has no value here, such as table(...). It is an error only if the ring needs it.
struct UnknownValue : InputError {
  using InputError::InputError;
};

// After `=` it has its value, or the reason why it has none. After `:=` it is evaluated at each use.
struct Formula {
  Words words;
  std::optional<Quantity> value;
  std::shared_ptr<const UnknownValue> problem;
};

struct Attribute {
  const Word* origin;
  std::vector<Formula> items;  // one, unless it is a list in braces
};

using AttributeMap = std::map<std::string_view, Attribute, std::less<>>;

struct ElementDefinition {
  std::string_view name;
  std::string_view kind;  // the built-in class from which it descends
  const Word* origin = nullptr;
  AttributeMap attributes;
  std::string_view parent;
};

struct LineDefinition {
  Words members;
};

struct SequenceEntry {
  const Word* name;
  Formula at;
  Words from;
};

struct SequenceDefinition {
  const Word* origin;
  Formula length;
  double to_centre = 0;  // from the point that `at` places, in lengths of the element
  Words refpos;
  std::vector<SequenceEntry> entries;
};

struct BeamDefinition {
  std::string particle = "positron";
  std::map<std::string, Quantity, std::less<>> values;
  const Word* origin = nullptr;
};

template <class T>
using ByName = std::unordered_map<std::string_view, T>;

struct Workspace {
  struct Variable {
    Formula formula;
    bool constant = false;
  };

  // What MAD-X accepts with a warning. Each kind of note lists its subjects once.
  void note(const std::string& kind, std::string_view subject, const Word& word);
  std::vector<std::string> notes() const;

  ByName<Variable> variables;
  ByName<ElementDefinition> elements;
  ByName<LineDefinition> lines;
  ByName<SequenceDefinition> sequences;
  std::map<std::string_view, BeamDefinition> beams;  // by sequence; the default one has no name
  const Word* used = nullptr;
  bool rbarc = true;
  bool thin_focusing = true;

  // Axes and knobs, as "name" or "element->attribute". They hold in place of the file's own assignments.
  std::map<std::string, Quantity, std::less<>> held;

  ByName<Quantity> known;  // the values of := variables since the last change of anything
  std::size_t operations = 0;

 private:
  struct Note {
    std::string place;
    std::set<std::string_view> subjects;
    std::string first_few;
  };
  std::map<std::string, Note> notes_;
};

}  // namespace tunescan::engine::lattice
