// Where Newton's method leaves for another fixed point between two neighbouring cases.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "engine/archive/archive.hpp"
#include "engine/dynamics/coordinates.hpp"

namespace tunescan::engine {

struct Jump {
  std::size_t axis = 0;
  std::uint64_t from = 0;  // case numbers
  std::uint64_t to = 0;
  Coordinates before;
  Coordinates after;
};

// The stored fixed points name a few suspects: steps that stand out from those beside them. One counts if the
// fixed point, followed from the one case to the other, ends elsewhere. Nothing for a shard.
std::optional<Jump> find_jump(const Archive& archive);

// Such as "from (0.43, 0) at k = 1.1 to (0, 0) at k = 1.5".
std::string describe(const Study& study, const Jump& jump);

}  // namespace tunescan::engine
