#include "engine/lattice/turn/optics.hpp"

#include <numbers>

namespace tunescan::engine::lattice {
namespace {

constexpr double full_turn = 2 * std::numbers::pi;

// An element's matrix gives each phase advance only up to whole turns. The true one is within half a turn of
// the phase of its own focusing, which this gives.
std::array<double, 3> expected_advances(const Element& element, const CaseValues& values) {
  std::array<double, 3> advances{};
  bool upright = true;
  for (const Stage& stage : element.stages) {
    const auto value = [&](std::size_t i) {
      return i < stage.values.size() ? values(stage.values[i]).hi : 0;
    };
    const auto focus = [&](double length, double in_x, double in_y) {
      advances[upright ? 0 : 1] += std::copysign(std::sqrt(std::max(in_x, 0.0)), length);
      advances[upright ? 1 : 0] += std::copysign(std::sqrt(std::max(in_y, 0.0)), length);
    };
    switch (stage.motion) {
      case Motion::roll: upright = upright == (std::abs(value(0)) > std::abs(value(1))); break;
      case Motion::straight_body: focus(value(0), value(4) * value(0), -value(4) * value(0)); break;
      case Motion::sector_body:
        focus(value(0), value(4) * value(0) + value(1) * value(2), -value(4) * value(0));
        break;
      case Motion::uniform_field: focus(value(5), std::pow(value(2) * value(5), 2), 0); break;
      // Nothing tells its turns, so as in MAD-X it advances by less than one.
      case Motion::matrix: return {0.499 * full_turn, 0.499 * full_turn, 0};
      default: break;
    }
  }
  return advances;
}

void transport_modes(LocalOptics& optics, const Transfer<double>& matrix, int size,
                     const std::array<double, 3>& expected) {
  Transfer<double> moved{};
  for (int row = 0; row < size; ++row) {
    for (int k = 0; k < size; ++k) {
      for (int column = 0; column < 6; ++column)
        moved[row][column] += matrix[row][k] * optics.modes[k][column];
    }
  }
  for (int q = 0; q < size; q += 2) {
    const double radius = std::sqrt(moved[q][q] * moved[q][q] + moved[q][q + 1] * moved[q][q + 1]);
    const double cosine = radius > 0 ? -moved[q][q] / radius : 1;
    const double sine = radius > 0 ? moved[q][q + 1] / radius : 0;
    const double advance = std::atan2(sine, cosine) / full_turn;
    optics.phases[q / 2] += advance + std::round(expected[q / 2] / full_turn - advance);
    for (int row = 0; row < size; ++row) {
      optics.modes[row][q] = cosine * moved[row][q] - sine * moved[row][q + 1];
      optics.modes[row][q + 1] = row == q ? 0 : sine * moved[row][q] + cosine * moved[row][q + 1];
    }
  }
}

// Of x, px, y, py and t, for a pt that is `pt` throughout.
using Slopes = std::array<double, 5>;

Slopes transported(const Slopes& slopes, const Transfer<double>& matrix, double pt) {
  Slopes moved{0, 0, 0, 0, slopes[4]};
  for (int row = 0; row < 5; ++row) {
    moved[row] += matrix[row][5] * pt;
    for (int k = 0; k < 4; ++k) moved[row] += matrix[row][k] * slopes[k];
  }
  return moved;
}

Slopes periodic_dispersion(const std::vector<Transfer<double>>& matrices) {
  std::array<Slopes, 5> columns{};
  for (int c = 0; c < 4; ++c) columns[c][c] = 1;
  for (const Transfer<double>& matrix : matrices) {
    for (int c = 0; c < 5; ++c) columns[c] = transported(columns[c], matrix, c == 4 ? 1 : 0);
  }
  da::Matrix gap = da::Matrix::identity(4);
  for (int i = 0; i < 16; ++i) gap(i / 4, i % 4) -= columns[i % 4][i / 4];
  const da::Matrix inverted = inverse(gap);
  Slopes dispersion{};
  for (int i = 0; i < 16; ++i) dispersion[i / 4] += inverted(i / 4, i % 4).hi * columns[4][i % 4];
  return dispersion;
}

// The logarithmic derivative of the path by the momentum is that of the time of a turn, plus 1 / gamma^2. As
// in PTC, the time of a turn is taken along the design orbit.
double compaction_from(double slip_by_pt, double design_length, double inverse_beta, double pt) {
  const double energy = pt + inverse_beta;
  const double momentum_squared = 1 + pt * (energy + inverse_beta);
  const double period = design_length * energy / std::sqrt(momentum_squared);
  const double mass_squared = (inverse_beta - 1) * (inverse_beta + 1);
  return -slip_by_pt / period * momentum_squared / energy + mass_squared / (energy * energy);
}

}  // namespace

RingOptics ring_optics(const Beamline& line, const CaseValues& values, const LinearOrbit& closed,
                       const da::Matrix& modes) {
  const auto& [orbit, matrices] = closed;
  std::vector<std::array<double, 3>> expected;
  expected.reserve(line.elements().size());
  for (const Element& element : line.elements()) expected.push_back(expected_advances(element, values));

  const int size = modes.size();
  Slopes dispersion = periodic_dispersion(matrices);
  DoubleDouble position;
  RingOptics ring;
  LocalOptics& here = ring.end;
  for (int i = 0; i < size * size; ++i) here.modes[i / size][i % size] = modes(i / size, i % size).hi;
  for (std::size_t item = 0;; ++item) {
    here.position = position.hi;
    here.orbit = orbit.points[item];
    std::copy_n(dispersion.begin(), 4, here.dispersion.begin());
    if (item == 0) ring.start = here;
    while (ring.stops.size() < line.segment_ends().size() && line.segment_ends()[ring.stops.size()] == item)
      ring.stops.push_back(here);
    if (item == matrices.size()) break;
    const int element = line.items()[item];
    transport_modes(here, matrices[item], size, expected[element]);
    dispersion = transported(dispersion, matrices[item], 1);
    position += values(line.elements()[element].length);
  }
  ring.compaction = compaction_from(dispersion[4], position.hi, values(line.lattice().inverse_beta).hi,
                                    orbit.points.front()[5].hi);
  return ring;
}

}  // namespace tunescan::engine::lattice
