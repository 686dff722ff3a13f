#include "engine/scan/recorder.hpp"

#include "engine/archive/pause.hpp"

namespace tunescan::engine {

template <class Step>
void Recorder::attempt(Step step) noexcept {
  try {
    step();
  } catch (...) {
    if (!failed_.test_and_set()) failure_ = std::current_exception();
    halt_ = true;
    queue_.close();
  }
}

Recorder::Recorder(ArchiveWriter& writer, const ArchiveLock& lock, double queue_bytes,
                   std::atomic<bool>& halt)
    : writer_(writer), lock_(lock), halt_(halt), queue_(queue_bytes) {
  committing_ = std::jthread([this](const std::stop_token& end) {
    attempt([&] {
      // Early commits come sooner, so that a job that is killed again and again gets on, and a short run
      // leaves little for the disk to do at its end.
      constexpr std::chrono::milliseconds longest{1000};
      for (auto wait = longest / 50; pause(wait, end); wait = std::min(wait * 5 / 4, longest)) {
        lock_.confirm();
        writer_.commit();
      }
    });
  });
  writing_ = std::jthread([this] {
    attempt([&] {
      while (const auto finished = queue_.pop()) {
        writer_.write(finished->first.first, finished->second);
        cases_written_ += finished->first.count;
      }
    });
  });
}

Recorder::~Recorder() { drain(); }

void Recorder::add(Task task, Results results) {
  double bytes = 0;
  for (const auto& order : results.values) {
    bytes += sizeof(std::vector<double>) * order.size();
    for (const std::vector<double>& values : order) bytes += sizeof(double) * values.size();
  }
  queue_.push({task, std::move(results)}, bytes);
}

void Recorder::drain() noexcept {
  if (!writing_.joinable()) return;
  queue_.close();
  writing_ = {};
  committing_ = {};
  attempt([&] {
    lock_.confirm();
    writer_.finish();
  });
}

void Recorder::finish() {
  drain();
  if (failure_) std::rethrow_exception(failure_);
}

}  // namespace tunescan::engine
