// The one table of what a case gives. The solver, the archive and the commands all follow it.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/results/archive_names.hpp"
#include "engine/results/problem.hpp"

namespace tunescan::engine {

// An axis within one case, such as "plane" or "monomial".
struct Dimension {
  std::string name;
  std::string description;
  std::size_t size = 0;
  std::vector<std::string> labels;  // if empty, the entries are numbered from 0
};

// A result that every case has.
struct Quantity {
  std::string name;
  std::string description;
  std::vector<std::string> dimensions;  // after the grid's axes
  std::size_t size = 1;                 // the number of values in one case
  bool integer = false;
  Dataset dataset = Dataset::status;
  bool estimate = false;   // of which only a digit or two matter
  bool low_words = false;  // of the quantity before it

  bool is(Dataset key) const { return dataset == key && !low_words; }
};

// Integers that all cases share, such as "exponents".
struct Legend {
  std::string name;
  std::string description;
  std::vector<std::string> dimensions;
  std::vector<int> values;
};

// The results of one order. The first quantity is "status".
struct Catalog {
  int order = 0;
  std::vector<Dimension> dimensions;
  std::vector<Quantity> quantities;

  // Among the quantities; nothing if it is not stored.
  std::optional<std::size_t> place_of(Dataset dataset) const;
};

// Quick for any order that has a series in memory: it lists no monomials unless resonances are kept.
Catalog make_catalog(const Problem& problem, int order);
std::vector<Legend> make_legends(const Problem& problem, int order);

// What `output.store` may name.
std::vector<Dataset> storable_datasets();

}  // namespace tunescan::engine
