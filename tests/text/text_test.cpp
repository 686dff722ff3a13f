#include "engine/text/suggest.hpp"
#include "tests/support/inputs.hpp"

using namespace tunescan::engine;
using namespace tunescan::test;
using namespace std::string_literals;

TEST_CASE("every encoding and line end gives the same text") {
  const std::string text = "a = 1\nb = 2\n";
  const std::string windows = "a = 1\r\nb = 2\r\n";
  for (const std::string& bytes :
       {text, windows, "a = 1\rb = 2\r"s, "\xEF\xBB\xBF" + windows, windows + '\x1A',
        "\xFF\xFE" + as_utf16(windows, false), "\xFE\xFF" + as_utf16(text, true), as_utf16(text, false),
        as_utf16(text, true), "\xFF\xFE\0\0"s + as_utf16(as_utf16(text, false), false)}) {
    CHECK(decode_text(bytes, "file") == text);
  }
}

TEST_CASE("letters beyond ASCII survive decoding") {
  CHECK(decode_text("H\xE9non, 5 \x80, \xB5m", "file") == "Hénon, 5 €, µm");
  CHECK(decode_text("H\xE9non and ω", "file") == "Hénon and ω");
  CHECK(decode_text("\xFF\xFE\xC9\x03\x35\xD8\x14\xDF"s, "file") == "ω𝜔");
}

TEST_CASE("what is not a readable text file is refused by name") {
  check_message(refusal([] { decode_text("one\ntwo\0\n"s, "file"); }), "file:2", "not a text file");
  check_message(refusal([] { decode_text("one\n\x1B[32mtwo\n", "file"); }), "file:2", "colour codes");
  const auto read = [](const std::string& path) { return refusal([&] { read_text_file(path, 1); }); };
  check_message(read(source_file("absent.toml")), source_file("absent.toml"), "No such file");
  check_message(read(source_file("configs")), source_file("configs"), "folder");
  check_message(read("/dev/zero"), "/dev/zero", "at most 1 MiB would fit");
}

TEST_CASE("a citation is one short line without control characters") {
  CHECK(cited("a\nb\x1B[2J") == "'a b\uFFFD[2J'");
  CHECK(cited(repeated("ω", 500)) == "'" + repeated("ω", 36) + "...'");
}

TEST_CASE("the nearest name is suggested only if it is near") {
  const std::vector<std::string> keys{"hamiltonian", "field", "fixed_point", "k"};
  CHECK(nearest_name("hamiltonain", keys) == "hamiltonian");
  CHECK(nearest_name("feild", keys) == "field");
  CHECK(nearest_name("K", keys) == "k");
  CHECK_FALSE(nearest_name("x", keys));
  CHECK(suggestion("energy", keys) == "; expected one of: hamiltonian, field, fixed_point, k");
}
