// The multiplication table of one shape.
//
// A strip is a run of monomials that differ only in how they split a degree between the last two variables.
// Its prefix is the powers of the other variables. The product of two strips is a dense convolution into a
// third, so the table only has to list how each prefix splits into two.
#pragma once

#include <cstdint>
#include <vector>

#include "kernels/monomials.hpp"

namespace tunescan::da {

struct ProductTable {
  // Each part is given by its row in `strip_starts`.
  struct Split {
    std::uint32_t left;
    std::uint32_t right;
  };

  explicit ProductTable(const Monomials& monomials);
  static double bytes(int variables, int order);

  // Where a prefix's strip starts in a single series, in bytes: an address then needs no shift in any layout.
  std::uint32_t strip_start(std::size_t prefix, int length) const {
    return strip_starts[strip_rows[prefix] + length - 1];
  }
  // Entry g is the index in `splits` of the prefix's first split whose left part has degree g.
  const std::uint32_t* splits_by_degree(std::size_t prefix) const {
    return split_starts.data() + split_rows[prefix];
  }

  Monomials prefixes;
  int longest_strip;
  std::vector<Split> splits;
  std::vector<std::uint32_t> split_starts;
  std::vector<std::size_t> split_rows;
  std::vector<std::uint32_t> strip_starts;  // a row for each prefix, by length
  std::vector<std::uint32_t> strip_rows;
};

}  // namespace tunescan::da
