// One quantity of many cases as a table with a row for each value, beside its low word and error if the
// archive has them. CSV and TFS differ only in how they write it.
#pragma once

#include <map>
#include <ostream>
#include <string>

#include "engine/cli/stored_case.hpp"

namespace tunescan::engine {

class LongTable {
 public:
  enum class Type { number, integer, text };
  struct Column {
    std::string name;
    Type type;
  };

  // Text stands between two of `quote`, which may be empty.
  LongTable(const Archive& archive, const std::string& quantity, std::string separator, std::string quote);

  const std::vector<Column>& columns() const { return columns_; }
  void write_rows(std::ostream& out, const Selection& selection) const;

 private:
  // For each value of a case. Adds the headings of the cells to `headings`.
  std::vector<std::string> label_cells(int order, const Quantity& quantity,
                                       std::vector<Column>& headings) const;
  std::string rows_of(Case chosen) const;

  const Archive& archive_;
  std::string separator_;
  std::string quote_;
  std::vector<Column> columns_;
  std::vector<std::string> quantities_;
  std::map<int, std::vector<std::string>> labels_;  // by order; low orders have no driving terms
};

}  // namespace tunescan::engine
