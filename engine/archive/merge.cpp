#include "engine/archive/merge.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <bit>
#include <map>
#include <set>

#include "engine/archive/layout.hpp"
#include "engine/archive/pause.hpp"
#include "engine/archive/writer.hpp"
#include "engine/text/input_error.hpp"

namespace tunescan::engine {
namespace {

namespace fs = std::filesystem;

// Shards are opened one at a time, as there may be more of them than a process can have open.
struct ShardInventory {
  std::map<int, fs::path> files;  // by shard index
  std::vector<std::string> gaps;  // what is missing or unfinished, in words
  int simd_bits = 0;
  std::set<std::string> commits;
  std::map<std::string, int> holders;      // how many shards have each dataset: older versions wrote fewer
  fs::perms permissions = fs::perms::all;  // those that every shard grants
};

// Such as "1, 4-7".
std::string missing_indices(const std::map<int, fs::path>& files, int count) {
  std::vector<std::string> ranges;
  int next = 0;
  const auto skip_to = [&](int index) {
    if (index == next + 1) ranges.push_back(fmt::to_string(next));
    if (index > next + 1) ranges.push_back(fmt::format("{}-{}", next, index - 1));
    next = index;
  };
  for (const auto& [index, file] : files) {
    skip_to(index);
    ++next;
  }
  skip_to(count);
  return fmt::to_string(fmt::join(ranges, ", "));
}

ShardInventory take_inventory(const std::vector<fs::path>& paths, const Archive& first,
                              const std::atomic<bool>* stop) {
  ShardInventory found;
  const int count = first.shard().count;
  for (const fs::path& path : paths) {
    throw_if_stopped(stop);
    const Archive shard(path);
    if (shard.study().identity != first.study().identity) {
      throw InputError(path, "it is from a different study than " + first.path().string());
    }
    if (shard.shard().count != count) {
      throw InputError(path, fmt::format("it is one of {} shards, but {} is one of {}", shard.shard().count,
                                         first.path().string(), count));
    }
    const int index = shard.shard().index;
    if (const auto [earlier, added] = found.files.emplace(index, path); !added) {
      throw InputError(path, fmt::format("shard {}/{} is given twice, also as {}", index, count,
                                         earlier->second.string()));
    }
    if (const std::uint64_t pending = shard.pending_count(); pending > 0) {
      const std::size_t orders = shard.catalogs().size();
      found.gaps.push_back(fmt::format("shard {}/{} ({}) is unfinished: {} of {} cases are pending", index,
                                       count, path.string(), pending * orders, shard.slots() * orders));
    }
    std::set<std::string> held;
    for (const Catalog& catalog : shard.catalogs()) {
      for (const Quantity& quantity : catalog.quantities) held.insert(quantity.name);
    }
    for (const std::string& dataset : held) ++found.holders[dataset];
    found.permissions &= fs::status(path).permissions();
    found.simd_bits |= shard.simd_bits();
    found.commits.insert(shard.provenance().commit);
  }
  if (found.files.size() < count) {
    found.gaps.push_back(
        fmt::format("missing from the {} shards: {}", count, missing_indices(found.files, count)));
  }
  return found;
}

void copy_cases(const Archive& shard, ArchiveWriter& writer, const std::atomic<bool>* stop) {
  const Share share(shard.study(), shard.shard());
  const std::vector<Catalog> catalogs = make_catalogs(shard.study().problem);
  const auto values_per_case = static_cast<std::uint64_t>(bytes_per_case(catalogs) / sizeof(double));
  constexpr std::uint64_t windows_per_commit = 1024;  // statuses wait in memory until then
  std::uint64_t windows = 0;
  for (std::uint64_t start = 0; start < share.size(); start += share.run_length(start)) {
    for_each_window(share.run_length(start), values_per_case, [&](std::uint64_t first, std::uint64_t count) {
      throw_if_stopped(stop);
      Results results{count, {}};
      for (const Catalog& catalog : catalogs) {
        auto& values = results.values.emplace_back();
        for (const Quantity& quantity : catalog.quantities) {
          values.push_back(shard.find(catalog.order, quantity.name) != nullptr
                               ? shard.read(catalog.order, quantity.name, start + first, count)
                               : std::vector(count * quantity.size, quantity.integer ? 0 : da::not_a_number));
        }
      }
      writer.write(share.case_number(start + first), results);
      if (++windows % windows_per_commit == 0) writer.commit();
    });
  }
  writer.commit();
}

}  // namespace

void merge_shards(const std::vector<fs::path>& shards, const MergeOptions& options) {
  const fs::path output = writable_path(options.output);
  const ArchiveLock lock(output, options.stop, options.warn);
  const Archive first(shards.at(0));
  const ShardInventory found = take_inventory(shards, first, options.stop);
  if (fs::exists(output)) {
    if (!options.replace) throw InputError(options.output, "the file exists; --force replaces it");
    for (const fs::path& shard : shards) {
      if (shards.size() > 1 && fs::equivalent(shard, output))
        throw InputError(shard, "a shard cannot be the output");
    }
  }
  if (!found.gaps.empty() && !options.partial) {
    throw std::runtime_error(fmt::format("{}\nFinish with `tunescan run --resume`, or merge with --partial.",
                                         fmt::join(found.gaps, "\n")));
  }
  const auto warn = [&](const std::string& text) {
    if (options.warn) options.warn(text);
  };
  for (const std::string& gap : found.gaps) warn(gap);
  if (std::popcount(static_cast<unsigned>(found.simd_bits)) > 1) {
    warn("last digits may differ between shards, which ran on the SIMD targets " +
         simd_names(found.simd_bits));
  }
  if (found.commits.size() > 1) {
    warn(fmt::format("last digits may differ between shards, which are from the builds {}",
                     fmt::join(found.commits, " ")));
  }
  for (const auto& [dataset, holders] : found.holders) {
    if (const std::size_t lacking = found.files.size() - holders; lacking > 0) {
      warn(fmt::format(
          "an older version wrote {} of the shards without '{}', which stays blank for their cases", lacking,
          dataset));
    }
  }
  std::vector<Catalog> catalogs = make_catalogs(first.study().problem);
  for (Catalog& catalog : catalogs)
    std::erase_if(catalog.quantities,
                  [&](const Quantity& each) { return !found.holders.contains(each.name); });

  Draft draft(output, found.permissions);
  if (options.admit) options.admit(first.study());
  lay_out_archive(draft.path(), first.study(), catalogs, {}, first.provenance(), options.stop);
  {
    ArchiveWriter writer((Archive(draft.path())));
    if (!found.gaps.empty()) writer.fill(options.stop);
    writer.note_simd_bits(found.simd_bits);
    for (const auto& [index, path] : found.files) copy_cases(Archive(path), writer, options.stop);
  }
  if (options.compress || first.study().compress) {
    if (found.gaps.empty()) {
      compress_archive(draft.path(), lock, options.stop);
    } else {
      warn("the archive is left uncompressed, so that it can be resumed");
    }
  }
  lock.confirm();
  draft.publish();
}

void compress_archive(const fs::path& path, const ArchiveLock& lock, const std::atomic<bool>* stop) {
  Draft draft(path);
  write_compressed_copy(draft.path(), Archive(path), stop);
  lock.confirm();
  draft.publish();
}

}  // namespace tunescan::engine
