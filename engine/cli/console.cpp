#include "engine/cli/console.hpp"

#include <fmt/format.h>
#include <spdlog/logger.h>
#include <spdlog/sinks/ansicolor_sink.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cstdio>
#include <optional>

#include "engine/scan/scan.hpp"
#include "engine/scan/wording.hpp"

namespace tunescan::engine {
namespace {

std::string duration_text(double seconds) {
  if (seconds < 59.5) return fmt::format("{:.{}f} s", seconds, seconds < 1 ? 2 : seconds < 10 ? 1 : 0);
  const auto whole = static_cast<std::uint64_t>(std::min(seconds + 0.5, 1e15));
  if (whole < 3600) return fmt::format("{} min {} s", whole / 60, whole % 60);
  return fmt::format("{} h {} min", whole / 3600, whole / 60 % 60);
}

double rate(const Progress& progress) { return (progress.done - progress.done_before) / progress.seconds; }

std::string rate_text(const Progress& progress) {
  return fmt::format("{:.{}f} cases/s", rate(progress), rate(progress) < 10 ? 2 : 0);
}

std::string figures(const Progress& progress) {
  std::string text =
      fmt::format("{}% {}/{}", 100 * progress.done / progress.total, progress.done, progress.total);
  if (progress.done == progress.done_before) return text;
  return fmt::format("{}, {}, {} left", text, rate_text(progress),
                     duration_text((progress.total - progress.done) / rate(progress)));
}

// It never reaches the last column, because a line that wraps cannot be redrawn.
std::string bar(const Progress& progress) {
  winsize window{};
  const int columns =
      ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0 ? window.ws_col : 80;
  const int width = std::clamp(columns - 60, 5, 40);
  const std::string filled(width * progress.done / progress.total, '#');
  return fmt::format("[{:.<{}}] {}", filled, width, figures(progress)).substr(0, columns - 1);
}

}  // namespace

struct Console::State {
  spdlog::logger logger{"tunescan", std::make_shared<spdlog::sinks::ansicolor_stderr_sink_st>()};
  bool terminal = isatty(STDERR_FILENO) != 0;
  bool bar_drawn = false;
  double next_report = 0;
  std::optional<Progress> latest;

  void erase_bar() {
    if (std::exchange(bar_drawn, false)) std::fputs("\r\033[K", stderr);
  }
  void log(spdlog::level::level_enum level, const std::string& text) {
    erase_bar();
    logger.log(level, spdlog::string_view_t(text));
  }
};

Console::Console() : state_(std::make_unique<State>()) {
  state_->logger.set_pattern(state_->terminal ? "%^%l%$: %v" : "%Y-%m-%d %H:%M:%S %l: %v");
}

Console::~Console() = default;

void Console::inform(const std::string& text) { state_->log(spdlog::level::info, text); }
void Console::warn(const std::string& text) { state_->log(spdlog::level::warn, text); }
void Console::error(const std::string& text) { state_->log(spdlog::level::err, text); }
void Console::quieten() { state_->logger.set_level(spdlog::level::warn); }

void Console::progress(const Progress& progress) {
  State& state = *state_;
  if (!state.latest) state.next_report = state.terminal ? 0.1 : 2;
  state.latest = progress;
  if (progress.seconds < state.next_report || !state.logger.should_log(spdlog::level::info)) return;
  // A log gets lines ever more seldom, so that a run of days does not flood it.
  state.next_report = progress.seconds + (state.terminal ? 0.1 : std::min(progress.seconds, 300.0));
  if (!state.terminal) return inform(figures(progress));
  std::fprintf(stderr, "\r%s\033[K", bar(progress).c_str());
  state.bar_drawn = true;
}

void Console::end_progress() {
  if (const std::optional<Progress> last = std::exchange(state_->latest, {})) {
    inform(fmt::format("computed {} in {}, {}", counted(last->done - last->done_before, "case"),
                       duration_text(last->seconds), rate_text(*last)));
  }
}

}  // namespace tunescan::engine
