// The maps that some cases need, as jobs that are sorted into SIMD lanes.
//
// A lane holds a job and not a case: eight quadrupoles of one ring run as well as one in eight rings. So a
// lone case fills the lanes too. Lanes never mix, so no result depends on how the jobs were sorted.
#pragma once

#include <functional>
#include <map>
#include <memory>

#include "engine/lattice/turn/element_maps.hpp"
#include "engine/lattice/turn/stored_map.hpp"

namespace tunescan::engine::lattice {

struct JobSetting {
  const Beamline& line;
  const da::Algebra& host;  // the caller's, for its target, its threads and its stop
  std::function<std::shared_ptr<const da::Shape>(int order)> shape;
  Run run;
  bool timed;
  int order;
  bool threaded;
};

class Jobs {
 public:
  using Id = int;
  static constexpr Id none = -1;  // the identity

  explicit Jobs(JobSetting setting) : setting_(std::move(setting)) {}

  Id element(const Passage& passage);
  // A map that outlives these jobs. One of a higher order is expanded about `shift`.
  Id stored(const StoredMap& map, const Phase& shift = {});
  Id in_turn(Id first, Id second);
  // A balanced tree over step(first) to step(end - 1).
  Id in_turn(std::size_t first, std::size_t end, const std::function<Id(std::size_t)>& step);

  // Runs all jobs, and can be called once. An identity stays empty.
  std::vector<StoredMap> run(const std::vector<Id>& wanted);

 private:
  enum class Type { element, stored, shifted, composition };

  struct Job {
    Type type;
    Passage passage;  // of a shifted map, the entry is the shift
    const StoredMap* source = nullptr;
    Id first = none;
    Id second = none;
    int users = 0;
    int level = 0;  // within its window
    StoredMap result;
  };

  Id add(Job job);
  const da::Algebra& algebra(int order);
  const StoredMap& result(Id id) const {
    return jobs_[id].type == Type::stored ? *jobs_[id].source : jobs_[id].result;
  }
  void run_window(Id first, Id end);
  void run_pack(std::span<const Id> pack);
  da::Map shifted_maps(std::span<const Id> pack);
  da::Map compositions(std::span<const Id> pack);

  JobSetting setting_;
  std::vector<Job> jobs_;
  std::map<int, std::unique_ptr<da::Algebra>> algebras_;
};

// `second` after `first`, whose components beyond `components` are sums along the way.
da::Map chained(const da::Map& first, const da::Map& second, int components);

}  // namespace tunescan::engine::lattice
