#include <fmt/format.h>

#include "tests/config/studies.hpp"

using namespace tunescan::engine;
using namespace tunescan::test;

TEST_CASE("every config in configs/ loads, and its copy in an archive is the same study") {
  int count = 0;
  for (const auto& entry : std::filesystem::directory_iterator(source_file("configs"))) {
    if (entry.path().extension() != ".toml") continue;
    const Study study = load_study(entry.path());
    const InputFiles kept =
        InputFiles::kept(study.inputs.names(), [&](std::size_t index) { return study.inputs.text(index); });
    CHECK(restore_study("copy", study.text, study.map_text, kept).identity == study.identity);
    ++count;
  }
  CHECK(count >= 3);
}

TEST_CASE("the defaults are those of the manual") {
  const Study study = study_of(governor_with("time = 1\n", ""));
  CHECK(study.output == "study.h5");
  CHECK(study.time.value().listed == std::vector<DoubleDouble>{1});
  CHECK(study.problem.route == Route::automatic);
  CHECK(study.problem.precision == Precision::automatic);
  CHECK(study.problem.tolerance == 1e-10);
  CHECK(study.problem.store == default_store());
}

TEST_CASE("the optional tables reach the study") {
  const Study study = study_of(governor_with("[scan]", "knobs = ['k']\n[scan]") + R"([normal_form]
route = "map"
precision = "double-double"
tolerance = 1e-20
keep = [[3], [-4]]
[output]
file = "out/a.h5"
store = ["tune"]
)");
  CHECK(study.problem.system.knobs == std::vector<std::string>{"k"});
  CHECK(study.problem.route == Route::map);
  CHECK(study.problem.precision == Precision::double_double);
  CHECK(study.problem.tolerance == 1e-20);
  CHECK(study.problem.keep == std::vector<std::vector<int>>{{3}, {-4}});
  CHECK(study.output == "out/a.h5");
  CHECK(study.problem.store.contains(Dataset::tune));
}

TEST_CASE("the keys of [system] decide its kind, and only a flow has times") {
  const std::vector<std::pair<std::string, SystemKind>> kinds{
      {"field = ['a', '-x', 'b', '-y']", SystemKind::flow},
      {"map = ['a', '-x', 'b', '-y']", SystemKind::map},
      {"hamiltonian = 'a^2 + b^2 + x^2*cos(t)'\nperiod = '2*pi'", SystemKind::periodic},
      {"hamiltonian = 'a^2 + b^2 + x^2 + y^2'\nsection = { variable = 'y', energy = 1 }",
       SystemKind::section}};
  for (const auto& [keys, kind] : kinds) {
    const std::string config = "[scan]\norder = 2\n[system]\nvariables = ['x', 'a', 'y', 'b']\n" + keys;
    const Study study = study_of(config);
    CHECK(study.problem.system.kind == kind);
    CHECK(study.problem.system.planes() == (kind == SystemKind::section ? 1 : 2));
    CHECK(study.time.has_value() == (kind == SystemKind::flow));
    if (!study.time) check_refused(replaced(config, "order", "time = 1\norder"), 2, "takes no time axis");
  }
}

