// A config, read and checked.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "engine/config/axis.hpp"
#include "engine/results/problem.hpp"

namespace tunescan::engine {

struct Study {
  Problem problem;
  std::vector<Axis> parameters;  // in the order written
  std::optional<Axis> time;      // flows only
  std::filesystem::path output;
  bool compress = false;

  std::string text;      // the config in UTF-8 with the overrides written in, itself a valid config
  std::string map_text;  // the map file in UTF-8, if there is one
  // Equal for two configs that give the same data, whatever their comments, layout and output file.
  std::string identity;
  std::string order_place;  // "file:line" of scan.order, for messages about a study that is too large
  std::string scan_place;   // the same of the longest axis
};

// Each override is "key.path=value". Throws InputError.
Study load_study(const std::filesystem::path& config, const std::vector<std::string>& overrides = {});

// The study that an archive holds a copy of. `name` stands for the file in messages.
Study restore_study(const std::string& name, const std::string& text, const std::string& map_text = {});

}  // namespace tunescan::engine
