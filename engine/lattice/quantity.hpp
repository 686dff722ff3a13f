// Arithmetic on the values of a lattice while it is read. Numbers stay out of the graph.
#pragma once

#include "engine/lattice/lattice.hpp"

namespace tunescan::engine::lattice {

struct Quantity : Value {
  Quantity() = default;
  Quantity(DoubleDouble number) : Value{number + 0.0} {}
  Quantity(double number) : Quantity(DoubleDouble(number)) {}
  Quantity(Graph& owner, NodeId id) : Value{{}, id}, graph(&owner) {}

  Graph* graph = nullptr;  // unless constant
};

// `b` is ignored by operations with one operand.
Quantity apply(Op op, const Quantity& a, const Quantity& b = {});

inline Quantity operator+(const Quantity& a, const Quantity& b) { return apply(Op::add, a, b); }
inline Quantity operator-(const Quantity& a, const Quantity& b) { return apply(Op::subtract, a, b); }
inline Quantity operator*(const Quantity& a, const Quantity& b) { return apply(Op::multiply, a, b); }
inline Quantity operator/(const Quantity& a, const Quantity& b) { return apply(Op::divide, a, b); }
inline Quantity operator-(const Quantity& a) { return apply(Op::negate, a); }
inline Quantity sin(const Quantity& a) { return apply(Op::sin, a); }
inline Quantity cos(const Quantity& a) { return apply(Op::cos, a); }
inline Quantity tan(const Quantity& a) { return apply(Op::tan, a); }
inline Quantity sqrt(const Quantity& a) { return apply(Op::sqrt, a); }

// sin(a) / a, also where a scan passes through 0.
Quantity sinc(const Quantity& a);

// A length without the last bits that sums of positions leave, so that equal gaps are equal.
DoubleDouble snapped_length(DoubleDouble length);

}  // namespace tunescan::engine::lattice
