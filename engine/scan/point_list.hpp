// Points of a study that need not lie on its grid, and the solver's rows for them.
#pragma once

#include <cstddef>
#include <map>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "engine/config/study.hpp"
#include "engine/solver/solver.hpp"

namespace tunescan::engine {

// The values of one of the grid's axes: one for each point, or one for all.
struct PointColumn {
  std::span<const double> values;
  double operator[](std::size_t point) const { return values[values.size() == 1 ? 0 : point]; }
};

struct PointList {
  std::size_t count = 1;
  std::vector<PointColumn> columns;  // the parameters, then the time
};

// The list refers to both arguments. An axis with one value may be left out. Throws InputError.
PointList list_points(const Study& study, const std::map<std::string, std::vector<double>>& given);

// The first point of each row, and then the count. Neighbours that differ only in the time share a row.
std::vector<std::size_t> row_starts(const Study& study, const PointList& points, std::size_t longest_row);

// A config's numbers have 32 digits. So that a point has the bits that it has in a scan, a double stands for
// the value of the axis that rounds to it, or else for its shortest decimal, as if that were in the config.
class RowMaker {
 public:
  explicit RowMaker(const Study& study);
  Row row(const PointList& points, std::size_t first, std::size_t end) const;

 private:
  DoubleDouble meant(std::size_t axis, double value) const;

  std::vector<const Axis*> axes_;
  std::size_t parameters_;
  std::vector<std::unordered_map<double, DoubleDouble>> listed_;
};

}  // namespace tunescan::engine
