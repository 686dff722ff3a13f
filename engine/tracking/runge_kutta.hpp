// An ordinary integrator: Fehlberg's 7(8) pair, with steps that keep the error near rounding.
#pragma once

#include <memory>

#include "engine/dynamics/ode_solver.hpp"

namespace tunescan::engine {

class RungeKutta : public OdeSolver {
 public:
  // `sizes` are typical changes of each variable.
  RungeKutta(PointEquations field, Coordinates sizes);
  ~RungeKutta() override;

  bool advance(Coordinates& state, double duration) override;
  bool return_to(Coordinates& state, int variable, double value) override;

 private:
  // One step that meets the tolerance and is no longer than `most`, whose sign it has. NaN if there is none.
  double step(Coordinates& state, double time, double most);

  struct Stepper;
  std::unique_ptr<Stepper> stepper_;
  PointEquations field_;
  Coordinates sizes_;
  double length_ = 0;  // to try next
};

}  // namespace tunescan::engine
