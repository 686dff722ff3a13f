#include "engine/cli/reasons/linear_part.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/config/variable_order.hpp"
#include "engine/dynamics/dynamics.hpp"
#include "engine/linear/eigenvalues.hpp"
#include "engine/linear/modes.hpp"
#include "engine/linear/plane_kind.hpp"

namespace tunescan::engine {
namespace {

using Sentences = std::vector<std::string>;

// The status is settled already. This only chooses the words, so it is looser than any test behind a status.
double blur_of(const Cases& cases) { return 10 * std::sqrt(cases.model().dynamics->resolution(cases, 0)); }

std::string eigenvalue_text(da::Complex value, bool is_real) {
  return is_real ? fmt::format("{:.6g}", value.re.hi)
                 : fmt::format("{:.6g} +- {:.6g}i", value.re.hi, std::abs(value.im.hi));
}

// For variables that list all positions first.
da::Matrix in_pairs(const da::Matrix& matrix) {
  const auto listed = [&](int i) { return i / 2 + i % 2 * matrix.size() / 2; };
  da::Matrix paired(matrix.size());
  for (int row = 0; row < matrix.size(); ++row) {
    for (int column = 0; column < matrix.size(); ++column)
      paired(row, column) = matrix(listed(row), listed(column));
  }
  return paired;
}

}  // namespace

Sentences why_unstable(const Cases& cases, const da::Matrix& jacobian, double time) {
  const Model& model = cases.model();
  const bool is_field = model.dynamics->is_field();
  std::vector<da::Complex> values = eigenvalues(jacobian);
  // Beside a saddle, too, it is the quadruple that nothing can normalise.
  if (has_complex_quadruple(values, is_field, model.dynamics->resolution(cases, 0)))
    std::erase_if(values, [](da::Complex value) { return value.im == 0; });
  if (values.empty()) return {"An eigenvalue grows."};
  const auto growth = [&](da::Complex value) { return is_field ? value.re.hi : log(abs(value)).hi; };
  const da::Complex worst = std::ranges::max(values, {}, growth);
  const bool is_real = magnitude(worst.im) <= blur_of(cases) * magnitude(worst);
  Sentences text{fmt::format("The {}'s eigenvalue {} grows, by a factor exp({:.3g}) over one map.",
                             is_field ? "field" : "map", eigenvalue_text(worst, is_real),
                             growth(worst) * (is_field ? std::abs(time) : 1))};
  const bool mirrored = std::ranges::any_of(values, [&](da::Complex other) {
    return std::abs(growth(other) + growth(worst)) <= blur_of(cases) * growth(worst);
  });
  if (is_real && !is_field) {
    text.push_back(fmt::format("A tune may lie in the stop band of {}.",
                               worst.re < 0 ? "a half-integer" : "an integer"));
  } else if (!is_real) {
    text.emplace_back(
        mirrored ? "Two modes have met, as on a sum resonance, and spiral in and out: a complex quadruple."
                 : "Orbits spiral away from the fixed point: its damping is negative.");
  }
  if (is_real && !model.system.is_tabulated())
    text.emplace_back("Another system.fixed_point may lead to a stable point.");
  return text;
}

Sentences why_degenerate(const Cases& cases, const da::Matrix& jacobian, bool saddles) {
  const Model& model = cases.model();
  const bool is_field = model.dynamics->is_field();
  if (jacobian.size() > 2 &&
      find_modes(in_pairs(jacobian), is_field, model.dynamics->resolution(cases, 0)).status == Status::ok) {
    return {
        "The variables are not in pairs of a position and its momentum or velocity, so a mode has no action.",
        fmt::format("In the order {} the fixed point is stable.",
                    listed_in_pairs(model.system.map_variables()))};
  }
  const std::vector<da::Complex> values = eigenvalues(jacobian);
  double scale = 0;
  for (const da::Complex& value : values) scale = std::max(scale, magnitude(value));
  const double blur = blur_of(cases) * (is_field ? scale : 1);
  for (const da::Complex& value : values) {
    if (magnitude(value.im) > blur) continue;
    if (is_field && magnitude(value) <= blur)
      return {"A mode has the frequency 0: nothing pulls it back to first order."};
    if (!is_field && std::abs(magnitude(value) - 1) <= blur) {
      return {value.re < 0 ? "A tune is a half-integer: the map has the eigenvalue -1."
                           : "A tune is an integer: the map has the eigenvalue 1."};
    }
    if (!is_field && magnitude(value) <= blur * blur)
      return {"The map has the eigenvalue 0, so it has no inverse."};
    if (saddles) continue;
    return {fmt::format("A mode does not turn, as when it is overdamped: its eigenvalue {} is real.",
                        eigenvalue_text(value, true))};
  }
  for (std::size_t i = 0; i < values.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      if (magnitude(values[i] - values[j]) > blur) continue;
      if (magnitude(values[i].im) <= blur) {
        return {fmt::format("Two real eigenvalues merge at {}, as at critical damping.",
                            eigenvalue_text(values[i], true))};
      }
      return {fmt::format("Two modes merge at the eigenvalue {}, as at the edge of stability.",
                          eigenvalue_text(values[i], false))};
    }
  }
  return {"A mode has no action in the pairs of system.variables.",
          "List each position next to its own momentum or velocity."};
}

}  // namespace tunescan::engine
