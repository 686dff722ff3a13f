// Messages between ranks. This is the only code that calls MPI, and it does so from one thread.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "kernels/simd_target.hpp"

namespace tunescan::engine {

enum class Tag {
  // From rank 0.
  workload,
  task,
  dismissal,
  // To rank 0.
  results,
  interrupted,
  failure,
  farewell
};

// Values are copied as bytes, as all ranks run the same program.
struct Message {
  Tag tag{};
  int peer = 0;
  std::vector<std::byte> bytes;
  std::size_t position = 0;

  template <class Value>
  void put(const Value& value) {
    append(std::as_bytes(std::span(&value, 1)));
  }
  template <class List>
  void put_list(const List& list) {
    put(list.size());
    append(std::as_bytes(std::span(list)));
  }
  template <class Value>
  Value take() {
    Value value{};
    extract(std::as_writable_bytes(std::span(&value, 1)));
    return value;
  }
  template <class List>
  List take_list() {
    List list(take<std::size_t>(), typename List::value_type{});
    extract(std::as_writable_bytes(std::span(list)));
    return list;
  }

 private:
  void append(std::span<const std::byte> more);
  void extract(std::span<std::byte> out);
};

// What a rank brings.
struct Member {
  int threads = 0;
  double memory = 0;
  da::SimdTarget target{};
};

class Link {
 public:
  Link();
  ~Link();

  int rank() const;
  int size() const;
  // All ranks call these four together. Ranks of one node share out its processors and memory.
  Member self(int threads) const;
  // The text of every rank.
  std::vector<std::string> share(const std::string& own) const;
  // From here on, the link joins only the ranks that named this team, and counts them from 0.
  void join_team(int team);
  std::vector<Member> gather(const Member& own) const;

  // Neither waits for the peer to be ready, as it may have been killed.
  void send(Message message);
  std::optional<Message> receive();
  // Sleeps between two looks for a message, because MPI's own waiting would keep a core busy.
  void idle();
  // After this the link ends without waiting for the other ranks.
  void abandon();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace tunescan::engine
