// What the solver and the tracker ask of a system. Each kind answers in its own file in kinds/.
#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "engine/dynamics/cases.hpp"
#include "engine/dynamics/ode_solver.hpp"
#include "engine/dynamics/status.hpp"
#include "engine/dynamics/thresholds.hpp"
#include "kernels/matrix.hpp"

namespace tunescan::engine {

struct TaylorMap {
  Map map;  // in displacements from the point, constant part included; for a flow, its field
  Lanes<DoubleDouble> return_time;  // of a section
};

struct FixedPoints {
  Lanes<Status> status;  // degenerate for a multiple root; not_finite for a guess on a singularity
  Point point;           // NaN unless ok
  Lanes<da::Matrix> jacobian;
  Lanes<DoubleDouble> return_time;
};

// An orbit of one case, in plain doubles.
struct OrbitStart {
  const Cases& cases;  // with one lane
  Coordinates fixed_point;
  Coordinates displacement;
  Coordinates sizes;  // typical displacements of the orbit, which set an integrator's tolerance
  double flow_time;   // of one step of an autonomous flow
  MakeOdeSolver make_solver;
};

// Each call takes one step and gives the displacement after it, or nothing if the orbit is lost.
using TrueOrbit = std::function<std::optional<Coordinates>()>;

// Shared read-only between threads.
class Dynamics {
 public:
  virtual ~Dynamics() = default;

  // Whether expand() gives a vector field, whose maps are its flows, and not a map.
  virtual bool is_field() const { return false; }
  // Whether that is the model's equations themselves, which can then be evaluated on any series.
  virtual bool has_formulas() const { return false; }
  // The relative uncertainty of the linear part that the user's own digits leave.
  virtual double resolution(const Cases& /*cases*/, int /*lane*/) const {
    return threshold::exact_resolution;
  }
  // How many roundings of the working precision may add up in a linear tune, and as a share in each shift.
  // Most kinds find their linear tunes in double-double.
  virtual double coherent_roundings() const { return 0; }

  // Of the fixed point, in the variables of the map.
  virtual Point guess(const Cases& cases) const;
  // The evaluator's algebra is double-double and of order 1. By default, Newton's method on expand().
  virtual FixedPoints fixed_points(const Evaluator& evaluate, Point guess) const;
  // Whether an expansion that is not finite at the guess shows a singularity, and not only a poor guess.
  virtual bool expands_everywhere() const { return true; }

  // The evaluator says in which algebra, and whether for the twin.
  virtual TaylorMap expand(const Evaluator& evaluate, const Point& point) const = 0;
  // For a ring without cavities, the change of t in one turn, as a series like those of expand(). Else NaN.
  virtual Series change_of_time(const Evaluator& evaluate, const Point& /*point*/) const {
    return {evaluate.algebra, DoubleDouble(da::not_a_number)};
  }
  // Whether expand() takes its variables from the evaluator, in their units.
  virtual bool uses_units() const { return has_formulas(); }
  // Whether expand() integrates, so that two expansions about one point might follow different orbits.
  virtual bool integrates() const { return false; }
  // At most how many series expand() holds at once.
  virtual double series_held(const Model& model, int order) const;

  // Moves a point with the system itself. No series is involved, so it can check them.
  virtual TrueOrbit true_orbit(const OrbitStart& start) const = 0;
};

// Adds to the model what its kind needs.
std::shared_ptr<const Dynamics> make_dynamics(Model& model);

// For kinds whose `step` moves the variables of the map themselves, and tells whether it could.
TrueOrbit orbit_by_steps(const OrbitStart& start, std::function<bool(Coordinates&)> step);

}  // namespace tunescan::engine
