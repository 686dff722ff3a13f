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
  }
  return spectrum.of_field ? da::monomial_sums<Complex>(algebra, point)
                           : da::monomial_values<Complex>(algebra, point);
}

ComplexSeries divisors_of(const ComplexSeries& turning, const Lanes<Complex>& eigenvalue,
                          const da::Algebra& algebra) {
  return convert<Complex>(
      turning[da::from_degree(2)] - da::filled(turning.algebra(), eigenvalue, da::from_degree(2)), algebra);
}

Spectrum without_damping(Spectrum spectrum, int lanes) {
  for (Lanes<Complex>& plane : spectrum.eigenvalues) {
    for (int lane = 0; lane < lanes; ++lane) {
      Complex& value = plane[lane];
      const double loss = spectrum.of_field ? -value.re.hi / magnitude(value) : 1 - magnitude(value);
      if (!(loss > threshold::least_loss)) continue;
      value = spectrum.of_field ? Complex(0.0, value.im) : value / abs(value);
    }
  }
  return spectrum;
}

// `divisors` are those without damping. Terms survive whatever it adds, so that nothing jumps as it ends.
std::vector<Survivor> survivors_of(const Tables& tables, int plane, const ComplexSeries& divisors,
                                   const Lanes<double>& vanishing) {
  const da::Algebra& algebra = divisors.algebra();
  std::vector<Survivor> survivors;
  for (std::size_t term = 1; term < tables.terms.size(); ++term) {
    survivors.push_back({tables.tune_monomial(plane, term), algebra.all_lanes(), false});
  }
  for (const PlaneTerm& term : tables.kept) {
    if (term.plane == plane) survivors.push_back({term.monomial, algebra.all_lanes(), true});
  }
  for (int degree = 2; degree <= algebra.order(); ++degree) {
    for (std::size_t i = tables.shape->start(degree); i < tables.shape->start(degree + 1); ++i) {
      unsigned lanes = 0;
      for (int lane = 0; lane < algebra.lanes(); ++lane) {
        const std::size_t word = i * algebra.lanes() + lane;
        const double size = std::abs(divisors.data(0)[word]) + std::abs(divisors.data(1)[word]);
        lanes |= static_cast<unsigned>(size <= degree * vanishing[lane]) << lane;
      }
      if (lanes != 0) survivors.push_back({i, lanes, true});
    }
  }
  std::ranges::stable_sort(survivors, {}, &Survivor::monomial);
  const auto same = [](const Survivor& a, const Survivor& b) { return a.monomial == b.monomial; };
  survivors.erase(std::unique(survivors.begin(), survivors.end(), same), survivors.end());
  return survivors;
}

}  // namespace

Lanes<double> vanishing_size(const Spectrum& spectrum, int plane, const da::Lanes<double>& resolution) {
  Lanes<double> size;
  for (std::size_t each = 0; each < spectrum.eigenvalues.size(); ++each) {
    if (!spectrum.of_field && each != plane) continue;
    for (int lane = 0; lane < da::batch_lanes; ++lane) {
      size[lane] = std::max(size[lane], magnitude(spectrum.eigenvalues[each][lane]) *
                                            std::max(threshold::vanishing_divisor,
                                                     threshold::divisor_resolutions * resolution[lane]));
    }
  }
  return size;
}

Survivors find_survivors(const Tables& tables, const da::Algebra& wide, const Spectrum& spectrum,
                         const da::Lanes<double>& resolution) {
  const Spectrum undamped = without_damping(spectrum, wide.lanes());
  const ComplexSeries turning = turning_of(wide, undamped);
  Survivors survivors;
  for (int plane = 0; plane < tables.planes; ++plane) {
    survivors.push_back(survivors_of(tables, plane, divisors_of(turning, undamped.eigenvalues[plane], wide),
                                     vanishing_size(undamped, plane, resolution)));
  }
  return survivors;
}

Divisors make_divisors(const da::Algebra& algebra, const da::Algebra& wide, Spectrum spectrum,
                       Survivors survivors) {
  assert(wide.double_double() && survivors.size() == spectrum.eigenvalues.size());
  const ComplexSeries turning = turning_of(wide, spectrum);
  Divisors divisors{std::move(spectrum), std::move(survivors), convert(turning, algebra)};
  for (std::size_t plane = 0; plane < divisors.survivors.size(); ++plane) {
    const ComplexSeries& values =
        divisors.values.emplace_back(divisors_of(turning, divisors.spectrum.eigenvalues[plane], algebra));
    ComplexSeries& reciprocals = divisors.reciprocals.emplace_back(reciprocal_coefficients(values));
    for (const Survivor& survivor : divisors.survivors[plane]) {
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
