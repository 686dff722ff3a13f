#include "engine/lattice/turn/element_maps.hpp"

#include <map>

#include "engine/expression/operations.hpp"
#include "engine/lattice/motions/motions.hpp"
#include "kernels/functions.hpp"
#include "kernels/special_functions.hpp"

namespace tunescan::engine::lattice {
namespace {

class LaneLoader {
 public:
  LaneLoader(const Beamline& line, std::span<const Passage* const> passages, const da::Algebra& algebra,
             const Run& run)
      : line_(line), lattice_(line.lattice()), passages_(passages), algebra_(algebra), run_(run) {}

  Taylor inverse_beta() {
    return coefficient([&](const Passage& /*passage*/) { return lattice_.inverse_beta; },
                       [&](const Passage& /*passage*/) { return disturbance(run_, -1, 0); });
  }

  std::vector<Taylor> values() {
    std::vector<Taylor> all;
    const std::vector<Stage>& stages = line_.elements()[passages_.front()->element].stages;
    for (std::size_t s = 0; s < stages.size(); ++s) {
      for (std::size_t v = 0; v < stages[s].values.size(); ++v) {
        all.push_back(coefficient(
            [&](const Passage& passage) { return line_.elements()[passage.element].stages[s].values[v]; },
            [&](const Passage& passage) { return disturbance(run_, passage.element, all.size()); }));
      }
    }
    return all;
  }

  Taylor coordinate(int c) const {
    const int variable = c < lattice_.components()         ? c
                         : c == 5 && lattice_.pt_knob >= 0 ? 4 + lattice_.pt_knob
                                                           : -1;
    da::Series series = variable >= 0 ? da::Series::variable(algebra_, variable) : da::Series(algebra_);
    if (c == 4 ? lattice_.bunched : !passages_.front()->on_axis)
      series.set(0, in_lanes([&](const Passage& passage) { return passage.entry[c]; }));
    return {std::move(series)};
  }

 private:
  Lanes<DoubleDouble> in_lanes(const auto& of_passage) const {
    Lanes<DoubleDouble> values;
    for (std::size_t lane = 0; lane < values.size(); ++lane)
      values[lane] = lane < passages_.size() ? of_passage(*passages_[lane]) : values[lane - 1];
    return values;
  }

  Taylor coefficient(const auto& value_in, const auto& disturbance_in) {
    const Value first = value_in(*passages_.front());
    if (first.is_zero()) return {da::Series(algebra_)};
    if (line_.depends_on_knobs(first)) return {of_knobs(first.node) * in_lanes(disturbance_in)};
    return {da::Series(algebra_, in_lanes([&](const Passage& passage) {
                         const DoubleDouble value = (*passage.values)(value_in(passage));
                         return run_.twin ? value * disturbance_in(passage) : value;
                       }))};
  }

  // The elements of one form have the same node wherever a knob enters.
  const da::Series& of_knobs(NodeId root) {
    for (const NodeId id : lattice_.graph.needed_for(std::array{root})) {
      if (known_.contains(id)) continue;
      const Node& node = lattice_.graph[id];
      const bool varies = line_.depends_on_knobs({{}, id});
      if (varies && node.op != Op::input) {
        const da::Series& left = known_.at(node.left);
        known_.emplace(
            id, operate<da::Series>(node.op, left, node.right == no_node ? left : known_.at(node.right)));
        continue;
      }
      da::Series series(algebra_,
                        in_lanes([&](const Passage& passage) { return passage.values->nodes[id]; }));
      if (varies)
        series += da::Series::variable(algebra_, lattice_.components() + lattice_.inputs[node.slot].knob);
      known_.emplace(id, std::move(series));
    }
    return known_.at(root);
  }

  const Beamline& line_;
  const Lattice& lattice_;
  std::span<const Passage* const> passages_;
  const da::Algebra& algebra_;
  Run run_;
  std::map<NodeId, da::Series> known_;
};

}  // namespace

da::Map element_maps(const Beamline& line, std::span<const Passage* const> passages,
                     const da::Algebra& algebra, const Run& run, bool timed) {
  const Lattice& lattice = line.lattice();
  LaneLoader load(line, passages, algebra, run);
  const Context<Taylor> context{load.inverse_beta(), lattice.slicing,          run, timed,
                                algebra.order(),     passages.front()->on_axis};
  Particle<Taylor> z({load.coordinate(0), load.coordinate(1), load.coordinate(2), load.coordinate(3),
                      load.coordinate(4), load.coordinate(5)},
                     context.inverse_beta);
  traverse<Taylor>(z, line.elements()[passages.front()->element], load.values(), context);
  da::Map map;
  for (int c = 0; c < (lattice.bunched ? 6 : timed ? 5 : 4); ++c)
    map.push_back(std::move((z.*z.coordinates[c]).series));
  return map;
}

}  // namespace tunescan::engine::lattice
