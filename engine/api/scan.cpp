#include "tunescan/scan.hpp"

#include <fmt/format.h>

#include <stdexcept>

#include "engine/scan/scan.hpp"
#include "engine/text/input_error.hpp"

namespace tunescan {
namespace {

engine::ScanOptions engine_options(const ScanOptions& options) {
  if (options.threads < 0) {
    throw std::invalid_argument(fmt::format("a scan cannot have {} threads", options.threads));
  }
  return {.existing = options.existing == Existing::replace  ? engine::Existing::replace
                      : options.existing == Existing::resume ? engine::Existing::resume
                                                             : engine::Existing::refuse,
          .threads = options.threads,
          .stop = options.stop,
          .warn = options.warn,
          .progress = [&](const engine::Progress& progress) {
            if (options.progress) options.progress(progress.done, progress.total);
          }};
}

}  // namespace

std::optional<ScanSummary> scan(const std::filesystem::path& config, const ScanOptions& options) try {
  engine::Study study = engine::load_study(config, options.overrides);
  if (!options.output.empty()) study.output = options.output;
  const std::optional<engine::Summary> outcome = engine::scan(study, engine_options(options));
  if (!outcome) return std::nullopt;
  ScanSummary summary{study.output, {}};
  for (std::size_t status = 0; status < outcome->by_status.size(); ++status) {
    if (outcome->by_status[status] > 0)
      summary.cases[static_cast<Status>(status)] = outcome->by_status[status];
  }
  return summary;
} catch (const engine::InputError& error) {
  throw std::invalid_argument(error.what());
}

}  // namespace tunescan
