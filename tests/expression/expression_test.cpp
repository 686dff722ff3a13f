#include "engine/expression/expression.hpp"

#include <fmt/format.h>

#include <array>
#include <random>

#include "engine/expression/operations.hpp"
#include "tests/support/inputs.hpp"

using namespace tunescan::engine;
using namespace tunescan::test;

namespace {

constexpr double x_value = 0.3;
constexpr double omega_value = 1.7;

double evaluated(const std::string& text) {
  Graph graph;
  const Scope scope{.names = {{"x", graph.input(0)}, {"ω", graph.input(1)}}};
  const NodeId root = parse_expression({text, {{0, "file:1"}}}, scope, graph);
  std::vector<double> values(graph.size());
  for (const NodeId id : graph.needed_for(std::array{root})) {
    const Node& node = graph[id];
    if (node.op == Op::constant || node.op == Op::input) {
      values[id] = node.op == Op::constant ? node.value.hi : std::array{x_value, omega_value}[node.slot];
    } else {
      values[id] = operate(node.op, values[node.left], node.right == no_node ? 0 : values[node.right]);
    }
  }
  return values[root];
}

struct Sample {
  std::string text;
  double value;
  int binding;  // 0 for a sum, 1 for a product, 2 for what needs no brackets
};

// A random expression with only the brackets that the usual rules need.
Sample random_sample(std::mt19937& random, int depth) {
  if (depth == 0) {
    const double number = 1 + random() % 9;
    return random() % 2 == 0 ? Sample{"x", x_value, 2} : Sample{fmt::format("{}", number), number, 2};
  }
  const Sample a = random_sample(random, depth - 1);
  const Sample b = random_sample(random, random() % depth);
  const auto bound = [](const Sample& part, int least) {
    return part.binding < least ? "(" + part.text + ")" : part.text;
  };
  switch (random() % 5) {
    case 0: return {a.text + " + " + bound(b, 1), a.value + b.value, 0};
    case 1: return {a.text + "-" + bound(b, 1), a.value - b.value, 0};
    case 2: return {bound(a, 1) + "*" + bound(b, 2), a.value * b.value, 1};
    case 3: return {bound(a, 1) + "/exp(sin(" + b.text + "))", a.value / std::exp(std::sin(b.value)), 1};
    default: return {"-cos(" + a.text + ")^2", -std::pow(std::cos(a.value), 2), 2};
  }
}

}  // namespace

TEST_CASE("expressions mean what they do in mathematics") {
  const double x = x_value;
  const std::vector<std::pair<std::string, double>> meanings{{"1/2", 0.5},
                                                             {"-x^2", -x * x},
                                                             {"2^3^2", 512},
                                                             {"2**-x", std::pow(2, -x)},
                                                             {"8/4/2", 1},
                                                             {"1 - x - x", 1 - 2 * x},
                                                             {"- -x", x},
                                                             {"x*-2", -2 * x},
                                                             {"(-2)^3", -8},
                                                             {".5 + 5.", 5.5},
                                                             {"pi", M_PI},
                                                             {"π*ω", M_PI * omega_value},
                                                             {"1.0D-3*x", 1e-3 * x},
                                                             {"1 − x", 1 - x},
                                                             {"1e−2", 0.01},
                                                             {"2×x\u00A0+\n1", 2 * x + 1},
                                                             {"sin(x)", std::sin(x)},
                                                             {"cos(x)", std::cos(x)},
                                                             {"tan(x)", std::tan(x)},
                                                             {"asin(x)", std::asin(x)},
                                                             {"acos(x)", std::acos(x)},
                                                             {"atan(x)", std::atan(x)},
                                                             {"atan2(x, -1)", std::atan2(x, -1)},
                                                             {"sinh(x)", std::sinh(x)},
                                                             {"cosh(x)", std::cosh(x)},
                                                             {"tanh(x)", std::tanh(x)},
                                                             {"asinh(x)", std::asinh(x)},
                                                             {"acosh(ω)", std::acosh(omega_value)},
                                                             {"atanh(x)", std::atanh(x)},
                                                             {"exp(x)", std::exp(x)},
                                                             {"log(x)", std::log(x)},
                                                             {"sqrt(x)", std::sqrt(x)},
                                                             {"pow(x,2.5)", std::pow(x, 2.5)}};
  for (const auto& meaning : meanings) {
    INFO(meaning.first);
    CHECK(evaluated(meaning.first) == doctest::Approx(meaning.second).epsilon(1e-15));
  }
}

TEST_CASE("random expressions have the value from which they were written") {
  std::mt19937 random(1);
  for (int trial = 0; trial < 300; ++trial) {
    const Sample sample = random_sample(random, 5);
    INFO(sample.text);
    CHECK(evaluated(sample.text) == doctest::Approx(sample.value).epsilon(1e-10));
  }
}

TEST_CASE("constants are read and folded in double-double") {
  CHECK(constant_value("0.1", "file:1").lo ==
        doctest::Approx(-5.551115123125783e-18).epsilon(1e-14).scale(0));
  CHECK(abs(constant_value("4*atan(1) - pi", "file:1")).hi < 1e-31);
}

TEST_CASE("a slip in an expression is named") {
  const std::vector<std::pair<std::string, std::string>> slips{
      {"2x", "for a product write '2*x'"},
      {"2(x + 1)", "an operator is missing"},
      {"x(1 + x)", "for a product write x*(...)"},
      {"1,5*x", "decimal comma; write '1.5'"},
      {"sin(0,5)", "decimal comma"},
      {"X^2", "did you mean 'x'? Upper and lower case differ"},
      {"Sin(x)", "did you mean 'sin'?"},
      {"ln(x)", "did you mean 'log'?"},
      {"e^x", "exp(1)"},
      {"sin x", "needs brackets"},
      {"atan2(x)", "takes two arguments"},
      {"sin(x, x)", "takes one argument"},
      {"x²", "write a power with ^"},
      {"[x + 1]", "only round brackets"},
      {"(x + 1", "never closed"},
      {"x + 1)", "closes no bracket"},
      {"x +", "ends after '+'"},
      {" ", "empty"},
      {"1.2.3", "not a number"},
      {"x/(1 - 1)", "divides by zero"},
      {"x + sqrt(-1)", "'sqrt(-1)' is not a finite real number"},
      {"1e999", "outside the range"},
      {"1e-999", "outside the range"}};
  for (const auto& slip : slips)
    check_message(refusal([&] { evaluated(slip.first); }), "file:1", slip.second);
}

TEST_CASE("depth is limited, and length is not") {
  CHECK(evaluated(repeated("(", 1000) + "x" + repeated(")", 1000)) == x_value);
  CHECK(evaluated("0" + repeated("+x", 20'000)) == doctest::Approx(20'000 * x_value));
  for (const char* opening : {"(", "-", "sin(", "x^"}) {
    check_message(refusal([&] { evaluated(repeated(opening, 100'000) + "x"); }), "file:1",
                  "at most 1000 levels would fit");
  }
}
