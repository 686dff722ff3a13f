// From an exception to a message and an exit status.
#pragma once

#include <functional>

#include "engine/cli/commands/command.hpp"

namespace tunescan::engine {

// Calls `action`, and flushes its output. Whatever fails is logged.
Exit guarded(Console& console, const std::function<Exit()>& action);

}  // namespace tunescan::engine
