#include "engine/config/document.hpp"

#include <doctest/doctest.h>

namespace tunescan::engine {

TEST_CASE("keys, strings and places keep every character beyond ASCII") {
  // "Qz" and "Q0z" are what the parser would otherwise be shown in place of such characters.
  const SourceText document = number_lines(
      "# l’état × 2\nωé = { Qz = 'Q0zCE “a”', \"×\" = 1.5 }\n日本 = \"\"\"𝜔\\\n  é\\u03C9\"\"\"", "file");
  const Setting root = parse_document(document);
  CHECK(root.at("ωé").at("Qz").text() == "Q0zCE “a”");
  CHECK(root.at("ωé").at("×").content.text == "1.5");
  CHECK(root.at("ωé").at("×").path == "ωé.×");
  CHECK(root.at("日本").text() == "𝜔éω");
  CHECK(root.at("日本").place == "file:3");
  CHECK(root.at("日本").content.place(4) == "file:4");
}

}  // namespace tunescan::engine
