// Reading a series.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <numeric>
#include <ostream>
#include <stdexcept>

#include "engine/api/expansion.hpp"
#include "kernels/calculus.hpp"

namespace tunescan {

int Series::order() const { return expansion_ ? expansion_->space->algebra->order() : 0; }

std::vector<double> Series::point() const {
  return expansion_ ? expansion_->space->point : std::vector<double>();
}

double Series::value() const { return expansion_ ? expansion_->series.at(0, 0).hi : number_; }

double Series::coefficient(const std::vector<int>& powers) const {
  const long degree = std::accumulate(powers.begin(), powers.end(), 0L);
  const std::size_t count = point().size();
  if (std::ranges::any_of(powers, [](int power) { return power < 0; }) ||
      (expansion_ && (powers.size() > count || degree > order()))) {
    throw std::out_of_range(
        fmt::format("a series of order {} in {} variables has no term with the powers ({})", order(), count,
                    fmt::join(powers, ", ")));
  }
  if (!expansion_) return degree == 0 ? number_ : 0;
  std::vector<std::uint8_t> all(powers.begin(), powers.end());
  all.resize(count);
  return expansion_->series.at(expansion_->space->algebra->shape().index(all), 0).hi;
}

std::vector<Term> Series::terms() const {
  if (!expansion_) return std::vector<Term>(number_ == 0 ? 0 : 1, {{}, number_});
  const da::Series& series = expansion_->series;
  std::vector<Term> found;
  for (std::size_t i = series.first(); i < series.end(); ++i) {
    const da::Powers powers = series.algebra().shape().powers(i);
    if (series.at(i, 0).hi != 0) found.push_back({{powers.begin(), powers.end()}, series.at(i, 0).hi});
  }
  return found;
}

double Series::operator()(const std::vector<double>& values) const {
  if (!expansion_) return number_;
  const std::vector<double>& centre = expansion_->space->point;
  if (values.size() != centre.size()) {
    throw std::invalid_argument(
        fmt::format("a series in {} variables was given {} values", centre.size(), values.size()));
  }
  std::vector<da::Lanes<da::DoubleDouble>> displacements;
  displacements.reserve(values.size());
  for (std::size_t v = 0; v < values.size(); ++v) displacements.emplace_back(values[v] - centre[v]);
  return da::evaluate<da::DoubleDouble>(expansion_->series, displacements).front().hi;
}

std::ostream& operator<<(std::ostream& out, const Series& x) {
  const std::vector<Term> terms = x.terms();
  for (const Term& term : terms)
    out << fmt::format("{: .16e}{:3}\n", term.coefficient, fmt::join(term.powers, ""));
  return terms.empty() ? out << "0\n" : out;
}

}  // namespace tunescan
