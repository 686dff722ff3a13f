#include "engine/cli/guarded.hpp"

#include <iostream>

#include "engine/text/input_error.hpp"

namespace tunescan::engine {

Exit guarded(Console& console, const std::function<Exit()>& action) {
  try {
    const Exit exit = action();
    if (std::cout.flush()) return exit;
    std::cout.clear();  // so that it is reported once
    console.error("cannot write to the standard output");
  } catch (const InputError& error) {
    console.error(error.what());
    return Exit::bad_input;
  } catch (const std::bad_alloc&) {
    console.error("out of memory");
  } catch (const std::exception& error) {
    console.error(error.what());
  }
  return Exit::failure;
}

}  // namespace tunescan::engine
