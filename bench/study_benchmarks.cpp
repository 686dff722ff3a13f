// The studies in bench/studies: in the solver alone (normal_form/...), and into an archive (scan/...).
#include <fmt/format.h>
#include <sched.h>
#include <unistd.h>

#include "bench/error_by_degree.hpp"
#include "bench/suite.hpp"
#include "engine/normal_form/tune_terms.hpp"
#include "engine/scan/resources.hpp"
#include "engine/scan/scan.hpp"
#include "engine/scan/tasks.hpp"
#include "engine/solver/solver.hpp"

namespace tunescan::bench {
namespace {

engine::Study study_named(std::string_view name, const std::vector<std::string>& overrides = {}) {
  return engine::load_study(fmt::format("{}/{}.toml", TUNESCAN_BENCH_STUDIES, name), overrides);
}

std::vector<engine::Row> rows_of(const engine::Study& study, engine::Task task) {
  return engine::RowCutter(study, {}, {}).rows(task);
}

std::vector<double> tunes_in(const engine::Solver& solver, const engine::Results& results) {
  return values_of(results, solver.catalogs(), 0, engine::Dataset::tune);
}

// Compares tunes with those of the same cases in double-double.
class TuneCheck {
 public:
  TuneCheck(const engine::Study& study, da::SimdTarget target) : study_(study), target_(target) {}

  // `tunes_of` gives a case's tunes, or nothing if its status does not vouch for them.
  double error(const std::function<std::vector<double>(std::uint64_t)>& tunes_of) {
    if (answers_.empty()) solve();
    const int planes = study_.problem.system.planes();
    const std::vector<engine::TuneTerm> terms = engine::tune_terms(planes, 0, order());
    std::optional<double> worst;
    for (const auto& [slot, answer] : answers_) {
      const std::vector<double> tunes = tunes_of(slot);
      if (tunes.empty()) continue;
      ErrorByDegree error;
      for (int plane = 0; plane < planes; ++plane) {
        for (std::size_t i = 0; i < terms.size(); ++i) {
          error.add(terms[i].degree, tunes[plane * tunes.size() / planes + i],
                    answer[plane * terms.size() + i]);
        }
      }
      worst = std::max(worst.value_or(0), error.worst());
    }
    if (!worst) throw std::runtime_error("none of the cases that were checked is ok");
    return *worst;
  }

 private:
  // Large cases are checked through a lower order, since double-double would take longer than all the
  // timings.
  int order() const { return std::min(study_.problem.orders.front(), 24 / study_.problem.system.planes()); }

  void solve() {
    engine::Problem problem = study_.problem;
    problem.orders = {order()};
    problem.precision = engine::Precision::double_double;
    problem.store = {engine::Dataset::tune};
    const engine::Solver solver(problem, engine::Layout::single, target_);
    const std::uint64_t cases = engine::grid_size(study_);
    for (std::uint64_t slot = 0; slot < cases; slot += 1 + cases / 16) {
      answers_[slot] = tunes_in(solver, solver.solve(rows_of(study_, {slot, 1})));
    }
  }

  engine::Study study_;
  da::SimdTarget target_;
  std::map<std::uint64_t, std::vector<double>> answers_;
};

// Keeps the process on a few processors. Otherwise the archive's writer would give a run on one thread a
// second core for free. It acts on every thread, since TBB's workers outlive the run that starts them.
class Confinement {
 public:
  explicit Confinement(int processors) : allowed_(engine::allowed_processors()) { keep_to(processors); }
  Confinement(const Confinement&) = delete;
  ~Confinement() { keep_to(allowed_.size()); }

 private:
  void keep_to(std::size_t processors) const {
    cpu_set_t set{};
    for (std::size_t i = 0; i < std::min(processors, allowed_.size()); ++i) CPU_SET(allowed_[i], &set);
    std::error_code ignored;
    for (const auto& thread : std::filesystem::directory_iterator("/proc/self/task", ignored)) {
      sched_setaffinity(std::stoi(thread.path().filename()), sizeof set, &set);
    }
  }

