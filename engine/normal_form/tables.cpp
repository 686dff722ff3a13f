#include "engine/normal_form/tables.hpp"

#include <map>
#include <numeric>
#include <utility>

namespace tunescan::engine {
namespace {

using Polynomial = std::vector<da::DoubleDouble>;

PowerList exponents_of(const da::Shape& shape, std::size_t monomial) {
  return {shape.powers(monomial).begin(), shape.powers(monomial).end()};
}

// rows[d][b] is (1 + y)^(d-b) (1 - y)^b. Each grows from the most even split, so little cancels on the way.
std::vector<std::vector<Polynomial>> mixed_binomials(int order) {
  std::vector<std::vector<Polynomial>> rows{{{1.0}}};
  for (int degree = 1; degree <= order; ++degree) {
    std::vector<Polynomial> row;
    for (int b = 0; b <= degree; ++b) {
      const bool even = 2 * b == degree;
      const int step = even ? 2 : 1;
      const bool minus = 2 * b >= degree;
      const Polynomial& from = rows[degree - step][minus ? b - 1 : b];
      Polynomial& to = row.emplace_back(from);
      to.resize(degree + 1);
      for (std::size_t k = 0; k < from.size(); ++k) to[k + step] += minus ? -from[k] : from[k];
    }
    rows.push_back(std::move(row));
  }
  return rows;
}

da::SparseOperator make_mixer(const da::Shape& shape, int plane,
                              const std::vector<std::vector<Polynomial>>& rows) {
  da::SparseOperator mixer;
  for (std::size_t i = 0; i < shape.size(); ++i) {
    PowerList source = exponents_of(shape, i);
    const int k = source[2 * plane + 1];
    const int degree = source[2 * plane] + k;
    for (int b = 0; b <= degree; ++b) {
      source[2 * plane] = degree - b;
      source[2 * plane + 1] = b;
      if (rows[degree][b][k] != 0) mixer.add(shape.index(source), rows[degree][b][k]);
    }
    mixer.end_row();
  }
  return mixer;
}

void list_terms(Tables& tables) {
  std::map<PowerList, std::size_t> known;
  for (const TuneTerm& term : tables.terms) {
    PowerList invariant(term.powers.begin() + tables.planes, term.powers.end());
    for (int plane = tables.planes - 1; plane >= 0; --plane)
      invariant.insert(invariant.begin(), 2, term.powers[plane]);
    tables.invariants.push_back(tables.shape->index(invariant));
    for (int plane = 0; plane < tables.planes; ++plane) invariant[2 * plane + 1] = 0;
    tables.amplitude_monomials.push_back(tables.shape->index(invariant));
    tables.radial_monomials.push_back(tables.radial_shape->index(term.powers));
    tables.predecessors.emplace_back();
    for (std::size_t v = 0; v < term.powers.size(); ++v) {
      PowerList lower = term.powers;
      tables.predecessors.back().push_back(lower[v]-- > 0 ? known.at(lower) : Tables::no_term);
    }
    known.emplace(term.powers, known.size());
  }
}

da::SparseOperator make_exchange(const da::Shape& shape, int planes) {
  da::SparseOperator exchange;
  PowerList powers;
  for (std::size_t i = 0; i < shape.size(); ++i) {
    powers.assign(shape.powers(i).begin(), shape.powers(i).end());
    for (int q = 0; q < 2 * planes; q += 2) std::swap(powers[q], powers[q + 1]);
    exchange.add(shape.index(powers), 1);
    exchange.end_row();
  }
  return exchange;
}

Classes make_classes(const da::Shape& shape, int planes) {
  Classes classes{{}, std::vector<std::uint32_t>(shape.size() + 1), std::vector<std::uint32_t>(shape.size())};
  PowerList powers;
  for (std::size_t i = 0; i < shape.size(); ++i) {
    powers.assign(shape.powers(i).begin(), shape.powers(i).end());
    for (int q = 0; q < 2 * planes; q += 2) powers[q] += std::exchange(powers[q + 1], 0);
    ++classes.starts[classes.first.emplace_back(shape.index(powers))];
  }
  std::inclusive_scan(classes.starts.begin(), classes.starts.end(), classes.starts.begin());
  for (std::size_t i = shape.size(); i-- > 0;) classes.members[--classes.starts[classes.first[i]]] = i;
  return classes;
}

}  // namespace

Tables::Tables(int plane_count, int knobs, int order, const std::vector<std::vector<int>>& keep)
    : planes(plane_count),
      shape(std::make_shared<da::Shape>(2 * planes + knobs, order)),
      linear_shape(std::make_shared<da::Shape>(2 * planes + knobs, 1)),
      radial_shape(
          std::make_shared<da::Shape>(planes + knobs, std::max(1, (order - 1) / (knobs > 0 ? 1 : 2)))),
      terms(tune_terms(planes, knobs, order)),
      kept(driving_terms(*shape, planes, keep)) {
  list_terms(*this);
  exchange = make_exchange(*shape, planes);
  classes = make_classes(*shape, planes);
}

const std::vector<da::SparseOperator>& Tables::mixers() const {
  std::call_once(mixers_made_, [this] {
    const auto rows = mixed_binomials(shape->order());
    for (int plane = 0; plane < planes; ++plane) mixers_.push_back(make_mixer(*shape, plane, rows));
  });
  return mixers_;
}

double Tables::bytes(int planes, int variables, int order) {
  constexpr double per_entry =
      2 * (sizeof(da::DoubleDouble) + sizeof(std::uint32_t));  // vectors grow by doubling
  const double entries_per_row = 1 + 2.0 * order / (variables + 1);
  return da::Shape::bytes(variables, order) + da::Shape::bytes(variables - planes, order) +
         per_entry * da::monomial_count(variables, order) * ((planes + 1) * entries_per_row + 2);
}

int Tables::phase_degree(std::size_t monomial) const {
  const da::Powers powers = shape->powers(monomial).first(2 * planes);
  return std::accumulate(powers.begin(), powers.end(), 0);
}

}  // namespace tunescan::engine
