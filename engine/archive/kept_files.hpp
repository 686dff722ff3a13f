// The copies of a study's input files, by which an archive stands alone.
#pragma once

#include <atomic>
#include <string>

#include "engine/archive/hdf5.hpp"
#include "engine/text/input_files.hpp"

namespace tunescan::engine {

void keep_files(hdf5::Group& file, const InputFiles& inputs, const std::atomic<bool>* stop);

// The texts stay in the file until they are needed, and hold it open. `path` names it in messages.
InputFiles kept_files(const hdf5::Group& file, const std::string& path);

}  // namespace tunescan::engine
