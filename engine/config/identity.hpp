// A fingerprint of all that decides a study's data.
#pragma once

#include <string>

#include "engine/config/study.hpp"

namespace tunescan::engine {

// 32 hexadecimal digits, from the problem and the axes.
std::string study_identity(const Study& study);

}  // namespace tunescan::engine
