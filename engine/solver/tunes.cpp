#include "engine/solver/tunes.hpp"

#include <algorithm>
#include <cfloat>

namespace tunescan::engine {
namespace {

template <class Table>
void copy_lane(Table& to, const Table& from, int lane) {
  for (std::size_t row = 0; row < to.size(); ++row) {
    for (std::size_t column = 0; column < to[row].size(); ++column)
      to[row][column][lane] = from[row][column][lane];
  }
}

}  // namespace

void assign_lanes(Tunes& tunes, const Tunes& other, LaneMask lanes) {
  for (int lane = 0; lane < da::batch_lanes; ++lane) {
    if (!lanes[lane]) continue;
    copy_lane(tunes.log_multiplier, other.log_multiplier, lane);
    copy_lane(tunes.errors.absolute, other.errors.absolute, lane);
    copy_lane(tunes.errors.zero, other.errors.zero, lane);
    copy_lane(tunes.inverse_sizes, other.inverse_sizes, lane);
    tunes.errors.met_through[lane] = other.errors.met_through[lane];
    tunes.errors.finite_through[lane] = other.errors.finite_through[lane];
    tunes.resonances[lane] = other.resonances[lane];
  }
}

Tunes in_own_units(const Tables& tables, Tunes tunes, const Units& units, double tolerance) {
  for (std::size_t t = 1; t < tables.terms.size(); ++t) {
    const PowerList& powers = tables.terms[t].powers;
    for (int lane = 0; lane < da::batch_lanes; ++lane) {
      int exponent = 0;
      for (int axis = 0; axis < powers.size(); ++axis) {
        exponent -= powers[axis] * (axis < tables.planes ? 2 * units.amplitude[lane]
                                                         : units.variables[tables.planes + axis][lane]);
      }
      for (int plane = 0; plane < tables.planes && exponent != 0; ++plane) {
        da::Complex& value = tunes.log_multiplier[plane][t][lane];
        double& error = tunes.errors.absolute[plane][t][lane];
        // What is left of a zero is noise, which need not fit.
        if (tunes.errors.zero[plane][t][lane]) value.im = 0;
        const bool zero = value.im == 0;
        value = {ldexp(value.re, exponent), ldexp(value.im, exponent)};
        error = std::ldexp(error, exponent);
        if (zero || (isfinite(value.im) && 2 * da::pi.hi * DBL_TRUE_MIN <= tolerance * magnitude(value.im)))
          continue;
        tunes.in_range_through[lane] = std::min(tunes.in_range_through[lane], tables.terms[t].degree);
      }
    }
  }
  return tunes;
}

}  // namespace tunescan::engine
