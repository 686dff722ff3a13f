// The tunes of your own tracking code: here a sextupole, then a rotation.
#include <cmath>
#include <iostream>
#include <numbers>
#include <tunescan/normal_form.hpp>

template <class Number>
void one_turn(std::vector<Number>& z) {
  const double angle = 2 * std::numbers::pi * 0.205;
  const Number x = z[0], p = z[1] + x * x;
  z[0] = std::cos(angle) * x + std::sin(angle) * p;
  z[1] = std::cos(angle) * p - std::sin(angle) * x;
}

int main() {
  const tunescan::Map map = tunescan::taylor_map(one_turn<tunescan::Series>, {0, 0}, 7);
  const tunescan::NormalForm form = tunescan::normal_form(map);
  const tunescan::Series& tune = form.planes[0].tune;  // in r = sqrt(2J)
  std::cout << "status " << name(form.status) << '\n' << tune << "at r = 0.1: " << tune({0.1}) << '\n';
}
