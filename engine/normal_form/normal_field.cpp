#include "engine/normal_form/normal_field.hpp"

#include <cmath>
#include <set>

#include "engine/dynamics/flow.hpp"
#include "engine/normal_form/thresholds.hpp"
#include "kernels/calculus.hpp"
#include "kernels/maps.hpp"

namespace tunescan::engine {
namespace {

using da::Complex;
using da::ComplexMap;
using PlaneValues = std::vector<DoubleDouble>;
using RowRates = std::vector<Lanes<Complex>>;

// Of a plus coordinate; a minus coordinate has the opposite.
Complex rate_of_angle(DoubleDouble angle, bool real) { return real ? Complex(-angle) : Complex(0.0, angle); }

DoubleDouble dot(const PlaneValues& a, const PlaneValues& b) {
  DoubleDouble sum;
  for (std::size_t i = 0; i < a.size(); ++i) sum += a[i] * b[i];
  return sum;
}

// The shortest vector whose products with some vectors are given, by Gram-Schmidt. NaN if they contradict.
class ShortestSolution {
 public:
  explicit ShortestSolution(int size) : solution_(size) {}

  DoubleDouble operator[](int i) const { return solution_[i]; }
  void require(const PlaneValues& vector, DoubleDouble product) {
    PlaneValues rest = vector;
    for (const PlaneValues& known : orthogonal_) {
      const DoubleDouble share = dot(rest, known) / dot(known, known);
      for (std::size_t i = 0; i < rest.size(); ++i) rest[i] -= share * known[i];
    }
    const DoubleDouble missing = product - dot(vector, solution_);
    if (dot(rest, rest) < threshold::dependent_resonance) {
      if (magnitude(missing) > threshold::dependent_resonance)
        solution_.assign(rest.size(), da::not_a_number);
      return;
    }
    const DoubleDouble step = missing / dot(rest, rest);
    for (std::size_t i = 0; i < rest.size(); ++i) solution_[i] += step * rest[i];
    orthogonal_.push_back(std::move(rest));
  }

