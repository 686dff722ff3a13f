#include "engine/archive/summary.hpp"

#include <fmt/format.h>

#include <cmath>

#include "engine/archive/layout.hpp"

namespace tunescan::engine {
namespace {

void add_cases(Summary& summary, const Archive& archive, int order, std::uint64_t first,
               std::uint64_t count) {
  const auto read = [&](Dataset dataset) { return archive.read(order, dataset, first, count); };
  const Problem& problem = archive.study().problem;
  const bool maps_only = problem.store == std::set{Dataset::map};
  const std::size_t planes = problem.system.planes();
  const std::vector<double> statuses = read(Dataset::status);
  const std::vector<double> precise = read(Dataset::double_double);
  const std::vector<double> multiples = read(Dataset::resonance);
  const std::vector<double> orders = read(Dataset::resonance_order);
  const std::vector<double> defects = archive.find(order, Dataset::symplectic_defect) != nullptr
                                          ? read(Dataset::symplectic_defect)
                                          : std::vector<double>();
  summary.cases += count;
  for (std::size_t i = 0; i < count; ++i) {
    const auto status = static_cast<Status>(statuses[i]);
    ++summary.by_status[static_cast<std::size_t>(status)];
    if (status == Status::pending) continue;  // its data may be half written
    const bool has_map = status == Status::unstable || status == Status::degenerate;
    if (has_tunes(status) || (maps_only && has_map)) ++summary.with_result;
    if (precise[i] != 0) ++summary.double_double;
    if (orders[i] != 0) {
      const auto start = multiples.begin() + i * planes;
      ++summary.resonances[{static_cast<int>(orders[i]), std::vector<int>(start, start + planes)}];
    }
    if (!defects.empty() && !std::isnan(defects[i])) {
      summary.symplectic_defect = std::max(summary.symplectic_defect.value_or(0), defects[i]);
      if (has_tunes(status) && defects[i] > small_defect) ++summary.not_canonical;
    }
  }
}

}  // namespace

std::string name(const Resonance& resonance) {
  std::string sum;
  for (std::size_t plane = 0; plane < resonance.multiples.size(); ++plane) {
    const int multiple = resonance.multiples[plane];
    if (multiple == 0) continue;
    if (!sum.empty()) sum += multiple < 0 ? " - " : " + ";
    if (sum.empty() && multiple < 0) sum += "-";
    if (std::abs(multiple) != 1) sum += fmt::format("{} ", std::abs(multiple));
    sum += fmt::format("Q{}", plane + 1);
  }
  return fmt::format("{} (order {})", sum, resonance.order);
}

Summary summarise(const Archive& archive) {
  Summary summary;
  const Problem& problem = archive.study().problem;
  for (const int order : problem.orders) {
    for_each_window(archive.slots(), problem.system.planes(), [&](std::uint64_t first, std::uint64_t count) {
      add_cases(summary, archive, order, first, count);
    });
  }
  return summary;
}

}  // namespace tunescan::engine
