// How large the nonlinear terms are that add up to each term of the tunes.
#pragma once

#include "engine/accuracy/class_sizes.hpp"
#include "engine/dynamics/units.hpp"
#include "engine/normal_form/tunes.hpp"

namespace tunescan::engine {

// [plane][tune term]
using TermSizes = std::vector<std::vector<da::Lanes<double>>>;

struct TermScales {
  TermSizes all;
  // 0 where those terms are themselves rounding, however large a small divisor has made them.
  TermSizes clear;
  std::vector<da::Lanes<double>> quadratic;  // the same for all of each plane's terms of degree 2
};

TermScales term_scales(const Tables& tables, const da::ComplexMap& forcing,
                       const da::ComplexMap& twin_forcing);

// The amplitude or knob of which a term is a power, or -1 if it has none or several.
int axis_of(const TuneTerm& term);

// If the terms grow or shrink so fast that a series may leave the range of doubles, changes the units so that
// they do not. `linear` is the size of the linear part. Tells whether it changed any.
bool level_units(const Tables& tables, const TermSizes& sizes, const da::Lanes<double>& linear,
                 da::LaneMask lanes, Units& units);

// Units that give the displacements sizes near 1 on a small orbit, where they differ so much that it matters.
Units linear_units(const Tables& tables, const Linearisation& linear);

}  // namespace tunescan::engine
