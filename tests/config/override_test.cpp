#include "tests/config/studies.hpp"

using namespace tunescan::engine;
using namespace tunescan::test;

namespace {

Study overridden(const std::string& config, const std::vector<std::string>& overrides) {
  return load_study(StudyFolder().write("study.toml", config), overrides);
}

}  // namespace

TEST_CASE("an override gives the study of the edited config, whatever the layout") {
  const std::string system = governor_config.substr(0, governor_config.find("[scan]"));
  const std::string range = "k = { from = 2, to = 3, count = 5 }";
  const std::string plain = governor_with("k = 2", range);
  const std::vector<std::pair<std::string, std::string>> edits{
      {"scan.k=2", governor_config},
      {"scan.k.count = 9", replaced(plain, "count = 5", "count = 9")},
      {"scan.k.spacing=log", replaced(plain, "count = 5", "count = 5, spacing = 'log'")},
      {"scan.time=pi/2", replaced(plain, "time = 1", "time = 'pi/2'")},
      {"scan.order=[3, 5]", replaced(plain, "order = 3", "order = [3, 5]")},
      {"scan.time=1.0D-3", replaced(plain, "time = 1", "time = 0.001")},
      {"system.knobs=k", replaced(plain, "[scan]", "knobs = ['k']\n[scan]")},
      {"normal_form.route=map", plain + "[normal_form]\nroute = 'map'"}};
  const std::vector<std::string> layouts{
      plain, "scan = { " + range + ", order = 3, time = 1 }\n" + system,
      "scan.k.from = 2\nscan.order = 3\nscan.k.to = 3\nscan.k.count = 5\nscan.time = 1\n" + system,
      system + "[scan]\norder = 3\ntime = 1\n[scan.k]\nfrom = 2\nto = 3\ncount = 5"};
  for (const std::string& layout : layouts) {
    for (const auto& edit : edits) {
      INFO(layout, edit.first);
      const Study study = overridden(layout, {edit.first});
      CHECK(study.identity == study_of(edit.second).identity);
      CHECK(study_of(study.text).identity == study.identity);
    }
  }
}

TEST_CASE("overrides keep comments, stay text, and the last one wins") {
  const std::string config = governor_with("k = 2", "k = 2  # speed");
  CHECK(overridden(config, {"scan.k=3", "scan.k=4"}).text == governor_with("k = 2", "k = 4  # speed"));
  CHECK(overridden(config, {"output.file=a\"\n[b]\\.h5"}).output == "a\"\n[b]\\.h5");
}

TEST_CASE("a bad override is blamed, and not the config") {
  const std::vector<std::pair<std::string, std::string>> slips{
      {"scan.order=0", "the lowest is 1"}, {"scan.k", "expected table.key=value"},
      {"k=2", "as in 'scan.k'"},           {"scna.k=2", "did you mean 'scan'?"},
      {"scan.K=2", "did you mean 'k'?"},   {"scan.k=2,5", "decimal comma"},
      {"scan.k=[1, 2", "syntax error"},    {"scan.k.count=3", "not a table"},
      {"scan.kk=3", "did you mean 'k'?"},  {"scan.w=3", "nothing uses the parameter 'w'"}};
  for (const auto& slip : slips) {
    check_message(refusal([&] { overridden(governor_config, {slip.first}); }), "--set " + slip.first,
                  slip.second);
  }
  const std::string message =
      refusal([] { overridden(governor_with("order = 3", "order = 0"), {"scan.k=[1,\n2]"}); });
  CHECK(message.find("study.toml:8: ") != message.npos);
}

TEST_CASE("a parameter that an override adds is the last axis") {
  const Study study = overridden(governor_config, {"scan.μ=1", "system.hamiltonian=p^2 + k*μ*q^2"});
  CHECK(study.problem.system.parameters == std::vector<std::string>{"k", "μ"});
}
