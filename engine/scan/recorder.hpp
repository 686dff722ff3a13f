// Takes results from the computing threads to the disk, on threads of its own.
#pragma once

#include <atomic>
#include <exception>
#include <thread>

#include "engine/archive/lock.hpp"
#include "engine/archive/writer.hpp"
#include "engine/scan/bounded_queue.hpp"
#include "engine/scan/tasks.hpp"

namespace tunescan::engine {

// One thread writes and another commits, so that waiting for the disk holds up neither writing nor computing.
class Recorder {
 public:
  // Sets `halt` if the archive cannot be written.
  Recorder(ArchiveWriter& writer, const ArchiveLock& lock, double queue_bytes, std::atomic<bool>& halt);
  // Commits what it can.
  ~Recorder();

  // Waits while the queue is full.
  void add(Task task, Results results);
  std::uint64_t cases_written() const { return cases_written_; }
  // Commits everything that was added, and throws the first failure of the run.
  void finish();

 private:
  void drain() noexcept;
  template <class Step>
  void attempt(Step step) noexcept;

  ArchiveWriter& writer_;
  const ArchiveLock& lock_;
  std::atomic<bool>& halt_;
  BoundedQueue<std::pair<Task, Results>> queue_;
  std::atomic<std::uint64_t> cases_written_ = 0;
  std::atomic_flag failed_;
  std::exception_ptr failure_;
  std::jthread writing_;
  std::jthread committing_;
};

}  // namespace tunescan::engine
