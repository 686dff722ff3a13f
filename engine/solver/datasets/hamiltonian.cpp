// The normal Hamiltonian. Without resonant terms it is the integral of the tunes, and as accurate as they
// are.
#include <algorithm>
#include <cfloat>
#include <numeric>

#include "engine/accuracy/thresholds.hpp"
#include "engine/normal_form/hamiltonian_terms.hpp"
#include "engine/normal_form/normal_field.hpp"
#include "engine/solver/datasets/datasets.hpp"

namespace tunescan::engine {
namespace {

// In the batch's units, and for the time `duration`. The sizes of the coefficients of `error` are those of
// the field's errors.
struct FieldWithError {
  da::ComplexMap field;
  da::ComplexMap error;
  Lanes<DoubleDouble> duration;
};

FieldWithError field_of_tunes(Solution& solution, const RealPlanes& real) {
  const Tunes& tunes = solution.scaled_tunes();
  const Tables& tables = solution.tables();
  std::vector angles(tables.planes, std::vector<Lanes<DoubleDouble>>(tables.terms.size()));
  std::vector errors = angles;
  for (int plane = 0; plane < tables.planes; ++plane) {
    for (std::size_t term = 0; term < tables.terms.size(); ++term) {
      for (int lane = 0; lane < da::batch_lanes; ++lane) {
        if (!tunes.errors.zero[plane][term][lane])
          angles[plane][term][lane] = tunes.log_multiplier[plane][term][lane].im;
        errors[plane][term][lane] = tunes.errors.absolute[plane][term][lane];
      }
    }
  }
  const ComplexBasis& basis = solution.batch().basis();
  return {field_of_angles(basis, angles, real), field_of_angles(basis, errors, real), solution.time()};
}

// A term that is not exactly zero in both twins has the noise of its class.
da::ComplexSeries error_beside_twin(const Tables& tables, const da::ComplexSeries& series,
                                    const da::ComplexSeries& twin, const da::ComplexSeries& forcing) {
  const Algebra& algebra = series.algebra();
  da::ComplexSeries error(algebra);
  for (std::size_t i = series.first(); i < series.end(); ++i) {
    const Lanes<da::Complex> zero;
    if (series.at(i) == zero && twin.at(i) == zero) continue;
    const Lanes<double> noise = class_noise(tables, series, twin, i);
    const Lanes<double> size = class_size(tables, series, i);
    const Lanes<double> summed = class_size(tables, forcing, i);
    for (int lane = 0; lane < algebra.lanes(); ++lane) {
      if (series.at(i, lane) == da::Complex() && twin.at(i, lane) == da::Complex()) continue;
      const double least = algebra.epsilon() * std::max(size[lane], summed[lane]);
      error.set(i, lane, threshold::safety * std::max(noise[lane], least));
    }
  }
  return error;
}

FieldWithError field_of_steps(Solution& solution, int order) {
  const ComplexBasis& basis = solution.batch().basis();
  const NormalForm& form = solution.normal_form();
  const std::vector<Lanes<da::Complex>> linear = solution.linear().log_multipliers(solution.time());
  FieldWithError found{resonant_field(basis, form, linear, order),
                       {},
                       form.divisors.spectrum.of_field ? DoubleDouble(1) : solution.time()};
  const std::optional<NormalForm> twin_form = solution.twin_normal_form();
  const da::ComplexMap twin = twin_form ? resonant_field(basis, *twin_form, linear, order) : found.field;
  const da::ComplexMap forcing = basis.with_minus(form.steps.forcing);
  for (std::size_t v = 0; v < twin.size(); ++v) {
    da::ComplexSeries& error =
        found.error.emplace_back(error_beside_twin(basis.tables(), found.field[v], twin[v], forcing[v]));
    for (int lane = 0; lane < basis.algebra().lanes() && !form.divisors.spectrum.of_field; ++lane)
      error.set(1 + v, lane, solution.scaled_tunes().errors.absolute[v / 2][0][lane]);
  }
  return found;
}

// A centre has dz+/dt = i dH/dz- and dz-/dt = -i dH/dz+, and a real plane has -1 for i. By Euler's theorem, a
// term of H is the sum of z dH/dz over its degree in the coordinates.
void write_field(Solution& solution, const CaseWriter& out, const FieldWithError& found, LaneMask lanes) {
  const Tables& tables = solution.tables();
  const int components = 2 * tables.planes;
  const Exponents units = solution.batch().units().normal(components);
  const DatasetWriter column = out[Dataset::normal_hamiltonian];
  const DatasetWriter error_column = out[Dataset::normal_hamiltonian_error];
  const std::vector<int> lane_list = each_lane(lanes);
  std::vector<std::pair<int, std::size_t>> sources;
  std::size_t place = 0;
  for (PowerList& powers : hamiltonian_terms(*tables.shape, tables.planes, out.catalog.order)) {
    sources.clear();
    bool of_actions = true;
    for (int v = 0; v < components; ++v) {
      of_actions = of_actions && powers[v] == powers[v ^ 1];
      if (powers[v] == 0) continue;
      --powers[v];
      sources.emplace_back(v ^ 1, tables.shape->index(powers));
      ++powers[v];
    }
    const int degree = std::accumulate(powers.begin(), powers.begin() + components, 0);
    for (const int lane : lane_list) {
      da::Complex sum;
      double error = 0;
      for (const auto& [v, monomial] : sources) {
        const da::Complex bracket = solution.linear().modes[lane].is_real(v / 2) ? -1.0 : -da::imaginary_unit;
        sum = sum + found.field[v].at(monomial, lane) * (v % 2 == 0 ? bracket : -bracket);
        error += magnitude(found.error[v].at(monomial, lane));
      }
      // The archive's coordinates are the paper's, which are ours over sqrt(2).
      int exponent = 2 * units[0][lane] + degree / 2 - 1;
      for (std::size_t v = 0; v < powers.size(); ++v) exponent -= powers[v] * units[v][lane];
      const DoubleDouble factor = sqrt(DoubleDouble(1 + degree % 2)) / (found.duration[lane] * degree);
      column.put(lane, 2 * place, ldexp(sum.re * factor, exponent));
      column.put(lane, 2 * place + 1, of_actions && isfinite(sum.re) ? 0 : ldexp(sum.im * factor, exponent));
      const double storage =
          solution.batch().problem().precision == Precision::double_double ? 0 : da::plain_epsilon;
      error_column.put(lane, place,
                       std::ldexp((error + storage * magnitude(sum)) * magnitude(factor), exponent));
    }
    ++place;
  }
}

// Others have no Hamiltonian.
LaneMask symplectic_among(Solution& solution, int order, LaneMask lanes) {
  const Linearisation& linear = solution.linear();
  if (linear.hamiltonian) return lanes;
  for (const int lane : each_lane(lanes)) {
    const double allowed = std::max(solution.batch().problem().tolerance,
                                    threshold::symplectic_resolutions * linear.resolution[lane]);
    lanes[lane] = solution.symplectic_defect()[order][lane] <= allowed;
  }
  return lanes;
}

}  // namespace

void write_normal_hamiltonian(Solution& solution, const CaseWriter& out, LaneMask lanes) {
  if (!out[Dataset::normal_hamiltonian]) return;
  const int order = out.catalog.order;
  lanes = symplectic_among(solution, order, lanes);
  LaneMask from_tunes;
  for (const int lane : each_lane(lanes)) {
    from_tunes[lane] = solution.batch().problem().keep.empty() && solution.time()[lane] != 0 &&
                       solution.tunes().resonances[lane].degree > order;
  }
  if (from_tunes.any())
    write_field(solution, out, field_of_tunes(solution, solution.linear().spectrum().real), from_tunes);
  if (lanes != from_tunes) write_field(solution, out, field_of_steps(solution, order), lanes & ~from_tunes);
}

}  // namespace tunescan::engine
