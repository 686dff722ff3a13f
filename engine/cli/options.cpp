#include "engine/cli/options.hpp"

#include <fmt/format.h>

#include <charconv>

#include "engine/text/input_error.hpp"

namespace tunescan::engine {
namespace {

constexpr int max_threads = 4096;
constexpr int max_shards = 1000000;

std::optional<int> integer_within(std::string_view text, int low, int high) {
  int value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || value < low || value > high) return {};
  return value;
}

}  // namespace

Option config_option(std::string& path) { return {"CONFIG", "", "The study, a TOML file", &path}; }

Option set_option(std::vector<std::string>& overrides) {
  return {"--set", "KEY=VALUE", "Override a key of the config, as in scan.k=2", &overrides};
}

Option archive_option(std::string& path) { return {"ARCHIVE", "", "A file written by run or merge", &path}; }

Option where_option(std::vector<std::string>& where) {
  return {"--where", "AXIS=VALUE,...", "Choose cases by value, as in k=2,time=pi/2,order=21", &where};
}

Option simd_option(std::string& target) {
  return {"--simd", "TARGET", "Force portable, avx2 or avx512 (or set TUNESCAN_SIMD)", &target};
}

Option force_option(bool& force) { return {"--force", "", "Replace the output file if it exists", &force}; }

std::vector<std::string> split_at_commas(const std::vector<std::string>& lists) {
  std::vector<std::string> items;
  for (const std::string& list : lists) {
    items.emplace_back();
    int depth = 0;
    for (const char c : list) {
      depth += (c == '(' ? 1 : 0) - (c == ')' ? 1 : 0);
      if (c == ',' && depth == 0) {
        items.emplace_back();
      } else {
        items.back() += c;
      }
    }
  }
  return items;
}

std::vector<Option> StudyOptions::options() {
  return {
      config_option(config_),
      {"-o,--output", "FILE", "The archive; by default output.file, or the config's name with .h5", &output_},
      set_option(overrides_),
      {"--shard", "I/N", "Take only part I of N, counted from 0, into a file of its own", &shard_},
      {"--threads", "N", "Threads in each process; by default all that it is allowed", &threads_}};
}

Study StudyOptions::study() const {
  Study study = load_study(config_, overrides_);
  if (!output_.empty()) {
    study.output = output_;
  } else if (const Shard part = shard(); !part.whole()) {
    const std::string extension = study.output.extension();
    study.output.replace_extension(fmt::format("shard-{}-of-{}{}", part.index, part.count, extension));
  }
  std::error_code absent;
  if (std::filesystem::equivalent(config_, study.output, absent)) {
    throw InputError(study.output, "the archive cannot take the place of its config");
  }
  return study;
}

Shard StudyOptions::shard() const {
  if (shard_.empty()) return {};
  const std::size_t slash = shard_.find('/');
  const auto count =
      integer_within(slash == std::string::npos ? "" : shard_.substr(slash + 1), 1, max_shards);
  const auto index = integer_within(shard_.substr(0, slash), 0, count.value_or(0) - 1);
  if (!count || !index) {
    throw InputError("--shard", fmt::format("expected I/N with I from 0 to N - 1 and N up to {}, not '{}'",
                                            max_shards, shard_));
  }
  return {*index, *count};
}

std::vector<std::string> StudyOptions::words() const {
  std::vector<std::string> words{config_, output_, shard_};
  words.insert(words.end(), overrides_.begin(), overrides_.end());
  return words;
}

int StudyOptions::threads() const {
  if (threads_.empty()) return 0;
  if (const std::optional<int> count = integer_within(threads_, 1, max_threads)) return *count;
  throw InputError("--threads",
                   fmt::format("expected a number from 1 to {}, not '{}'", max_threads, threads_));
}

}  // namespace tunescan::engine
