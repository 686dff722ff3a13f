#include "engine/archive/hdf5.hpp"

#include <hdf5.h>
#include <hdf5_hl.h>

#include <algorithm>
#include <array>
#include <type_traits>

namespace tunescan::engine::hdf5 {
namespace {

static_assert(std::is_same_v<hid_t, std::int64_t>);

using Extent = std::vector<hsize_t>;

// HDF5's innermost message, or the system's if it quotes one.
std::string last_error() {
  std::string message = "HDF5 error";
  const auto keep_first = [](unsigned depth, const H5E_error2_t* error, void* text) -> herr_t {
    if (depth == 0 && error->desc != nullptr) *static_cast<std::string*>(text) = error->desc;
    return 0;
  };
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, keep_first, &message);
  const std::string quote = "error message = '";
  const std::size_t found = message.find(quote);
  if (found == std::string::npos) return message;
  const std::size_t start = found + quote.size();
  return message.substr(start, message.find('\'', start) - start);
}

template <class Result>
Result checked(Result result) {
  if (result < 0) throw Error(last_error());
  return result;
}

void prepare_library() {
  H5dont_atexit();  // its exit handler crashes on a file that could not be closed, as on a full disk
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
}

Handle file_access() {
  Handle list(H5Pcreate(H5P_FILE_ACCESS));
  checked(H5Pset_file_locking(list, false, true));
  // Reading ahead could pair a status that a running scan has just set with data from before it.
  checked(H5Pset_sieve_buf_size(list, 0));
  return list;
}

// Members keep the order in which they were made. Without times, equal runs give equal files.
Handle group_creation(hid_t list_class) {
  Handle list(H5Pcreate(list_class));
  checked(H5Pset_link_creation_order(list, H5P_CRT_ORDER_TRACKED | H5P_CRT_ORDER_INDEXED));
  checked(H5Pset_obj_track_times(list, false));
  return list;
}

Handle dataset_creation() {
  Handle list(H5Pcreate(H5P_DATASET_CREATE));
  checked(H5Pset_obj_track_times(list, false));
  return list;
}

Handle utf8_names() {
  Handle list(H5Pcreate(H5P_LINK_CREATE));
  checked(H5Pset_char_encoding(list, H5T_CSET_UTF8));
  return list;
}

// Variable-length strings live in a heap, so the 64 kB limit on attributes does not apply to them.
Handle text_type() {
  Handle type(H5Tcopy(H5T_C_S1));
  checked(H5Tset_size(type, H5T_VARIABLE));
  checked(H5Tset_cset(type, H5T_CSET_UTF8));
  return type;
}

hid_t native(Type type) {
  return std::array{H5T_NATIVE_INT8, H5T_NATIVE_INT32, H5T_NATIVE_INT64,
                    H5T_NATIVE_DOUBLE}[static_cast<std::size_t>(type)];
}

Handle space_of(const Extent& extent) {
  return Handle(extent.empty() ? H5Screate(H5S_SCALAR)
                               : H5Screate_simple(static_cast<int>(extent.size()), extent.data(), nullptr));
}

void write_attribute(hid_t owner, const std::string& name, hid_t stored, const Extent& extent, hid_t given,
                     const void* data) {
  const Handle attribute(H5Acreate2(owner, name.c_str(), stored, space_of(extent), H5P_DEFAULT, H5P_DEFAULT));
  checked(H5Awrite(attribute, given, data));
}

// False unless the attribute is there and is one value that converts to `type`.
bool read_attribute(hid_t owner, const std::string& name, hid_t type, void* data) {
  if (checked(H5Aexists(owner, name.c_str())) == 0) return false;
  const Handle attribute(H5Aopen(owner, name.c_str(), H5P_DEFAULT));
  return H5Sget_simple_extent_npoints(Handle(H5Aget_space(attribute))) == 1 &&
         H5Aread(attribute, type, data) >= 0;
}

// The largest box that starts at element `first` and is a run of at most `count` consecutive elements.
Extent leading_box(const Extent& extent, hsize_t first, hsize_t count) {
  Extent box(extent.size(), 1);
  for (std::size_t i = extent.size(); i-- > 0;) {
    box[i] = std::min(count, extent[i] - first % extent[i]);
    if (box[i] < extent[i]) break;
    first /= extent[i];
    count /= extent[i];
  }
  return box;
}

// HDF5 clears a megabyte for each transfer that converts values, however few there are.
Handle transfer_of(std::size_t count) {
  Handle list(H5Pcreate(H5P_DATASET_XFER));
  checked(
      H5Pset_buffer(list, sizeof(double) * std::clamp<std::size_t>(count, 16, 1 << 17), nullptr, nullptr));
  return list;
}

// Calls transfer(memory space, file space, elements so far) for boxes that make up a run of elements.
template <class Transfer>
void for_each_box(hid_t dataset, hsize_t first, hsize_t count, Transfer transfer) {
  const Handle file(H5Dget_space(dataset));
  if (first + count > checked(H5Sget_simple_extent_npoints(file))) throw Error("a dataset is too short");
  Extent extent(checked(H5Sget_simple_extent_ndims(file)));
  checked(H5Sget_simple_extent_dims(file, extent.data(), nullptr));
  for (hsize_t done = 0; done < count;) {
    const Extent box = leading_box(extent, first + done, count - done);
    Extent start(extent.size());
    hsize_t rest = first + done;
    for (std::size_t i = extent.size(); i-- > 0; rest /= extent[i]) start[i] = rest % extent[i];
    if (!extent.empty()) {
      checked(H5Sselect_hyperslab(file, H5S_SELECT_SET, start.data(), nullptr, box.data(), nullptr));
    }
    const Handle memory = space_of(box);
    checked(transfer(memory, file, done));
    done += H5Sget_simple_extent_npoints(memory);
  }
}

}  // namespace

