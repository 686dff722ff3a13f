// A config, read and checked.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "engine/config/axis.hpp"
#include "engine/results/problem.hpp"
#include "engine/text/input_files.hpp"

namespace tunescan::engine {

struct Study {
  Problem problem;
  std::vector<Axis> parameters;  // in the order written
  std::optional<Axis> time;      // flows only
  std::filesystem::path output;
  bool compress = false;

  std::string text;      // the config in UTF-8 with the overrides written in, itself a valid config
  std::string map_text;  // the map file in UTF-8, if there is just one
  InputFiles inputs;     // every other file that the study read
  // Equal for two configs that give the same data, whatever their comments, layout and output file.
  std::string identity;
  std::string order_place;  // "file:line" of scan.order, for messages about a study that is too large
  std::string scan_place;   // the same of the longest axis
  std::vector<std::string> warnings;  // for whoever starts the study, each with its place
};

// Each override is "key.path=value". Throws InputError.
Study load_study(const std::filesystem::path& config, const std::vector<std::string>& overrides = {});

// The same for a config that is no file, and is called `name`. Its paths are relative to the current folder.
Study parse_study(const std::string& name, const std::string& text,
                  const std::vector<std::string>& overrides);
// `study` at this order alone. The files that it has read are not read again.
Study with_order(const Study& study, const std::string& name, int order);

// The study that an archive holds a copy of. `name` stands for the file in messages. Given the `identity`
// that it had, the files of a scan over maps are not read until a case needs them.
Study restore_study(const std::string& name, const std::string& text, const std::string& map_text = {},
                    InputFiles inputs = {}, const std::string& identity = {});

}  // namespace tunescan::engine
