// Logs and progress, on the standard error.
#pragma once

#include <memory>
#include <string>

namespace tunescan::engine {

struct Progress;

// On a terminal, progress is a bar that redraws itself. In a batch log it is a timed line now and then.
class Console {
 public:
  Console();
  ~Console();

  void inform(const std::string& text);
  void warn(const std::string& text);
  void error(const std::string& text);
  void progress(const Progress& progress);
  // Ends the progress with its last figures.
  void end_progress();
  // Leaves only warnings and errors.
  void quieten();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace tunescan::engine
