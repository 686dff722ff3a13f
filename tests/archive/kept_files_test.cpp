#include "engine/archive/kept_files.hpp"

#include "tests/support/inputs.hpp"
#include "tests/support/scratch.hpp"

namespace tunescan::engine {
namespace {

TEST_CASE("the files that were read, and no others, come back from an archive as they came from the disk") {
  const test::Scratch scratch;
  const std::string long_text = test::repeated("0123456789\n", 20'000);
  scratch.write("ring/main.madx", "caf\xE9\r\n");
  scratch.write("ring/optics/long.str", long_text);
  scratch.write("ring/optics/unread.str", "x");
  scratch.write("empty.str", "");
  InputFiles disk = InputFiles::on_disk(scratch / "ring");
  CHECK(disk.entries("optics") == std::vector<std::string>{"long.str", "unread.str"});
  for (const char* name : {"main.madx", "./optics//long.str", "../empty.str", "./main.madx"})
    disk.read(name, 1);
  CHECK(disk.names() == std::vector<std::string>{"main.madx", "optics/long.str", "../empty.str"});

  hdf5::Group file = hdf5::create_file(scratch / "a.h5");
  keep_files(file, disk, nullptr);
  file.close();
  InputFiles kept = kept_files(hdf5::open_file(scratch / "a.h5"), "a.h5");
  CHECK(kept.read("main.madx", 1) == "café\n");
  CHECK(kept.read("optics/./long.str", 1) == long_text);
  CHECK(kept.read("../empty.str", 1).empty());
  CHECK(kept.bytes() == disk.bytes());
  CHECK(kept.entries("") == std::vector<std::string>{"..", "main.madx", "optics"});
  CHECK(kept.entries("optics/") == std::vector<std::string>{"long.str"});
  CHECK_FALSE(kept.has("optics/unread.str"));
  test::check_message(test::refusal([&] { kept.read("optics/unread.str", 1); }), "optics/unread.str",
                      "no copy");
}

}  // namespace
}  // namespace tunescan::engine