  std::vector<int> allowed_;
};

struct ScratchFile {
  std::filesystem::path path;
  ~ScratchFile() {
    std::error_code ignored;
    remove(path, ignored);
  }
};

void add_solver(Suite& suite, const Settings& settings, const std::string& name, const engine::Study& study) {
  const auto check = std::make_shared<TuneCheck>(study, settings.target);
  suite.add("normal_form/" + name, [=](benchmark::State& state) {
    const engine::Solver solver(study.problem, engine::Layout::batch, settings.target);
    const std::vector<engine::Row> rows = rows_of(study, {0, engine::grid_size(study)});
    engine::Results results = solver.solve(rows);
    for ([[maybe_unused]] auto iteration : state) results = solver.solve(rows);
    const std::vector<double> tunes = tunes_in(solver, results);
    const std::size_t each = tunes.size() / rows.size();
    return Measurement{static_cast<double>(rows.size()), check->error([&](std::uint64_t slot) {
                         return std::vector(tunes.begin() + slot * each, tunes.begin() + (slot + 1) * each);
                       })};
  });
}

Measurement time_scan(benchmark::State& state, engine::Study study, const Settings& settings, int threads,
                      TuneCheck& check) {
  const ScratchFile file{settings.folder / fmt::format("tunescan-bench-{}.h5", getpid())};
  study.output = file.path;
  engine::Summary summary;
  const Confinement confinement(threads);
  for ([[maybe_unused]] auto iteration : state) {
    state.PauseTiming();
    remove(file.path);  // replacing an archive takes a wait for the disk that a new one does not
    state.ResumeTiming();
    summary = engine::scan(study, {.threads = threads, .simd = settings.target}).value();
  }
  state.counters["redone"] = static_cast<double>(summary.double_double) / summary.cases;
  const engine::Archive archive(file.path);
  const int order = study.problem.orders.front();
  return {static_cast<double>(summary.cases), check.error([&](std::uint64_t slot) {
            const auto status =
                static_cast<engine::Status>(archive.read(order, engine::Dataset::status, slot).front());
            return status == engine::Status::ok ? archive.read(order, engine::Dataset::tune, slot)
                                                : std::vector<double>();
          })};
}

void add_scan(Suite& suite, const Settings& settings, const std::string& name, const engine::Study& study,
              bool also_on_threads) {
  const auto check = std::make_shared<TuneCheck>(study, settings.target);
  for (const int threads : std::set{1, also_on_threads ? settings.threads : 1}) {
    suite.add(
        "scan/" + name,
        [=](benchmark::State& state) { return time_scan(state, study, settings, threads, *check); }, threads);
  }
}

engine::Study without_estimates(engine::Study study) {
  study.problem.estimate_errors = false;
  return study;
}

}  // namespace

void add_study_benchmarks(Suite& suite, const Settings& settings) {
  // Away from resonances, where doubles are enough on every route.
  const std::string governors = "scan.k = { from = 1.95, to = 2.05, count = 32 }";
  const std::vector<std::pair<std::string, engine::Study>> routes{
      {"governor/field", study_named("governor", {governors, "normal_form.route = 'field'"})},
      {"governor/map", study_named("governor", {governors, "normal_form.route = 'map'"})},
      {"henon/map", study_named("henon", {"scan.Q = { from = 0.204, to = 0.206, count = 32 }"})}};
  for (auto [name, study] : routes) {
    study.problem.precision = engine::Precision::double_only;
    add_solver(suite, settings, name, study);
    add_solver(suite, settings, name + "_no_estimates", without_estimates(study));
    study.problem.precision = engine::Precision::double_double;
    add_solver(suite, settings, name + "_double_double", study);
  }

  const engine::Study governor = study_named("governor", {fmt::format("scan.k.count = {}", settings.cases)});
  add_scan(suite, settings, "governor", governor, true);
  add_scan(suite, settings, "governor_no_estimates", without_estimates(governor), false);
  add_scan(suite, settings, "henon", study_named("henon", {fmt::format("scan.Q.count = {}", settings.cases)}),
           true);
  add_scan(suite, settings, "henon_4d", study_named("henon_4d"), false);
  add_scan(suite, settings, "henon_4d_order_20", study_named("henon_4d", {"scan.order = 20"}), true);
  add_scan(suite, settings, "henon_6d", study_named("henon_6d"), true);

  const auto add_tunes = [&](const std::string& name, std::string_view study,
                             std::vector<std::string> overrides, bool also_on_threads) {
    overrides.emplace_back("output.store = ['tune']");
    add_scan(suite, settings, name + "_tunes", study_named(study, overrides), also_on_threads);
  };
  add_tunes("governor", "governor", {fmt::format("scan.k.count = {}", settings.cases)}, true);
  add_tunes("henon", "henon", {fmt::format("scan.Q.count = {}", settings.cases)}, true);
  add_tunes("governor_order_101", "governor", {"scan.k.count = 16", "scan.order = 101"}, false);
  add_tunes("henon_4d_scan_order_20", "henon_4d_scan", {}, false);
  add_tunes("henon_6d_order_20", "henon_6d", {"scan.order = 20"}, true);
  add_tunes("henon_6d_order_30", "henon_6d", {"scan.order = 30"}, false);
}

}  // namespace tunescan::bench
