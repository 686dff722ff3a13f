#include "tunescan/scan.hpp"

#include <doctest/doctest.h>

#include "tests/support/scratch.hpp"

TEST_CASE("a scan can be stopped and resumed, and counts its cases") {
  using tunescan::Status;
  const tunescan::test::Scratch folder;
  const auto config = folder.write("a.toml",
                                   "[system]\nvariables = ['q', 'p']\nhamiltonian = 'p^2/2 - "
                                   "k*cos(q)'\n[scan]\nk = 1\ntime = 1\norder = 3");
  std::atomic<bool> stop = true;
  tunescan::ScanOptions options{.output = folder / "b.h5", .overrides = {"scan.k=[-1, 1, 2]"}, .stop = &stop};
  CHECK(!tunescan::scan(config, options));

  stop = false;
  std::uint64_t last = 0;
  options.existing = tunescan::Existing::resume;
  options.progress = [&](std::uint64_t done, std::uint64_t /*total*/) { last = done; };
  const tunescan::ScanSummary summary = tunescan::scan(config, options).value();
  CHECK(summary.cases == std::map<Status, std::uint64_t>{{Status::ok, 2}, {Status::unstable, 1}});
  CHECK(last == 3);
  CHECK(summary.archive == folder / "b.h5");

  options.existing = tunescan::Existing::refuse;
  CHECK_THROWS_AS(tunescan::scan(config, options), std::invalid_argument);
  CHECK_THROWS_AS(tunescan::scan(folder / "none.toml"), std::invalid_argument);
}
