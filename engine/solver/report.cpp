#include "engine/solver/report.hpp"

#include <algorithm>
#include <cfloat>

#include "engine/accuracy/valid_radius.hpp"
#include "engine/normal_form/real_form.hpp"

namespace tunescan::engine {
namespace {

constexpr DoubleDouble turns_per_radian{0.15915494309189535, -9.839338337591243e-18};

}  // namespace

Report::Report(const Problem& problem, const ComplexBasis& basis, const Linearisation& linear,
               const Frame& frame, const Map& map, Analysis* analysis, const Lanes<DoubleDouble>& time)
    : problem_(problem),
      basis_(basis),
      tables_(basis.tables()),
      linear_(linear),
      frame_(frame),
      map_(map),
      analysis_(analysis),
      time_(time) {
  if (analysis == nullptr) return;
  const double storage = problem.precision == Precision::double_double ? 0x1p-102 : 0x1p-53;
  tunes_ = analysis->tunes(time, {problem.tolerance, storage});
  for (const auto& plane : tunes_.advance) {
    for (std::size_t term = 0; term < plane.size(); ++term) {
      for (int lane = 0; lane < linear.lanes; ++lane) {
        if (isfinite(plane[term][lane])) continue;
        finite_through_[lane] = std::min(finite_through_[lane], tables_.terms[term].degree);
      }
    }
  }
}

int Report::determined_order(int lane, int order) const {
  return std::min(order, analysis_->resonances()[lane].degree);
}

Status Report::status(int lane, int order) const {
  if (linear_.modes[lane].status != Status::ok) return linear_.modes[lane].status;
  if (determined_order(lane, order) > finite_through_[lane]) return Status::not_finite;
  if (analysis_->resonances()[lane].degree <= order) return Status::resonant;
  return order > tunes_.errors.met_through[lane] ? Status::inaccurate : Status::ok;
}

bool Report::misses_tolerance(int lane, int order) const {
  if (linear_.modes[lane].status == Status::ok && status(lane, order) == Status::not_finite) return true;
  return has_tunes(status(lane, order)) && determined_order(lane, order) > tunes_.errors.met_through[lane];
}

const Map& Report::normal_map() {
  if (normal_map_.empty()) normal_map_ = analysis_->normal_map(tunes_.advance, time_);
  return normal_map_;
}

void Report::write(const CaseWriter& out) {
  write_dynamics(out);
  const Column statuses = out["status"];
  const Column precision = out["double_double"];
  LaneMask with_tunes;
  for (const int lane : each_lane(out.lanes)) {
    const Status ending = status(lane, out.catalog.order);
    statuses.put(lane, 0, static_cast<int>(ending));
    precision.put(lane, 0, basis_.algebra().double_double() ? 1 : 0);
    with_tunes[lane] = has_tunes(ending);
    if (with_tunes[lane]) write_tunes(out, lane);
    if (with_tunes[lane] && ending != Status::resonant) write_valid_radius(out, lane);
  }
  if (with_tunes.none()) return;
  write_maps(out, with_tunes);
  write_original_tunes(out, with_tunes);
  write_driving_terms(out, with_tunes);
}

void Report::write_dynamics(const CaseWriter& out) const {
  LaneMask lanes = out.lanes;
  for (int lane = 0; lane < linear_.lanes; ++lane)
    lanes[lane] = lanes[lane] && linear_.fixed.status[lane] == Status::ok;
  const Point& point = linear_.fixed.point;
  const Column fixed_point = out["fixed_point"];
  const Column map = out["map"];
  const Column series = out["fixed_point_series"];
  if (map) map.put(lanes, map_);
  for (const int lane : each_lane(lanes)) {
    for (std::size_t c = 0; c < point.size(); ++c) {
      fixed_point.put(lane, c, point[c][lane]);
      if (map) map.put(lane, c * map.size() / point.size(), point[c][lane]);
      if (!series) continue;
      // Among all monomials, those in the knobs alone come in the order that they have by themselves.
      std::size_t position = c * series.size() / point.size();
      for (std::size_t i = 0; i < tables_.shape->start(out.catalog.order + 1); ++i) {
        if (tables_.phase_degree(i) == 0)
          series.put(lane, position++, i == 0 ? point[c][lane] : frame_.shift()[c].at(i, lane));
      }
    }
    if (const Column time = out["return_time"]) time.put(lane, 0, linear_.fixed.return_time[lane]);
  }
  if (const Column defect = out["symplectic_defect"]) {
    const Lanes<double> sizes = symplectic_defect(map_)[out.catalog.order];
    for (const int lane : each_lane(lanes)) defect.put(lane, 0, sizes[lane]);
  }
}

void Report::write_tunes(const CaseWriter& out, int lane) const {
  const int order = determined_order(lane, out.catalog.order);
  const Column tune = out["tune"];
  const Column error = out["tune_error"];
  const Column damping = out["damping"];
  const std::size_t count = tune.size() / tables_.planes;
  const std::array twiss_columns{out["twiss_alpha"], out["twiss_beta"], out["twiss_gamma"]};
  for (int plane = 0; plane < tables_.planes; ++plane) {
    const Twiss twiss = linear_.modes[lane].twiss(plane);
    twiss_columns[0].put(lane, plane, twiss.alpha);
    twiss_columns[1].put(lane, plane, twiss.beta);
    twiss_columns[2].put(lane, plane, twiss.gamma);
    for (std::size_t term = 0; term < count && tables_.terms[term].degree < order; ++term) {
      const da::Complex advance = tunes_.advance[plane][term][lane];
      tune.put(lane, plane * count + term, advance.im * turns_per_radian);
      // Below the smallest normal number, underflow may have taken any digit.
      error.put(
          lane, plane * count + term,
          std::clamp(tunes_.errors.absolute[plane][term][lane] * turns_per_radian.hi, DBL_MIN, DBL_MAX));
      if (damping) damping.put(lane, plane * count + term, -advance.re);
    }
  }
  const DrivenResonance& resonance = analysis_->resonances()[lane];
  if (resonance.degree > out.catalog.order) return;
  for (int plane = 0; plane < tables_.planes; ++plane)
    out["resonance"].put(lane, plane, resonance.multiples[plane]);
  out["resonance_order"].put(lane, 0, resonance_order(resonance.multiples));
}

void Report::write_valid_radius(const CaseWriter& out, int lane) const {
  const Column radius = out["valid_radius"];
  const int order = std::min(out.catalog.order, tunes_.errors.in_range_through[lane]);
  std::vector<double> sizes;
  for (int axis = 0; axis < tables_.planes; ++axis) {
    sizes.clear();
    for (std::size_t term = 0; term < tables_.terms.size() && tables_.terms[term].degree < order; ++term) {
      if (2 * tables_.terms[term].powers[axis] != tables_.terms[term].degree) continue;
      double& size = sizes.emplace_back();
      for (int plane = 0; plane < tables_.planes; ++plane) {
        const double value = magnitude(tunes_.advance[plane][term][lane].im);
        const bool zero = tables_.terms[term].degree < tunes_.errors.met_through[lane] &&
                          value <= 10 * tunes_.errors.absolute[plane][term][lane];
        if (!zero) size = std::max(size, value * turns_per_radian.hi);
      }
    }
    if (sizes.size() < 2) continue;
    std::vector<double> by_degree{0, 1};
    for (std::size_t i = 1 + 2 * axis; by_degree.size() <= order;) {
      i = tables_.shape->raised(i, 2 * axis);
      by_degree.push_back(analysis_->inverse_sizes().of(i, lane));
    }
    radius.put(lane, axis,
               std::min({valid_radius(sizes, problem_.tolerance),
                         radius_of_transform(by_degree, sizes[1], problem_.tolerance), DBL_MAX}));
  }
}

void Report::write_maps(const CaseWriter& out, LaneMask lanes) {
  if (const Column column = out["normal_map"]) column.put(lanes, normal_map());
  if (const Column column = out["transform"]) column.put(lanes, analysis_->transform());
  if (const Column column = out["inverse_transform"]) column.put(lanes, analysis_->inverse_transform());
  const Column residual = out["residual"];
  if (!residual) return;
  if (residual_.empty()) residual_ = conjugacy_residual(map_, analysis_->transform(), normal_map());
  for (const int lane : each_lane(lanes)) {
    for (std::size_t degree = 0; degree < residual.size(); ++degree)
      residual.put(lane, degree, residual_[degree][lane]);
  }
}

void Report::write_original_tunes(const CaseWriter& out, LaneMask lanes) {
  const Column column = out["tune_original"];
  if (!column) return;
  if (original_tunes_.empty())
    original_tunes_ = tunes_in_displacements(tables_, tunes_.advance, analysis_->transform());
  column.put(lanes, original_tunes_);
  const std::size_t count = column.size() / tables_.planes;
  for (const int lane : each_lane(lanes)) {
    const int order = determined_order(lane, out.catalog.order);
    for (std::size_t i = tables_.shape->start(order); i < count; ++i) {
      if (determines_tune_at(tables_, order, i)) continue;
      for (int plane = 0; plane < tables_.planes; ++plane)
        column.put(lane, plane * count + i, da::not_a_number);
    }
  }
}

void Report::write_driving_terms(const CaseWriter& out, LaneMask lanes) {
  const Column column = out["driving_terms"];
  if (!column) return;
  const da::ComplexMap plus = basis_.to_complex(normal_map());
  for (std::size_t i = 0; 2 * i < column.size(); ++i) {
    const PlaneTerm& term = tables_.kept[i];
    for (const int lane : each_lane(lanes)) {
      const da::Complex value =
          plus[term.plane].at(term.monomial, lane) * tables_.to_paper_scale(term.monomial);
      column.put(lane, 2 * i, value.re);
      column.put(lane, 2 * i + 1, value.im);
    }
  }
}

}  // namespace tunescan::engine
