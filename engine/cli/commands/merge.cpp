// tunescan merge: one archive from shards.
#include "engine/archive/merge.hpp"

#include "engine/cli/formats/overview.hpp"
#include "engine/cli/options.hpp"
#include "engine/cli/stop_signals.hpp"
#include "engine/scan/plan.hpp"
#include "engine/text/input_error.hpp"
#include "kernels/runtime.hpp"

namespace tunescan::engine {
namespace {

class MergeCommand : public Command {
 public:
  Usage usage() override {
    return {"merge",
            "Join the shards of a study into one archive",
            {{"SHARD", "", "The files of all shards, in any order; or one whole archive, to compress it",
              &shards_},
             {"-o,--output", "FILE", "The archive to write", &output_},
             force_option(options_.replace),
             {"--compress", "", "Compress the archive", &options_.compress},
             {"--partial", "", "Accept missing and unfinished shards, and leave their cases pending",
              &options_.partial}},
            {"tunescan merge governor.shard-*.h5 -o governor.h5",
             "tunescan merge governor.h5 --compress -o small.h5"}};
  }

  Exit run(Console& console) override {
    if (output_.empty()) throw InputError("merge needs -o FILE");
    const StopSignals signals;
    options_.output = output_;
    options_.stop = &signals.flag();
    options_.warn = [&](const std::string& text) { console.warn(text); };
    options_.admit = [&](const Study& study) { require_disk_space(study, {}, output_); };
    try {
      merge_shards({shards_.begin(), shards_.end()}, options_);
    } catch (const da::Interrupted&) {
      console.warn("interrupted; the shards are unchanged, so merge them again");
      return Exit::resumable;
    }
    const Archive merged(output_);
    return report_outcome(output_, merged.study(), {}, summarise(merged), console);
  }

 private:
  std::vector<std::string> shards_;
  std::string output_;
  MergeOptions options_;
};

}  // namespace

std::unique_ptr<Command> merge_command() { return std::make_unique<MergeCommand>(); }

}  // namespace tunescan::engine