TEST_CASE("a bad config is refused with its line and cause") {
  struct Slip {
    std::string from;
    std::string to;
    int line;
    std::string cause;
  };
  const std::vector<Slip> slips{
      {"hamiltonian", "hamiltonain", 3, "unknown key 'hamiltonain' in system; did you mean 'hamiltonian'?"},
      {"hamiltonian", "Hamiltonian", 3, "Upper and lower case differ"},
      {"[scan]", "[Scan]", 6, "did you mean 'scan'?"},
      {"[scan]", "[[scan]]", 6, "write [scan]"},
      {"[scan]", "", 8, "the key 'order' belongs under [scan]"},
      {"[system]\n", "", 1, "belongs under [system]"},
      {"order", "Order", 8, "did you mean 'order'?"},
      {"order", "ordre", 8, "did you mean 'order'?"},
      {"time", "tiem", 9, "did you mean 'time'?"},
      {"time = 1", "t = 1", 9, "did you mean 'time'?"},
      {"time = 1", "tolerance = 1e-3", 9, "belongs under [normal_form]"},
      {"time = 1", "tune = 1", 9, "the archive has a dataset of that name"},
      {"time = 1", "q = 1", 9, "it is a variable already"},
      {"time = 1", "k = 3", 9, "syntax error"},
      {"time = 1", "time = pi/2", 9, "put it in quotes"},
      {"time = 1", "time = “pi”", 9, "typographic quotes"},
      {"time = 1", "time\u00A0= 1", 9, "no-break"},
      {"time = 1", "time = 2×π", 9, "if '2×π' is an expression"},
      {"time = 1", "time = 1 é", 9, "saw 'é'"},
      {"time = 1", "a×b = 1", 9, "saw '×'"},
      {"time = 1", "μ = 1\nμ = 2", 10, "'μ'"},
      {"time = 1", "μ = 1\n\"\\u03BC\" = 2", 10, "given twice"},
      {"[scan]", "[=scan]", 6, "syntax error"},
      {"[scan]", "[\n", 6, "syntax error"},
      {"time = 1", "time = i", 9, "saw 'i')"},
      {"time = 1", "time = nan", 9, "must be finite"},
      {"time = 1", "time = true", 9, "needs a number"},
      {"time = 1", "time = 1\n[output]\nstore = ['tunes']", 11, "did you mean 'tune'?"},
      {"time = 1", "time = 1\n[normal_form]\nroute = 'feild'", 11, "did you mean 'field'?"},
      {"time = 1", "time = 1\n[normal_form]\nkeep = [[3, 0]]", 11, "each of the 1 planes"},
      {"time = 1", "time = 1\n[normal_form]\ntolerance = 0", 11, "must be positive"},
      {"order = 3", "order = 0", 8, "the lowest is 1"},
      {"order = 3", "order = 2.5", 8, "not a whole number"},
      {"order = 3\n", "", 6, "needs the key 'order'"},
      {"k = 2", "k = 2,5", 7, "decimal comma"},
      {"k = 2", "k = { from = 1,5, to = 2, count = 3 }", 7, "decimal comma"},
      {"k = 2", "k = [1,5, 2,5]", 7, "decimal commas"},
      {"k = 2", "k = []", 7, "empty list"},
      {"k = 2", "k = [2,\n 2.0]", 8, "the value 2 twice"},
      {"k = 2", "k = { from = 1, to = 2, count = 0 }", 7, "empty range"},
      {"k = 2", "k = { from = 2, to = 1, step = 0.1 }", 7, "empty range"},
      {"k = 2", "k = { from = 1, to = 2, step = 0 }", 7, "cannot be zero"},
      {"k = 2", "k = { from = 1, to = 2 }", 7, "needs count or step"},
      {"k = 2", "k = { form = 1, to = 2, count = 3 }", 7, "did you mean 'from'?"},
      {"k = 2", "k = { from = 0, to = 2, count = 3, spacing = 'log' }", 7, "cannot reach or cross zero"},
      {"k = 2", "k = { from = 1, to = 1.0000000000001, count = 1e6 }", 7, "closer than a double"},
      {"k = 2", "K = 2", 3, "unknown name 'k'; did you mean 'K'?"},
      {"k*sin(q)", "2q", 3, "write '2*q'"},
      {"cos(q)", "cos(q + t)", 3, "needs system.period"},
      {"\"p^2/2 + 1 - cos(q) - k*sin(q)^2/2\"", "\"\"\"\np^2/2 \\\n + k*q^2\n + w\"\"\"", 6,
       "unknown name 'w'"},
      {"acos(1/k)", "q", 4, "parameters only"},
      {", 0]", "]", 4, "has 1 entries, but there are 2 variables"},
      {R"("q", "p")", R"("q", "p", "z")", 2, "needs pairs"},
      {"fixed_point", "map", 4, "both hamiltonian and map"},
      {"]\n\n", "]\nknobs = ['w']\n", 5, "not a parameter in [scan]"}};
  for (const Slip& slip : slips) check_refused(governor_with(slip.from, slip.to), slip.line, slip.cause);
}

