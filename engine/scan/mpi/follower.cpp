#include <future>
#include <string>

#include "engine/scan/bounded_queue.hpp"
#include "engine/scan/mpi/roles.hpp"
#include "engine/scan/mpi/study_message.hpp"

namespace tunescan::engine {
namespace {

Message results_message(Task task, const Results& results) {
  Message message{Tag::results};
  message.put(task);
  message.put(results.values.size());
  for (const auto& order : results.values) {
    message.put(order.size());
    for (const std::vector<double>& values : order) message.put_list(values);
  }
  return message;
}

// The leader sends a task only in return for results, which bounds both queues.
struct Desk {
  BoundedQueue<Task> inbox;
  BoundedQueue<Message> outbox;
  std::atomic<bool> halt = false;
};

void work(Message workload, int threads, Desk& desk) {
  try {
    const Study study = take_study(workload);
    compute({study, workload.take<Shard>(), workload.take<Plan>(), workload.take<da::SimdTarget>()}, threads,
            {[&] { return desk.inbox.pop(); },
             [&](Task task, const Results& results) { desk.outbox.push(results_message(task, results)); }},
            desk.halt);
  } catch (const std::exception& error) {
    Message failure{Tag::failure};
    failure.put_list(std::string(error.what()));
    desk.outbox.push(std::move(failure));
  }
}

}  // namespace

void follow(Link& link, int threads, const std::atomic<bool>& stop) {
  Desk desk;
  std::future<void> working;
  for (bool told = false;;) {
    if (desk.halt) desk.inbox.close();  // a thread may be waiting for a task
    while (std::optional<Message> outgoing = desk.outbox.try_pop()) link.send(std::move(*outgoing));
    if (stop && !std::exchange(told, true)) link.send({Tag::interrupted});
    std::optional<Message> message = link.receive();
    if (!message) {
      link.idle();
    } else if (message->tag == Tag::workload) {
      working = std::async(std::launch::async, work, std::move(*message), threads, std::ref(desk));
    } else if (message->tag == Tag::task) {
      desk.inbox.push(message->take<Task>());
    } else {
      break;
    }
  }
  desk.halt = true;
  desk.inbox.close();
  link.send({Tag::farewell});
}

}  // namespace tunescan::engine
