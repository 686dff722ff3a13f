// tunescan run: computes a study into an archive.
#include "engine/cli/formats/overview.hpp"
#include "engine/cli/options.hpp"
#include "engine/cli/stop_signals.hpp"
#include "engine/scan/mpi/launch.hpp"
#include "engine/scan/scan.hpp"
#include "engine/text/input_error.hpp"

namespace tunescan::engine {
namespace {

class RunCommand : public Command {
 public:
  Usage usage() override {
    std::vector<Option> options = study_.options();
    options.insert(options.end(),
                   {force_option(force_),
                    {"--resume", "", "Complete the archive, or start it if there is none", &resume_},
                    simd_option(simd_),
                    {"-q,--quiet", "", "Log only warnings and errors", &quiet_}});
    return {"run",
            "Compute every case of a study into an archive",
            options,
            {"tunescan run governor.toml",
             "tunescan run governor.toml --set scan.k=2 --set scan.order=41 -o k2.h5",
             "tunescan run governor.toml --resume --shard 0/4",
             "mpirun -n 4 tunescan run governor.toml --resume"}};
  }

  Exit run(Console& console) override {
    if (force_ && resume_) throw InputError("--force and --resume exclude each other");
    if (quiet_) console.quieten();
    const StopSignals signals;
    return static_cast<Exit>(
        run_ranks(study_.threads(), signals.flag(), [&](RemoteWorkers* workers, int threads) {
          return static_cast<int>(lead(workers, threads, signals.flag(), console));
        }));
  }

 private:
  Exit lead(RemoteWorkers* workers, int threads, const std::atomic<bool>& stop, Console& console) const {
    const Study study = study_.study();
    const ScanOptions options{.existing = force_    ? Existing::replace
                                          : resume_ ? Existing::resume
                                                    : Existing::refuse,
                              .shard = study_.shard(),
                              .threads = threads,
                              .simd = forced_simd(simd_),
                              .stop = &stop,
                              .workers = workers,
                              .inform = [&](const std::string& text) { console.inform(text); },
                              .warn = [&](const std::string& text) { console.warn(text); },
                              .progress = [&](const Progress& progress) { console.progress(progress); }};
    const std::optional<Summary> summary = scan(study, options);
    console.end_progress();
    if (summary) return report_outcome(study.output, study, options.shard, *summary, console);
    console.warn("interrupted; finished cases are kept, and --resume completes the run");
    return Exit::resumable;
  }

  StudyOptions study_;
  std::string simd_;
  bool force_ = false;
  bool resume_ = false;
  bool quiet_ = false;
};

}  // namespace

std::unique_ptr<Command> run_command() { return std::make_unique<RunCommand>(); }

}  // namespace tunescan::engine
