#include "tunescan/normal_form.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <numbers>
#include <sstream>
#include <stdexcept>
#include <utility>

using tunescan::Map;
using tunescan::NormalForm;
using tunescan::Series;
using tunescan::Status;
using tunescan::taylor_map;

namespace {

constexpr double turn = 2 * std::numbers::pi;

void rotate(Series& x, Series& p, const Series& tune) {
  const Series c = cos(turn * tune), s = sin(turn * tune), old_x = x;
  x = c * x + s * p;
  p = c * p - s * old_x;
}

auto henon(double tune) {
  return [=](Map& z) {
    z[1] += z[0] * z[0];
    rotate(z[0], z[1], tune);
  };
}

// The standard map, whose stable fixed point is at (pi, 0). Its strength is a knob.
void standard_map(Map& z) {
  z[1] += z[2] * sin(z[0]);
  z[0] += z[1];
}

// Each row of the file has the plane, the powers of each r^2 and the value.
void check_against(const NormalForm& form, const std::string& file) {
  std::ifstream rows(TUNESCAN_SOURCE_DIR "/tests/data/reference/" + file);
  std::string line;
  std::getline(rows, line);
  int compared = 0;
  while (std::getline(rows, line)) {
    std::ranges::replace(line, ',', ' ');
    std::istringstream row(line);
    int plane = 0, degree = 0;
    double value = 0;
    std::vector<int> powers(form.planes.size());
    row >> plane;
    for (int& power : powers) {
      row >> power;
      degree += power *= 2;
    }
    row >> value;
    if (degree > form.planes[plane].tune.order()) continue;
    const double error = std::abs(form.planes[plane].tune.coefficient(powers) - value);
    CHECK(error <= 1e-11 * std::abs(value));
    CHECK(error <= form.planes[plane].tune_error.coefficient(powers));
    ++compared;
  }
  CHECK(compared > 5);
}

}  // namespace

TEST_CASE("tracking code gives the reference tunes of the Henon maps") {
  const NormalForm flat = normal_form(taylor_map(henon(0.205), {0, 0}, 15));
  CHECK(flat.status == Status::ok);
  check_against(flat, "henon_2d.csv");
  const auto both_planes = [](Map& z) {
    z[1] += z[0] * z[0] - z[2] * z[2];
    z[3] -= 2 * z[0] * z[2];
    rotate(z[0], z[1], 0.168);
    rotate(z[2], z[3], 0.201);
  };
  check_against(normal_form(taylor_map(both_planes, {1e-3, 0, 1e-3, 0}, 7)), "henon_4d.csv");
}

TEST_CASE("a fixed point away from the guess, with a knob") {
  const Map map = taylor_map(standard_map, {3, 0.1}, 11, {0.7});
  CHECK(map[0].value() == doctest::Approx(std::numbers::pi).epsilon(1e-15));
  const NormalForm form = normal_form(map);
  const tunescan::Plane& plane = form.planes.at(0);
  CHECK(plane.tune({0, 0.71}) == doctest::Approx(std::acos(1 - 0.71 / 2) / turn).epsilon(1e-14));
  CHECK(plane.beta == doctest::Approx(1 / std::sin(std::acos(0.65))).epsilon(1e-14));
  CHECK(plane.alpha == doctest::Approx(-0.35 * plane.beta).epsilon(1e-14));
  CHECK(plane.gamma == doctest::Approx(0.7 * plane.beta).epsilon(1e-14));

  // One true step turns the normal coordinates by the tune.
  Map z{3.17, 0.02, 0.705};
  const auto normal = [&] {
    const std::vector<double> values{z[0].value(), z[1].value(), 0.705};
    return std::vector{form.transform[0](values), form.transform[1](values), 0.705};
  };
  const std::vector<double> before = normal();
  CHECK(form.inverse_transform[0](before) == doctest::Approx(3.17).epsilon(1e-14));
  standard_map(z);
  const std::vector<double> after = normal();
  const double angle = turn * plane.tune({std::hypot(before[0], before[1]), 0.705});
  CHECK(after[1] ==
        doctest::Approx(before[0] * std::sin(angle) + before[1] * std::cos(angle)).epsilon(1e-13));
  CHECK(after[0] == doctest::Approx(form.normal_map[0](before)).epsilon(1e-13));
}

