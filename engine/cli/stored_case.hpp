// One case of an archive.
#pragma once

#include <string_view>
#include <vector>

#include "engine/archive/archive.hpp"
#include "engine/archive/summary.hpp"
#include "engine/cli/selection.hpp"

namespace tunescan::engine {

class StoredCase {
 public:
  // Throws InputError if the archive is a shard.
  StoredCase(const Archive& archive, Case chosen);

  const Catalog& catalog() const { return archive_.catalog(case_.order); }
  Status status() const { return status_; }
  std::optional<Resonance> resonance() const;
  // Whether r^2 is 2J, as far as the archive tells.
  bool is_canonical() const;
  bool has(std::string_view quantity) const { return archive_.find(case_.order, quantity) != nullptr; }
  bool has(Dataset dataset) const { return archive_.find(case_.order, dataset) != nullptr; }
  // All NaN while the case is pending. Both throw InputError if the quantity was not stored.
  std::vector<double> values(std::string_view quantity) const;
  std::vector<double> values(Dataset dataset) const { return values(archive_.name_of(dataset)); }
  // With low words, where the archive has them.
  std::vector<da::DoubleDouble> precise(std::string_view quantity) const;

 private:
  const Archive& archive_;
  Case case_;
  Status status_;
};

// Throws InputError, with the nearest name, unless some order of the archive has the quantity.
void require_quantity(const Archive& archive, const std::string& name);

}  // namespace tunescan::engine
