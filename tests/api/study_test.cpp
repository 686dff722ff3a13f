#include "tunescan/study.hpp"

#include <doctest/doctest.h>

#include <cmath>
#include <numbers>
#include <stdexcept>

namespace {

constexpr const char* oscillator = R"(
[system]
variables = ["q", "p"]
hamiltonian = "p^2/2 + w^2*q^2/2 + q^4"
[scan]
w = 1
order = 3
[output]
store = "tune"
)";

}  // namespace

TEST_CASE("a study solves a list of points, again and again") {
  const auto study = tunescan::Study::from_text(oscillator, {"scan.time=0.5"});
  for (const std::vector<double>& w : {std::vector{2.0}, {3.0, 1.0, 1.0, 2.5, 4.0}, {}, {1.5}}) {
    const tunescan::Results results = study.solve({{"w", w}}).value();
    const tunescan::Array& tune = results.datasets.at("tune");
    CHECK(tune.dimensions == std::vector<std::string>{"case", "plane", "term"});
    CHECK(tune.shape == std::vector<std::size_t>{w.size(), 1, 2});
    CHECK(tune.values().size() == 2 * w.size());
    for (std::size_t i = 0; i < w.size(); ++i) {
      CHECK(tune.at({i, 0, 0}) == doctest::Approx(w[i] / (4 * std::numbers::pi)).epsilon(1e-14));
      CHECK(tune.at({i, 0, 1}) ==
            doctest::Approx(1.5 / (w[i] * w[i]) / (4 * std::numbers::pi)).epsilon(1e-13));
    }
    CHECK(results.points.at("time") == std::vector{0.5});
    CHECK(results.datasets.at("tune_exponents").at({1, 0}) == 1);
    CHECK_THROWS_AS(tune.at({w.size(), 0, 0}), std::out_of_range);
    CHECK_THROWS_AS(tune.at({0, 0}), std::out_of_range);
  }
  CHECK(study.solve({}, {.order = 1}).value().datasets.at("tune").shape.back() == 1);
}

TEST_CASE("a study refuses bad requests, and can be stopped") {
  const auto study = tunescan::Study::from_text(oscillator);
  CHECK_THROWS_WITH_AS(study.solve({{"w", {1, 2}}, {"time", {1, 2, 3}}}), "w has 2 values, but time has 3",
                       std::invalid_argument);
  CHECK_THROWS_AS(study.solve({{"v", {1}}}), std::invalid_argument);
  CHECK_THROWS_AS(study.solve({}, {.order = 0}), std::invalid_argument);
  CHECK_THROWS_AS(study.scan({.overrides = {"scan.w=2"}}), std::invalid_argument);
  CHECK_THROWS_AS(tunescan::Study("none.toml"), std::invalid_argument);
  CHECK_THROWS_WITH_AS(tunescan::Study::from_text("[system]\n[scna]"), doctest::Contains("study:2: "),
                       std::invalid_argument);
  std::atomic<bool> stop = true;
  CHECK(!study.solve({}, {.stop = &stop}));
  stop = false;
  CHECK(study.solve({}, {.stop = &stop}).value().datasets.at("status").at({0}) == 1);
}

TEST_CASE("a stack of maps has one case for each") {
  const std::vector tunes{0.1, 0.2, 0.3, 0.4};
  const std::vector exponents{0, 1, 1, 0};
  std::vector<double> coefficients;
  for (const double tune : tunes) {
    const double angle = 2 * std::numbers::pi * tune;
    coefficients.insert(coefficients.end(),
                        {std::sin(angle), std::cos(angle), std::cos(angle), -std::sin(angle)});
  }
  const tunescan::MapStack maps{2, 2, exponents, coefficients};
  const tunescan::Results results = normal_forms(maps, {"output.store=tune"}).value();
  for (std::size_t i = 0; i < tunes.size(); ++i)
    CHECK(results.datasets.at("tune").at({i, 0, 0}) == doctest::Approx(tunes[i]).epsilon(1e-14));
  CHECK(!results.datasets.contains("map"));
  CHECK_THROWS_AS(normal_forms(maps, {"scan.order=3"}), std::invalid_argument);
  CHECK_THROWS_AS(tunescan::normal_forms({2, 2, exponents, std::span(coefficients).first(5)}),
                  std::invalid_argument);
}
