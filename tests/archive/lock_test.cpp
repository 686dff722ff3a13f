#include "engine/archive/lock.hpp"

#include <sys/wait.h>
#include <unistd.h>

#include "engine/archive/pause.hpp"
#include "engine/archive/raw_file.hpp"
#include "tests/support/scratch.hpp"

namespace tunescan::engine {
namespace {

// The record of a run on another host, which beats every `period` milliseconds.
std::string remote_record(int period, int beat) {
  return "node7 123 another-boot 456 " + std::to_string(period) + " " + std::to_string(beat) + "\n";
}

TEST_CASE("a lock keeps others out until it is released") {
  const test::Scratch scratch;
  {
    const ArchiveLock lock(scratch / "a.h5");
    CHECK_THROWS_WITH(ArchiveLock(scratch / "a.h5"), doctest::Contains("another run is writing it"));
    CHECK_NOTHROW(lock.confirm());
  }
  CHECK(std::filesystem::is_empty(scratch.path()));
}

TEST_CASE("the lock of a process that has died is taken over without a wait") {
  const test::Scratch scratch;
  if (fork() == 0) {
    const ArchiveLock lock(scratch / "a.h5");
    _exit(0);
  }
  wait(nullptr);
  REQUIRE(std::filesystem::exists(scratch / "a.h5.lock"));
  const ArchiveLock lock(scratch / "a.h5", nullptr, [](const std::string& text) { FAIL_CHECK(text); });
  CHECK_NOTHROW(lock.confirm());
}

TEST_CASE("a lock from another host is judged by its heartbeat") {
  const test::Scratch scratch;
  const std::filesystem::path archive = scratch / "a.h5";
  SUBCASE("it stands still") {
    scratch.write("a.h5.lock", remote_record(5, 1));
    CHECK_NOTHROW(ArchiveLock(archive).confirm());
  }
  SUBCASE("it goes on") {
    scratch.write("a.h5.lock", remote_record(2000, 1));
    const auto beat = [&](const std::string&) { scratch.write("a.h5.lock", remote_record(2000, 2)); };
    CHECK_THROWS_WITH(ArchiveLock(archive, nullptr, beat), doctest::Contains("process 123 on node7"));
  }
  SUBCASE("the wait is cut short") {
    scratch.write("a.h5.lock", remote_record(2000, 1));
    const std::atomic<bool> stop = true;
    CHECK_THROWS_AS(ArchiveLock(archive, &stop), da::Interrupted);
  }
}

TEST_CASE("a run notices that its lock was taken over, and leaves the new one alone") {
  const test::Scratch scratch;
  {
    const ArchiveLock lock(scratch / "a.h5");
    scratch.write("a.h5.lock", remote_record(2000, 1));
    CHECK_THROWS_WITH(lock.confirm(), doctest::Contains("taken over"));
  }
  CHECK(std::filesystem::exists(scratch / "a.h5.lock"));
}

TEST_CASE("a draft replaces its target only when it is published") {
  const test::Scratch scratch;
  const std::filesystem::path target = scratch.write("a", "old");
  for (const bool publish : {false, true}) {
    {
      Draft draft(target);
      std::ofstream(draft.path()) << "newer";
      if (publish) draft.publish();
    }
    CHECK(std::filesystem::file_size(target) == (publish ? 5 : 3));
    CHECK_FALSE(std::filesystem::exists(scratch / "a.part"));
  }
}

}  // namespace
}  // namespace tunescan::engine
