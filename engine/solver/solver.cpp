#include "engine/solver/solver.hpp"

#include <algorithm>
#include <mutex>

#include "engine/solver/datasets/datasets.hpp"

namespace tunescan::engine {
namespace {

// The times of one row that still have an order to compute.
struct PendingRow {
  const Row* given;
  std::size_t first_case;
  std::vector<std::size_t> times;
};

bool is_pending(const Results& results, std::size_t order, std::size_t place) {
  return results.values[order].front()[place] == static_cast<double>(Status::pending);
}

std::vector<PendingRow> pending_rows(std::span<const Row> rows, const Results& results) {
  std::vector<PendingRow> found;
  std::size_t first_case = 0;
  for (const Row& row : rows) {
    PendingRow pending{&row, first_case};
    for (std::size_t time = 0; time < row.times.size(); ++time) {
      bool open = false;
      for (std::size_t order = 0; order < results.values.size(); ++order)
        open |= is_pending(results, order, first_case + time);
      if (open) pending.times.push_back(time);
    }
    if (!pending.times.empty()) found.push_back(std::move(pending));
    first_case += row.times.size();
  }
  return found;
}

// Spare lanes and spare times repeat the last real ones, so that they add no steps.
std::pair<Point, std::vector<Lanes<DoubleDouble>>> side_by_side(std::span<const PendingRow> pending) {
  Point parameters(pending.front().given->parameters.size());
  std::vector<Lanes<DoubleDouble>> times;
  for (const PendingRow& row : pending) times.resize(std::max(times.size(), row.times.size()));
  for (std::size_t lane = 0; lane < da::batch_lanes; ++lane) {
    const PendingRow& row = pending[std::min(lane, pending.size() - 1)];
    for (std::size_t p = 0; p < parameters.size(); ++p) parameters[p][lane] = row.given->parameters[p];
    for (std::size_t t = 0; t < times.size(); ++t)
      times[t][lane] = row.given->times[row.times[std::min(t, row.times.size() - 1)]];
  }
  return {std::move(parameters), std::move(times)};
}

}  // namespace

struct Solver::State {
  State(const Problem& given, Layout layout, da::SimdTarget simd, da::Runtime lent)
      : setup(given), lanes(lanes_of(layout)), target(simd), runtime(std::move(lent)) {
    for (const int order : given.orders) catalogs.push_back(make_catalog(given, order));
    spare.push_back(take_workspace());  // which also refuses a target that this processor lacks
  }

  std::unique_ptr<Workspace> take_workspace() const {
    const std::lock_guard lock(mutex);
    if (spare.empty()) return std::make_unique<Workspace>(setup.tables, lanes, target, runtime);
    std::unique_ptr<Workspace> workspace = std::move(spare.back());
    spare.pop_back();
    return workspace;
  }

  // With `may_redo`, an order that misses the tolerance is left pending.
  void solve_batch(std::span<const PendingRow> pending, const Workspace& workspace, bool double_double,
                   bool may_redo, Results& results) const {
    auto [parameters, times] = side_by_side(pending);
    const std::size_t time_count = times.size();
    Batch batch(setup, workspace, double_double, std::move(parameters), std::move(times));
    for (std::size_t time = 0; time < time_count; ++time) {
      Solution solution(batch, time);
      Lanes<std::size_t> places;
      for (std::size_t order = 0; order < catalogs.size(); ++order) {
        LaneMask wanted;
        for (int lane = 0; lane < pending.size(); ++lane) {
          if (time >= pending[lane].times.size()) continue;
          places[lane] = pending[lane].first_case + pending[lane].times[time];
          wanted[lane] = is_pending(results, order, places[lane]) &&
                         !(may_redo && solution.misses_tolerance(lane, catalogs[order].order));
        }
        if (wanted.any()) write_datasets(solution, {catalogs[order], results.values[order], places, wanted});
      }
    }
  }

  void solve_pending(std::span<const Row> rows, const Workspace& workspace, bool double_double, bool may_redo,
                     Results& results) const {
    const std::vector<PendingRow> pending = pending_rows(rows, results);
    for (std::size_t first = 0; first < pending.size(); first += lanes) {
      solve_batch(std::span(pending).subspan(first, std::min<std::size_t>(lanes, pending.size() - first)),
                  workspace, double_double, may_redo, results);
    }
  }

  SolverSetup setup;
  std::vector<Catalog> catalogs;
  int lanes;
  da::SimdTarget target;
  da::Runtime runtime;
  mutable std::mutex mutex;
  mutable std::vector<std::unique_ptr<Workspace>> spare;
};

Solver::Solver(const Problem& problem, Layout layout, da::SimdTarget target, da::Runtime runtime)
    : state_(std::make_unique<State>(problem, layout, target, std::move(runtime))) {}

Solver::~Solver() = default;

const std::vector<Catalog>& Solver::catalogs() const { return state_->catalogs; }

Results Solver::solve(std::span<const Row> rows) const {
  std::size_t cases = 0;
  for (const Row& row : rows) cases += row.times.size();
  Results results = blank_results(state_->catalogs, cases);
  std::unique_ptr<Workspace> workspace = state_->take_workspace();
  const Precision precision = state_->setup.problem.precision;
  if (precision != Precision::double_double) {
    state_->solve_pending(rows, *workspace, false, precision == Precision::automatic, results);
  }
  state_->solve_pending(rows, *workspace, true, false, results);
  const std::lock_guard lock(state_->mutex);
  state_->spare.push_back(std::move(workspace));
  return results;
}

}  // namespace tunescan::engine
