// Newton's method for one point. No test depends on the units of the variables or of the residual.
#pragma once

#include <vector>

#include "engine/dynamics/status.hpp"
#include "kernels/matrix.hpp"

namespace tunescan::engine {

class Newton {
 public:
  using Vector = std::vector<da::DoubleDouble>;

  explicit Newton(Vector guess) : point_(std::move(guess)), step_(point_.size()) {}

  const Vector& point() const { return point_; }
  // Takes the residual at point() and its derivative, in doubles or double-doubles. Gives `pending` if it
  // moved on, and `degenerate` at a multiple root.
  Status advance(const Vector& residual, const da::Matrix& derivative);

 private:
  Status retreat();

  Vector point_;
  Vector step_;
  da::Matrix inverse_;
  int iterations_ = 0;
  int retreats_ = 0;
  int linear_steps_ = 0;
  int shrinking_steps_ = 0;
  int longest_run_ = 0;
};

// The largest entry; infinite if one is not finite.
double length_of(const Newton::Vector& vector);
da::Matrix less_identity(da::Matrix matrix);

}  // namespace tunescan::engine
