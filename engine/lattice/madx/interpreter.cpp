#include "engine/lattice/madx/interpreter.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/lattice/elements/kinds.hpp"
#include "engine/lattice/madx/beam.hpp"
#include "engine/lattice/madx/commands.hpp"
#include "engine/lattice/madx/conditional.hpp"
#include "engine/lattice/madx/formula.hpp"
#include "engine/lattice/madx/limits.hpp"
#include "engine/lattice/word_list.hpp"
#include "engine/text/suggest.hpp"
#include "engine/text/text.hpp"

namespace tunescan::engine::lattice {
namespace {

class Interpreter {
 public:
  Interpreter(Sources& sources, Workspace& workspace) : sources_(sources), workspace_(workspace) {
    for (const ElementKind& kind : element_kinds()) workspace.elements[kind.name] = {kind.name, kind.name};
  }

  void run_main(const SourceFile& file) {
    run(file.words, 0);
    if (sequence_ != nullptr) sequence_->origin->fail("the sequence has no endsequence");
  }

 private:
  // Gives whether the file goes on after these statements.
  bool run(Words rest, int depth) {
    while (!rest.empty() && !stopped_) {
      if (starts_conditional(rest)) {
        if (!run_conditional(rest, depth)) return false;
        continue;
      }
      const auto end = std::ranges::find_if(rest, [](const Word& word) { return word.is(";"); });
      const Words statement = rest.first(end - rest.begin());
      count_words(statement.size() + 1, rest.front());
      if (statement.size() == 1 && is_among(statement[0].text, "return stop exit quit")) {
        stopped_ = statement[0].text != "return";
        return false;
      }
      if (end == rest.end()) fail_unfinished(statement);
      if (!statement.empty()) execute(statement, depth);
      if (!workspace_.known.empty()) workspace_.known = {};
      rest = rest.subspan(statement.size() + 1);
    }
    return true;
  }

  bool run_conditional(Words& rest, int depth) {
    const Words whole = rest;
    const Words branch = take_conditional(rest, workspace_);
    count_words(whole.size() - rest.size(), whole.front());
    if (++conditionals_ > limit::nesting)
      whole.front().fail(fmt::format("conditionals can be at most {} deep", limit::nesting));
    const bool goes_on = run(branch, depth);
    --conditionals_;
    return goes_on;
  }

  void count_words(std::size_t count, const Word& word) {
    if ((words_ += count) > limit::words)
      word.fail(fmt::format("a lattice can have at most {} words and signs", limit::words));
  }

  static void fail_unfinished(Words statement) {
    const Word& last = statement.back();
    if (last.is("/*")) last.fail("a comment is not closed");
    if (last.is("\"") || last.is("'")) last.fail("a quote is not closed");
    statement.front().fail("the file ends before the ';' of this statement");
  }

  static bool skip(Words& words, std::string_view sign) {
    const bool found = !words.empty() && words.front().is(sign);
    if (found) words = words.subspan(1);
    return found;
  }

  void execute(Words words, int depth) {
    bool constant = false;
    bool whole = false;
    for (; words.size() > 1 && words[1].is_name() && is_among(words[0].text, "const real int shared");
         words = words.subspan(1)) {
      constant |= words[0].text == "const";
      whole |= words[0].text == "int";
    }
    const Word& first = words.front();
    if (!first.is_name()) first.fail("a statement cannot start with " + cited(first.text));
    Words rest = words.subspan(1);
    if (skip(rest, "->")) return edit(first, rest);
    while (skip(rest, ",")) continue;
    const bool colon = skip(rest, ":");
    if (skip(rest, "=")) return assign(first, rest, colon, constant, whole);
    if (colon) return define(first, rest);
    if (workspace_.elements.contains(first.text) || workspace_.sequences.contains(first.text))
      return sequence_ != nullptr ? place(first, arguments_in(rest), true) : edit(first, rest);
    command(first, rest, depth);
  }

