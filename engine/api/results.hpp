// Room for the results of a list of points, as the catalog describes them.
#pragma once

#include <cstddef>
#include <vector>

#include "engine/results/catalog.hpp"
#include "tunescan/study.hpp"

namespace tunescan::detail {

struct UnfilledResults {
  Results results;
  std::vector<double*> outputs;  // into them, for each quantity of the catalog
};

class ResultsForm {
 public:
  ResultsForm(const engine::Problem& problem, int order);
  // Throws engine::InputError if the process may not use that much memory.
  UnfilledResults unfilled(std::size_t cases) const;

 private:
  engine::Catalog catalog_;
  Results empty_;  // with what all cases share
};

}  // namespace tunescan::detail
