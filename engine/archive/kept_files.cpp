#include "engine/archive/kept_files.hpp"

#include <memory>

#include "engine/archive/pause.hpp"
#include "engine/text/input_error.hpp"

namespace tunescan::engine {
namespace {

constexpr const char* inputs_group = "input_files";

}  // namespace

void keep_files(hdf5::Group& file, const InputFiles& inputs, const std::atomic<bool>* stop) {
  const std::vector<std::string>& names = inputs.names();
  if (names.empty()) return;
  hdf5::Group group = file.add_group(inputs_group);
  hdf5::Dataset scale = group.add_labels("name", names);
  scale.make_scale("name");
  scale.set_text("description", "Path of each file that the study read, relative to its config");
  hdf5::Dataset texts = group.add_labels("text", std::vector<std::string>(names.size()));
  texts.set_text("description", "Content of the file, in UTF-8");
  texts.attach_scale(0, scale);
  for (std::size_t i = 0; i < names.size(); ++i) {
    throw_if_stopped(stop);
    texts.write_label(i, inputs.text(i));
  }
  texts.close();
  scale.close();
  group.close();
}

InputFiles kept_files(const hdf5::Group& file, const std::string& path) {
  if (!file.contains(inputs_group)) return {};
  const hdf5::Group group = file.group(inputs_group);
  const hdf5::Dataset names = group.dataset("name");
  const auto texts = std::make_shared<const hdf5::Dataset>(group.dataset("text"));
  return InputFiles::kept(names.labels(0, names.size()), [texts, path](std::size_t index) {
    try {
      return texts->labels(index, 1).front();
    } catch (const hdf5::Error& cause) {
      throw InputError(path, std::string("its copies of the input files are damaged (") + cause.what() + ")");
    }
  });
}

}  // namespace tunescan::engine