  void assign(const Word& name, Words value, bool deferred, bool constant, bool whole) {
    if (value.empty()) name.fail(cited(name.text) + " needs a value");
    Formula formula = make_formula(value, deferred && !constant && !whole, workspace_);
    if (whole && formula.value) {
      if (!formula.value->is_constant()) name.fail("an int cannot follow a scanned value");
      const DoubleDouble number = formula.value->constant;
      formula.value = number.hi < 0 ? -floor(-number) : floor(number);
    }
    const auto old = workspace_.variables.find(name.text);
    if (built_in_constant(name.text) || (old != workspace_.variables.end() && old->second.constant))
      return workspace_.note("as in MAD-X, constants keep their first value", name.text, name);
    workspace_.variables[name.text] = {std::move(formula), constant};
  }

  void define(const Word& label, Words words) {
    if (words.empty() || !words.front().is_name())
      label.fail("expected a class after " + cited(label.text) + " and ':'");
    const Word& parent = words.front();
    Words rest = words.subspan(1);
    if (parent.text == "line") {
      if (!skip(rest, "=") || rest.empty()) parent.fail("expected '= (...)' after 'line'");
      workspace_.sequences.erase(outside_sequence(label).text);
      workspace_.lines[label.text] = {rest};
    } else if (parent.text == "sequence") {
      begin_sequence(outside_sequence(label), arguments_in(rest));
    } else if (workspace_.elements.contains(parent.text)) {
      define_element(label, parent, arguments_in(rest));
    } else if (is_passive_command(parent.text) || is_refused_command(parent.text) || parent.text == "beam") {
      command(parent, rest, 0);
    } else {
      std::vector<std::string> names;
      for (const auto& [name, element] : workspace_.elements) names.emplace_back(name);
      std::ranges::sort(names);
      const auto near = nearest_name(parent.text, names);
      if (near)
        parent.fail("unknown element class " + cited(parent.text) + "; did you mean " + cited(*near) + "?");
      parent.refuse("unknown element class " + cited(parent.text));
    }
  }

  const Word& outside_sequence(const Word& word) const {
    if (sequence_ != nullptr)
      word.fail("the sequence " + cited(sequence_->origin->text) + " has no endsequence before this");
    return word;
  }

  // What `save` writes defines many elements twice, alike.
  static bool restates(const ElementDefinition& element, const Word& parent,
                       const std::vector<Argument>& arguments) {
    const auto same_text = [](Words item, const Formula& formula) {
      return std::ranges::equal(item, formula.words, {}, &Word::text, &Word::text);
    };
    return element.parent == parent.text && std::ranges::all_of(arguments, [&](const Argument& argument) {
             const std::string_view key = argument.name->text;
             if (is_among(key, "at from") || is_descriptive_attribute(key)) return true;
             const auto found = element.attributes.find(key);
             return found != element.attributes.end() && !argument.value.empty() &&
                    std::ranges::equal(items_in(argument.value), found->second.items, same_text);
           });
  }

  void define_element(const Word& name, const Word& parent, const std::vector<Argument>& arguments) {
    if (find_element_kind(name.text) != nullptr) name.fail(cited(name.text) + " is a built-in class");
    const bool exists = workspace_.elements.contains(name.text);
    if (sequence_ != nullptr && exists) {
      if (name.text != parent.text && !restates(workspace_.elements.at(name.text), parent, arguments))
        workspace_.note("as in MAD-X, a sequence does not redefine an element", name.text, name);
      return place(name, arguments, name.text == parent.text);
    }
    ElementDefinition element = workspace_.elements.at(parent.text);
    element.name = name.text;
    element.parent = parent.text;
    element.origin = &name;
    words_ += element.attributes.size();
    set_attributes(element, arguments);
    workspace_.elements[name.text] = std::move(element);
    if (sequence_ != nullptr) place(name, arguments, false);
  }

