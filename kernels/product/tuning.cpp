#include "kernels/product/tuning.hpp"

#include <algorithm>
#include <array>

#include "kernels/product/pair_table.hpp"

namespace tunescan::da {
namespace {

// A kernel for some numbers of variables, from an order on. The last rule that fits a shape holds, and where
// none does the method is `pairs`.
struct Rule {
  int fewest_variables;
  int most_variables;
  int lowest_order;
  ProductKernel kernel;
};

constexpr ProductKernel pairs{ProductMethod::pairs};
constexpr ProductKernel strips{ProductMethod::strips, 2};
constexpr ProductKernel outer(int tail_variables) { return {ProductMethod::outer, tail_variables}; }

// clang-format off
constexpr std::array single_rules{
    Rule{2, 3, 13, strips},
    Rule{4, 4, 12, strips},
    Rule{4, 4, 18, outer(2)},
    Rule{5, 5, 10, outer(3)},
    Rule{6, 6, 9, outer(3)},
    Rule{7, 9, 8, outer(4)},
    Rule{10, 11, 7, outer(5)},
    Rule{12, 15, 7, outer(6)},
    Rule{16, max_variables, 6, outer(8)}};

// With a routine of its own for complex numbers, `pairs` stays ahead for longer.
constexpr std::array complex_single_rules{
    Rule{2, 3, 17, strips},
    Rule{4, 4, 22, outer(2)},
    Rule{5, 5, 15, outer(3)},
    Rule{6, 6, 13, outer(3)},
    Rule{7, 9, 9, outer(4)},
    Rule{10, 11, 8, outer(5)},
    Rule{12, 15, 8, outer(6)},
    Rule{16, max_variables, 6, outer(8)}};

constexpr std::array batch_rules{
    Rule{2, 2, 18, strips},
    Rule{3, 3, 30, strips},
    Rule{4, 4, 25, strips}};

// In double-double the arithmetic outweighs all else, so a batch stays with `pairs`, and a single series goes over
// to whole vectors sooner.
constexpr std::array wide_single_rules{
    Rule{2, 2, 10, strips},
    Rule{3, 4, 7, strips},
    Rule{3, 3, 18, outer(2)},
    Rule{4, 4, 11, outer(2)},
    Rule{5, 6, 6, outer(3)},
    Rule{7, 9, 6, outer(4)},
    Rule{10, 11, 6, outer(5)},
    Rule{12, 15, 6, outer(6)},
    Rule{16, max_variables, 5, outer(8)}};
// clang-format on

constexpr int highest_line_order = 8;
constexpr int most_quadratic_variables = 8;  // in a single series; a batch is served better by `pairs`
constexpr double largest_pair_table = 1e8;   // bytes

std::span<const Rule> rules_for(const Format& format, bool complex) {
  if (format.lanes > 1) return format.double_double ? std::span<const Rule>() : batch_rules;
  if (format.double_double) return wide_single_rules;
  if (complex) return complex_single_rules;
  return single_rules;
}

ProductKernel by_rules(int variables, int order, std::span<const Rule> rules) {
  ProductKernel kernel = pairs;
  for (const Rule& rule : rules) {
    if (rule.fewest_variables <= variables && variables <= rule.most_variables && order >= rule.lowest_order)
      kernel = rule.kernel;
  }
  const bool too_large = kernel == pairs && PairTable::bytes(variables, order) > largest_pair_table;
  return too_large ? strips : kernel;
}

}  // namespace

ProductKernel choose_kernel(int variables, int order, const Format& format, ProductUse use) {
  if (variables == 1 && order <= highest_line_order) return {ProductMethod::line};
  if (order <= 2 && format.lanes == 1 && variables <= most_quadratic_variables * (use.complex ? 2 : 1))
    return {ProductMethod::quadratic};
  const ProductKernel kernel = by_rules(variables, order, rules_for(format, use.complex));
  if (!use.narrow || kernel.method != ProductMethod::outer) return kernel;
  // Few splits are left to share the cost of a fold. Any other kernel whose table is there anyway does
  // better.
  if (!format.double_double && by_rules(variables, order, complex_single_rules) == pairs) return pairs;
  return kernel.tail_variables == strips.tail_variables ? strips : kernel;
}

int most_shares(int variables, int order, ProductKernel kernel) {
  constexpr double most = 32;
  if (kernel.method != ProductMethod::outer) return most;
  // Each share plans every block anew, which pays only if it has several heads of a typical degree.
  const double heads = monomial_count(variables - kernel.tail_variables - 1, order / 2);
  return static_cast<int>(std::clamp(heads / 4, 2.0, most));
}

}  // namespace tunescan::da
