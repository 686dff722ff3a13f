#include "engine/scan/mpi/link.hpp"

#include <mpi.h>

#include <algorithm>
#include <chrono>
#include <list>
#include <numeric>
#include <stdexcept>
#include <thread>

#include "engine/scan/resources.hpp"

namespace tunescan::engine {
namespace {

// MPI counts in ints, so messages go in larger units than bytes.
constexpr std::size_t unit = sizeof(std::uint64_t);

}  // namespace

void Message::append(std::span<const std::byte> more) { bytes.insert(bytes.end(), more.begin(), more.end()); }

void Message::extract(std::span<std::byte> out) {
  if (position + out.size() > bytes.size()) throw std::runtime_error("the ranks run different builds");
  std::copy_n(bytes.begin() + position, out.size(), out.begin());
  position += out.size();
}

struct Link::State {
  MPI_Comm ranks = MPI_COMM_WORLD;
  int rank = 0;
  int size = 1;
  bool abandoned = false;
  std::list<std::pair<MPI_Request, Message>> sending;
};

Link::Link() : state_(std::make_unique<State>()) {
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  MPI_Comm_rank(state_->ranks, &state_->rank);
  MPI_Comm_size(state_->ranks, &state_->size);
}

Link::~Link() {
  if (state_->abandoned) return;
  for (auto& [request, message] : state_->sending) MPI_Wait(&request, MPI_STATUS_IGNORE);
  MPI_Finalize();
}

int Link::rank() const { return state_->rank; }

int Link::size() const { return state_->size; }

Member Link::self(int threads) const {
  MPI_Comm node = MPI_COMM_NULL;
  MPI_Comm_split_type(state_->ranks, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
  int neighbours = 1;
  MPI_Comm_size(node, &neighbours);
  // Launchers bind ranks to equal or disjoint sets, so a set is known by its first processor.
  const std::vector<int> processors = allowed_processors();
  std::vector<int> firsts(neighbours);
  MPI_Allgather(processors.data(), 1, MPI_INT, firsts.data(), 1, MPI_INT, node);
  MPI_Comm_free(&node);
  const int share =
      static_cast<int>(processors.size() / std::count(firsts.begin(), firsts.end(), processors[0]));
  return {threads > 0 ? threads : std::clamp(share, 1, cpu_allowance()), memory_allowance() / neighbours,
          da::available_simd_targets().back()};
}

std::vector<std::string> Link::share(const std::string& own) const {
  const int length = static_cast<int>(own.size());
  std::vector<int> lengths(state_->size);
  MPI_Allgather(&length, 1, MPI_INT, lengths.data(), 1, MPI_INT, state_->ranks);
  std::vector<int> starts(lengths.size());
  std::exclusive_scan(lengths.begin(), lengths.end(), starts.begin(), 0);
  std::string all(starts.back() + lengths.back(), ' ');
  MPI_Allgatherv(own.data(), length, MPI_CHAR, all.data(), lengths.data(), starts.data(), MPI_CHAR,
                 state_->ranks);
  std::vector<std::string> texts(lengths.size());
  for (std::size_t rank = 0; rank < texts.size(); ++rank)
    texts[rank] = all.substr(starts[rank], lengths[rank]);
  return texts;
}

void Link::join_team(int team) {
  MPI_Comm_split(MPI_COMM_WORLD, team, state_->rank, &state_->ranks);
  MPI_Comm_rank(state_->ranks, &state_->rank);
  MPI_Comm_size(state_->ranks, &state_->size);
}

std::vector<Member> Link::gather(const Member& own) const {
  std::vector<Member> members(state_->rank == 0 ? state_->size : 0);
  MPI_Gather(&own, sizeof own, MPI_BYTE, members.data(), sizeof own, MPI_BYTE, 0, state_->ranks);
  return members;
}

void Link::send(Message message) {
  const std::size_t units = (message.bytes.size() + unit - 1) / unit;
  message.bytes.resize(units * unit);
  auto& [request, kept] = state_->sending.emplace_back(MPI_REQUEST_NULL, std::move(message));
  MPI_Isend(kept.bytes.data(), static_cast<int>(units), MPI_UINT64_T, kept.peer, static_cast<int>(kept.tag),
            state_->ranks, &request);
}

std::optional<Message> Link::receive() {
  std::erase_if(state_->sending, [](auto& send) {
    int done = 0;
    MPI_Test(&send.first, &done, MPI_STATUS_IGNORE);
    return done != 0;
  });
  int waiting = 0;
  MPI_Status status;
  MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, state_->ranks, &waiting, &status);
  if (waiting == 0) return {};
  int units = 0;
  MPI_Get_count(&status, MPI_UINT64_T, &units);
  Message message{static_cast<Tag>(status.MPI_TAG), status.MPI_SOURCE, std::vector<std::byte>(units * unit)};
  MPI_Recv(message.bytes.data(), units, MPI_UINT64_T, status.MPI_SOURCE, status.MPI_TAG, state_->ranks,
           MPI_STATUS_IGNORE);
  return message;
}

void Link::idle() {
  using namespace std::chrono_literals;
  std::this_thread::sleep_for(state_->sending.empty() ? 200us : 10us);
}

void Link::abandon() { state_->abandoned = true; }

}  // namespace tunescan::engine
