// Follows one point of a flow. It takes Taylor steps, and Runge-Kutta steps where the force is not analytic.
#pragma once

#include "engine/dynamics/ode_solver.hpp"
#include "engine/tracking/point_taylor.hpp"
#include "engine/tracking/runge_kutta.hpp"

namespace tunescan::engine {

class PointIntegrator : public OdeSolver {
 public:
  // `sizes` are typical changes of each variable. One step of an autonomous flow can serve several calls.
  PointIntegrator(PointTaylor series, PointEquations field, Coordinates sizes, bool autonomous);

  bool advance(Coordinates& state, double duration) override;
  bool return_to(Coordinates& state, int variable, double value, bool is_angle) override;

 private:
  void restart(const Coordinates& state, double most);
  // From the end of the last step, for at most that time. False if the orbit cannot go on.
  bool step(double most);
  bool taylor_step(double most);
  // Within the last step, at a time since its start.
  double value_at(int variable, double time);
  double rate_at(int variable, double time);
  void state_at(double time, Coordinates& state);

  PointTaylor series_;
  RungeKutta plain_;
  Coordinates sizes_;
  Coordinates tolerances_;
  bool autonomous_;

  Coordinates start_;  // of the last step
  Coordinates end_;
  double start_time_ = 0;
  double length_ = 0;
  bool by_series_ = false;
  double unit_ = 0;      // of time in the series
  double expected_ = 0;  // the size of the next step
  double longest_ = 0;   // of all Taylor steps so far

  Coordinates given_;    // the last state handed out
  double given_at_ = 0;  // and its time within the step
};

}  // namespace tunescan::engine