 private:
  PlaneValues solution_;
  std::vector<PlaneValues> orthogonal_;
};

ResonanceLattice surviving_resonances(const Tables& tables, const Survivors& survivors, int lane, int order) {
  std::set<std::vector<int>> resonances;
  for (int row = 0; row < survivors.size(); ++row) {
    for (const Survivor& survivor : survivors[row]) {
      if (survivor.resonance && survivor.lanes[lane] && tables.shape->degree(survivor.monomial) <= order)
        resonances.insert(resonance_of(tables.shape->powers(survivor.monomial), row, tables.planes));
    }
  }
  return ResonanceLattice({resonances.begin(), resonances.end()});
}

// The linear part of a map's field, and the share of it that the resonant terms feel.
struct Detuning {
  RowRates whole;
  RowRates felt;
};

void find_detuning(const Tables& tables, const Divisors& divisors, const RowRates& log_multipliers, int lane,
                   int order, Detuning& detuning) {
  const Spectrum& spectrum = divisors.spectrum;
  ShortestSolution exact(tables.planes);
  ShortestSolution felt(tables.planes);
  const ResonanceLattice lattice = surviving_resonances(tables, divisors.survivors, lane, order);
  for (const std::vector<long long>& resonance : lattice.basis()) {
    PlaneValues of_centres(tables.planes);
    PlaneValues of_real_planes(tables.planes);
    PlaneValues angles;
    DoubleDouble reflections;
    for (int plane = 0; plane < tables.planes; ++plane) {
      const bool real = spectrum.is_real(plane, lane);
      (real ? of_real_planes : of_centres)[plane] = static_cast<double>(resonance[plane]);
      angles.push_back(log_multipliers[plane][lane].im);
      if (real && spectrum.minus[plane][lane].re < 0) reflections += da::pi * of_real_planes[plane];
    }
    const DoubleDouble phase = dot(of_centres, angles);
    const DoubleDouble whole =
        2 * da::pi * std::round(((phase + reflections) / (2 * da::pi)).hi) - reflections;
    exact.require(of_centres, whole);
    felt.require(of_centres, phase - whole);
    felt.require(of_real_planes, dot(of_real_planes, angles));
  }
  for (int row = 0; row < spectrum.rows(); ++row) {
    const int plane = row % tables.planes;
    const double sign = row < tables.planes ? 1 : -1;
    const bool real = spectrum.is_real(plane, lane);
    detuning.whole[row][lane] = rate_of_angle(sign * (log_multipliers[plane][lane].im - exact[plane]), real);
    detuning.felt[row][lane] = rate_of_angle(sign * felt[plane], real);
  }
}

ComplexMap with_linear_part(const Tables& tables, ComplexMap rows, const RowRates& rates) {
  for (int row = 0; row < rows.size(); ++row) rows[row].set(1 + tables.variable_of(row), rates[row]);
  return rows;
}

// Over a time of 1, a term of a field adds this times itself to the flow: (exp(turning) - exp(own)) /
// (turning - own), where `turning` is the rate of its monomial and `own` that of its row.
Complex response_of_flow(const Tables& tables, const RowRates& rates, int row, std::size_t monomial,
                         int lane) {
  const std::vector<int> resonance = resonance_of(tables.shape->powers(monomial), row, tables.planes);
  Complex half;
  for (int plane = 0; plane < tables.planes; ++plane)
    half = half + rates[plane][lane] * (0.5 * resonance[plane]);
  return exp(rates[row][lane] + half) * (half == Complex() ? Complex(1.0) : sinh(half) / half);
}

// The normal map is the flow of K, and then the linear part. Off the resonance the two do not commute, so the
// nonlinear part of one field for both is found degree by degree, from what its flow still lacks.
ComplexMap joined_with_detuning(const ComplexBasis& basis, const Divisors& divisors, ComplexMap kept,
                                const RowRates& felt, int order) {
  const Tables& tables = basis.tables();
  const RealPlanes& real = divisors.spectrum.real;
  const int lanes = basis.algebra().lanes();
  ComplexMap goal = basis.identity(divisors.spectrum.rows());
  const ComplexMap field = basis.with_minus(kept);
  for (std::size_t row = 0; row < goal.size(); ++row) {
    Lanes<Complex> factor;
    for (int lane = 0; lane < lanes; ++lane) factor[lane] = exp(felt[row][lane]);
    goal[row] *= factor;
    apply_exp_lie(field, goal[row]);
  }
  const Lanes<DoubleDouble> time = DoubleDouble(1);
  for (int m = 2; m <= order; ++m) {
    const Map known =
        basis.to_real(with_linear_part(tables, restricted(kept, da::up_to_degree(m - 1)), felt), real);
    const ComplexMap reached = basis.to_complex(flow(known, std::span(&time, 1)).front(), real);
    for (int row = 0; row < kept.size(); ++row) {
      for (const Survivor& survivor : divisors.survivors[row]) {
        const std::size_t i = survivor.monomial;
        for (int lane = 0; lane < lanes && tables.shape->degree(i) == m; ++lane) {
          if (!survivor.lanes[lane]) continue;
          kept[row].set(i, lane,
                        (goal[row].at(i, lane) - reached[row].at(i, lane)) /
                            response_of_flow(tables, felt, row, i, lane));
        }
      }
    }
  }
  return kept;
}

}  // namespace

ComplexMap field_of_angles(const ComplexBasis& basis,
                           const std::vector<std::vector<Lanes<DoubleDouble>>>& angles,
                           const RealPlanes& real) {
  const Tables& tables = basis.tables();
  ComplexMap rows(2 * angles.size(), da::ComplexSeries(basis.algebra()));
  for (int row = 0; row < rows.size(); ++row) {
    const int plane = row % tables.planes;
    for (std::size_t term = 0; term < tables.terms.size(); ++term) {
      for (int lane = 0; lane < basis.algebra().lanes(); ++lane) {
        const Complex rate = rate_of_angle(angles[plane][term][lane], !real.empty() && real[plane][lane]);
        rows[row].set(tables.tune_monomial(row, term), lane, row < tables.planes ? rate : -rate);
      }
    }
  }
  return basis.with_minus(rows);
}

ComplexMap resonant_field(const ComplexBasis& basis, const NormalForm& form, const RowRates& log_multipliers,
                          int order) {
  const Tables& tables = basis.tables();
  const Spectrum& spectrum = form.divisors.spectrum;
  ComplexMap kept = restricted(form.steps.kept, da::up_to_degree(order));
  Detuning detuning{RowRates(spectrum.rows()), RowRates(spectrum.rows())};
  if (spectrum.of_field) {
    for (int row = 0; row < spectrum.rows(); ++row) detuning.whole[row] = spectrum.of_row(row);
  } else {
    for (int lane = 0; lane < basis.algebra().lanes(); ++lane)
      find_detuning(tables, form.divisors, log_multipliers, lane, order, detuning);
    if (!tables.kept.empty())
      kept = joined_with_detuning(basis, form.divisors, std::move(kept), detuning.felt, order);
  }
  return basis.with_minus(with_linear_part(tables, std::move(kept), detuning.whole));
}

}  // namespace tunescan::engine
