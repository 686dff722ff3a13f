#include "engine/linear/real_planes.hpp"

#include <algorithm>
#include <utility>

#include "engine/linear/thresholds.hpp"

namespace tunescan::engine {
namespace {

using da::DoubleDouble;
using RealVector = std::vector<DoubleDouble>;

struct Direction {
  DoubleDouble value;
  RealVector right;
  RealVector left;  // whose product with `right` is 1
};

DoubleDouble area(const RealVector& a, const RealVector& b) {
  DoubleDouble sum;
  for (std::size_t q = 0; q < a.size(); q += 2) sum += a[q] * b[q + 1] - a[q + 1] * b[q];
  return sum;
}

DoubleDouble vector_length(const RealVector& vector) {
  DoubleDouble sum;
  for (const DoubleDouble entry : vector) sum += entry * entry;
  return sqrt(sum);
}

// Where eigenvectors are missing, as at critical damping, it is not its own square.
bool is_projector(const ComplexMatrix& matrix) {
  const ComplexMatrix excess = matrix * matrix - matrix;
  double largest = 0;
  double defect = 0;
  for (int row = 0; row < matrix.size(); ++row) {
    for (int column = 0; column < matrix.size(); ++column) {
      largest = std::max(largest, magnitude(matrix(row, column)));
      defect = std::max(defect, magnitude(excess(row, column)));
    }
  }
  return excess.finite() && defect < threshold::projector_defect * largest;
}

// What is left is the projector onto the other directions.
Direction take_direction(Eigenspace& space) {
  ComplexMatrix& projector = space.projector;
  const int main = space.main_variable();
  Direction direction{space.value.re};
  for (int v = 0; v < projector.size(); ++v) {
    direction.right.push_back(projector(v, main).re);
    direction.left.push_back(projector(main, v).re / projector(main, main).re);
  }
  for (int row = 0; row < projector.size(); ++row) {
    for (int column = 0; column < projector.size(); ++column)
      projector(row, column).re -= direction.right[row] * direction.left[column];
  }
  return direction;
}

// This weight depends on no scale. It is 1 for the two directions of a symplectic or uncoupled plane, and 0
// for directions of different ones.
std::pair<Direction, Direction> take_closest_pair(std::vector<Direction>& directions) {
  std::pair<std::size_t, std::size_t> best{0, 1};
  double largest = 0;
  for (std::size_t a = 0; a < directions.size(); ++a) {
    for (std::size_t b = a + 1; b < directions.size(); ++b) {
      const double weight = magnitude(area(directions[a].right, directions[b].right) *
                                      area(directions[a].left, directions[b].left));
      if (!(weight > threshold::clearly_larger * largest)) continue;
      best = {a, b};
      largest = weight;
    }
  }
  std::pair pair{std::move(directions[best.first]), std::move(directions[best.second])};
  for (const std::size_t taken : {best.second, best.first})
    directions.erase(directions.begin() + static_cast<std::ptrdiff_t>(taken));
  return pair;
}

// Among equal eigenvalues, this keeps the coordinates canonical.
void clear_of_partner(std::vector<Direction>& others, const Direction& own, const Direction& partner) {
  const DoubleDouble whole = area(own.right, partner.right);
  for (Direction& other : others) {
    if (other.value != own.value || own.value == partner.value || whole == 0) continue;
    const DoubleDouble share = area(other.right, partner.right) / whole;
    for (std::size_t v = 0; v < own.right.size(); ++v) other.right[v] -= share * own.right[v];
  }
}

Mode plane_of(RealVector smaller, RealVector larger) {
  for (RealVector* vector : {&smaller, &larger}) {
    const DoubleDouble length = vector_length(*vector);
    for (DoubleDouble& entry : *vector) entry /= length;
  }
  // Variables that are not canonical may give a plane no area.
  const DoubleDouble spanned = area(smaller, larger);
  const DoubleDouble scale = 1 / sqrt(2 * (spanned == 0 ? 1 : abs(spanned)));
  Mode mode;
  for (std::size_t v = 0; v < smaller.size(); ++v)
    mode.emplace_back((spanned > 0 ? -smaller[v] : smaller[v]) * scale, -larger[v] * scale);
  return mode;
}

}  // namespace

std::vector<Mode> real_planes(std::vector<Eigenspace> spaces, bool is_field) {
  std::vector<Direction> directions;
  for (Eigenspace& space : spaces) {
    if (!is_projector(space.projector)) return {};
    for (int i = 0; i < space.dimension; ++i) directions.push_back(take_direction(space));
  }
  // So that the twin, whose eigenvalues may come in another order, settles ties alike.
  const auto rank = [&](const Direction& each) { return is_field ? each.value : abs(each.value); };
  std::ranges::stable_sort(directions, {}, rank);
  std::vector<Mode> planes;
  while (directions.size() > 1) {
    auto [smaller, larger] = take_closest_pair(directions);
    clear_of_partner(directions, smaller, larger);
    clear_of_partner(directions, larger, smaller);
    planes.push_back(plane_of(std::move(smaller.right), std::move(larger.right)));
  }
  return planes;
}

}  // namespace tunescan::engine
