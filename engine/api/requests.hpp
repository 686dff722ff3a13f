// What the calls of the public interface have in common.
#pragma once

#include <fmt/format.h>

#include <optional>
#include <stdexcept>

#include "engine/config/study.hpp"
#include "engine/text/input_error.hpp"
#include "tunescan/scan.hpp"

namespace tunescan::detail {

inline constexpr const char* text_study_name = "study";

// Users see only the standard exceptions.
auto with_public_errors(const auto& call) try { return call(); } catch (const engine::InputError& error) {
  throw std::invalid_argument(error.what());
}

inline int checked_threads(int threads) {
  constexpr int most = 4096;  // as on the command line
  if (threads < 0 || threads > most) {
    throw std::invalid_argument(
        fmt::format("threads must be from 1 to {}, or 0 for all, not {}", most, threads));
  }
  return threads;
}

// The overrides among the options are in `study` already.
std::optional<ScanSummary> scan_study(engine::Study study, const ScanOptions& options);

}  // namespace tunescan::detail