  // As in MAD-X, the elements that were made from this one keep what they copied.
  void edit(const Word& name, Words arguments) {
    if (name.text == "beam") return define_beam(name, arguments_in(arguments), false, workspace_);
    const auto found = workspace_.elements.find(name.text);
    if (found == workspace_.elements.end())
      name.fail("there is no element " + cited(name.text) + " to change");
    set_attributes(found->second, arguments_in(arguments));
  }

  void set_attributes(ElementDefinition& element, const std::vector<Argument>& arguments) {
    for (const Argument& argument : arguments) {
      const Word& name = *argument.name;
      if (name.text == "at" || name.text == "from") {
        if (sequence_ == nullptr && name.text == "at")
          name.refuse("'at' outside a sequence would move an element");
        continue;
      }
      if (is_among(name.text, "type apertype comments lfile tfile")) {
        if (!argument.value.empty() && argument.value.back().line > name.line) argument.word();
        continue;
      }
      Attribute attribute{&name};
      if (argument.value.empty()) {
        attribute.items.push_back({{}, value_of_flag(element, argument)});
      } else {
        for (const Words item : items_in(argument.value))
          attribute.items.push_back(make_formula(item, argument.deferred, workspace_));
      }
      words_ +=
          attribute.items.size() * attribute.items.size() / limit::multipoles;  // children copy long lists
      const bool alias = element.kind != "multipole";
      element.attributes[alias ? slot_of(element.kind, name.text).name : name.text] = std::move(attribute);
      if (element.attributes.size() > limit::attributes) name.fail("the element has too many attributes");
    }
    hold_attributes(element);
  }

  // What an attribute means by itself, such as `fint` or `tilt`.
  static Quantity value_of_flag(const ElementDefinition& element, const Argument& argument) {
    const std::string_view name = argument.name->text;
    if (argument.negated) return {};
    if (name == "fint") return 0.5;
    if (name == "tilt") argument.name->fail(fmt::format("the tilt of {} needs a value", cited(element.name)));
    if (is_among(name,
                 "l angle k0 k1 k1s k2 k2s k3 k3s ks e1 e2 hgap fintx kick hkick vkick volt lag freq harmon"))
      argument.required();
    return 1.0;
  }

  void hold_attributes(ElementDefinition& element) {
    const std::string start = std::string(element.name) + "->";
    for (auto held = workspace_.held.lower_bound(start);
         held != workspace_.held.end() && held->first.starts_with(start); ++held) {
      const AttributeSlot slot = slot_of(element.kind, std::string_view(held->first).substr(start.size()));
      Attribute& attribute =
          element.attributes.try_emplace(slot.name, Attribute{element.origin}).first->second;
      if (attribute.items.size() <= slot.index) attribute.items.resize(slot.index + 1, {{}, Quantity()});
      attribute.items[slot.index] = {{}, held->second};
    }
  }

  void begin_sequence(const Word& name, const std::vector<Argument>& arguments) {
    SequenceDefinition sequence{&name};
    for (const Argument& argument : arguments) {
      const std::string_view key = argument.name->text;
      if (key == "l") {
        sequence.length = make_formula(argument.required(), argument.deferred, workspace_);
      } else if (key == "refer") {
        const std::string_view point = argument.word().text;
        if (!is_among(point, "entry centre center exit"))
          argument.name->fail("refer must be entry, centre or exit");
        sequence.to_centre = point == "entry" ? 0.5 : point == "exit" ? -0.5 : 0;
      } else if (key == "refpos") {
        sequence.refpos = Words(&argument.word(), 1);
      } else {
        argument.name->fail("a sequence takes l, refer and refpos, not " + cited(key));
      }
    }
    if (sequence.length.words.empty()) name.fail("the sequence " + cited(name.text) + " needs its length, l");
    workspace_.lines.erase(name.text);
    sequence_ = &(workspace_.sequences[name.text] = std::move(sequence));
  }

