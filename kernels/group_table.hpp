// A product that stays within groups of monomials. Each group is one leading monomial times the terms of
// a shorter series, so all groups share one table of how those terms split into two.
#pragma once

#include <cstdint>
#include <vector>

#include "kernels/double_double.hpp"

namespace tunescan::da {

struct GroupTable {
  // Both parts by their places in a group.
  struct Split {
    std::uint32_t left;
    std::uint32_t right;
  };
  struct Row {
    std::uint32_t group;  // where its group starts in `members`
    std::uint32_t place;
  };

  std::vector<std::uint32_t> members;  // the monomials, group by group
  std::vector<Row> rows;               // for each monomial
  std::vector<std::uint32_t> split_starts;
  std::vector<Split> splits;         // for each place; the first leaves all of it to the right
  std::vector<DoubleDouble> shares;  // of each split's degree that its left part has
};

enum class GroupSplits {
  all,
  leading,  // only the left operand's leading monomial: one factor for each group
  others,
  by_share  // the others, weighted by their shares, as in the recurrence of an exponential
};

}  // namespace tunescan::da