std::size_t bytes_of(Type type) { return std::array{1, 4, 8, 8}[static_cast<std::size_t>(type)]; }

Handle::Handle(std::int64_t id) : id_(checked(id)) {}

Handle::~Handle() {
  if (id_ >= 0) H5Idec_ref(id_);
}

void Handle::close() { checked(H5Idec_ref(std::exchange(id_, -1))); }

void Object::set_text(const std::string& name, const std::string& text) {
  const Handle type = text_type();
  const char* characters = text.c_str();
  write_attribute(handle_, name, type, {}, type, &characters);
}

void Object::set_integer(const std::string& name, int value) {
  write_attribute(handle_, name, H5T_NATIVE_INT32, {}, H5T_NATIVE_INT, &value);
}

void Object::set_integers(const std::string& name, Type type, std::span<const int> values) {
  write_attribute(handle_, name, native(type), {values.size()}, H5T_NATIVE_INT, values.data());
}

std::optional<std::string> Object::text(const std::string& name) const {
  char* characters = nullptr;
  if (!read_attribute(handle_, name, text_type(), &characters) || characters == nullptr) return {};
  std::string result = characters;
  H5free_memory(characters);
  return result;
}

std::optional<int> Object::integer(const std::string& name) const {
  int value = 0;
  if (!read_attribute(handle_, name, H5T_NATIVE_INT, &value)) return {};
  return value;
}

std::uint64_t Dataset::size() const {
  return checked(H5Sget_simple_extent_npoints(Handle(H5Dget_space(handle_))));
}

void Dataset::read(std::uint64_t first, std::span<double> values) const {
  for_each_box(handle_, first, values.size(), [&](hid_t memory, hid_t file, hsize_t done) {
    return H5Dread(handle_, H5T_NATIVE_DOUBLE, memory, file, transfer_of(values.size()),
                   values.data() + done);
  });
}

void Dataset::write(std::uint64_t first, std::span<const double> values) {
  for_each_box(handle_, first, values.size(), [&](hid_t memory, hid_t file, hsize_t done) {
    return H5Dwrite(handle_, H5T_NATIVE_DOUBLE, memory, file, transfer_of(values.size()),
                    values.data() + done);
  });
}

