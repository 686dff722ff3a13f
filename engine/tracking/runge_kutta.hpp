// An ordinary integrator: Fehlberg's method of order 8, with steps that keep the error near rounding.
#pragma once

#include <memory>

#include "engine/dynamics/point_equations.hpp"

namespace tunescan::engine {

class RungeKutta {
 public:
  explicit RungeKutta(PointEquations field);
  ~RungeKutta();

  // The length of a step that keeps to these errors and is no longer than `most`, whose sign it has. NaN if
  // there is none.
  double step_length(const Coordinates& state, double time, double most, const Coordinates& tolerances);
  // The state, and its rates, at the end of one step.
  const Coordinates& after(const Coordinates& state, double time, double length);
  const Coordinates& rates_after(const Coordinates& state, double time, double length);

 private:
  struct Stepper;
  std::unique_ptr<Stepper> stepper_;
  PointEquations field_;
};

}  // namespace tunescan::engine
