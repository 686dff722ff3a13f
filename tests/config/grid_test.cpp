#include "tests/config/studies.hpp"

using namespace tunescan::engine;
using namespace tunescan::test;

namespace {

Axis axis_of(const std::string& value) {
  return study_of(governor_with("k = 2", "k = " + value)).parameters.at(0);
}

std::vector<double> values_of(const std::string& value) {
  const Axis axis = axis_of(value);
  std::vector<double> values;
  for (std::uint64_t i = 0; i < axis.size; ++i) values.push_back(axis[i].hi);
  return values;
}

}  // namespace

TEST_CASE("an axis has the values that one would type") {
  using Values = std::vector<double>;
  CHECK(values_of("[3, 'pi/2', 1_000, 0x10]") == Values{3, M_PI / 2, 1000, 16});
  CHECK(values_of("{ from = -0.3, to = 0.3, step = 0.1 }") == Values{-0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3});
  CHECK(values_of("{ from = 1, to = 0, step = -0.4 }") == Values{1, 0.6, 0.2});
  CHECK(values_of("{ from = 1.05, to = 1.2, count = 4 }") == Values{1.05, 1.1, 1.15, 1.2});
  CHECK(values_of("{ from = 2, to = 2, count = 1 }") == Values{2});
  CHECK(values_of("{ from = 1e-2, to = 100, count = 5, spacing = 'log' }") == Values{0.01, 0.1, 1, 10, 100});
  CHECK(values_of("{ from = -1, to = -4, count = 3, spacing = 'log' }") == Values{-1, -2, -4});
}

TEST_CASE("values have double-double precision, and a whole one is exact") {
  CHECK(abs(axis_of("0.1")[0] * 10 - 1).hi < 1e-31);
  CHECK(axis_of("{ from = 0.7, to = 1.4, count = 8 }")[3] == DoubleDouble(1));
  CHECK(axis_of("{ from = 0, to = 999999999, count = 1e9 }")[123'456'789] == DoubleDouble(123'456'789));
}

TEST_CASE("parameters keep the order written, and orders are sorted") {
  const Study study = study_of(governor_with("order = 3", "b = 1\norder = [5, 3, 4]\na = 1"));
  CHECK(study.problem.system.parameters == std::vector<std::string>{"k", "b", "a"});
  CHECK(study.problem.orders == std::vector{3, 4, 5});
  CHECK(study_of(governor_with("order = 3", "order = { from = 2, to = 4 }")).problem.orders ==
        std::vector{2, 3, 4});
}
