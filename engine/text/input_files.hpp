// The files that a config names, directly or through one another.
#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace tunescan::engine {

// Either a folder on disk, whose files are noted as they are read, or the copies of those that an archive
// keeps. A reader cannot tell the two apart. Names are relative to the config, or absolute. Copies of this
// object share the texts.
class InputFiles {
 public:
  using Fetch = std::function<std::string(std::size_t index)>;

  InputFiles() = default;
  static InputFiles on_disk(std::filesystem::path folder);
  // `fetch` gives the text of one of `names`, and is not called until that is needed.
  static InputFiles kept(std::vector<std::string> names, Fetch fetch);

  bool has(const std::string& name) const;
  // The sorted names within a folder, "" being the config's. Empty if there is no such folder.
  std::vector<std::string> entries(const std::string& folder) const;
  // The decoded text, the same every time. Throws InputError.
  std::string read(const std::string& name, std::size_t max_mebibytes);
  // What to call the file in a message.
  std::string shown(const std::string& name) const;

  // Of the files that were read or kept, in that order.
  const std::vector<std::string>& names() const { return names_; }
  std::string text(std::size_t index) const;
  std::optional<std::size_t> index(const std::string& name) const;
  double bytes() const;

 private:
  std::optional<std::filesystem::path> folder_;
  std::vector<std::string> names_;
  std::map<std::string, std::size_t> indices_;
  std::vector<std::shared_ptr<const std::string>> texts_;  // from the disk
  Fetch fetch_;
};

}  // namespace tunescan::engine
