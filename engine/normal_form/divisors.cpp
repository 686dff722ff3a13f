#include "engine/normal_form/divisors.hpp"

#include <algorithm>
#include <optional>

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

// Nothing if no lane is damped.
std::optional<Spectrum> without_damping(Spectrum spectrum, int lanes) {
  bool damped = false;
  for (Lanes<Complex>& plane : spectrum.eigenvalues) {
    for (int lane = 0; lane < lanes; ++lane) {
      Complex& value = plane[lane];
      const double loss = spectrum.of_field ? -value.re.hi / magnitude(value) : 1 - magnitude(value);
      if (!(loss > 1e-15)) continue;
      value = spectrum.of_field ? Complex(0.0, value.im) : value / abs(value);
      damped = true;
    }
  }
  return damped ? std::optional(std::move(spectrum)) : std::nullopt;
}

// A divisor of degree d vanishes if it is within d times this.
Lanes<double> vanishing_size(const Spectrum& spectrum, int plane, double resolution) {
  Lanes<double> size;
  for (std::size_t each = 0; each < spectrum.eigenvalues.size(); ++each) {
    if (!spectrum.of_field && each != plane) continue;
    for (int lane = 0; lane < da::batch_lanes; ++lane) {
      size[lane] =
          std::max(size[lane], magnitude(spectrum.eigenvalues[each][lane]) * std::max(1e-14, 2 * resolution));
    }
  }
  return size;
}

// `divisors` are those without damping. Terms survive whatever it adds, so that nothing jumps as it ends.
std::vector<Survivor> find_survivors(const Tables& tables, int plane, const ComplexSeries& divisors,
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

Divisors make_divisors(const Tables& tables, const da::Algebra& algebra, const da::Algebra& wide,
                       Spectrum spectrum, double resolution, const Survivors* given) {
  const ComplexSeries turning = turning_of(wide, spectrum);
  Divisors divisors{std::move(spectrum), {}, convert(turning, algebra)};
  const std::optional<Spectrum> undamped =
      given == nullptr ? without_damping(divisors.spectrum, algebra.lanes()) : std::nullopt;
  const ComplexSeries free_turning = undamped ? turning_of(wide, *undamped) : ComplexSeries(wide);
  for (int plane = 0; plane < tables.planes; ++plane) {
    const ComplexSeries& values =
        divisors.values.emplace_back(divisors_of(turning, divisors.spectrum.eigenvalues[plane], algebra));
    divisors.survivors.push_back(
        given != nullptr
            ? (*given)[plane]
            : find_survivors(
                  tables, plane,
                  undamped ? divisors_of(free_turning, undamped->eigenvalues[plane], algebra) : values,
                  vanishing_size(undamped.value_or(divisors.spectrum), plane, resolution)));
    ComplexSeries& reciprocals = divisors.reciprocals.emplace_back(reciprocal_coefficients(values));
    for (const Survivor& survivor : divisors.survivors.back()) {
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
