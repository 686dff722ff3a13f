#include "engine/lattice/madx/workspace.hpp"

#include <fmt/format.h>

#include "engine/text/text.hpp"

namespace tunescan::engine::lattice {
namespace {

constexpr std::size_t most_listed = 8;

}  // namespace

void Workspace::note(const std::string& kind, std::string_view subject, const Word& word) {
  Note& entry = notes_[kind];
  if (!entry.subjects.insert(subject).second || entry.subjects.size() > most_listed) return;
  if (entry.place.empty()) entry.place = word.place();
  entry.first_few += (entry.first_few.empty() ? "" : ", ") + cited(subject);
}

std::vector<std::string> Workspace::notes() const {
  std::vector<std::string> texts;
  for (const auto& [kind, entry] : notes_) {
    texts.push_back(fmt::format("{}: {}: {}", entry.place, kind, entry.first_few));
    if (entry.subjects.size() > most_listed)
      texts.back() += fmt::format(" and {} more", entry.subjects.size() - most_listed);
  }
  return texts;
}

}  // namespace tunescan::engine::lattice
