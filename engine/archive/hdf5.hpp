// The part of HDF5 that archives need, behind handles that close themselves. Failures throw.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace tunescan::engine::hdf5 {

struct Error : std::runtime_error {
  using std::runtime_error::runtime_error;
};

enum class Type { int8, int32, int64, float64 };
std::size_t bytes_of(Type type);

using Shape = std::vector<std::uint64_t>;

class Handle {
 public:
  explicit Handle(std::int64_t id);
  Handle(Handle&& other) noexcept : id_(std::exchange(other.id_, -1)) {}
  ~Handle();
  operator std::int64_t() const { return id_; }
  // Unlike the destructor, this reports data that could not be written.
  void close();

 private:
  std::int64_t id_;
};

// Anything that has attributes.
class Object {
 public:
  explicit Object(Handle handle) : handle_(std::move(handle)) {}
  void close() { handle_.close(); }

  void set_text(const std::string& name, const std::string& text);
  void set_integer(const std::string& name, int value);
  void set_integers(const std::string& name, Type type, std::span<const int> values);
  // Nothing if the attribute is absent or of another kind.
  std::optional<std::string> text(const std::string& name) const;
  std::optional<int> integer(const std::string& name) const;

 protected:
  Handle handle_;
};

// Elements are addressed by one number, in C order, and converted from and to doubles.
class Dataset : public Object {
 public:
  using Object::Object;

  std::uint64_t size() const;
  void read(std::uint64_t first, std::span<double> values) const;
  void write(std::uint64_t first, std::span<const double> values);
  // The same for a dataset of labels.
  std::vector<std::string> labels(std::uint64_t first, std::uint64_t count) const;
  void write_label(std::uint64_t index, const std::string& label);
  // Where the elements start in the file, if they lie there in one piece as this machine's `type`.
  std::optional<std::uint64_t> address(Type type) const;

  void make_scale(const std::string& name);
  void attach_scale(std::size_t dimension, const Dataset& scale);
};

enum class Storage {
  contiguous,  // space is reserved at once, and not filled
  compressed
};

// A group, or a file as its root group.
class Group : public Object {
 public:
  using Object::Object;

  bool contains(const std::string& name) const;
  Group group(const std::string& name) const;
  Dataset dataset(const std::string& path) const;
  Group add_group(const std::string& name);
  Dataset add_dataset(const std::string& name, Type type, const Shape& shape,
                      Storage storage = Storage::contiguous);
  Dataset add_labels(const std::string& name, const std::vector<std::string>& labels);
};

// Neither takes a file lock, which many cluster file systems lack.
Group create_file(const std::filesystem::path& path);
Group open_file(const std::filesystem::path& path);
bool has_signature(const std::filesystem::path& path);

}  // namespace tunescan::engine::hdf5
