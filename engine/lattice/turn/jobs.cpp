#include "engine/lattice/turn/jobs.hpp"

#include <algorithm>
#include <tuple>

#include "engine/lattice/thresholds.hpp"
#include "kernels/calculus.hpp"
#include "kernels/maps.hpp"

namespace tunescan::engine::lattice {

Jobs::Id Jobs::add(Job job) {
  jobs_.push_back(std::move(job));
  return static_cast<Id>(jobs_.size()) - 1;
}

Jobs::Id Jobs::element(const Passage& passage) { return add({Type::element, passage}); }

Jobs::Id Jobs::stored(const StoredMap& map, const Phase& shift) {
  if (map.order == setting_.order) return add({Type::stored, {}, &map});
  algebra(map.order);
  return add({Type::shifted, {.entry = shift}, &map});
}

Jobs::Id Jobs::in_turn(Id first, Id second) {
  if (first == none || second == none) return std::max(first, second);
  ++jobs_[first].users;
  ++jobs_[second].users;
  return add({Type::composition, {}, nullptr, first, second});
}

Jobs::Id Jobs::in_turn(std::size_t first, std::size_t end, const std::function<Id(std::size_t)>& step) {
  if (end - first < 2) return first == end ? none : step(first);
  const std::size_t middle = (first + end) / 2;
  const Id before = in_turn(first, middle, step);
  return in_turn(before, in_turn(middle, end, step));
}

const da::Algebra& Jobs::algebra(int order) {
  const da::Algebra& host = setting_.host;
  if (order == host.order() && host.lanes() == da::batch_lanes && setting_.threaded) return host;
  if (!algebras_.contains(order)) {
    const da::Format format{da::batch_lanes, setting_.run.wide, host.target()};
    algebras_[order] = std::make_unique<da::Algebra>(setting_.shape(order), format);
  }
  return *algebras_.at(order);
}

std::vector<StoredMap> Jobs::run(const std::vector<Id>& wanted) {
  algebra(setting_.order);  // from here on, threads only read the list
  for (const Id id : wanted) {
    if (id != none) ++jobs_[id].users;
  }
  const auto count = static_cast<Id>(jobs_.size());
  for (Id first = 0; first < count; first += threshold::window)
    run_window(first, std::min(count, first + threshold::window));
  std::vector<StoredMap> maps;
  maps.reserve(wanted.size());
  for (const Id id : wanted) {
    const bool last_use = id != none && --jobs_[id].users == 0 && jobs_[id].type != Type::stored;
    maps.push_back(id == none ? StoredMap() : last_use ? std::move(jobs_[id].result) : StoredMap(result(id)));
  }
  return maps;
}

void Jobs::run_window(Id first, Id end) {
  std::map<int, std::map<std::tuple<Type, int, bool>, std::vector<Id>>> levels;
  for (Id id = first; id < end; ++id) {
    Job& job = jobs_[id];
    if (job.type == Type::stored) continue;
    const auto level_of = [&](Id operand) { return operand >= first ? jobs_[operand].level : 0; };
    if (job.type == Type::composition) job.level = 1 + std::max(level_of(job.first), level_of(job.second));
    const int form = job.type == Type::element   ? setting_.line.traits(job.passage.element).form
                     : job.type == Type::shifted ? job.source->order
                                                 : 0;
    levels[job.level][{job.type, form, job.passage.on_axis}].push_back(id);
  }
  for (const auto& [level, groups] : levels) {
    std::vector<std::span<const Id>> packs;
    for (const auto& [key, ids] : groups) {
      for (std::size_t at = 0; at < ids.size(); at += da::batch_lanes)
        packs.push_back(std::span(ids).subspan(at, std::min<std::size_t>(da::batch_lanes, ids.size() - at)));
    }
    if (setting_.threaded) {
      setting_.host.for_each(packs.size(), [&](std::size_t i) { run_pack(packs[i]); });
    } else {
      for (const std::span<const Id> pack : packs) run_pack(pack);
    }
    for (const std::span<const Id> pack : packs) {
      for (const Id id : pack) {
        for (const Id operand : {jobs_[id].first, jobs_[id].second}) {
          if (operand != none && --jobs_[operand].users == 0) jobs_[operand].result = {};
        }
      }
    }
  }
}

void Jobs::run_pack(std::span<const Id> pack) {
  setting_.host.stop_if_asked();
  std::vector<const Passage*> passages;
  std::vector<StoredMap*> results;
  for (const Id id : pack) {
    passages.push_back(&jobs_[id].passage);
    results.push_back(&jobs_[id].result);
  }
  const Type type = jobs_[pack.front()].type;
  take_apart(type == Type::element   ? element_maps(setting_.line, passages, algebra(setting_.order),
                                                    setting_.run, setting_.timed)
             : type == Type::shifted ? shifted_maps(pack)
                                     : compositions(pack),
             setting_.order, results);
}

// Taylor's formula in the shift, with as many terms as the map has orders to spare.
da::Map Jobs::shifted_maps(std::span<const Id> pack) {
  const int order = jobs_[pack.front()].source->order;
  std::vector<const StoredMap*> sources;
  std::array<Lanes<DoubleDouble>, 6> shifts;
  for (const Id id : pack) {
    for (int c = 0; c < 6; ++c) shifts[c][sources.size()] = jobs_[id].passage.entry[c];
    sources.push_back(jobs_[id].source);
  }
  da::Map map = side_by_side(sources, algebra(order));
  for (da::Series& component : map) {
    da::Series term = component;
    for (int k = 1; k <= order - setting_.order; ++k) {
      da::Series next(component.algebra());
      for (int c = 0; c < setting_.line.lattice().components(); ++c)
        next.add_scaled(da::derivative<DoubleDouble>(term, c), shifts[c]);
      term = std::move(next);
      term *= DoubleDouble(1) / k;
      component += term;
    }
  }
  return map;
}

da::Map Jobs::compositions(std::span<const Id> pack) {
  const auto operands = [&](Id Job::*operand) {
    std::vector<const StoredMap*> maps;
    for (const Id id : pack) maps.push_back(&result(jobs_[id].*operand));
    return side_by_side(maps, algebra(setting_.order));
  };
  return chained(operands(&Job::first), operands(&Job::second), setting_.line.lattice().components());
}

da::Map chained(const da::Map& first, const da::Map& second, int components) {
  if (first.size() == components) return da::compose(second, first);
  da::Map map = da::compose(second, da::Map(first.begin(), first.begin() + components));
  map.back() += first.back();
  return map;
}

}  // namespace tunescan::engine::lattice
