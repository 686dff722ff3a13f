#include "bench/workload.hpp"

#include <random>

namespace tunescan::bench {

Workload::Workload(Operation what, Size size)
    : operation(what), shape(std::make_shared<const da::Shape>(size.variables, size.order)) {
  const bool binary = what == Operation::product || what == Operation::complex_product ||
                      what == Operation::divide || what == Operation::compose;
  const bool maps = what >= Operation::compose;
  // Small terms about a constant or the identity keep every operation well conditioned.
  const double spread = 0.5 / size.variables;
  std::mt19937_64 random(1);
  operands.resize(result_count() * (binary ? 2 : 1));
  for (std::size_t i = 0; i < operands.size(); ++i) {
    std::vector<da::DoubleDouble>& series = operands[i];
    series.resize(shape->size());
    for (da::DoubleDouble& term : series) term = spread * (static_cast<double>(random() >> 11) * 0x1p-52 - 1);
    series[0] = maps ? 0 : 1.5 + series[0].hi;
    if (maps && what != Operation::flow) series[1 + i % size.variables] = 1.0;
  }
}

std::size_t Workload::result_count() const {
  if (operation >= Operation::compose) return shape->variables();
  return operation == Operation::complex_product ? 2 : 1;
}

}  // namespace tunescan::bench
