#include "engine/cli/stored_case.hpp"

#include <algorithm>
#include <limits>

#include "engine/text/input_error.hpp"
#include "engine/text/suggest.hpp"

namespace tunescan::engine {

StoredCase::StoredCase(const Archive& archive, Case chosen) : archive_(archive), case_(chosen) {
  if (!archive.shard().whole()) {
    throw InputError(archive.path(), "this is one shard; to read cases, `tunescan merge --partial` it first");
  }
  status_ = static_cast<Status>(archive.read(chosen.order, Dataset::status, chosen.number)[0]);
}

std::optional<Resonance> StoredCase::resonance() const {
  const double order = values(Dataset::resonance_order)[0];
  if (!(order > 0)) return {};
  const std::vector<double> multiples = values(Dataset::resonance);
  return Resonance{static_cast<int>(order), {multiples.begin(), multiples.end()}};
}

bool StoredCase::is_canonical() const {
  return !has(Dataset::symplectic_defect) || !(values(Dataset::symplectic_defect)[0] > small_defect);
}

std::vector<double> StoredCase::values(std::string_view quantity) const {
  std::vector<double> values = archive_.read(case_.order, quantity, case_.number);
  // A run that was killed may have written some of it.
  if (status_ == Status::pending) values.assign(values.size(), std::numeric_limits<double>::quiet_NaN());
  return values;
}

std::vector<da::DoubleDouble> StoredCase::precise(std::string_view quantity) const {
  const std::vector<double> high = values(quantity);
  std::vector<da::DoubleDouble> result(high.begin(), high.end());
  if (const std::string name = std::string(quantity) + "_low"; has(name)) {
    const std::vector<double> low = values(name);
    for (std::size_t i = 0; i < low.size(); ++i) result[i].lo = low[i];
  }
  return result;
}

void require_quantity(const Archive& archive, const std::string& name) {
  std::vector<std::string> names;
  for (const Quantity& quantity : archive.catalogs().back().quantities) names.push_back(quantity.name);
  if (std::count(names.begin(), names.end(), name) > 0) return;
  const bool left_out = std::ranges::any_of(
      storable_datasets(), [&](Dataset dataset) { return archive.name_of(dataset) == name; });
  throw InputError(archive.path(),
                   "it does not hold '" + name + "'" +
                       (left_out ? ", which output.store left out" : suggestion(name, names)));
}

}  // namespace tunescan::engine
