#include "engine/normal_form/divisors.hpp"

#include <algorithm>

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

// The tune's terms survive even when damping gives them a divisor, so that nothing jumps as damping ends.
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
  for (int plane = 0; plane < tables.planes; ++plane) {
    ComplexSeries differences = da::filled(wide, divisors.spectrum.eigenvalues[plane], da::from_degree(2));
    differences = turning[da::from_degree(2)] - differences;
    const ComplexSeries& values = divisors.values.emplace_back(convert(differences, algebra));
    divisors.survivors.push_back(
        given != nullptr
            ? (*given)[plane]
            : find_survivors(tables, plane, values, vanishing_size(divisors.spectrum, plane, resolution)));
    ComplexSeries& reciprocals = divisors.reciprocals.emplace_back(reciprocal_coefficients(values));
    for (const Survivor& survivor : divisors.survivors.back()) {
      for (int lane = 0; lane < algebra.lanes(); ++lane) {
        if (survivor.lanes[lane]) reciprocals.set(survivor.monomial, lane, {});
      }
    }
  }
  return divisors;
}

}  // namespace tunescan::engine
