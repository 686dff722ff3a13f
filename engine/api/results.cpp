#include "engine/api/results.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <sys/mman.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <memory>
#include <numeric>
#include <stdexcept>

#include "engine/api/expansion.hpp"
#include "engine/scan/resources.hpp"
#include "engine/scan/wording.hpp"
#include "engine/text/input_error.hpp"

namespace tunescan {
namespace {

// As NumPy does. Faults of small pages would take longer than an archive takes to write.
void prefer_huge_pages(void* start, std::size_t bytes) {
  constexpr std::size_t huge_page = 2 << 20;
  if (std::align(huge_page, huge_page, start, bytes) != nullptr)
    madvise(start, bytes - bytes % huge_page, MADV_HUGEPAGE);
}

// Not initialised, so that each page is first touched by the thread that computes it.
double* allocate(Array& array, std::size_t size) {
  const std::shared_ptr<double> storage(std::allocator<double>().allocate(size), [size](double* start) {
    std::allocator<double>().deallocate(start, size);
  });
  prefer_huge_pages(storage.get(), size * sizeof(double));
  array.storage = storage;
  return storage.get();
}

Array described(const engine::Catalog& catalog, const std::string& description,
                const std::vector<std::string>& dimensions, bool integer) {
  Array array{description, dimensions, {}, integer};
  for (const std::string& name : dimensions)
    array.shape.push_back(std::ranges::find(catalog.dimensions, name, &engine::Dimension::name)->size);
  return array;
}

void require_room(const engine::Catalog& catalog, std::size_t cases) {
  double each = 0;
  for (const engine::Quantity& quantity : catalog.quantities)
    each += static_cast<double>(sizeof(double) * quantity.size);
  const double needed = each * static_cast<double>(cases);
  if (needed <= detail::memory_always_there) return;
  if (const double allowance = engine::memory_allowance(); needed > allowance) {
    throw engine::InputError(fmt::format(
        "the results of {} need {} of memory, and {} is available; {:.0f} would fit, or more with fewer "
        "datasets in output.store",
        engine::counted(cases, "point"), engine::in_bytes(needed), engine::in_bytes(allowance),
        std::floor(allowance / each)));
  }
}

}  // namespace

std::span<const double> Array::values() const {
  if (!storage) return {};
  return {storage.get(), std::accumulate(shape.begin(), shape.end(), std::size_t{1}, std::multiplies())};
}

double Array::at(std::initializer_list<std::size_t> index) const {
  if (!storage || !std::ranges::equal(index, shape, std::less())) {
    throw std::out_of_range(fmt::format("an array of the shape ({}) has no entry ({})",
                                        fmt::join(shape, ", "), fmt::join(index, ", ")));
  }
  std::size_t place = 0;
  for (std::size_t d = 0; const std::size_t i : index) place = place * shape[d++] + i;
  return values()[place];
}

detail::ResultsForm::ResultsForm(const engine::Problem& problem, int order)
    : catalog_(make_catalog(problem, order)), empty_{.order = order} {
  for (const engine::Dimension& dimension : catalog_.dimensions) {
    if (!dimension.labels.empty()) empty_.labels[dimension.name] = dimension.labels;
  }
  for (const engine::Legend& legend : make_legends(problem, order)) {
    Array& array = empty_.datasets[legend.name] =
        described(catalog_, legend.description, legend.dimensions, true);
    std::ranges::copy(legend.values, allocate(array, legend.values.size()));
  }
  for (const engine::Quantity& quantity : catalog_.quantities) {
    Array& array = empty_.datasets[quantity.name] =
        described(catalog_, quantity.description, quantity.dimensions, quantity.integer);
    array.dimensions.insert(array.dimensions.begin(), "case");
    array.shape.insert(array.shape.begin(), 0);
  }
}

detail::UnfilledResults detail::ResultsForm::unfilled(std::size_t cases) const {
  require_room(catalog_, cases);
  UnfilledResults room{empty_};
  for (const engine::Quantity& quantity : catalog_.quantities) {
    Array& array = room.results.datasets.at(quantity.name);
    array.shape.front() = cases;
    room.outputs.push_back(allocate(array, cases * quantity.size));
  }
  return room;
}

}  // namespace tunescan
