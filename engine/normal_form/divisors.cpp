#include "engine/normal_form/divisors.hpp"

#include <algorithm>
#include <cassert>

#include "engine/normal_form/thresholds.hpp"
#include "kernels/coefficientwise.hpp"

namespace tunescan::engine {
namespace {

using da::Complex;
using da::ComplexSeries;
using da::Lanes;

ComplexSeries turning_of(const da::Algebra& algebra, const Spectrum& spectrum) {
  std::vector<Lanes<Complex>> point(algebra.variables(), Complex(spectrum.of_field ? 0.0 : 1.0));
  for (std::size_t plane = 0; plane < spectrum.eigenvalues.size(); ++plane) {
    point[2 * plane] = spectrum.eigenvalues[plane];
    std::ranges::transform(point[2 * plane], point[2 * plane + 1].begin(), [](Complex z) { return conj(z); });
    if (!spectrum.minus.empty()) point[2 * plane + 1] = spectrum.minus[plane];
  }
  return spectrum.of_field ? da::monomial_sums<Complex>(algebra, point)
                           : da::monomial_values<Complex>(algebra, point);
}

ComplexSeries divisors_of(const ComplexSeries& turning, const Lanes<Complex>& eigenvalue,
                          const da::Algebra& algebra) {
  return convert<Complex>(
      turning[da::from_degree(2)] - da::filled(turning.algebra(), eigenvalue, da::from_degree(2)), algebra);
}

// With saddles, a spiral that repels loses its growth too.
Spectrum without_damping(Spectrum spectrum, int lanes) {
  const bool saddles = !spectrum.minus.empty();
  for (int plane = 0; plane < spectrum.eigenvalues.size(); ++plane) {
    for (int lane = 0; lane < lanes; ++lane) {
      Complex& value = spectrum.eigenvalues[plane][lane];
      const double loss = spectrum.of_field ? -value.re.hi / magnitude(value) : 1 - magnitude(value);
      if (spectrum.is_real(plane, lane) || !((saddles ? std::abs(loss) : loss) > threshold::least_loss))
        continue;
      value = spectrum.of_field ? Complex(0.0, value.im) : value / abs(value);
      if (saddles) spectrum.minus[plane][lane] = conj(value);
    }
  }
  return spectrum;
}

void add_vanishing(const ComplexSeries& divisors, const Lanes<double>& vanishing,
                   std::vector<Survivor>& survivors) {
  const da::Algebra& algebra = divisors.algebra();
  for (int degree = 2; degree <= algebra.order(); ++degree) {
    for (std::size_t i = algebra.shape().start(degree); i < algebra.shape().start(degree + 1); ++i) {
      unsigned lanes = 0;
      for (int lane = 0; lane < algebra.lanes(); ++lane) {
        const std::size_t word = i * algebra.lanes() + lane;
        const double size = std::abs(divisors.data(0)[word]) + std::abs(divisors.data(1)[word]);
        lanes |= static_cast<unsigned>(size <= degree * vanishing[lane]) << lane;
      }
      if (lanes != 0) survivors.push_back({i, lanes, true});
    }
  }
}

// Those of the tune, and those that the study keeps.
std::vector<Survivor> chosen_survivors(const Tables& tables, int row, da::LaneMask lanes) {
  std::vector<Survivor> survivors;
  for (std::size_t term = 1; term < tables.terms.size(); ++term) {
    survivors.push_back({tables.tune_monomial(row, term), lanes, false});
  }
  for (const PlaneTerm& term : tables.kept) {
    if (term.plane != row % tables.planes) continue;
    survivors.push_back(
        {row < tables.planes ? term.monomial : tables.exchange.sources[term.monomial], lanes, true});
  }
  return survivors;
}

// Of one monomial, the first entry stays, with the lanes of all.
void sort_and_merge(std::vector<Survivor>& survivors) {
  std::ranges::stable_sort(survivors, {}, &Survivor::monomial);
  std::size_t count = 0;
  for (const Survivor& survivor : survivors) {
    if (count == 0 || survivors[count - 1].monomial != survivor.monomial) survivors[count++] = survivor;
    survivors[count - 1].lanes |= survivor.lanes;
  }
  survivors.resize(count);
}

}  // namespace

Lanes<double> vanishing_size(const Spectrum& spectrum, int row, const da::Lanes<double>& resolution) {
  Lanes<double> size;
  for (int each = 0; each < spectrum.rows(); ++each) {
    if (!spectrum.of_field && each != row) continue;
    for (int lane = 0; lane < da::batch_lanes; ++lane) {
      size[lane] = std::max(size[lane], magnitude(spectrum.of_row(each)[lane]) *
                                            std::max(threshold::vanishing_divisor,
                                                     threshold::divisor_resolutions * resolution[lane]));
    }
  }
  return size;
}

Survivors find_survivors(const Tables& tables, const da::Algebra& wide, const Spectrum& spectrum,
                         const da::Lanes<double>& resolution) {
  Survivors survivors(spectrum.rows());
  for (int row = 0; row < spectrum.rows(); ++row)
    survivors[row] = chosen_survivors(tables, row, wide.all_lanes());
  const auto add_resonances_of = [&](const Spectrum& each) {
    const ComplexSeries turning = turning_of(wide, each);
    for (int row = 0; row < each.rows(); ++row) {
      add_vanishing(divisors_of(turning, each.of_row(row), wide), vanishing_size(each, row, resolution),
                    survivors[row]);
    }
  };
  // Terms survive whatever the damping adds, so that nothing jumps as it ends.
  add_resonances_of(without_damping(spectrum, wide.lanes()));
  // The damping itself can be in resonance with a real plane.
  if (!spectrum.minus.empty()) add_resonances_of(spectrum);
  std::ranges::for_each(survivors, sort_and_merge);
  return survivors;
}

Divisors make_divisors(const da::Algebra& algebra, const da::Algebra& wide, Spectrum spectrum,
                       Survivors survivors) {
  assert(wide.double_double() && survivors.size() == spectrum.rows());
  const ComplexSeries turning = turning_of(wide, spectrum);
  Divisors divisors{std::move(spectrum), std::move(survivors), convert(turning, algebra)};
  for (std::size_t row = 0; row < divisors.survivors.size(); ++row) {
    const ComplexSeries& values =
        divisors.values.emplace_back(divisors_of(turning, divisors.spectrum.of_row(row), algebra));
    ComplexSeries& reciprocals = divisors.reciprocals.emplace_back(reciprocal_coefficients(values));
    for (const Survivor& survivor : divisors.survivors[row]) {
      for (int lane = 0; lane < algebra.lanes(); ++lane) {
        if (survivor.lanes[lane]) reciprocals.set(survivor.monomial, lane, {});
      }
    }
  }
  return divisors;
}

da::LaneMask lanes_with_resonances(const Survivors& survivors) {
  da::LaneMask lanes;
  for (const std::vector<Survivor>& plane : survivors) {
    for (const Survivor& survivor : plane) {
      if (survivor.resonance) lanes |= survivor.lanes;
    }
  }
  return lanes;
}

}  // namespace tunescan::engine
