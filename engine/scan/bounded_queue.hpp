// A queue between threads that makes producers wait while it holds too much.
#pragma once

#include <condition_variable>
#include <deque>
#include <limits>
#include <mutex>
#include <optional>
#include <utility>

namespace tunescan::engine {

template <class Item>
class BoundedQueue {
 public:
  explicit BoundedQueue(double capacity = std::numeric_limits<double>::infinity()) : capacity_(capacity) {}

  // An empty queue takes an item of any weight. A closed one drops it.
  void push(Item item, double weight = 1) {
    std::unique_lock lock(mutex_);
    has_room_.wait(lock, [&] { return closed_ || items_.empty() || load_ + weight <= capacity_; });
    if (closed_) return;
    items_.emplace_back(std::move(item), weight);
    load_ += weight;
    has_item_.notify_one();
  }

  // Waits for an item. Nothing once the queue is closed and empty.
  std::optional<Item> pop() {
    std::unique_lock lock(mutex_);
    has_item_.wait(lock, [&] { return closed_ || !items_.empty(); });
    return take();
  }

  std::optional<Item> try_pop() {
    const std::lock_guard lock(mutex_);
    return take();
  }

  void close() {
    const std::lock_guard lock(mutex_);
    closed_ = true;
    has_item_.notify_all();
    has_room_.notify_all();
  }

 private:
  std::optional<Item> take() {
    if (items_.empty()) return {};
    auto [item, weight] = std::move(items_.front());
    items_.pop_front();
    load_ -= weight;
    has_room_.notify_all();
    return std::move(item);
  }

  double capacity_;
  double load_ = 0;
  bool closed_ = false;
  std::deque<std::pair<Item, double>> items_;
  std::mutex mutex_;
  std::condition_variable has_item_;
  std::condition_variable has_room_;
};

}  // namespace tunescan::engine
