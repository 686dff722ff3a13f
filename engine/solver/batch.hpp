// The work on the parameter points that run side by side, shared between their times and orders.
#pragma once

#include <optional>

#include "engine/results/problem.hpp"
#include "engine/solver/report.hpp"

namespace tunescan::engine {

class Batch {
 public:
  // `parameters` and each of `times` have a value in every lane.
  Batch(const Problem& problem, const Model& model, const Workspace& workspace, bool double_double,
        const Point& parameters, std::vector<Lanes<DoubleDouble>> times);

  // Valid until the next call.
  Report report(std::size_t time);
  const Linearisation& linear() const { return *original_.linear; }
  const Frame& frame() const { return *original_.frame; }
  const Map& map(std::size_t time) const { return original_.maps[time]; }
  // That of the last report, or null if no lane has stable modes.
  Analysis* analysis() const { return analysis_.get(); }

 private:
  struct Run {
    std::unique_ptr<Linearisation> linear;
    std::unique_ptr<Frame> frame;
    std::vector<Map> maps;  // for each time; empty where nothing needs them
  };

  void expand(Run& run, Rounding rounding, bool needs_maps) const;
  Side side(const Run& run, std::size_t time) const;

  const Problem& problem_;
  const Workspace& workspace_;
  const ComplexBasis& basis_;
  Cases cases_;
  std::vector<Lanes<DoubleDouble>> times_;
  bool field_route_;
  bool any_stable_ = false;
  Run original_;
  Run twin_;
  std::unique_ptr<Analysis> analysis_;
};

}  // namespace tunescan::engine
