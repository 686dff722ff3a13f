// A TOML document spelled in ASCII alone, which is all that the parser is shown. toml++ 3.3 and 3.4 have
// undefined behaviour when they test a Latin or Greek letter for white space.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace tunescan::engine {

// Each other character becomes a word that can stand in a bare key, a string or a comment. Where TOML allows
// no such character, it becomes a sign that TOML does not allow either.
class AsciiSpelling {
 public:
  explicit AsciiSpelling(std::string_view document);

  const std::string& text() const { return text_; }
  // The offset in the document of a place in text(). Lines and columns count from 1.
  std::size_t offset(std::size_t line, std::size_t column) const;
  // A key, string or message from the parser, with the document's own characters.
  std::string restored(std::string_view spelled) const;

 private:
  std::string marker_;  // stands before the two hexadecimal digits of a byte, and is not in the document
  std::string text_;
  std::vector<std::size_t> offsets_;   // in the document, of each byte of text_ and of its end
  std::vector<std::size_t> lines_{0};  // where each starts in text_
};

}  // namespace tunescan::engine
