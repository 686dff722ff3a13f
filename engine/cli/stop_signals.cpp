#include "engine/cli/stop_signals.hpp"

#include <pthread.h>

#include <csignal>

namespace tunescan::engine {

StopSignals::StopSignals() {
  std::signal(SIGPIPE, SIG_IGN);  // Ctrl-C also ends a `tee` that reads the log
  sigset_t signals;
  sigemptyset(&signals);
  for (const int signal : {SIGTERM, SIGINT, SIGUSR1}) sigaddset(&signals, signal);
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  waiter_ = std::jthread([this, signals] {
    int received = 0;
    sigwait(&signals, &received);
    flag_ = true;
  });
}

StopSignals::~StopSignals() { pthread_kill(waiter_.native_handle(), SIGUSR1); }

}  // namespace tunescan::engine
