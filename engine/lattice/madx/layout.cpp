#include "engine/lattice/madx/layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "engine/lattice/madx/formula.hpp"
#include "engine/lattice/madx/limits.hpp"
#include "engine/text/text.hpp"

namespace tunescan::engine::lattice {
namespace {

// MAD-X drops gaps and overlaps below this, in metres.
constexpr double least_gap = 1e-6;

std::size_t count_in(const Word& word) {
  std::size_t count = 0;
  const char* end = word.text.data() + word.text.size();
  const auto [stop, error] = std::from_chars(word.text.data(), end, count);
  if (error != std::errc() || stop != end || count > limit::places)
    word.fail(fmt::format("expected a whole number up to {}, not {}", limit::places, cited(word.text)));
  return count;
}

class Surveyor {
 public:
  explicit Surveyor(Workspace& workspace) : workspace_(workspace) {}

  std::vector<Slot> survey(std::string_view name) {
    add_beamline(name, 0);
    return std::move(slots_);
  }

 private:
  // The centre of each entry of a sequence, once it is known.
  struct Positions {
    std::vector<std::optional<Quantity>> centres;
    ByName<std::vector<std::size_t>> by_name;
    std::vector<std::size_t> nested;
  };

  void spend(const Word& word, std::size_t slots, int depth) {
    if (depth > limit::nesting)
      word.fail(
          fmt::format("{} contains itself, or is nested over {} deep", cited(word.text), limit::nesting));
    if (slots_.size() + slots > limit::places || (work_ += slots + 1) > limit::operations)
      word.fail(fmt::format("a ring can have at most {} elements and gaps", limit::places));
  }

  bool add_beamline(std::string_view name, int depth) {
    if (const auto line = workspace_.lines.find(name); line != workspace_.lines.end()) {
      Words rest = line->second.members;
      if (!rest.front().is("(")) rest.front().fail("expected '(' after 'line ='");
      add_member(rest, depth);
      if (!rest.empty()) rest.front().fail("expected ';' before " + cited(rest.front().text));
      return true;
    }
    const auto sequence = workspace_.sequences.find(name);
    if (sequence != workspace_.sequences.end()) add_sequence(sequence->second, depth);
    return sequence != workspace_.sequences.end();
  }

  const ElementDefinition& element_named(const Word& name) const {
    const auto found = workspace_.elements.find(name.text);
    if (found == workspace_.elements.end())
      name.fail("there is no element, line or sequence " + cited(name.text));
    return found->second;
  }

  // A reflection reverses the order alone. As in MAD-X, a bend keeps its e1 at the entrance.
  void add_member(Words& rest, int depth) {
    const Word& word = rest.front();
    rest = rest.subspan(1);
    spend(word, 1, depth);
    const std::size_t first = slots_.size();
    const auto more = [&] {
      if (rest.empty()) word.fail("the line ends too early, after " + cited(word.text));
    };
    if (word.is("(")) {
      for (more(); !rest.front().is(")"); more()) {
        if (rest.front().is(",") || rest.front().is("+")) {
          rest = rest.subspan(1);
        } else {
          add_member(rest, depth + 1);
        }
      }
      rest = rest.subspan(1);
    } else if (word.is("-")) {
      more();
      add_member(rest, depth + 1);
      work_ += slots_.size() - first;
      std::reverse(slots_.begin() + first, slots_.end());
    } else if (word.type == Word::Type::number) {
      const std::size_t count = count_in(word);
      if (rest.size() < 2 || !rest.front().is("*")) word.fail("expected '*' and a member after the number");
      add_member(rest = rest.subspan(1), depth + 1);
      const std::size_t size = slots_.size() - first;
      if (count > 0) spend(word, size * (count - 1), depth);
      slots_.resize(first + size * count);
      for (std::size_t i = first + size; i < slots_.size(); ++i) slots_[i] = slots_[i - size];
    } else if (!word.is_name()) {
      word.fail("expected a member of the line, not " + cited(word.text));
    } else if (!add_beamline(word.text, depth)) {
      slots_.push_back({&element_named(word)});
    }
  }

  const SequenceDefinition* sequence_in(const SequenceEntry& entry) const {
    const auto found = workspace_.sequences.find(entry.name->text);
    return found == workspace_.sequences.end() ? nullptr : &found->second;
  }

  Quantity length_in(const SequenceEntry& entry) {
    const SequenceDefinition* inner = sequence_in(entry);
    return inner != nullptr ? value_of(inner->length, workspace_)
                            : length_of(element_named(*entry.name), workspace_);
  }

