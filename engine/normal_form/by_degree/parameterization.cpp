#include "engine/normal_form/by_degree/parameterization.hpp"

#include <algorithm>
#include <array>
#include <cassert>

namespace tunescan::engine {
namespace {

using da::Complex;
using da::ComplexSeries;
using da::GroupSplits;

// For each harmonic, the factor by which the linear map turns it, or the rate at which the field does.
std::vector<Lanes<Complex>> turning_by_harmonic(const Harmonics& harmonics, const Spectrum& spectrum,
                                                int lanes) {
  std::vector<Lanes<Complex>> turning(harmonics.list.size(), Complex(spectrum.of_field ? 0.0 : 1.0));
  for (std::size_t h = 1; h < turning.size(); ++h) {
    const Harmonic& harmonic = harmonics.list[h];
    for (int lane = 0; lane < lanes; ++lane) {
      const Complex eigenvalue = spectrum.eigenvalues[harmonic.variable / 2][lane];
      const Complex step = harmonic.variable % 2 == 0 ? eigenvalue : conj(eigenvalue);
      const Complex before = turning[harmonic.parent][lane];
      turning[h][lane] = spectrum.of_field ? before + step : before * step;
    }
  }
  return turning;
}

Complex reciprocal(Complex z, bool double_double) {
  if (double_double) return conj(z) * (1 / norm(z));
  const double scale = 1 / (z.re.hi * z.re.hi + z.im.hi * z.im.hi);
  return {z.re.hi * scale, -z.im.hi * scale};
}

ComplexSeries blank_complex(const Algebra& algebra, da::Degrees degrees) {
  ComplexSeries series(algebra);
  series.claim(degrees);
  return series;
}

class DegreeSolver {
 public:
  explicit DegreeSolver(const ParameterizationInput& input)
      : input_(input),
        tables_(input.tables),
        harmonics_(input.harmonics),
        algebra_(input.evaluate.algebra),
        spectrum_(input.linear.spectrum()),
        system_(input.recipe, tables_, input.evaluate),
        turning_(blank_complex(algebra_, {0, algebra_.order()})),
        tunes_(algebra_),
        angles_(algebra_),
        squares_(algebra_),
        excess_(algebra_) {}

  Parameterization solve() && {
    allocate();
    find_divisors();
    system_.connect(recipe_factors(input_.recipe, input_.evaluate, input_.linear.fixed.point), input_.linear,
                    result_.inverse, result_.forcing);
    for (int m = 1; m <= input_.order; ++m) {
      system_.compute_forcing(m);
      turn(m, harmonics_.all[m]);
      for (int plane = 0; plane < tables_.planes; ++plane) remove_terms(plane, m);
      if (!harmonics_.of_size_one[m].empty()) take_tunes(m);
      if (m == input_.order) break;
      if (m > 1) disturb(m);
      system_.absorb(m);
    }
    for (da::ComplexMap* map : {&result_.forcing, &result_.terms}) {
      for (ComplexSeries& component : *map) component.keep(da::from_degree(2));
    }
    return std::move(result_);
  }

 private:
  void allocate() {
    for (int plane = 0; plane < tables_.planes; ++plane) {
      for (da::ComplexMap* map : {&result_.inverse, &result_.forcing, &result_.terms})
        map->push_back(blank_complex(algebra_, {1, input_.order}));
      reciprocals_.push_back(blank_complex(algebra_, {0, algebra_.order()}));
      // The harmonic 0 has no constant part, but its products read one.
      result_.inverse[plane].cover(da::only_degree(0));
    }
    result_.rates.assign(tables_.planes, std::vector<Lanes<Complex>>(tables_.terms.size()));
    tunes_.cover({});
    for (Series* series : {&angles_, &squares_, &excess_}) series->claim({0, algebra_.order()});
  }

