#include "engine/lattice/madx/source.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/lattice/madx/limits.hpp"
#include "engine/text/text.hpp"

namespace tunescan::engine::lattice {
namespace {

bool starts_name(char c) { return (c >= 'a' && c <= 'z') || c == '_'; }
bool continues_name(char c) { return starts_name(c) || is_digit(c) || c == '.' || c == '$'; }

std::size_t end_of_number(std::string_view text, std::size_t at) {
  const auto digit = [&](std::size_t i) { return i < text.size() && is_digit(text[i]); };
  while (digit(at)) ++at;
  if (at < text.size() && text[at] == '.') ++at;
  while (digit(at)) ++at;
  if (at + 1 >= text.size() || (text[at] != 'e' && text[at] != 'd')) return at;
  std::size_t power = at + (text[at + 1] == '+' || text[at + 1] == '-' ? 2 : 1);
  if (!digit(power)) return at;
  while (digit(power)) ++power;
  return power;
}

// Nothing fails here, since a file may hold any text after its `return`. An open quote or comment is a sign.
void split(SourceFile& file, std::size_t most_words) {
  const std::string_view text = file.lower;
  int line = 1;
  for (std::size_t at = 0, end = 0; at < text.size(); at = end) {
    const char c = text[at];
    const std::string_view pair = text.substr(at, 2);
    const auto add = [&](Word::Type type, std::size_t margin = 0) {
      file.words.push_back({text.substr(at + margin, end - at - 2 * margin), &file, line, type});
      if (file.words.size() > most_words)
        file.words.back().fail(fmt::format("a lattice can have at most {} words and signs", limit::words));
    };
    end = at + 1;
    if (static_cast<unsigned char>(c) <= ' ' ||
        (c == '&' && pair != "&&")) {  // '&' continued a line in MAD-8
      line += c == '\n' ? 1 : 0;
    } else if (c == '!' || pair == "//") {
      end = std::min(text.find('\n', at), text.size());
    } else if (pair == "/*") {
      end = text.find("*/", at + 2);
      if (end == text.npos) {
        end = at + 2;
        return add(Word::Type::sign);
      }
      line += static_cast<int>(std::count(text.begin() + at, text.begin() + end, '\n'));
      end += 2;
    } else if (c == '"' || c == '\'') {
      const std::size_t close = text.find(c, end);
      if (close == text.npos) return add(Word::Type::sign);
      end = close + 1;
      add(Word::Type::quoted, 1);
      line += static_cast<int>(std::count(text.begin() + at, text.begin() + end, '\n'));
    } else if (starts_name(c)) {
      while (end < text.size() && continues_name(text[end])) ++end;
      add(Word::Type::name);
    } else if (is_digit(c) || (c == '.' && pair.size() == 2 && is_digit(pair[1]))) {
      end = end_of_number(text, at);
      add(Word::Type::number);
    } else {
      end = at + (pair == "->" || pair == "&&" || pair == "||"
                      ? 2
                      : std::max<std::size_t>(1, character_at(text, at).bytes));
      add(Word::Type::sign);
    }
  }
}

}  // namespace

std::string Word::place() const { return fmt::format("{}:{}", file->shown, line); }

void Word::refuse(const std::string& what) const {
  fail(what +
       ". Run the file in MAD-X, write the result with `save, sequence = ..., file = ..., beam;` and use "
       "that");
}

std::string as_written(Words words) {
  const SourceFile& file = *words.front().file;
  const char* first = words.front().text.data();
  return file.text.substr(first - file.lower.data(),
                          words.back().text.data() + words.back().text.size() - first);
}

const SourceFile& Sources::open(const std::string& name) {
  const auto index = files_.index(name);
  for (const SourceFile& file : opened_) {
    if (index && files_.index(file.name) == index) return file;
  }
  std::string text = plain_form(files_.read(name, limit::mebibytes));
  SourceFile& file = opened_.emplace_back(SourceFile{name, files_.shown(name), std::move(text)});
  if ((bytes_ += file.text.size()) > limit::mebibytes << 20U)
    throw InputError(file.shown,
                     fmt::format("the files of a lattice can have at most {} MiB", limit::mebibytes));
  file.lower = lower_case(file.text);
  split(file, limit::words - words_);
  words_ += file.words.size();
  return file;
}

const SourceFile& Sources::called(const std::string& name, const Word& call) {
  using Path = std::filesystem::path;
  for (const Path& folder :
       {Path(opened_.front().name).parent_path(), Path(call.file->name).parent_path(), Path()}) {
    const std::string path = (folder / name).string();
    if (name.empty() || !files_.has(path)) continue;
    try {
      return open(path);
    } catch (const InputError& error) {
      call.fail(error.what());
    }
  }
  call.fail("there is no file " + cited(name) + " to call");
}

}  // namespace tunescan::engine::lattice
