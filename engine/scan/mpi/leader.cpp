#include <algorithm>
#include <chrono>
#include <string>

#include "engine/scan/mpi/roles.hpp"
#include "engine/scan/mpi/study_message.hpp"

namespace tunescan::engine {
namespace {

class Leader : public RemoteWorkers {
 public:
  Leader(Link& link, std::vector<Member> members) : link_(link), members_(std::move(members)) {}
  ~Leader() override;

  Capacity capacity() const override;
  void start(const Workload& workload) override;
  bool serve(const Exchange& exchange, std::atomic<bool>& halt) override;

 private:
  void take_results(Message& message, const Exchange& exchange);

  Link& link_;
  std::vector<Member> members_;  // by rank
  std::vector<int> openings_;    // a rank for each task that it has room for
  int tasks_out_ = 0;
};

Leader::~Leader() {
  std::size_t present = members_.size() - 1;
  for (int rank = 1; rank < members_.size(); ++rank) link_.send({Tag::dismissal, rank});
  // A rank that was killed never answers.
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(20);
  while (present > 0 && std::chrono::steady_clock::now() < deadline) {
    const std::optional<Message> message = link_.receive();
    if (!message) link_.idle();
    if (message && message->tag == Tag::farewell) --present;
  }
  if (present > 0) link_.abandon();
}

RemoteWorkers::Capacity Leader::capacity() const {
  Capacity capacity{static_cast<int>(members_.size()) - 1, -members_[0].threads, members_[0].memory,
                    members_[0].target};
  for (const Member& member : members_) {
    capacity.threads += member.threads;
    capacity.memory = std::min(capacity.memory, member.memory);
    capacity.target = std::min(capacity.target, member.target);
  }
  return capacity;
}

void Leader::start(const Workload& workload) {
  // The study goes as text, so the other ranks need no access to the config or the archive.
  Message message{Tag::workload};
  put_study(message, workload.study);
  message.put(workload.shard);
  message.put(workload.plan);
  message.put(workload.target);
  std::vector<std::pair<int, int>> turns;  // every rank gets one task before any gets a second
  for (message.peer = 1; message.peer < members_.size(); ++message.peer) {
    link_.send(message);
    // Batches are quick, so a spare one keeps a rank busy while its results travel.
    const int spare = workload.plan.layout == Layout::batch ? 1 : 0;
    const int room = workload.plan.tasks_at_once(members_[message.peer].threads) + spare;
    for (int turn = 0; turn < room; ++turn) turns.emplace_back(turn, message.peer);
  }
  std::sort(turns.rbegin(), turns.rend());
  for (const auto& [turn, rank] : turns) openings_.push_back(rank);
}

void Leader::take_results(Message& message, const Exchange& exchange) {
  const auto task = message.take<Task>();
  Results results{task.count, {}};
  results.values.resize(message.take<std::size_t>());
  for (auto& order : results.values) {
    order.resize(message.take<std::size_t>());
    for (std::vector<double>& values : order) values = message.take_list<std::vector<double>>();
  }
  exchange.deliver(task, std::move(results));
  openings_.push_back(message.peer);
  --tasks_out_;
}

bool Leader::serve(const Exchange& exchange, std::atomic<bool>& halt) {
  if (std::optional<Message> message = link_.receive(); !message) {
    link_.idle();
  } else if (message->tag == Tag::results) {
    take_results(*message, exchange);
  } else if (message->tag == Tag::failure) {
    throw std::runtime_error("rank " + std::to_string(message->peer) + ": " +
                             message->take_list<std::string>());
  } else {
    halt = true;
  }
  for (; !openings_.empty() && !halt; openings_.pop_back(), ++tasks_out_) {
    const std::optional<Task> task = exchange.next();
    if (!task) break;
    Message order{Tag::task, openings_.back()};
    order.put(*task);
    link_.send(std::move(order));
  }
  return tasks_out_ > 0;
}

}  // namespace

std::unique_ptr<RemoteWorkers> make_leader(Link& link, const std::vector<Member>& members) {
  return std::make_unique<Leader>(link, members);
}

}  // namespace tunescan::engine