TEST_CASE("past a limit, the message says what would fit") {
  const std::string six = "[system]\nvariables = ['x','a','y','b','z','c']\nhamiltonian = 'x*a'\n[scan]\n";
  check_refused(six + "order = 1000", 5, "in 6 variables at most order 61 would fit");
  check_refused(six + "order = { from = 1, to = 1e8 }", 5, "at most order 61");
  check_refused(governor_with("k = 2", "k = { from = 1, to = 2, count = 1e18 }"), 7,
                "at most 1e+09 would fit");
  check_refused(governor_with("k = 2", "k = { from = 1, to = 2, step = 1e-300 }"), 7,
                "at most 1e+09 would fit");
  check_refused(replaced(governor_with("k = 2", "k = { from = 1, to = 2, count = 1e8 }"), "time = 1",
                         "time = { from = 1, to = 2, count = 1e6 }"),
                7, "which is 1000000 values of k");
  check_refused(governor_with("cos(q)", repeated("(", 100'000) + "q" + repeated(")", 100'000)), 3,
                "1000 levels");
  check_refused(governor_with("k = 2", "k = " + repeated("[", 100'000)), 7, "nested");
  check_refused(governor_with("k = 2", "k" + repeated(".k", 100'000) + " = 2"), 7, "dots");
  std::string parameters;
  std::string variables = R"("q", "p")";
  for (int i = 0; i < 64; ++i) {
    parameters += fmt::format("c{} = 1\n", i);
    variables += fmt::format(", 'v{}'", i);
  }
  check_refused(governor_config + parameters, 38, "at most 29 would fit");
  check_refused(governor_with(R"("q", "p")", variables), 2, "at most 64 would fit");
}

TEST_CASE("definitions may come in any order and number, but not in a circle") {
  const std::string head = governor_with("cos(q)", "a") + "[system.define]\n";
  CHECK(study_of(head + "a = 'b + c'\nb = 'cos(q)'\nc = 0").identity ==
        study_of(head + "c = 0\nb = 'cos(q)'\na = 'b + c'").identity);
  check_refused(head + "a = 'b'\nb = '1 + c'\nc = 'sin(a)'", 11, "circular definition: a -> b -> c -> a");
  check_refused(head + "a = '2*a'", 11, "circular definition: a -> a");
  std::string chain = head + "a = 'd0'\n";
  for (int i = 0; i < 20'000; ++i) chain += fmt::format("d{} = 'sin(d{})'\n", i, i + 1);
  CHECK(study_of(chain + "d20000 = 'q'").problem.system.graph.size() > 20'000);
}

TEST_CASE("a config as people save and type it is the clean study") {
  const StudyFolder folder;
  const std::string identity = study_of(governor_config).identity;
  for (const std::string& bytes :
       {"\xEF\xBB\xBF" + governor_with("\n", "\r\n"), "\xFF\xFE" + as_utf16(governor_config, false),
        as_utf16(governor_config, true), "# r\xE9gulateur\n" + governor_config,
        governor_with("time = 1\n", "time = 1"), governor_with("order = 3", "order = 3.0"),
        governor_with(" - ", " − "), governor_with("k = 2", "k = '2.0D0'"), governor_with("k = 2", "k = [2]"),
        governor_with(" = ", "\t=\t"), governor_config + "[output]\nfile = 'other.h5'"}) {
    INFO(bytes);
    CHECK(load_study(folder.write("study.toml", bytes)).identity == identity);
  }
  CHECK(study_of(replaced(governor_with("k", "κ"), "q", "θ")).parameters.at(0).name == "κ");
}

TEST_CASE("whatever changes the data changes the identity") {
  std::set<std::string> identities;
  for (const std::string& config :
       {governor_config, governor_with("k = 2", "k = 2.00000000000000000001"), governor_with("k", "w"),
        governor_with("order = 3", "order = 4"), governor_with("time = 1", "time = [1, 2]"),
        governor_with("cos(q)", "cosh(q)"), governor_with("acos", "-acos"),
        governor_with("[scan]", "knobs = ['k']\n[scan]"), governor_config + "[normal_form]\nroute = 'map'",
        governor_config + "[normal_form]\ntolerance = 1e-9", governor_config + "[normal_form]\nkeep = [[3]]",
        governor_config + "[normal_form]\nprecision = 'double'",
        governor_config + "[output]\nstore = 'map'"}) {
    CHECK(identities.insert(study_of(config).identity).second);
  }
}
