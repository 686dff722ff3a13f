#include "engine/normal_form/tunes.hpp"

#include "engine/dynamics/flow.hpp"

namespace tunescan::engine {
namespace {

using da::Complex;
using da::DoubleDouble;
using da::Lanes;
using da::Series;

// The integrals of the rates along the flow of each r^2, which grows at twice the real part of its rate.
AmplitudeSeries integrated_rates(const Tables& tables, const da::Algebra& algebra,
                                 const AmplitudeSeries& rates, const Spectrum& spectrum,
                                 const Lanes<DoubleDouble>& time) {
  da::Map field;
  da::Map integrands;
  for (int plane = 0; plane < tables.planes; ++plane) {
    const da::ComplexSeries rate = as_series(algebra, rates[plane], tables.radial_monomials);
    integrands.emplace_back(rate.real());
    integrands.emplace_back(rate.imaginary());
    Series growth(rate.real());
    for (int lane = 0; lane < algebra.lanes() && spectrum.of_field; ++lane) {
      const DoubleDouble plus = spectrum.eigenvalues[plane][lane].re;
      growth.set(0, lane, spectrum.minus.empty() ? plus : (plus + spectrum.minus[plane][lane].re) * 0.5);
    }
    field.push_back(growth * Series::variable(algebra, plane) * DoubleDouble(2));
  }
  const da::Map flown = std::move(flow(field, std::span(&time, 1), integrands).front());
  AmplitudeSeries logarithms = rates;
  for (int plane = 0; plane < tables.planes; ++plane) {
    const std::size_t first = field.size() + 2 * plane;
    const da::ComplexSeries integral = make_complex(flown[first], flown[first + 1]);
    for (std::size_t term = 1; term < tables.terms.size(); ++term)
      logarithms[plane][term] = integral.at(tables.radial_monomials[term]);
  }
  return logarithms;
}

AmplitudeSeries scaled_rates(AmplitudeSeries rates, const Lanes<DoubleDouble>& time, int lanes) {
  for (auto& plane : rates) {
    for (Lanes<Complex>& term : plane) {
      for (int lane = 0; lane < lanes; ++lane)
        term[lane] = {term[lane].re * time[lane], term[lane].im * time[lane]};
    }
  }
  return rates;
}

}  // namespace

AmplitudeSeries rates_of(const Tables& tables, const NonlinearSteps& steps, const Spectrum& spectrum) {
  AmplitudeSeries rates(tables.planes, std::vector<Lanes<Complex>>(tables.terms.size()));
  for (int plane = 0; plane < tables.planes; ++plane) {
    for (std::size_t term = 1; term < tables.terms.size(); ++term) {
      Lanes<Complex>& rate = rates[plane][term] = steps.kept[plane].at(tables.tune_monomial(plane, term));
      const int minus = tables.planes + plane;
      for (int lane = 0; lane < da::batch_lanes; ++lane) {
        if (!spectrum.is_real(plane, lane)) continue;
        const DoubleDouble larger = steps.kept[minus].at(tables.tune_monomial(minus, term), lane).re;
        rate[lane] = real_plane_logarithm(spectrum.hamiltonian ? -larger : rate[lane].re, larger);
      }
    }
  }
  return rates;
}

AmplitudeSeries log_multipliers(const Tables& tables, const da::Algebra& radial, const AmplitudeSeries& rates,
                                const Spectrum& spectrum, const Lanes<DoubleDouble>& time,
                                const std::vector<Lanes<Complex>>& linear, bool symplectic) {
  AmplitudeSeries logarithms = symplectic ? scaled_rates(rates, time, radial.lanes())
                                          : integrated_rates(tables, radial, rates, spectrum, time);
  for (std::size_t plane = 0; plane < logarithms.size(); ++plane) logarithms[plane].front() = linear[plane];
  return logarithms;
}

da::ComplexSeries as_series(const da::Algebra& algebra, const std::vector<Lanes<Complex>>& terms,
                            const std::vector<std::size_t>& monomials) {
  da::ComplexSeries series(algebra);
  for (std::size_t term = 1; term < terms.size(); ++term) series.set(monomials[term], terms[term]);
  return series;
}

}  // namespace tunescan::engine
