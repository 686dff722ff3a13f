#include "engine/normal_form/by_degree/harmonics.hpp"

#include <algorithm>
#include <cassert>

namespace tunescan::engine {
namespace {

int multiple(da::Powers powers, int plane) { return powers[2 * plane] - powers[2 * plane + 1]; }

// A monomial is the leading one of its harmonic times an invariant: a product of actions and knobs.
struct MonomialFactors {
  std::uint32_t leading;
  std::uint32_t invariant;
};

std::vector<MonomialFactors> factors_of(const da::Shape& shape, int planes) {
  std::vector<MonomialFactors> factors(shape.size());
  PowerList leading(shape.variables());
  PowerList invariant;
  for (std::size_t i = 0; i < shape.size(); ++i) {
    const da::Powers powers = shape.powers(i);
    invariant.assign(powers.begin(), powers.end());
    for (int q = 0; q < 2 * planes; q += 2) {
      invariant[q] = invariant[q + 1] = std::min(powers[q], powers[q + 1]);
      leading[q] = powers[q] - invariant[q];
      leading[q + 1] = powers[q + 1] - invariant[q];
    }
    factors[i] = {static_cast<std::uint32_t>(shape.index(leading)),
                  static_cast<std::uint32_t>(shape.index(invariant))};
  }
  return factors;
}

// The invariants in the order of the tune's terms, but through the order itself.
struct Invariants {
  std::vector<std::uint32_t> monomials;
  std::vector<std::uint32_t> place_of;     // by monomial
  std::vector<std::size_t> count_through;  // by degree
};

Invariants invariants_of(const Tables& tables, const std::vector<MonomialFactors>& factors) {
  const da::Shape& shape = *tables.shape;
  Invariants found{{tables.invariants.begin(), tables.invariants.end()},
                   std::vector<std::uint32_t>(shape.size())};
  for (std::size_t i = shape.start(shape.order()); i < shape.size(); ++i) {
    if (factors[i].leading == 0) found.monomials.push_back(i);
  }
  found.count_through.resize(shape.order() + 1);
  for (std::size_t place = 0; place < found.monomials.size(); ++place) {
    found.place_of[found.monomials[place]] = place;
    std::fill(found.count_through.begin() + shape.degree(found.monomials[place]), found.count_through.end(),
              place + 1);
  }
  return found;
}

// The index of a product of two monomials.
std::size_t times(const da::Shape& shape, std::size_t a, std::size_t b) {
  for (int v = 0; v < shape.variables(); ++v) {
    for (int power = shape.powers(b)[v]; power > 0; --power) a = shape.raised(a, v);
  }
  return a;
}

void list_splits(const da::Shape& shape, const Invariants& invariants, da::GroupTable& table) {
  std::vector<std::vector<da::GroupTable::Split>> by_place(invariants.monomials.size());
  for (std::uint32_t left = 0; left < by_place.size(); ++left) {
    const std::size_t a = invariants.monomials[left];
    for (std::uint32_t right = 0; right < invariants.count_through[shape.order() - shape.degree(a)];
         ++right) {
      by_place[invariants.place_of[times(shape, a, invariants.monomials[right])]].push_back({left, right});
    }
  }
  for (std::size_t place = 0; place < by_place.size(); ++place) {
    table.split_starts.push_back(table.splits.size());
    const int degree = std::max(1, shape.degree(invariants.monomials[place]));
    for (const da::GroupTable::Split split : by_place[place]) {
      table.splits.push_back(split);
      table.shares.push_back(da::DoubleDouble(shape.degree(invariants.monomials[split.left])) / degree);
    }
  }
  table.split_starts.push_back(table.splits.size());
}

void list_harmonics(const da::Shape& shape, const std::vector<MonomialFactors>& factors,
                    const Invariants& invariants, Harmonics& harmonics) {
  std::vector<std::uint32_t> number_of(shape.size());  // by leading monomial
  da::GroupTable& table = harmonics.groups;
  table.members.resize(shape.size());
  std::uint32_t next_group = 0;
  for (std::uint32_t i = 0; i < shape.size(); ++i) {
    if (factors[i].leading == i) {
      PowerList lower(shape.powers(i).begin(), shape.powers(i).end());
      const auto first = std::ranges::find_if(lower, [](int power) { return power > 0; });
      if (i > 0) --*first;
      number_of[i] = harmonics.list.size();
      harmonics.list.push_back({i, next_group, shape.degree(i), number_of[shape.index(lower)],
                                static_cast<int>(first - lower.begin())});
      next_group += invariants.count_through[shape.order() - shape.degree(i)];
    }
    table.rows.push_back(
        {harmonics.list[number_of[factors[i].leading]].group, invariants.place_of[factors[i].invariant]});
    table.members[table.rows[i].group + table.rows[i].place] = i;
  }
  assert(next_group == shape.size());
}

void list_rows(const Tables& tables, const std::vector<MonomialFactors>& factors, Harmonics& harmonics) {
  const da::Shape& shape = *tables.shape;
  harmonics.all = harmonics.of_size_one = harmonics.in_action = Harmonics::Rows(shape.order() + 1);
  std::vector<std::vector<std::pair<std::size_t, int>>> excess(tables.terms.size() * tables.planes);
  const da::GroupTable& table = harmonics.groups;
  for (std::size_t i = 0; i < shape.size(); ++i) {
    const int degree = shape.degree(i);
    const int size = shape.degree(factors[i].leading);
    const bool in_action = size > 0 && degree + size <= shape.order() + 1;
    harmonics.all[degree].push_back(i);
    if (size == 1) harmonics.of_size_one[degree].push_back(i);
    if (in_action) harmonics.in_action[degree].push_back(i);
    for (int plane = 0; plane < tables.planes; ++plane) {
      const int k = multiple(shape.powers(i), plane);
      if (k == 0) continue;
      harmonics.angles.add(tables.tune_monomial(plane, table.rows[i].place), k);
      if (!in_action) continue;
      // The square stands at the monomial times the conjugate of its leading one. Over |z|^2, that is a tune
      // term.
      PowerList term(shape.powers(i).begin(), shape.powers(i).end());
      for (int q = 0; q < 2 * tables.planes; q += 2)
        term[q] = term[q + 1] = std::max(term[q], term[q + 1]) - (q == 2 * plane ? 1 : 0);
      excess[table.rows[shape.index(term)].place * tables.planes + plane].emplace_back(i, k);
    }
    harmonics.angles.end_row();
  }
  for (const auto& row : excess) {
    for (const auto& [source, k] : row) harmonics.action_excess.add(source, -0.5 * k);
    harmonics.action_excess.end_row();
  }
}

}  // namespace

double Harmonics::bytes(int planes, int variables, int order) {
  constexpr double per_entry =
      2 * (sizeof(da::DoubleDouble) + sizeof(da::GroupTable::Split));  // vectors grow by doubling
  constexpr double per_monomial = 60;  // its rows, and the lists that making them takes
  const int knobs = variables - 2 * planes;
  const double splits = static_cast<double>(tune_term_count(2 * planes, 2 * knobs, order + 1));
  return da::monomial_count(variables, order) * (per_monomial + per_entry * planes) + per_entry * splits;
}

std::span<const std::uint32_t> Harmonics::monomials(const Harmonic& harmonic) const {
  const std::size_t end = &harmonic == &list.back() ? groups.members.size() : (&harmonic + 1)->group;
  return std::span(groups.members).subspan(harmonic.group, end - harmonic.group);
}

Harmonics make_harmonics(const Tables& tables) {
  const std::vector<MonomialFactors> factors = factors_of(*tables.shape, tables.planes);
  const Invariants invariants = invariants_of(tables, factors);
  Harmonics harmonics;
  list_splits(*tables.shape, invariants, harmonics.groups);
  list_harmonics(*tables.shape, factors, invariants, harmonics);
  list_rows(tables, factors, harmonics);
  return harmonics;
}

}  // namespace tunescan::engine
