// A library that is loaded at run time, so that the build needs nothing of a peer.
#pragma once

#include <dlfcn.h>

#include <memory>
#include <stdexcept>
#include <string>

namespace tunescan::bench {

// Throws std::invalid_argument if the file or a function is missing.
// It stays loaded to the end, since a peer keeps tables of its own that unloading would leak.
class SharedLibrary {
 public:
  // Binding is lazy, since a peer may leave the symbols of features that we do not call undefined.
  explicit SharedLibrary(const std::string& path)
      : handle_(found(dlopen(path.c_str(), RTLD_LAZY | RTLD_NODELETE)), dlclose) {}

  template <class Signature>
  Signature* function(const std::string& name) const {
    return reinterpret_cast<Signature*>(found(dlsym(handle_.get(), name.c_str())));
  }

 private:
  static void* found(void* address) {
    if (address == nullptr) throw std::invalid_argument(dlerror());
    return address;
  }

  std::shared_ptr<void> handle_;
};

}  // namespace tunescan::bench
