// tunescan run: computes a study into an archive.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <future>

#include "engine/archive/lock.hpp"
#include "engine/archive/raw_file.hpp"
#include "engine/cli/formats/overview.hpp"
#include "engine/cli/guarded.hpp"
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
    // Read at most once, and only by a rank that leads.
    const std::shared_future<Study> study = std::async(std::launch::deferred, [&] { return study_.study(); });
    return static_cast<Exit>(run_ranks(request(study), signals.flag(), [&](const Team& team) {
      // Reported here, because MPI keeps a team that has failed waiting for all others.
      return static_cast<int>(guarded(console, [&] {
        try {
          return lead(study.get(), team, signals.flag(), console);
        } catch (const ArchiveBusy& busy) {
          if (team.apart.empty()) throw;
          throw std::runtime_error(fmt::format("{}; this one was {}", busy.what(), team.apart));
        }
      }));
    }));
  }

 private:
  RunRequest request(const std::shared_future<Study>& study) const {
    std::error_code unseen;
    const bool visible = std::filesystem::is_regular_file(study_.config(), unseen);
    return {.arguments = fmt::format("{} {} {} {}", study_.words(), force_, resume_, simd_),
            .config = visible ? std::filesystem::canonical(study_.config(), unseen) : "",
            .sharded = study_.names_shard(),
            .threads = study_.threads(),
            .archive = [study]() -> std::string {
              try {
                return writable_path(study.get().output);
              } catch (const std::exception&) {
                return {};  // lead() meets the same error
              }
            }};
  }

  Exit lead(const Study& study, const Team& team, const std::atomic<bool>& stop, Console& console) const {
    if (!team.clash.empty()) throw InputError(team.clash);
    if (!team.apart.empty() && study_.shard().whole()) console.warn(team.apart);
    const ScanOptions options{.existing = force_    ? Existing::replace
                                          : resume_ ? Existing::resume
                                                    : Existing::refuse,
                              .shard = study_.shard(),
                              .threads = team.threads,
                              .simd = forced_simd(simd_),
                              .stop = &stop,
                              .workers = team.workers,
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
