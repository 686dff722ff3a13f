// Any map of second order in (x, px, y, py, t, pt): z_i becomes kick_i + rm_ij z_j + tm_ijk z_j z_k. The
// length only places it.
#include <fmt/format.h>

#include "engine/lattice/elements/kinds.hpp"

namespace tunescan::engine::lattice {

void build_matrix(Draft& draft) {
  std::vector<Quantity> values;
  // Without cavities pt is a parameter and nothing may depend on t.
  const auto add = [&](const std::string& name, std::string_view indices, bool diagonal) {
    const Quantity value = values.emplace_back(draft.get(name, diagonal ? 1.0 : 0.0));
    const bool longitudinal = indices.front() == '6' || indices.find('5', 1) != indices.npos;
    if (!draft.ring().bunched && longitudinal && !(value - (diagonal ? 1.0 : 0.0)).is_zero())
      draft.fail(fmt::format("acts like a cavity through {}, so it needs the variables t and pt", name));
  };
  for (int i = 1; i <= 6; ++i) {
    add(fmt::format("kick{}", i), std::to_string(i), false);
    if (!values.back().is_zero()) draft.leave_design_orbit();
    for (int j = 1; j <= 6; ++j) {
      add(fmt::format("rm{}{}", i, j), fmt::format("{}{}", i, j), i == j);
      if (j == 5 && !(values.back() - (i == j ? 1.0 : 0.0)).is_zero()) draft.leave_design_orbit();
      for (int k = 1; k <= 6; ++k) {
        add(fmt::format("tm{}{}{}", i, j, k), fmt::format("{}{}{}", i, j, k), false);
        if (j == 5 && k == 5 && !values.back().is_zero()) draft.leave_design_orbit();
      }
    }
  }
  draft.add(Motion::matrix, values);
}

}  // namespace tunescan::engine::lattice
