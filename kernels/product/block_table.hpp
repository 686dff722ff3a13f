// A product as a sum of products of blocks.
//
// The variables are cut into a head and a tail. The monomials with one head and one degree in the tail lie
// together, and are a block. The product of two blocks falls within a third, so the table only lists how each
// head splits into two. With a tail of two variables a block is a strip, and its products are convolutions.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "kernels/product/pair_table.hpp"

namespace tunescan::da {

class BlockTable {
 public:
  // Both parts by where their rows start in blocks().
  struct Split {
    std::uint32_t left;
    std::uint32_t right;
  };

  BlockTable(const Monomials& monomials, int tail_variables);
  static double bytes(int variables, int order, int tail_variables);

  const Monomials& heads() const { return heads_; }
  const PairTable& tails() const { return tails_; }
  // A row for each head, with the place of its block for each degree in the tail.
  const Place* blocks() const { return blocks_.data(); }
  const Place* blocks(std::size_t head) const { return blocks() + first_block_[head]; }
  // Each head's splits lie together, in the order of their left parts.
  const Split* splits() const { return splits_.data(); }
  // Entry l is the head's first split whose left part has degree l, up to one past the head's own degree.
  const std::uint32_t* split_bounds(std::size_t head) const { return bounds_.data() + first_bound_[head]; }

  // The range of heads of one degree whose blocks of `tail_degree` fall to one of several threads. Where
  // heads are few, the parts take turns.
  std::pair<std::size_t, std::size_t> share_of_heads(int degree, int tail_degree, int part, int parts) const {
    const std::size_t first = heads_.start(degree);
    const std::size_t count = heads_.count(degree);
    if (parts == 1) return {first, first + count};
    const std::size_t turn = (part + tail_degree + 2 * degree) % parts;
    return {first + count * turn / parts, first + count * (turn + 1) / parts};
  }

 private:
  void list_blocks(const Monomials& monomials);
  void list_splits();

  Monomials heads_;
  PairTable tails_;
  std::vector<Place> blocks_;
  std::vector<std::uint32_t> first_block_;
  std::vector<Split> splits_;
  std::vector<std::uint32_t> bounds_;
  std::vector<std::size_t> first_bound_;
};

}  // namespace tunescan::da
