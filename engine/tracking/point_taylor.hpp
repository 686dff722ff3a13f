// The Taylor series in time of the orbit through one point, in plain doubles, by automatic differentiation
// (Jorba and Zou's method). It shares no arithmetic with the series that tracking is to check.
#pragma once

#include <array>
#include <vector>

#include "engine/dynamics/cases.hpp"
#include "engine/dynamics/coordinates.hpp"
#include "engine/tracking/thresholds.hpp"

namespace tunescan::engine {

// Times count from the point, in the unit given to expand().
class PointTaylor {
 public:
  // Of the model's field, with the parameters of the first lane.
  explicit PointTaylor(const Cases& cases);

  // Gives the field there. The series keep their higher terms until the next expand().
  void start_at(const Coordinates& state, double time);
  double rate(int variable) const { return terms_[rates_[variable]][0]; }
  void expand(double unit);

  // The longest time over which the series hold to these errors and can hide no pulse. NaN if there is none.
  double reach(const Coordinates& tolerances) const;
  double value(int variable, double time) const;
  double slope(int variable, double time) const;

 private:
  using Terms = std::array<double, threshold::point_taylor_order + 1>;
  enum class Rule { add, subtract, negate, scale, multiply, square, divide, root, power, function };

  struct Instruction {
    Rule rule;
    Op op;
    NodeId out;
    NodeId left;
    NodeId right;
    std::array<NodeId, 2> slopes;  // of a function, by each operand that moves
  };

  // An argument whose function can be flat for long, and then rise at once.
  struct Watched {
    NodeId argument;
    double exponent;  // of a steep power; 0 for an exponential
  };

  static Instruction instruction_for(Graph& graph, NodeId id);
  template <int k>
  double term(const Instruction& instruction) const;
  template <int k>
  void expand_from(double unit);

  std::vector<Instruction> program_;
  std::vector<NodeId> rates_;
  std::vector<Watched> watched_;
  std::vector<Terms> terms_;  // of each node; first come the variables, then t
  std::vector<Terms> orbit_;  // of the variables, as of the last expand()
};

}  // namespace tunescan::engine