  // Both stand at the leading monomial of each harmonic. The differences are taken in double-double, so that
  // a small divisor keeps all its digits.
  void find_divisors() {
    const int lanes = algebra_.lanes();
    const std::vector<Lanes<Complex>> turning = turning_by_harmonic(harmonics_, spectrum_, lanes);
    for (std::size_t h = 0; h < turning.size(); ++h) {
      const Harmonic& harmonic = harmonics_.list[h];
      turning_.set(harmonic.leading, turning[h]);
      for (int plane = 0; plane < tables_.planes; ++plane) {
        const bool own = &harmonic == &harmonics_.own(plane);
        Lanes<Complex> values;
        for (int lane = 0; lane < lanes; ++lane) {
          const Complex eigenvalue = spectrum_.eigenvalues[plane][lane];
          const Complex divisor = !own                 ? turning[h][lane] - eigenvalue
                                  : spectrum_.of_field ? 1.0
                                                       : eigenvalue;
          values[lane] = reciprocal(divisor, algebra_.double_double());
        }
        reciprocals_[plane].set(harmonic.leading, values);
      }
    }
    for (int plane = 0; plane < tables_.planes; ++plane) {
      for (const Survivor& term : input_.resonances[plane]) {
        const std::uint32_t leading = harmonics_.groups.members[harmonics_.groups.rows[term.monomial].group];
        for (int lane = 0; lane < lanes; ++lane) {
          if (term.lanes[lane]) reciprocals_[plane].set(leading, lane, {});
        }
      }
    }
  }

  void multiply(double* out, bool accumulate, GroupSplits splits, std::span<const std::uint32_t> rows,
                std::initializer_list<da::SignedProduct> terms) const {
    algebra_.kernels().group_product({&harmonics_.groups,
                                      splits,
                                      {terms.begin(), terms.size()},
                                      rows,
                                      out,
                                      algebra_.low_offset(),
                                      accumulate});
  }

  static da::SignedProduct term(const double* a, const double* b, bool negative = false) {
    return {{a, {}}, {b, {}}, negative};
  }

  // Degree m of the angle by which N turns each harmonic, and for a map, of exp(i angle).
  void turn(int m, std::span<const std::uint32_t> rows) {
    const da::Shape& shape = algebra_.shape();
    algebra_.kernels().apply(harmonics_.angles, shape.start(m), shape.start(m + 1), tunes_.data(),
                             angles_.storage(), algebra_.low_offset());
    if (spectrum_.of_field) return;
    // The leading monomials have their values already.
    following_.clear();
    std::ranges::copy_if(rows, std::back_inserter(following_),
                         [&](std::uint32_t row) { return harmonics_.groups.rows[row].place > 0; });
    multiply(turning_.storage(0), false, GroupSplits::by_share, following_,
             {term(angles_.data(), turning_.data(1), true)});
    multiply(turning_.storage(1), false, GroupSplits::by_share, following_,
             {term(angles_.data(), turning_.data(0))});
  }

  // The homological equation: the forcing, less what the lower degrees give to B o N, over the divisor.
  void remove_terms(int plane, int m) {
    const std::span<const std::uint32_t> rows = harmonics_.all[m];
    ComplexSeries& b = result_.inverse[plane];
    ComplexSeries& rest = result_.terms[plane];
    const std::size_t first = algebra_.shape().start(m);
    for (const int part : {0, 1})
      copy(result_.forcing[plane].data(part), first, rest.storage(part), first, rows.size());
    if (spectrum_.of_field) {
      multiply(rest.storage(0), true, GroupSplits::others, rows, {term(angles_.data(), b.data(1))});
      multiply(rest.storage(1), true, GroupSplits::others, rows, {term(angles_.data(), b.data(0), true)});
    } else {
      multiply(rest.storage(0), true, GroupSplits::others, rows,
               {term(turning_.data(0), b.data(0), true), term(turning_.data(1), b.data(1))});
      multiply(rest.storage(1), true, GroupSplits::others, rows,
               {term(turning_.data(0), b.data(1), true), term(turning_.data(1), b.data(0), true)});
    }
    const ComplexSeries& over = reciprocals_[plane];
    multiply(b.storage(0), false, GroupSplits::leading, rows,
             {term(over.data(0), rest.data(0)), term(over.data(1), rest.data(1), true)});
    multiply(b.storage(1), false, GroupSplits::leading, rows,
             {term(over.data(0), rest.data(1)), term(over.data(1), rest.data(0))});
  }