TEST_CASE("a linear map with damping") {
  Map z = tunescan::variables({0, 0}, 1);
  rotate(z[0], z[1], 0.31);
  const tunescan::Plane plane = normal_form(Map{0.9 * z[0], 0.9 * z[1]}).planes.at(0);
  CHECK(plane.tune.value() == doctest::Approx(0.31).epsilon(1e-14));
  CHECK(plane.damping.value() == doctest::Approx(-std::log(0.9)).epsilon(1e-14));
}

TEST_CASE("a numerical failure is a status, with NaN for what is unknown") {
  const Map third = taylor_map(henon(1.0 / 3), {0, 0}, 5);
  const NormalForm resonant = normal_form(third);
  CHECK(name(resonant.status) == "resonant");
  CHECK(resonant.resonance == std::vector{3});
  CHECK(resonant.planes[0].tune.value() == doctest::Approx(1.0 / 3));
  CHECK(std::isnan(resonant.planes[0].tune.coefficient({2})));
  const Map near_third = taylor_map(henon(0.33), {0, 0}, 3);
  CHECK(normal_form(near_third).status == Status::ok);
  CHECK(normal_form(near_third, {.keep = {{3}}}).resonance == std::vector{3});

  const NormalForm unstable = normal_form(taylor_map(standard_map, {0.1, 0}, 3, {0.7}));
  CHECK(unstable.status == Status::unstable);
  CHECK(std::isnan(unstable.planes[0].tune.value()));
  CHECK(normal_form(taylor_map(henon(0.205), {0, 0}, 5), {.tolerance = 1e-20}).status == Status::inaccurate);
  CHECK(normal_form(Map{sqrt(third[0]), third[1]}).status == Status::not_finite);
}

TEST_CASE("a map about another point gives no tunes, in any units") {
  for (const double unit : {1e-20, 1.0, 1e20}) {
    const auto status = [&](double kick, int order) {
      Map z = tunescan::variables({0, 0}, order);
      z[1] += z[0] * z[0] / unit + kick * unit;
      rotate(z[0], z[1], 0.205);
      return normal_form(z).status;
    };
    CHECK(status(1e-6, 5) == Status::no_fixed_point);
    CHECK(status(1e-6, 1) == Status::no_fixed_point);
    CHECK(status(1e-17, 5) == Status::ok);
  }
}

TEST_CASE("tracking code in any units gives the same tunes, or marks those that no double holds") {
  const Series plain = normal_form(taylor_map(henon(0.205), {0, 0}, 15)).planes[0].tune;
  for (const auto& units :
       {std::pair{1e-25, 1e-25}, {1e25, 1e25}, {1e-25, 1e25}, {1e25, 1e-3}, {1.0, 1e-20}}) {
    const double length = units.first, momentum = units.second;
    CAPTURE(length);
    CAPTURE(momentum);
    const auto step = [&](Map& z) {
      Map scaled{z[0] / length - 2, z[1] / momentum};
      henon(0.205)(scaled);
      z = {(scaled[0] + 2) * length, scaled[1] * momentum};
    };
    const NormalForm form = normal_form(taylor_map(step, {2.01 * length, 0.01 * momentum}, 15));
    bool all_fit = true;
    for (int power = 0; power <= 7; ++power) {
      const double truth = plain.coefficient({2 * power}) * std::pow(length * momentum, -power);
      all_fit = all_fit && std::isnormal(truth);
      if (all_fit) CHECK(std::abs(form.planes[0].tune.coefficient({2 * power}) / truth - 1) < 1e-10);
    }
    CHECK((form.status == Status::ok) == all_fit);
  }
}

TEST_CASE("misuse of normal forms throws") {
  const Map map = taylor_map(henon(0.205), {0, 0}, 3);
  CHECK_THROWS_AS(normal_form(Map{}), std::invalid_argument);
  CHECK_THROWS_AS(normal_form(Map{map[0]}), std::invalid_argument);
  CHECK_THROWS_AS(normal_form(tunescan::variables({0, 0}, 0)), std::invalid_argument);
  CHECK_THROWS_AS(normal_form(map, {.tolerance = 0}), std::invalid_argument);
  CHECK_THROWS_AS(normal_form(map, {.keep = {{3, 0}}}), std::invalid_argument);
  CHECK_THROWS_AS(taylor_map([](Map& z) { z.pop_back(); }, {0, 0}, 3), std::invalid_argument);
  CHECK_THROWS_AS(taylor_map([](Map& z) { z[0] += 1 + z[0] * z[0]; }, {0.3}, 3), std::runtime_error);
}
