// An ordinary integrator: Fehlberg's 7(8) pair, with steps that keep the error near rounding.
#pragma once

#include <memory>

#include "engine/tracking/equations.hpp"

namespace tunescan::engine {

class RungeKutta {
 public:
  // `sizes` are typical changes of each variable.
  RungeKutta(Equations& field, Coordinates sizes);
  ~RungeKutta();

  // Both are false if the orbit meets a singularity or never arrives. Both start at t = 0.
  bool advance(Coordinates& state, double duration);
  // From a state on the section to its next crossing in the same direction.
  bool return_to(Coordinates& state, int variable, double value);

 private:
  // One step that meets the tolerance and is no longer than `most`, whose sign it has. NaN if there is none.
  double step(Coordinates& state, double time, double most);

  struct Stepper;
  std::unique_ptr<Stepper> stepper_;
  Equations& field_;
  Coordinates sizes_;
  double length_ = 0;  // to try next
};

}  // namespace tunescan::engine
