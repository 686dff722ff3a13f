// The shapes whose products are unrolled, and their pairs of monomials, listed at compile time.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace tunescan::da {

struct UnrolledShape {
  int variables;
  int order;
};

// Past some 500 pairs, straight code gains little and takes long to compile.
inline constexpr auto unrolled_shapes = std::to_array<UnrolledShape>(
    {{1, 2}, {2, 2}, {3, 2}, {4, 2}, {5, 2}, {6, 2}, {7, 2}, {8, 2}, {9, 2}, {10, 2}, {11, 2}, {12, 2},
     {1, 3}, {2, 3}, {3, 3}, {4, 3}, {5, 3}, {6, 3}, {1, 4}, {2, 4}, {3, 4}, {4, 4},  {2, 5}});

struct ListedPair {
  int a;
  int b;
  int result;
  bool last;  // of its result
};

constexpr std::size_t listed_monomials(int variables, int order) {
  std::size_t count = 1;
  for (int k = 1; k <= order; ++k) count = count * (variables + k) / k;
  return count;
}

// Appends the monomials of one degree in their order. Each has four bits for each power, so a product is a
// sum.
constexpr void list_monomials(std::uint64_t*& end, std::uint64_t head, int variables, int degree) {
  if (variables == 1) {
    *end++ = head << 4U | degree;
    return;
  }
  for (int power = degree; power >= 0; --power)
    list_monomials(end, head << 4U | power, variables - 1, degree - power);
}

template <int Variables, int Order>
constexpr auto pairs_by_result() {
  std::array<std::uint64_t, listed_monomials(Variables, Order)> monomials{};
  std::uint64_t* end = monomials.data();
  for (int degree = 0; degree <= Order; ++degree) list_monomials(end, 0, Variables, degree);
  std::array<ListedPair, listed_monomials(2 * Variables, Order)> pairs{};
  std::size_t count = 0;
  for (int result = 0; result < monomials.size(); ++result) {
    for (int a = 0; a <= result; ++a) {
      const std::uint64_t rest = monomials[result] - monomials[a];
      if ((rest & 0x8888888888888888U) != 0) continue;  // a power is negative
      int b = 0;
      while (monomials[b] != rest) ++b;
      pairs[count++] = {a, b, result, a == result};
    }
  }
  return pairs;
}

}  // namespace tunescan::da
