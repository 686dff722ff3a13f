#include "engine/results/results.hpp"

#include "kernels/double_double.hpp"

namespace tunescan::engine {

Results blank_results(const std::vector<Catalog>& catalogs, std::size_t cases) {
  Results results{cases};
  for (const Catalog& catalog : catalogs) {
    auto& values = results.values.emplace_back();
    for (const Quantity& quantity : catalog.quantities) {
      values.emplace_back(cases * quantity.size, quantity.integer ? 0 : da::not_a_number);
    }
  }
  return results;
}

std::vector<double> values_of(const Results& results, const std::vector<Catalog>& catalogs, std::size_t order,
                              Dataset dataset) {
  const std::optional<std::size_t> place = catalogs[order].place_of(dataset);
  return place ? results.values[order][*place] : std::vector<double>();
}

}  // namespace tunescan::engine
