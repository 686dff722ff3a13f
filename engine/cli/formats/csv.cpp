#include "engine/cli/formats/csv.hpp"

#include "engine/cli/formats/long_table.hpp"

namespace tunescan::engine {

// Names in a config or a lattice start with a letter or '_' and have no comma, so no cell needs quotes and
// none can pass for a formula.
void write_csv(std::ostream& out, const Archive& archive, const Selection& selection,
               const std::string& quantity) {
  const LongTable table(archive, quantity, ",", "");
  for (const LongTable::Column& column : table.columns())
    out << column.name << (&column == &table.columns().back() ? '\n' : ',');
  table.write_rows(out, selection);
}

}  // namespace tunescan::engine