  // A plane's own harmonic has no divisor. What stands there is a term of the tune, and B's coefficient is
  // free. Its real part is chosen so that |z|^2 is the true action: the sum of k |B_k|^2 over all components
  // and harmonics k.
  void take_tunes(int m) {
    const auto first_of = [&](int degree) -> std::size_t {
      return std::ranges::lower_bound(tables_.terms, degree, {}, &TuneTerm::degree) - tables_.terms.begin();
    };
    const std::size_t first_term = first_of(m - 1);
    const std::size_t end_term = first_of(m);
    for (std::size_t t = first_term; t < end_term; ++t) {
      for (int plane = 0; plane < tables_.planes; ++plane) {
        ComplexSeries& b = result_.inverse[plane];
        const std::size_t monomial = tables_.tune_monomial(plane, t);
        if (t > 0) result_.rates[plane][t] = b.at(monomial);
        if (t > 0) copy(b.data(1), monomial, tunes_.storage(), monomial, 1);
        b.set(monomial, Complex(t == 0 ? 1.0 : 0.0));
      }
    }
    if (m == 1) return;
    turn(m, harmonics_.of_size_one[m]);
    for (; squared_through_ < m; ++squared_through_) add_squares(harmonics_.in_action[squared_through_ + 1]);
    algebra_.kernels().apply(harmonics_.action_excess, first_term * tables_.planes, end_term * tables_.planes,
                             squares_.data(), excess_.storage(), algebra_.low_offset());
    for (std::size_t t = first_term; t < end_term; ++t) {
      for (int plane = 0; plane < tables_.planes; ++plane) {
        copy(excess_.data(), t * tables_.planes + plane, result_.inverse[plane].storage(0),
             tables_.tune_monomial(plane, t), 1);
      }
    }
  }

  void add_squares(std::span<const std::uint32_t> rows) {
    for (int plane = 0; plane < tables_.planes; ++plane) {
      const ComplexSeries& b = result_.inverse[plane];
      multiply(squares_.storage(), plane > 0, GroupSplits::all, rows,
               {term(b.data(0), b.data(0)), term(b.data(1), b.data(1))});
    }
  }

  // Every later rounding then differs from the original's.
  void disturb(int m) {
    for (int plane = 0; plane < tables_.planes; ++plane) {
      ComplexSeries& b = result_.inverse[plane];
      input_.evaluate.rounding.disturb_sum<Complex>(b, b[da::only_degree(m)], plane);
    }
  }

  void copy(const double* from, std::size_t first, double* to, std::size_t place, std::size_t count) const {
    const int lanes = algebra_.lanes();
    std::copy_n(from + first * lanes, count * lanes, to + place * lanes);
    if (const std::ptrdiff_t low = algebra_.low_offset(); low != 0)
      std::copy_n(from + low + first * lanes, count * lanes, to + low + place * lanes);
  }

  const ParameterizationInput& input_;
  const Tables& tables_;
  const Harmonics& harmonics_;
  const Algebra& algebra_;
  Spectrum spectrum_;
  DegreeEvaluation system_;
  Parameterization result_;
  da::ComplexMap reciprocals_;  // of the divisors, for each plane
  ComplexSeries turning_;
  Series tunes_;  // the angles of the planes without their linear parts, each at its own harmonic
  Series angles_;
  Series squares_;
  Series excess_;
  int squared_through_ = 0;
  std::vector<std::uint32_t> following_;
};

}  // namespace

Survivors resonant_terms(const Tables& tables, const Harmonics& harmonics, const Linearisation& linear) {
  const Spectrum spectrum = linear.spectrum();
  const std::vector<Lanes<Complex>> turning = turning_by_harmonic(harmonics, spectrum, linear.lanes);
  Survivors found(tables.planes);
  for (int plane = 0; plane < tables.planes; ++plane) {
    const Lanes<double> vanishing = vanishing_size(spectrum, plane, linear.resolution);
    for (std::size_t h = 0; h < turning.size(); ++h) {
      const Harmonic& harmonic = harmonics.list[h];
      LaneMask lanes;
      for (int lane = 0; lane < linear.lanes && &harmonic != &harmonics.own(plane); ++lane) {
        const Complex divisor = turning[h][lane] - spectrum.eigenvalues[plane][lane];
        lanes[lane] =
            magnitude(divisor.re) + magnitude(divisor.im) <= std::max(2, harmonic.size) * vanishing[lane];
      }
      if (lanes.none()) continue;
      for (const std::uint32_t monomial : harmonics.monomials(harmonic))
        found[plane].push_back({monomial, lanes, true});
    }
    std::ranges::sort(found[plane], {}, &Survivor::monomial);
  }
  return found;
}

Parameterization parameterize(const ParameterizationInput& input) {
  assert(input.order <= input.evaluate.algebra.order());
  return DegreeSolver(input).solve();
}

}  // namespace tunescan::engine
