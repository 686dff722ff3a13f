#include "engine/solver/batch.hpp"

#include <algorithm>

#include "engine/dynamics/flow.hpp"

namespace tunescan::engine {

Batch::Batch(const Problem& problem, const Model& model, const Workspace& workspace, bool double_double,
             const Point& parameters, std::vector<Lanes<DoubleDouble>> times)
    : problem_(problem),
      workspace_(workspace),
      basis_(workspace.basis(double_double)),
      cases_(model, parameters, workspace.linear.lanes()),
      times_(std::move(times)),
      field_route_(model.system.kind == SystemKind::flow && problem.route != Route::map) {
  const auto has_modes = [&] { return std::ranges::count(linear().modes, Status::ok, &Modes::status) > 0; };
  original_.linear = std::make_unique<Linearisation>(Evaluator{cases_, workspace.linear, {}}, cases_.guess());
  if (has_modes() && problem.estimate_errors) {
    twin_.linear =
        std::make_unique<Linearisation>(Evaluator{cases_, workspace.linear, {true}}, linear().fixed.point);
    original_.linear->drop_frequencies_unlike(*twin_.linear);
  }
  any_stable_ = has_modes();
  const bool has_twin = any_stable_ && problem.estimate_errors;
  const bool stores_map =
      problem.store.empty() || problem.store.contains("map") || problem.store.contains("residual");
  basis_.algebra().for_each(has_twin ? 2 : 1, [&](std::size_t i) {
    expand(i == 0 ? original_ : twin_, {i == 1}, !field_route_ || (i == 0 && stores_map));
  });
}

void Batch::expand(Run& run, Rounding rounding, bool needs_maps) const {
  run.frame = std::make_unique<Frame>(Evaluator{cases_, basis_.algebra(), rounding}, basis_, *run.linear);
  const Map& expansion = run.frame->expansion();
  if (!needs_maps) {
    run.maps.resize(times_.size());
  } else {
    run.maps =
        run.linear->is_flow ? flow(expansion, times_, {}, rounding) : std::vector(times_.size(), expansion);
  }
}

Side Batch::side(const Run& run, std::size_t time) const {
  return {*run.linear, *run.frame, field_route_ ? run.frame->expansion() : run.maps[time]};
}

Report Batch::report(std::size_t time) {
  if (any_stable_ && !(analysis_ && field_route_)) {
    analysis_.reset();
    analysis_ =
        std::make_unique<Analysis>(workspace_, basis_, cases_.model().resolution, side(original_, time),
                                   twin_.frame ? std::optional(side(twin_, time)) : std::nullopt,
                                   field_route_ ? std::nullopt : std::optional(times_[time]));
  }
  return {problem_, basis_, linear(), *original_.frame, original_.maps[time], analysis_.get(), times_[time]};
}

}  // namespace tunescan::engine
