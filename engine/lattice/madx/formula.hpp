// MAD-X's expressions.
#pragma once

#include "engine/lattice/madx/workspace.hpp"

namespace tunescan::engine::lattice {

// Checks the syntax at once. `words` must not be empty.
Formula make_formula(Words words, bool deferred, Workspace& workspace);

// Throws UnknownValue if there is none.
Quantity value_of(const Formula& formula, Workspace& workspace);

// pi, clight, pmass and so on.
std::optional<DoubleDouble> built_in_constant(std::string_view name);

// Where an attribute lives. `k2l` of a multipole is an entry of `knl`, and `hkick` of an hkicker is `kick`.
struct AttributeSlot {
  std::string_view name;
  std::size_t index = 0;
};
AttributeSlot slot_of(std::string_view kind, std::string_view attribute);

// As the file gives it; 0 if it does not.
Quantity attribute_value(const ElementDefinition& element, std::string_view attribute, Workspace& workspace);

// Along the design orbit.
Quantity length_of(const ElementDefinition& element, Workspace& workspace);

}  // namespace tunescan::engine::lattice
