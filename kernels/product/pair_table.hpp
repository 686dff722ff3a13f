// Where the product of each two monomials lies. A pair is listed once, in the row of its lower degree.
#pragma once

#include <cstdint>
#include <vector>

#include "kernels/monomials.hpp"

namespace tunescan::da {

// Tables give a place as the offset in bytes in a single series, so an address needs no shift in any layout.
using Place = std::uint32_t;

class PairTable {
 public:
  PairTable(int variables, int order);
  static double bytes(int variables, int order);

  const Monomials& monomials() const { return monomials_; }
  // The rows of a degree follow each other. Their columns are the monomials from that degree on.
  const Place* rows(int degree) const { return places_.data() + rows_[degree].first; }
  std::size_t row_length(int degree) const { return rows_[degree].length; }

 private:
  struct Rows {
    std::size_t first;
    std::size_t length;
  };

  Monomials monomials_;
  std::vector<Rows> rows_;
  std::vector<Place> places_;
};

}  // namespace tunescan::da
