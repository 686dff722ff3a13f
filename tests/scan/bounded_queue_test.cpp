#include "engine/scan/bounded_queue.hpp"

#include <doctest/doctest.h>

#include <atomic>
#include <thread>

namespace tunescan::engine {
namespace {

TEST_CASE("a producer never gets further ahead than the queue holds") {
  BoundedQueue<int> queue(6);
  std::atomic<int> pushed = 0;
  const std::jthread producer([&] {
    for (; pushed < 500; ++pushed) queue.push(pushed, 2);
    queue.close();
  });
  int popped = 0;
  while (const std::optional<int> item = queue.pop()) {
    CHECK(*item == popped++);
    CHECK(pushed <= popped + 3);
  }
  CHECK(popped == 500);
}

TEST_CASE("an item heavier than the queue passes alone, and closing frees a producer") {
  BoundedQueue<int> queue(1);
  queue.push(1, 10);
  std::jthread producer([&] { queue.push(2); });
  queue.close();
  producer.join();
  CHECK(queue.pop() == 1);
  CHECK_FALSE(queue.pop());
}

}  // namespace
}  // namespace tunescan::engine