  Positions& positions_in(const SequenceDefinition& sequence) {
    const auto [found, added] = positions_.try_emplace(&sequence);
    Positions& positions = found->second;
    for (std::size_t i = 0; added && i < sequence.entries.size(); ++i) {
      positions.centres.emplace_back();
      positions.by_name[sequence.entries[i].name->text].push_back(i);
      if (sequence_in(sequence.entries[i]) != nullptr) positions.nested.push_back(i);
    }
    return positions;
  }

  // Of `name` or `name[occurrence]`, which may also lie in a nested sequence.
  std::optional<Quantity> find_centre(const SequenceDefinition& sequence, Words name, int depth) {
    spend(name[0], 0, depth);
    const std::string own(sequence.origin->text);
    const std::string text = name[0].is("#") ? lower_case(as_written(name)) : std::string(name[0].text);
    if (text == "#s" || text == own + "$start") return Quantity();
    if (text == "#e" || text == own + "$end") return value_of(sequence.length, workspace_);
    const bool counted = name.size() == 4 && name[1].is("[") && name[3].is("]");
    if (name.size() > 1 && !counted) name[1].fail("expected ',' or ';' before " + cited(name[1].text));
    const std::size_t occurrence = counted ? count_in(name[2]) : 1;
    const Positions& positions = positions_in(sequence);
    if (const auto found = positions.by_name.find(text);
        found != positions.by_name.end() && occurrence > 0 && occurrence <= found->second.size())
      return centre(sequence, found->second[occurrence - 1], depth + 1);
    for (const std::size_t index : positions.nested) {
      const SequenceEntry& entry = sequence.entries[index];
      if (const auto within = find_centre(*sequence_in(entry), name, depth + 1))
        return centre(sequence, index, depth + 1) - length_in(entry) * 0.5 + *within;
    }
    return std::nullopt;
  }

  Quantity centre_of(const SequenceDefinition& sequence, Words name, int depth) {
    const auto found = find_centre(sequence, name, depth);
    if (!found)
      name[0].fail(cited(as_written(name)) + " is not in the sequence " + cited(sequence.origin->text));
    return *found;
  }

  Quantity centre(const SequenceDefinition& sequence, std::size_t index, int depth) {
    std::optional<Quantity>& known = positions_in(sequence).centres[index];
    if (known) return *known;
    const SequenceEntry& entry = sequence.entries[index];
    Quantity position = value_of(entry.at, workspace_);
    if (!entry.from.empty()) position = position + centre_of(sequence, entry.from, depth);
    const SequenceDefinition* inner = sequence_in(entry);
    const bool by_refpos = inner != nullptr && !inner->refpos.empty();
    if (by_refpos) position = position - centre_of(*inner, inner->refpos, depth + 1);
    return *(known = position + length_in(entry) * (by_refpos ? 0.5 : sequence.to_centre));
  }

  void add_gap(const Quantity& gap, const Word& word, const std::string& fault) {
    if (!gap.is_constant()) return slots_.push_back({nullptr, gap});
    if (!(gap.constant.hi >= -least_gap)) word.fail(fmt::format("{} by {:.3g} m", fault, -gap.constant.hi));
    if (gap.constant.hi > least_gap) slots_.push_back({nullptr, snapped_length(gap.constant)});
  }

  void add_sequence(const SequenceDefinition& sequence, int depth) {
    Quantity end;
    std::string before = "the start of the sequence";
    for (std::size_t i = 0; i < sequence.entries.size(); ++i) {
      const SequenceEntry& entry = sequence.entries[i];
      spend(*entry.name, 2, depth);
      const Quantity half = length_in(entry) * 0.5;
      const Quantity middle = centre(sequence, i, 0);
      const std::string name = cited(entry.name->text);
      add_gap(middle - half - end, *entry.name, fmt::format("{} overlaps {}", name, before));
      if (const SequenceDefinition* inner = sequence_in(entry)) {
        add_sequence(*inner, depth + 1);
      } else {
        slots_.push_back({&element_named(*entry.name)});
      }
      end = middle + half;
      before = name;
    }
    add_gap(value_of(sequence.length, workspace_) - end, *sequence.origin,
            before + " overlaps the end of the sequence");
  }

  Workspace& workspace_;
  std::vector<Slot> slots_;
  std::map<const SequenceDefinition*, Positions> positions_;
  std::size_t work_ = 0;
};

}  // namespace

std::vector<Slot> lay_out(std::string_view name, Workspace& workspace) {
  return Surveyor(workspace).survey(name);
}

}  // namespace tunescan::engine::lattice
