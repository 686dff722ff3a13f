#include "tunescan/study.hpp"

#include <algorithm>
#include <mutex>
#include <stdexcept>
#include <tuple>
#include <utility>

#include "engine/api/requests.hpp"
#include "engine/api/results.hpp"
#include "engine/scan/point_solver.hpp"
#include "engine/scan/resources.hpp"

namespace tunescan {

struct detail::StudyState {
  // What one call needs. Calls at the same time take one each.
  struct Tools {
    Tools(const engine::Study& study, int order, std::uint64_t cases, int threads)
        : solver(study, order, cases, threads), form(study.problem, order) {}
    engine::PointSolver solver;
    ResultsForm form;
  };
  using Purpose = std::tuple<int, bool, int>;  // the order, whether the cases are few, and the threads

  StudyState(std::string called, engine::Study read) : name(std::move(called)), study(std::move(read)) {}

  const engine::Study& study_with(int order) {
    if (std::ranges::count(study.problem.orders, order) > 0) return study;
    const std::lock_guard lock(mutex);
    if (const auto found = other_orders.find(order); found != other_orders.end()) return found->second;
    return other_orders[order] = with_order(study, name, order);
  }

  std::unique_ptr<Tools> take_idle(const Purpose& purpose) {
    const std::lock_guard lock(mutex);
    auto found = idle.extract(purpose);
    return found ? std::move(found.mapped()) : nullptr;
  }

  std::optional<Results> solve(const Points& given, const SolveOptions& options) {
    const int threads = checked_threads(options.threads) > 0 ? options.threads : allowed_threads;
    const int order = options.order.value_or(study.problem.orders.back());
    const engine::Study& chosen = study_with(order);
    const engine::PointList points = list_points(chosen, given);
    const std::uint64_t cases = std::max<std::uint64_t>(grid_size(study), points.count);
    const Purpose purpose{order, engine::is_few(cases), threads};
    std::unique_ptr<Tools> tools = take_idle(purpose);
    if (!tools) tools = std::make_unique<Tools>(chosen, order, cases, threads);

    UnfilledResults room = tools->form.unfilled(points.count);
    const bool finished = tools->solver.solve(points, room.outputs, {options.stop, options.progress});
    for (std::size_t i = 0; const engine::Axis* axis : grid_axes(study)) {
      const std::span<const double> values = points.columns[i++].values;
      room.results.points[axis->name].assign(values.begin(), values.end());
    }
    const std::lock_guard lock(mutex);
    idle.emplace(purpose, std::move(tools));
    return finished ? std::optional(std::move(room.results)) : std::nullopt;
  }

  const std::string name;
  const engine::Study study;
  const int allowed_threads = engine::cpu_allowance();  // asking takes longer than a small case
  std::mutex mutex;
  std::map<int, engine::Study> other_orders;
  std::multimap<Purpose, std::unique_ptr<Tools>> idle;
};

Study::Study(std::shared_ptr<detail::StudyState> state) : state_(std::move(state)) {}

Study::Study(const std::filesystem::path& config, const std::vector<std::string>& overrides)
    : state_(detail::with_public_errors([&] {
        return std::make_shared<detail::StudyState>(config.string(), engine::load_study(config, overrides));
      })) {}

Study Study::from_text(const std::string& toml, const std::vector<std::string>& overrides) {
  return Study(detail::with_public_errors([&] {
    return std::make_shared<detail::StudyState>(
        detail::text_study_name, engine::parse_study(detail::text_study_name, toml, overrides));
  }));
}

const std::vector<std::string>& Study::warnings() const { return state_->study.warnings; }

std::optional<Results> Study::solve(const Points& points, const SolveOptions& options) const {
  return detail::with_public_errors([&] { return state_->solve(points, options); });
}

std::optional<ScanSummary> Study::scan(const ScanOptions& options) const {
  if (!options.overrides.empty()) throw std::invalid_argument("a Study takes its overrides when it is made");
  return detail::with_public_errors([&] { return detail::scan_study(state_->study, options); });
}

}  // namespace tunescan
