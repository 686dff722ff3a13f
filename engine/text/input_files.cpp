#include "engine/text/input_files.hpp"

#include <set>

#include "engine/text/input_error.hpp"
#include "engine/text/text.hpp"

namespace tunescan::engine {
namespace {

// Without "." and doubled slashes. ".." stays, since after a symbolic link it does not undo the step before.
std::string plain_path(const std::string& name) {
  std::filesystem::path plain;
  for (const std::filesystem::path& step : std::filesystem::path(name)) {
    if (!step.empty() && step != ".") plain /= step;
  }
  return plain.string();
}

}  // namespace

InputFiles InputFiles::on_disk(std::filesystem::path folder) {
  InputFiles files;
  files.folder_ = std::move(folder);
  return files;
}

InputFiles InputFiles::kept(std::vector<std::string> names, Fetch fetch) {
  InputFiles files;
  files.names_ = std::move(names);
  for (std::size_t i = 0; i < files.names_.size(); ++i) files.indices_.emplace(files.names_[i], i);
  files.fetch_ = std::move(fetch);
  return files;
}

std::optional<std::size_t> InputFiles::index(const std::string& name) const {
  const auto found = indices_.find(plain_path(name));
  if (found == indices_.end()) return std::nullopt;
  return found->second;
}

bool InputFiles::has(const std::string& name) const {
  std::error_code unknown;
  return index(name) || (folder_ && std::filesystem::exists(*folder_ / name, unknown));
}

std::vector<std::string> InputFiles::entries(const std::string& folder) const {
  std::set<std::string> found;
  if (folder_) {
    const std::filesystem::path path = *folder_ / folder / ".";
    std::error_code error;
    for (const auto& entry : std::filesystem::directory_iterator(path, error)) {
      found.insert(entry.path().filename().string());
    }
    if (error && error != std::errc::no_such_file_or_directory && error != std::errc::not_a_directory) {
      throw InputError(path.parent_path().string(), "cannot list the folder: " + error.message());
    }
  } else {
    const std::string start = (std::filesystem::path(plain_path(folder)) / "").string();
    for (auto at = indices_.lower_bound(start); at != indices_.end() && at->first.starts_with(start); ++at) {
      found.insert(at->first.substr(start.size(), at->first.find('/', start.size()) - start.size()));
    }
  }
  return {found.begin(), found.end()};
}

std::string InputFiles::read(const std::string& name, std::size_t max_mebibytes) {
  if (const auto known = index(name)) return text(*known);
  if (!folder_) throw InputError(name, "the archive has no copy of this file");
  texts_.push_back(std::make_shared<const std::string>(read_text_file(*folder_ / name, max_mebibytes)));
  indices_.emplace(plain_path(name), names_.size());
  names_.push_back(plain_path(name));
  return *texts_.back();
}

std::string InputFiles::shown(const std::string& name) const {
  return folder_ ? (*folder_ / name).string() : name;
}

std::string InputFiles::text(std::size_t index) const {
  return folder_ ? *texts_.at(index) : decode_text(fetch_(index), names_.at(index));
}

double InputFiles::bytes() const {
  std::size_t total = 0;
  for (std::size_t i = 0; i < names_.size(); ++i) {
    total += names_[i].size() + (folder_ ? texts_[i]->size() : fetch_(i).size());
  }
  return static_cast<double>(total);
}

}  // namespace tunescan::engine