  void place(const Word& name, const std::vector<Argument>& arguments, bool is_reference) {
    SequenceEntry entry{&name};
    for (const Argument& argument : arguments) {
      const std::string_view key = argument.name->text;
      if (key == "at") {
        entry.at = make_formula(argument.required(), argument.deferred, workspace_);
      } else if (key == "from") {
        entry.from = argument.required();
      } else if (is_reference && is_among(key, "dx dy ds dtheta dphi dpsi")) {
        argument.name->fail("misalignments are not supported");
      } else if (is_reference && !is_descriptive_attribute(key)) {
        workspace_.note("as in MAD-X, placing an element does not change its attributes", name.text, name);
      }
    }
    if (entry.at.words.empty()) name.fail(cited(name.text) + " needs its position in the sequence, at");
    sequence_->entries.push_back(std::move(entry));
  }

  void command(const Word& name, Words rest, int depth) {
    if (name.text == "call") return call(name, arguments_in(rest), depth);
    if (name.text == "beam" || name.text == "resbeam")
      return define_beam(name, arguments_in(rest), name.text == "resbeam", workspace_);
    if (name.text == "use") return use(outside_sequence(name), arguments_in(rest));
    if (name.text == "option") return set_options(arguments_in(rest));
    if (name.text == "endsequence") {
      if (sequence_ == nullptr) name.fail("there is no sequence to end");
      if (!rest.empty()) name.fail("expected ';' after endsequence");
      sequence_ = nullptr;
    } else if (is_passive_command(name.text)) {
      workspace_.note("commands that do not change the lattice are skipped", name.text, name);
    } else if (is_refused_command(name.text)) {
      name.refuse(cited(name.text) + " is not supported, and could change the lattice");
    } else if (!rest.empty() && rest.front().is("(")) {
      name.refuse("macros and lines with arguments are not supported");
    } else if (sequence_ != nullptr) {
      name.fail("there is no element or sequence " + cited(name.text));
    } else {
      name.refuse(cited(name.text) + " is neither a known command nor an element");
    }
  }

  void call(const Word& name, const std::vector<Argument>& arguments, int depth) {
    if (arguments.size() != 1 || arguments[0].name->text != "file")
      name.fail("expected call, file = \"...\"");
    if (depth == limit::call_depth)
      name.fail(fmt::format("calls can be at most {} deep; does a file call itself?", limit::call_depth));
    run(sources_.called(as_written(arguments[0].required()), name).words, depth + 1);
  }

  void use(const Word& name, const std::vector<Argument>& arguments) {
    if (arguments.empty()) name.fail("expected use, sequence = ...");
    for (const Argument& argument : arguments) {
      const std::string_view key = argument.name->text;
      if (key == "sequence" || key == "period") {
        workspace_.used = &argument.word();
      } else if (key == "range") {
        if (lower_case(as_written(argument.required())) != "#s/#e")
          name.refuse("a range of a sequence is not supported");
      } else if (key != "survey") {
        if (!argument.value.empty()) argument.name->fail("use takes a sequence, not " + cited(key));
        workspace_.used = argument.name;
      }
    }
  }

  void set_options(const std::vector<Argument>& arguments) {
    for (const Argument& argument : arguments) {
      const std::string_view key = argument.name->text;
      if (key == "rbarc") workspace_.rbarc = argument.flag();
      if (key == "thin_foc") workspace_.thin_focusing = argument.flag();
      if (is_among(key, "update_from_parent thin_cf") && argument.flag())
        argument.name->refuse("the option " + cited(key) + " is not supported");
    }
  }

  Sources& sources_;
  Workspace& workspace_;
  SequenceDefinition* sequence_ = nullptr;
  std::size_t words_ = 0;
  int conditionals_ = 0;  // that are open
  bool stopped_ = false;
};

}  // namespace

void interpret(Sources& sources, const SourceFile& file, Workspace& workspace) {
  Interpreter(sources, workspace).run_main(file);
}

}  // namespace tunescan::engine::lattice
