// The monomials z^a z*^b by their harmonic a - b. A map that only turns multiplies all of one harmonic by the
// same series in the amplitudes and knobs. Built once, then shared read-only.
#pragma once

#include <span>

#include "engine/normal_form/tables.hpp"
#include "kernels/group_table.hpp"

namespace tunescan::engine {

struct Harmonic {
  std::uint32_t leading;  // its lowest monomial
  std::uint32_t group;    // where its monomials start in the table, in the order of the tune's terms
  int size;               // the degree of the leading monomial
  // It is an earlier harmonic times one variable, unless it is the first.
  std::uint32_t parent;
  int variable;
};

struct Harmonics {
  using Rows = std::vector<std::vector<std::uint32_t>>;  // some monomials of each degree

  static double bytes(int planes, int variables, int order);
  // The harmonic of a plane's z, whose terms make its tune.
  const Harmonic& own(int plane) const { return list[1 + 2 * plane]; }
  std::span<const std::uint32_t> monomials(const Harmonic& harmonic) const;

  std::vector<Harmonic> list;  // by ascending size
  da::GroupTable groups;
  Rows all;
  Rows of_size_one;
  Rows in_action;  // those whose squares add to the actions within the order
  // From each tune term, at its monomial, to the term of (a - b) . tunes at every monomial.
  da::SparseOperator angles;
  // From the squares by harmonic to minus half of what they add to each action. Row term * planes + plane.
  da::SparseOperator action_excess;
};

Harmonics make_harmonics(const Tables& tables);

}  // namespace tunescan::engine
