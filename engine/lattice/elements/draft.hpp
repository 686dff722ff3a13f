// An element while it is built: its attributes on one side, its stages on the other.
#pragma once

#include <array>

#include "engine/lattice/madx/workspace.hpp"

namespace tunescan::engine::lattice {

struct Surroundings {
  Quantity pc;  // GeV
  Quantity beta;
  Quantity direction;      // the beam's bv: -1 turns every field round
  Quantity circumference;  // only if bunched
  bool bunched = false;
  bool sliced = false;
  bool thin_focusing = true;
};

// Integrated strengths as in knl and ksl: index n is the 2(n + 1)-pole, in 1/m^n.
struct Multipoles {
  void add(std::size_t n, const Quantity& normal, const Quantity& skew = {});
  Quantity normal(std::size_t n) const { return n < terms.size() ? terms[n][0] : Quantity(); }
  Quantity skew(std::size_t n) const { return n < terms.size() ? terms[n][1] : Quantity(); }
  bool steer() const { return !normal(0).is_zero() || !skew(0).is_zero(); }
  // The values of a stage: `leading`, and then the normal and skew Taylor coefficients in turn.
  std::vector<Quantity> after(std::vector<Quantity> leading) const;
  bool empty() const { return after({}).empty(); }

  std::vector<std::array<Quantity, 2>> terms;
};

class Draft {
 public:
  Draft(const ElementDefinition& definition, const Surroundings& surroundings, Workspace& workspace);

  const Surroundings& ring() const { return ring_; }
  std::string_view kind() const { return definition_.kind; }
  // Along the design orbit, in m.
  const Quantity& length() const { return length_; }

  // Reading an attribute marks it as understood.
  Quantity get(std::string_view name, const Quantity& otherwise = {});
  // The same for a field, which follows the beam's direction.
  Quantity field(std::string_view name) { return get(name) * ring_.direction; }
  // For an attribute that cannot be scanned.
  double number(std::string_view name, double otherwise = 0);
  bool vanishes(std::string_view name);
  // Marks the attributes that have no effect in this case.
  void ignore(std::string_view names);
  // Those of knl and ksl.
  Multipoles multipoles();

  void add(Motion motion, const std::vector<Quantity>& values);
  // Turns the frame about the design orbit.
  void add_roll(const Quantity& angle);
  // All of a straight magnet, thick or thin, within its tilt.
  void add_straight_magnet(const Multipoles& field);
  void leave_design_orbit() { element_.centred = false; }

  [[noreturn]] void fail(const std::string& cause) const;
  // Refuses the attributes that were not read and are not 0.
  Element finish();

 private:
  const ElementDefinition& definition_;
  const Surroundings& ring_;
  Workspace& workspace_;
  std::set<std::string, std::less<>> read_{"l"};
  Quantity length_;
  Element element_;
};

}  // namespace tunescan::engine::lattice
