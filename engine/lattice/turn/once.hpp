// Values that the first thread to need them computes, and that all then share.
#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <optional>

namespace tunescan::engine::lattice {

template <class Key, class T>
class Once {
 public:
  // `make` must not wait for tasks of the thread pool, one of which might ask for the same key.
  const T& get(const Key& key, const auto& make) const {
    std::unique_lock list_lock(mutex_);
    Entry& entry = entries_[key];
    list_lock.unlock();
    const std::lock_guard lock(entry.mutex);
    if (!entry.value) entry.value.emplace(make());
    return *entry.value;
  }

 private:
  struct Entry {
    std::mutex mutex;
    std::optional<T> value;
  };

  mutable std::mutex mutex_;
  mutable std::map<Key, Entry> entries_;
};

}  // namespace tunescan::engine::lattice
