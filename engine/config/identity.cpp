#include "engine/config/identity.hpp"

#include <fmt/format.h>

#include <bit>
#include <type_traits>

#include "engine/config/system_settings.hpp"
#include "engine/dynamics/scanned_maps.hpp"
#include "engine/lattice/reader.hpp"

namespace tunescan::engine {
namespace {

// FNV-1a with 128 bits. Every sequence is preceded by its length.
class Digest {
 public:
  template <class... T>
  void add(const T&... values) {
    (add_one(values), ...);
  }
  std::string hex() const {
    return fmt::format("{:016x}{:016x}", static_cast<std::uint64_t>(state_ >> 64),
                       static_cast<std::uint64_t>(state_));
  }

 private:
  using Wide = __uint128_t;

  template <class T>
  void add_one(const T& value) {
    if constexpr (std::is_same_v<T, DoubleDouble>) {
      add(value.hi, value.lo);
    } else if constexpr (std::is_same_v<T, double>) {
      add(std::bit_cast<std::uint64_t>(value + 0.0));  // minus zero is zero
    } else if constexpr (std::is_same_v<T, char>) {
      add(static_cast<unsigned char>(value));
    } else if constexpr (requires { value.size(); }) {
      add(value.size());
      for (const auto& entry : value) add(entry);
    } else {
      for (std::size_t byte = 0; byte < sizeof(T); ++byte) {
        state_ ^= static_cast<std::uint64_t>(value) >> (8 * byte) & 0xFF;
        state_ *= Wide{1} << 88 | 0x13B;
      }
    }
  }

  Wide state_ = Wide{0x6C62272E07BB0142} << 64 | 0x62B821756295C58D;
};

void add_expressions(Digest& digest, const System& system) {
  std::vector<NodeId> in_plain;
  const Graph plain = system.graph.without_shifts(in_plain);
  std::vector<NodeId> roots = expression_roots(system);
  for (NodeId& root : roots) root = root == no_node ? no_node : in_plain[root];
  std::vector<NodeId> given = roots;
  std::erase(given, no_node);
  // Numbered anew, so that unused definitions and the steps to a constant leave no trace.
  std::vector<NodeId> numbers(plain.size());
  const auto number = [&](NodeId id) { return id == no_node ? no_node : numbers[id]; };
  NodeId count = 0;
  for (const NodeId id : plain.needed_for(given)) {
    const Node& node = plain[id];
    digest.add(node.op, number(node.left), number(node.right), node.value, node.slot);
    numbers[id] = count++;
  }
  for (const NodeId root : roots) digest.add(number(root));
}

void add_table(Digest& digest, const MapTable& table) {
  for (const auto& terms : table.components) {
    digest.add(terms.size());
    for (const MapTerm& term : terms) digest.add(term.powers, term.value, term.uncertainty);
  }
  for (const MapTerm& term : table.change_of_time) digest.add(term.powers, term.value);
}

void add_scanned_maps(Digest& digest, const ScannedMaps& maps, const Graph& graph) {
  for (const ScannedMaps::Key& key : maps.keys()) digest.add(graph[key.parameter].slot);
  for (std::size_t point = 0; point < maps.size(); ++point) add_table(digest, maps[point]);
}

void add_lattice(Digest& digest, const lattice::Lattice& ring) {
  std::vector<NodeId> numbers(ring.graph.size());
  const auto number = [&](NodeId id) { return id == no_node ? no_node : numbers[id]; };
  NodeId count = 0;
  for (const NodeId id : used_nodes(ring)) {
    const Node& node = ring.graph[id];
    digest.add(node.op, number(node.left), number(node.right), node.value, node.slot);
    numbers[id] = count++;
  }
  const auto add_value = [&](const lattice::Value& value) { digest.add(value.constant, number(value.node)); };
  add_value(ring.inverse_beta);
  for (const lattice::Element& element : ring.elements) {
    add_value(element.length);
    digest.add(element.stages.size());
    for (const lattice::Stage& stage : element.stages) {
      digest.add(stage.motion, stage.values.size());
      for (const lattice::Value& value : stage.values) add_value(value);
    }
  }
  for (const lattice::Place& place : ring.places) digest.add(place.element);
  for (const lattice::Input& input : ring.inputs)
    digest.add(input.nominal);  // shared maps are about its orbit
  for (const lattice::Observed& observed : ring.observed) digest.add(observed.place, observed.label);
  digest.add(ring.slicing.order, ring.slicing.slices);
}

void add_axis(Digest& digest, const Axis& axis) {
  digest.add(axis.name, axis.size, axis.listed, axis.first, axis.last, axis.logarithmic);
}

// By name, so that a new dataset changes no identity. The default has none.
std::set<std::string> stored_names(const Problem& problem) {
  std::set<std::string> names;
  if (problem.store == default_store()) return names;
  for (const Dataset dataset : problem.store) names.emplace(name(dataset));
  return names;
}

}  // namespace

std::string study_identity(const Study& study) {
  const Problem& problem = study.problem;
  const System& system = problem.system;
  Digest digest;
  digest.add(system.kind, system.variables, system.parameters, system.knobs, system.section.variable);
  add_expressions(digest, system);
  add_table(digest, system.table);
  if (system.scanned_maps) add_scanned_maps(digest, *system.scanned_maps, system.graph);
  if (system.lattice) add_lattice(digest, *system.lattice);
  digest.add(problem.orders, problem.route, problem.precision, problem.tolerance, problem.keep,
             stored_names(problem));
  for (const Axis& axis : study.parameters) add_axis(digest, axis);
  if (study.time) add_axis(digest, *study.time);
  // Only if given, so that a study without these keys has the identity that it always had.
  if (!system.angles.empty()) digest.add(std::string("angles"), system.angles);
  if (problem.saddles) digest.add(std::string("saddles"));
  return digest.hex();
}

}  // namespace tunescan::engine
