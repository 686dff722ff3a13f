// From the series of one time in each lane to the quantities of the catalog, at every order.
#pragma once

#include "engine/accuracy/checks.hpp"
#include "engine/results/case_writer.hpp"
#include "engine/solver/analysis.hpp"

namespace tunescan::engine {

class Report {
 public:
  // `map` may be empty if nothing stored needs it, and `analysis` null if no lane has stable modes.
  Report(const Problem& problem, const ComplexBasis& basis, const Linearisation& linear, const Frame& frame,
         const Map& map, Analysis* analysis, const Lanes<DoubleDouble>& time);

  Status status(int lane, int order) const;
  // Whether the tunes that stand at this order are not finite or miss the tolerance, whatever else the status
  // says.
  bool misses_tolerance(int lane, int order) const;
  // A series that several orders need is computed once, and only if some order stores it.
  void write(const CaseWriter& out);

 private:
  // The order, or the degree of a driven resonance below it.
  int determined_order(int lane, int order) const;
  const Map& normal_map();
  void write_dynamics(const CaseWriter& out) const;
  void write_tunes(const CaseWriter& out, int lane) const;
  void write_valid_radius(const CaseWriter& out, int lane) const;
  void write_maps(const CaseWriter& out, LaneMask lanes);
  void write_original_tunes(const CaseWriter& out, LaneMask lanes);
  void write_driving_terms(const CaseWriter& out, LaneMask lanes);

  const Problem& problem_;
  const ComplexBasis& basis_;
  const Tables& tables_;
  const Linearisation& linear_;
  const Frame& frame_;
  const Map& map_;
  Analysis* analysis_;
  Lanes<DoubleDouble> time_;
  Tunes tunes_;
  Lanes<int> finite_through_ = da::max_order;
  Map normal_map_;
  Map original_tunes_;
  ByDegree residual_;
};

}  // namespace tunescan::engine
