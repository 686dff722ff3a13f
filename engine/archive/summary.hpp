// What became of the cases of an archive.
#pragma once

#include <array>
#include <compare>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "engine/archive/archive.hpp"
#include "engine/dynamics/status.hpp"

namespace tunescan::engine {

struct Resonance {
  int order = 0;
  std::vector<int> multiples;  // of each plane's tune
  friend auto operator<=>(const Resonance&, const Resonance&) = default;
};

// Such as "2 Q1 - 5 Q2 (order 7)".
std::string name(const Resonance& resonance);

// Above this symplectic_defect, r^2 is not called 2J. A map that is printed with 7 digits stays below it.
inline constexpr double small_defect = 1e-6;

// Each order of a grid point counts as one case.
struct Summary {
  std::uint64_t cases = 0;
  std::array<std::uint64_t, status_names.size()> by_status{};
  std::map<Resonance, std::uint64_t> resonances;
  std::uint64_t double_double = 0;
  std::uint64_t with_result = 0;            // with tunes, or with a map if nothing else was asked for
  std::optional<double> symplectic_defect;  // the largest
  std::uint64_t not_canonical = 0;          // with tunes, and a defect that is not small

  std::uint64_t count(Status status) const { return by_status[static_cast<std::size_t>(status)]; }
};

// Reads the archive a piece at a time.
Summary summarise(const Archive& archive);

}  // namespace tunescan::engine
