#include "engine/solver/analysis.hpp"

#include "engine/normal_form/real_form.hpp"

namespace tunescan::engine {
namespace {

Spectrum spectrum_of(const Side& side, const std::optional<Lanes<DoubleDouble>>& map_time) {
  return map_time ? side.linear.spectrum_of_map(*map_time) : side.linear.spectrum();
}

da::ComplexMap differences(da::ComplexMap a, const da::ComplexMap& b) {
  for (std::size_t c = 0; c < a.size(); ++c) a[c] -= b[c];
  return a;
}

}  // namespace

Analysis::Analysis(const Workspace& workspace, const ComplexBasis& basis, double resolution,
                   const Side& original, const std::optional<Side>& twin,
                   const std::optional<Lanes<DoubleDouble>>& map_time)
    : basis_(basis),
      radial_(workspace.radial(basis.algebra().double_double())),
      frame_(original.frame),
      divisors_(make_divisors(basis.tables(), basis.algebra(), workspace.wide,
                              spectrum_of(original, map_time), resolution)) {
  if (twin) {
    twin_divisors_ = std::make_unique<Divisors>(make_divisors(basis.tables(), basis.algebra(), workspace.wide,
                                                              spectrum_of(*twin, map_time), resolution,
                                                              &divisors_.survivors));
  }
  basis.algebra().for_each(twin ? 2 : 1, [&](std::size_t i) {
    if (i == 0) {
      original_ = std::make_unique<Normalised>(normalised(original, divisors_));
    } else {
      twin_ = std::make_unique<Normalised>(normalised(*twin, *twin_divisors_));
    }
  });
  scales_ = std::make_unique<TermScales>(basis.tables(), form().forcing,
                                         differences(form().forcing, this->twin().form.forcing),
                                         original_->given, differences(original_->given, this->twin().given));
  scales_->exact_input = resolution <= Model::exact_resolution;
  inverse_sizes_ = std::make_unique<ClassSizes>(form().inverse, basis.tables().by_plane_degrees);
  resonances_ = lowest_resonances(basis.tables(), divisors_.survivors, form(), this->twin().form);
}

Analysis::Normalised Analysis::normalised(const Side& side, const Divisors& divisors) const {
  da::ComplexMap given = side.frame.diagonalised(side.subject);
  NormalForm form = normalise(basis_, given, divisors);
  Advance rates = rates_of(basis_.tables(), form);
  return {&side.linear, &divisors, std::move(given), std::move(form), std::move(rates)};
}

Tunes Analysis::tunes(const Lanes<DoubleDouble>& time, ErrorGoal goal) const {
  std::array<Advance, 2> advances;
  basis_.algebra().for_each(twin_ ? 2 : 1, [&](std::size_t i) {
    const Normalised& side = i == 0 ? *original_ : *twin_;
    advances[i] = advance_over(basis_.tables(), radial_, side.rates, side.divisors->spectrum, duration(time),
                               side.linear->advance(time), side.linear->hamiltonian);
  });
  TuneErrors errors = estimate_errors(basis_.tables(), advances[0], advances[twin_ ? 1 : 0], *scales_,
                                      duration(time), goal, basis_.algebra());
  return {std::move(advances[0]), std::move(errors)};
}

Map Analysis::normal_map(const Advance& advance, const Lanes<DoubleDouble>& time) const {
  return engine::normal_map(basis_, form(), divisors_, advance, duration(time));
}

const Map& Analysis::transform() {
  if (transform_.empty()) transform_ = frame_.transform(composed_steps(basis_, form()));
  return transform_;
}

const Map& Analysis::inverse_transform() {
  if (inverse_transform_.empty()) inverse_transform_ = frame_.inverse_transform(form().inverse);
  return inverse_transform_;
}

}  // namespace tunescan::engine
