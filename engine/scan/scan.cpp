#include "engine/scan/scan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <future>

#include "engine/archive/layout.hpp"
#include "engine/archive/merge.hpp"
#include "engine/archive/pause.hpp"
#include "engine/scan/recorder.hpp"
#include "engine/scan/remote_workers.hpp"
#include "engine/scan/resources.hpp"
#include "engine/scan/wording.hpp"
#include "engine/text/input_error.hpp"

namespace tunescan::engine {
namespace {

namespace fs = std::filesystem;

template <class Callback, class Value>
void tell(const Callback& callback, const Value& value) {
  if (callback) callback(value);
}

std::string describe(Shard shard) {
  return shard.whole() ? "the whole study" : fmt::format("shard {}/{}", shard.index, shard.count);
}

class Scan {
 public:
  Scan(const Study& study, const ScanOptions& options);
  std::optional<Summary> run();

 private:
  void create(const ArchiveLock& lock) const;
  void adopt(const Archive& archive);
  bool complete(const Archive& archive, const ArchiveLock& lock) const;
  void supervise(const Exchange& exchange, std::atomic<bool>& halt,
                 const std::function<void()>& report) const;

  const Study& study_;
  const ScanOptions& options_;
  fs::path path_;
  int threads_;
  RemoteWorkers::Capacity remote_;
  da::SimdTarget target_;
  Plan plan_;
};

Scan::Scan(const Study& study, const ScanOptions& options)
    : study_(study),
      options_(options),
      path_(writable_path(study.output)),
      threads_(options.threads > 0 ? options.threads : cpu_allowance()),
      remote_(options.workers != nullptr
                  ? options.workers->capacity()
                  : RemoteWorkers::Capacity{0, 0, memory_allowance(), da::available_simd_targets().back()}),
      target_(options.simd.value_or(remote_.target)),
      plan_(make_plan(study, options.shard, {threads_ + remote_.threads, remote_.memory})) {
  if (target_ > remote_.target) {
    throw InputError(fmt::format("the SIMD target {} is not available; the strongest here is {}",
                                 name(target_), name(remote_.target)));
  }
  if (const auto doubt = doubt_about_memory(plan_, remote_.memory)) tell(options_.warn, *doubt);
}

void Scan::create(const ArchiveLock& lock) const {
  Draft draft(path_);
  require_disk_space(study_, options_.shard, path_);
  constexpr double slow_to_fill = 1e9;
  if (const double bytes = archive_bytes(study_, make_catalogs(study_.problem), options_.shard);
      bytes > slow_to_fill) {
    tell(options_.inform, fmt::format("laying out {}", in_bytes(bytes)));
  }
  lay_out_archive(draft.path(), study_, options_.shard, this_build(target_), options_.stop);
  draft.sync();
  ArchiveWriter(Archive(draft.path())).fill(options_.stop);
  // An old archive gives way only to one that is sure to fit. Otherwise the disk catches up as we compute.
  if (fs::exists(path_)) draft.sync();
  lock.confirm();
  draft.publish_unsynced();
}

void Scan::adopt(const Archive& archive) {
  if (archive.study().identity != study_.identity) {
    throw InputError(study_.output,
                     "it holds a different study, so it cannot be resumed; --force replaces it");
  }
  if (archive.shard() != options_.shard) {
    throw InputError(study_.output,
                     fmt::format("it holds {}, not {}", describe(archive.shard()), describe(options_.shard)));
  }
  const Provenance& earlier = archive.provenance();
  if (!options_.simd) target_ = std::min(earlier.simd_target, remote_.target);
  const Provenance now = this_build(target_);
  if ((now.simd_target != earlier.simd_target || now.commit != earlier.commit) &&
      archive.pending_count() > 0) {
    tell(options_.warn,
         fmt::format(
             "the archive was started by build {} on {} and goes on with {} on {}; last digits may differ",
             earlier.commit, name(earlier.simd_target), now.commit, name(target_)));
  }
}

// This thread only watches and serves the workers, so that a stop is seen however long a task takes.
void Scan::supervise(const Exchange& exchange, std::atomic<bool>& halt,
                     const std::function<void()>& report) const {
  using namespace std::chrono_literals;
  const Workload workload{study_, options_.shard, plan_, target_};
  if (options_.workers != nullptr) options_.workers->start(workload);
  std::future<void> local =
      std::async(std::launch::async, [&] { compute(workload, threads_, exchange, halt); });
  try {
    for (bool busy = true; busy && !halt;) {
      const bool workers_busy = options_.workers != nullptr && options_.workers->serve(exchange, halt);
      busy = workers_busy || local.wait_for(20ms) != std::future_status::ready;
      if (stopped(options_.stop)) halt = true;
      report();
    }
  } catch (...) {
    halt = true;
    throw;
  }
  local.get();
}

// Returns whether every case is now done.
bool Scan::complete(const Archive& archive, const ArchiveLock& lock) const {
  const std::uint64_t pending = archive.pending_count();
  const std::uint64_t orders = study_.problem.orders.size();
  const std::uint64_t total = archive.slots() * orders;
  const std::uint64_t done_before = total - pending * orders;
  if (done_before > 0)
    tell(options_.inform, fmt::format("resuming: {} of {} cases are done", done_before, total));
  if (pending == 0) return true;
  const int all_threads = threads_ + remote_.threads;
  tell(options_.inform,
       fmt::format(
           "computing {} on {}{} with {}", counted(pending * orders, "case"), counted(all_threads, "thread"),
           remote_.processes > 0 ? fmt::format(" in {} ranks", remote_.processes + 1) : "", name(target_)));

  ArchiveWriter writer(archive);
  writer.note_simd_bits(archive.simd_bits() | simd_bit(target_));
  std::atomic<bool> halt = false;
  TaskList tasks(archive, plan_, pending, all_threads);
  Recorder recorder(writer, lock, plan_.queue_bytes, halt);
  const Exchange exchange{[&] { return tasks.next(); },
                          [&](Task task, Results results) { recorder.add(task, std::move(results)); }};
  const auto start = std::chrono::steady_clock::now();
  const auto report = [&] {
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
    tell(options_.progress,
         Progress{total, done_before + recorder.cases_written() * orders, done_before, elapsed.count()});
  };
  supervise(exchange, halt, report);
  recorder.finish();
  report();
  return recorder.cases_written() == pending;
}

std::optional<Summary> Scan::run() {
  const ArchiveLock lock(path_, options_.stop, options_.warn);
  const bool exists = fs::exists(path_);
  if (exists && options_.existing == Existing::refuse) {
    throw InputError(study_.output, "the file exists; --resume completes it, and --force replaces it");
  }
  if (!exists || options_.existing == Existing::replace) create(lock);
  const Archive archive(path_);
  adopt(archive);
  if (!complete(archive, lock)) return {};
  // Shards are compressed when they are merged.
  if (study_.compress && options_.shard.whole() && !archive.compressed()) {
    tell(options_.inform, std::string("compressing"));
    compress_archive(path_, lock, options_.stop);
  }
  return summarise(archive);
}

}  // namespace

std::optional<Summary> scan(const Study& study, const ScanOptions& options) {
  for (const std::string& warning : study.warnings) tell(options.warn, warning);
  try {
    return Scan(study, options).run();
  } catch (const da::Interrupted&) {
    return {};
  }
}

}  // namespace tunescan::engine