std::vector<std::string> Dataset::labels(std::uint64_t first, std::uint64_t count) const {
  std::vector<char*> texts(count);
  for_each_box(handle_, first, count, [&](hid_t memory, hid_t file, hsize_t done) {
    return H5Dread(handle_, text_type(), memory, file, transfer_of(2 * count), texts.data() + done);
  });
  std::vector<std::string> result;
  result.reserve(count);
  for (char* text : texts) {
    result.emplace_back(text != nullptr ? text : "");
    H5free_memory(text);
  }
  return result;
}

void Dataset::write_label(std::uint64_t index, const std::string& label) {
  const char* characters = label.c_str();
  for_each_box(handle_, index, 1, [&](hid_t memory, hid_t file, hsize_t /*done*/) {
    return H5Dwrite(handle_, text_type(), memory, file, transfer_of(2), &characters);
  });
}

std::optional<std::uint64_t> Dataset::address(Type type) const {
  if (checked(H5Tequal(Handle(H5Dget_type(handle_)), native(type))) == 0) return {};
  if (size() == 0) return 0;
  const haddr_t offset = H5Dget_offset(handle_);
  if (offset == HADDR_UNDEF) return {};
  return offset;
}

void Dataset::make_scale(const std::string& name) { checked(H5DSset_scale(handle_, name.c_str())); }

void Dataset::attach_scale(std::size_t dimension, const Dataset& scale) {
  checked(H5DSattach_scale(handle_, scale.handle_, dimension));
}

bool Group::contains(const std::string& name) const {
  return checked(H5Lexists(handle_, name.c_str(), H5P_DEFAULT)) > 0;
}

Group Group::group(const std::string& name) const {
  return Group(Handle(H5Gopen2(handle_, name.c_str(), H5P_DEFAULT)));
}

Dataset Group::dataset(const std::string& path) const {
  return Dataset(Handle(H5Dopen2(handle_, path.c_str(), H5P_DEFAULT)));
}

Group Group::add_group(const std::string& name) {
  return Group(
      Handle(H5Gcreate2(handle_, name.c_str(), H5P_DEFAULT, group_creation(H5P_GROUP_CREATE), H5P_DEFAULT)));
}

Dataset Group::add_dataset(const std::string& name, Type type, const Shape& shape, Storage storage) {
  const Extent extent(shape.begin(), shape.end());
  const Handle creation = dataset_creation();
  if (storage == Storage::compressed && !extent.empty()) {
    constexpr hsize_t chunk_elements = 1 << 15;  // a few chunks fit the cache that readers have by default
    const Extent chunk = leading_box(extent, 0, chunk_elements);
    checked(H5Pset_chunk(creation, static_cast<int>(chunk.size()), chunk.data()));
    checked(H5Pset_deflate(creation, 1));
  } else {
    checked(H5Pset_alloc_time(creation, H5D_ALLOC_TIME_EARLY));
    checked(H5Pset_fill_time(creation, H5D_FILL_TIME_NEVER));
  }
  return Dataset(Handle(H5Dcreate2(handle_, name.c_str(), native(type), space_of(extent), utf8_names(),
                                   creation, H5P_DEFAULT)));
}

Dataset Group::add_labels(const std::string& name, const std::vector<std::string>& labels) {
  std::vector<const char*> texts(labels.size());
  std::transform(labels.begin(), labels.end(), texts.begin(), [](const auto& text) { return text.c_str(); });
  const Handle type = text_type();
  Handle dataset(H5Dcreate2(handle_, name.c_str(), type, space_of({labels.size()}), utf8_names(),
                            dataset_creation(), H5P_DEFAULT));
  checked(H5Dwrite(dataset, type, H5S_ALL, H5S_ALL, transfer_of(2 * texts.size()), texts.data()));
  return Dataset(std::move(dataset));
}

Group create_file(const std::filesystem::path& path) {
  prepare_library();
  return Group(
      Handle(H5Fcreate(path.c_str(), H5F_ACC_TRUNC, group_creation(H5P_FILE_CREATE), file_access())));
}

Group open_file(const std::filesystem::path& path) {
  prepare_library();
  return Group(Handle(H5Fopen(path.c_str(), H5F_ACC_RDONLY, file_access())));
}

bool has_signature(const std::filesystem::path& path) {
  prepare_library();
  return H5Fis_hdf5(path.c_str()) > 0;
}

}  // namespace tunescan::engine::hdf5
