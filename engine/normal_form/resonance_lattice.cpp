#include "engine/normal_form/resonance_lattice.hpp"

#include <algorithm>
#include <cstdlib>

namespace tunescan::engine {
namespace {

using Vector = std::vector<long long>;

// Subtracts the multiple of `by` that leaves the remainder of their entries in `column`.
void reduce(Vector& vector, const Vector& by, std::size_t column) {
  const long long times = vector[column] / by[column];
  for (std::size_t i = 0; i < vector.size(); ++i) vector[i] -= times * by[i];
}

std::size_t leading_column(const Vector& vector) {
  return std::find_if(vector.begin(), vector.end(), [](long long n) { return n != 0; }) - vector.begin();
}

}  // namespace

std::vector<int> resonance_of(da::Powers powers, int row, int planes) {
  std::vector<int> resonance(planes);
  for (int j = 0; j < planes; ++j) resonance[j] = powers[2 * j] - powers[2 * j + 1];
  resonance[row % planes] += row < planes ? -1 : 1;
  return resonance;
}

int resonance_order(const std::vector<int>& resonance) {
  int order = 0;
  for (const int n : resonance) order += std::abs(n);
  return order;
}

ResonanceLattice::ResonanceLattice(const std::vector<std::vector<int>>& resonances) {
  std::vector<Vector> rest;
  rest.reserve(resonances.size());
  for (const auto& resonance : resonances) rest.emplace_back(resonance.begin(), resonance.end());
  const std::size_t planes = rest.empty() ? 0 : rest.front().size();
  for (std::size_t column = 0; column < planes; ++column) {
    Vector pivot(planes);
    for (Vector& other : rest) {
      while (other[column] != 0) {  // Euclid's algorithm on whole vectors
        reduce(pivot, other, column);
        std::swap(pivot, other);
      }
    }
    if (pivot[column] != 0) basis_.push_back(pivot);
  }
}

bool ResonanceLattice::contains(const std::vector<int>& resonance) const {
  Vector rest(resonance.begin(), resonance.end());
  for (const Vector& vector : basis_) reduce(rest, vector, leading_column(vector));
  return leading_column(rest) == rest.size();
}

std::vector<PlaneTerm> driving_terms(const da::Monomials& monomials, int planes,
                                     const std::vector<std::vector<int>>& keep) {
  std::vector<PlaneTerm> terms;
  if (keep.empty()) return terms;
  const ResonanceLattice lattice(keep);
  for (std::size_t i = monomials.start(2); i < monomials.size(); ++i) {
    for (int plane = 0; plane < planes; ++plane) {
      const std::vector<int> resonance = resonance_of(monomials.powers(i), plane, planes);
      if (resonance_order(resonance) > 0 && lattice.contains(resonance)) terms.push_back({plane, i});
    }
  }
  return terms;
}

}  // namespace tunescan::engine
