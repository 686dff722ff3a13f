#include "engine/lattice/turn/expander.hpp"

#include <algorithm>
#include <deque>

#include "engine/lattice/thresholds.hpp"

namespace tunescan::engine::lattice {
namespace {

// The job of each symbol of a grammar, made when first needed.
class SymbolJobs {
 public:
  SymbolJobs(const Grammar& grammar, Jobs& jobs, std::function<Jobs::Id(int)> letter)
      : grammar_(grammar), jobs_(jobs), letter_(std::move(letter)), ids_(grammar.symbols(), Jobs::none) {}

  Jobs::Id operator()(int symbol) {
    if (symbol < 0) return Jobs::none;
    if (ids_[symbol] != Jobs::none) return ids_[symbol];
    if (symbol < grammar_.letters) return ids_[symbol] = letter_(symbol);
    const auto [first, second] = grammar_.pairs[symbol - grammar_.letters];
    const Jobs::Id before = (*this)(first);
    return ids_[symbol] = jobs_.in_turn(before, (*this)(second));
  }

 private:
  const Grammar& grammar_;
  Jobs& jobs_;
  std::function<Jobs::Id(int)> letter_;
  std::vector<Jobs::Id> ids_;
};

// Passages through equal elements on orbits that differ only by noise are one.
class DistinctPassages {
 public:
  DistinctPassages(const Beamline& line, const CaseValues& values, const Run& run)
      : line_(line),
        values_(values),
        tolerance_(threshold::same_orbit * run.epsilon() / (run.twin ? 4 : 1)),
        by_x_(line.elements().size()) {}

  int size() const { return static_cast<int>(passages_.size()); }
  const Passage& operator[](int index) const { return passages_[index]; }

  int index_of(int element, const Phase& entry) {
    const bool knows_time = line_.lattice().bunched && !line_.traits(element).fixed;
    // A lost particle is NaN, which has no place in an order.
    const DoubleDouble x = isfinite(entry[0]) ? entry[0] : 0;
    const double margin = tolerance_ * threshold::reach[0];
    std::multimap<DoubleDouble, int>& known = by_x_[element];
    auto near = known.lower_bound(x - margin);
    for (int tries = 0; tries < most_tries && near != known.end() && near->first <= x + margin;
         ++tries, ++near) {
      const Phase& other = passages_[near->second].entry;
      if ((knows_time ? distance(other, entry, 6) : length_of(timeless_shift(other, entry))) <= tolerance_)
        return near->second;
    }
    passages_.push_back({element, &values_, entry, false});
    return known.emplace(x, size() - 1)->second;
  }

 private:
  static constexpr int most_tries = 64;  // an orbit may be vertical alone, with one x everywhere

  const Beamline& line_;
  const CaseValues& values_;
  double tolerance_;
  std::vector<Passage> passages_;
  std::vector<std::multimap<DoubleDouble, int>> by_x_;
};

}  // namespace

Expander::Expander(const Lattice& lattice, std::span<const std::size_t> stops, bool timed)
    : line_(lattice, stops), timed_(timed || lattice.bunched), nominal_(line_.nominal_values()) {
  const std::vector<int>& items = line_.items();
  std::size_t item = 0;
  for (const std::size_t end : line_.segment_ends()) {
    for (const std::size_t first = item; item < end; ++item) {
      const bool fixed = line_.traits(items[item]).fixed;
      if (item == first || !fixed || !pieces_.back().fixed) pieces_.push_back({item, item, fixed});
      ++pieces_.back().end;
    }
    segment_ends_.push_back(pieces_.size());
  }
  std::vector<std::vector<int>> words;
  for (const Piece& piece : pieces_)
    words.emplace_back(items.begin() + piece.first, items.begin() + piece.end);
  stretch_grammar_ = find_grammar(std::move(words), static_cast<int>(line_.elements().size()));
  words = {};
  auto first = stretch_grammar_.roots.begin();
  for (const std::size_t end : segment_ends_) {
    words.emplace_back(first, stretch_grammar_.roots.begin() + end);
    first = stretch_grammar_.roots.begin() + end;
  }
  segment_grammar_ = find_grammar(std::move(words), stretch_grammar_.symbols());
}

const Orbit& Expander::reference(const Run& run) const {
  return references_.get(run, [&] {
    const Phase guess{0.0, 0.0, 0.0, 0.0, synchronous_time(line_, nominal_), 0.0};
    const auto closed = find_closed_orbit(line_, nominal_, guess, {false, run.twin});
    if (!closed) return Orbit();
    return run.wide ? refined_orbit(line_, nominal_, *closed, run)
                    : follow(line_, nominal_, closed->start, run);
  });
}

std::optional<ClosedOrbit> Expander::closed_orbit(const CaseValues& values, const std::optional<Phase>& guess,
                                                  const da::Algebra& host, const Run& run) const {
  Phase start = guess.value_or(Phase());
  if (!guess) {
    if (host.lanes() > 1 && values.pt == 0 && !reference(run).points.empty() && !reference(run).on_axis)
      start = reference(run).points.front();
    start[time_index] = synchronous_time(line_, values);
    if (!line_.lattice().bunched) start[5] = values.pt;
  }
  std::optional<ClosedOrbit> closed;
  const auto search = [&](std::span<const Shortcut> shortcuts) {
    closed = find_closed_orbit(line_, values, start, run, shortcuts);
    return closed ? std::optional(closed->start) : std::nullopt;
  };
  if (orbit_near_reference(values, host, run, search)) return closed;
  if (run.wide && !run.twin) {
    // Doubles take the first steps at a small part of the cost.
    if (const auto rough = find_closed_orbit(line_, values, start, {}))
      std::copy_n(rough->start.begin(), line_.lattice().components(), start.begin());
  }
  search({});
  return closed;
}

LinearOrbit Expander::linear_orbit(const RingCase& ring_case, const da::Algebra& host) const {
  if (host.lanes() == 1 || reference({}).points.empty())
    return follow_linearly(line_, ring_case.values, ring_case.start);
  const LinearOrbit& known = linear_reference_.get(
      {}, [&] { return follow_linearly(line_, nominal_, reference({}).points.front()); });
  return follow_linearly(line_, ring_case.values, ring_case.start, known);
}

std::shared_ptr<const da::Shape> Expander::shape(const da::Algebra& host, int order) const {
  return shapes_.get(order, [&] { return std::make_shared<const da::Shape>(host.variables(), order); });
}

JobSetting Expander::job_setting(const da::Algebra& host, const Run& run, int order, bool threaded) const {
  return {line_, host,    [this, &host](int wanted) { return shape(host, wanted); }, run, timed_,
          order, threaded};
}

const std::vector<StoredMap>& Expander::stretches_on_axis(const da::Algebra& host, const Run& run) const {
  return on_axis_.get({host.order(), run, host.target()}, [&] {
    Jobs jobs(job_setting(host, run, host.order(), false));
    SymbolJobs job_of(stretch_grammar_, jobs, [&](int element) {
      return jobs.element({element, &nominal_, {}, true});
    });
    std::vector<Jobs::Id> wanted(stretch_grammar_.symbols(), Jobs::none);
    for (std::size_t p = 0; p < pieces_.size(); ++p) {
      if (pieces_[p].fixed) wanted[stretch_grammar_.roots[p]] = job_of(stretch_grammar_.roots[p]);
    }
    return jobs.run(wanted);
  });
}

// The extra orders only count times a small shift, so doubles serve for them in any precision.
const std::vector<StoredMap>& Expander::stretches_on_reference(const da::Algebra& host, const Run& run,
                                                               int order, int extra) const {
  const Run narrow{false, run.twin};
  if (extra > 0 && !run.wide) return stretches_on_reference(host, run, order + extra, 0);
  const Orbit& orbit = reference(run);
  return on_reference_.get({{order, run, host.target()}, extra}, [&] {
    if (extra > 0) {
      std::vector<StoredMap> maps = stretches_on_reference(host, run, order, 0);
      const std::vector<StoredMap>& higher = stretches_on_reference(host, narrow, order + extra, 0);
      for (std::size_t p = 0; p < maps.size(); ++p) maps[p] = with_higher_orders(maps[p], higher[p]);
      return maps;
    }
    Jobs jobs(job_setting(host, run, order, false));
    std::vector<Piece> stretches = pieces_;
    for (Piece& piece : stretches) piece.end = piece.fixed ? piece.end : piece.first;
    return jobs.run(integrated(jobs, stretches, nominal_, orbit, run));
  });
}

// The twin has one order less than the original, so their difference holds its truncation error.
std::optional<int> Expander::extra_orders(const Orbit& orbit, const Run& run) const {
  const Orbit& shared = reference(run);
  if (shared.points.empty() || (!line_.lattice().bunched && orbit.points.front()[5] != 0))
    return std::nullopt;
  double largest = 0;
  for (const Piece& piece : pieces_) {
    if (piece.fixed)
      grow(largest, length_of(timeless_shift(shared.points[piece.first], orbit.points[piece.first])));
  }
  for (int extra = 1; extra <= threshold::most_extra_orders; ++extra) {
    if (std::pow(largest, extra) <= threshold::shift_truncation * run.epsilon())
      return extra - (run.twin ? 1 : 0);
  }
  return std::nullopt;
}

// The first try shows how far the orbit has moved, and so which order the shortcuts need.
std::optional<Orbit> Expander::orbit_near_reference(const CaseValues& values, const da::Algebra& host,
                                                    const Run& run, const FindStart& find_start) const {
  if (host.lanes() == 1 || values.pt != 0 || reference(run).points.empty()) return std::nullopt;
  const std::vector<Phase>& points = reference(run).points;
  for (int extra = run.twin ? 0 : 1;;) {
    const std::vector<StoredMap>& maps = stretches_on_reference(host, run, 1, extra);
    const da::Shape& monomials = *shape(host, 1 + extra);
    std::vector<Shortcut> shortcuts;
    for (std::size_t p = 0; p < pieces_.size(); ++p) {
      const auto [first, end, fixed] = pieces_[p];
      if (fixed) shortcuts.push_back({first, end, points[first], points[end], maps[p], monomials});
    }
    const std::optional<Phase> start = find_start(shortcuts);
    if (!start) return std::nullopt;
    Orbit orbit = follow(line_, values, *start, run, shortcuts);
    orbit.on_axis = orbit.on_axis && reference(run).on_axis;
    const std::optional<int> needed = extra_orders(orbit, run);
    if (!needed) return std::nullopt;
    if (*needed <= extra) return orbit;
    extra = *needed;
  }
}

Orbit Expander::orbit_of(const RingCase& ring_case, const da::Algebra& host, const Run& run) const {
  std::optional<Orbit> near =
      orbit_near_reference(ring_case.values, host, run, [&](auto /*shortcuts*/) { return ring_case.start; });
  return near ? std::move(*near) : follow(line_, ring_case.values, ring_case.start, run);
}

std::optional<StoredMap> Expander::interpolated(const RingCase& ring_case, const da::Algebra& host,
                                                const Run& run) const {
  if (host.lanes() == 1 || segment_ends_.size() > 1) return std::nullopt;
  const Phase start = reference(run).points.empty() ? Phase() : reference(run).points.front();
  if (distance(ring_case.start, start, 6) != 0) return std::nullopt;
  const auto& scan = strength_scans_.get({host.order(), run, host.target()}, [&] {
    std::optional<StrengthScan> planned = StrengthScan::plan(line_, host.order());
    if (!planned) return planned;
    std::vector<RingCase> nodes;
    for (const auto& parameters : planned->nodes()) nodes.push_back({line_.values_at(parameters), start});
    Jobs jobs(job_setting(host, run, host.order(), false));
    std::vector<Jobs::Id> turns;
    turns.reserve(nodes.size());
    for (const RingCase& node : nodes) turns.push_back(plan_on_axis(jobs, node, host, run).front());
    planned->provide(jobs.run(turns), host);
    return planned;
  });
  return scan ? scan->map_at(ring_case.values.parameters, host) : std::nullopt;
}

std::vector<Jobs::Id> Expander::integrated(Jobs& jobs, std::span<const Piece> pieces,
                                           const CaseValues& values, const Orbit& orbit,
                                           const Run& run) const {
  DistinctPassages passages(line_, values, run);
  std::vector<std::vector<int>> words;
  for (const Piece& piece : pieces) {
    std::vector<int>& word = words.emplace_back();
    for (std::size_t item = piece.first; item < piece.end; ++item)
      word.push_back(passages.index_of(line_.items()[item], orbit.points[item]));
  }
  const Grammar grammar = find_grammar(std::move(words), passages.size());
  SymbolJobs job_of(grammar, jobs, [&](int letter) { return jobs.element(passages[letter]); });
  std::vector<Jobs::Id> ids;
  ids.reserve(pieces.size());
  for (const int root : grammar.roots) ids.push_back(job_of(root));
  return ids;
}

std::vector<Jobs::Id> Expander::plan_on_axis(Jobs& jobs, const RingCase& ring_case, const da::Algebra& host,
                                             const Run& run) const {
  const std::vector<StoredMap>& shared = stretches_on_axis(host, run);
  SymbolJobs job_of(segment_grammar_, jobs, [&](int symbol) {
    return shared[symbol].components > 0 ? jobs.stored(shared[symbol])
                                         : jobs.element({symbol, &ring_case.values, ring_case.start, true});
  });
  std::vector<Jobs::Id> segments;
  segments.reserve(segment_ends_.size());
  for (const int root : segment_grammar_.roots) segments.push_back(job_of(root));
  return segments;
}

std::vector<Jobs::Id> Expander::plan_off_axis(Jobs& jobs, const CaseValues& values, const Orbit& orbit,
                                              const da::Algebra& host, const Run& run) const {
  const std::optional<int> extra = host.lanes() > 1 ? extra_orders(orbit, run) : std::nullopt;
  if (!extra) {
    std::vector<Piece> whole;
    for (const std::size_t end : line_.segment_ends())
      whole.push_back({whole.empty() ? 0 : whole.back().end, end, false});
    return integrated(jobs, whole, values, orbit, run);
  }
  const std::vector<StoredMap>& shared = stretches_on_reference(host, run, host.order(), *extra);
  const Orbit& about = reference(run);
  const auto piece_job = [&](std::size_t p) {
    const std::size_t item = pieces_[p].first;
    if (!pieces_[p].fixed) return jobs.element({line_.items()[item], &values, orbit.points[item], false});
    return jobs.stored(shared[p], timeless_shift(about.points[item], orbit.points[item]));
  };
  std::vector<Jobs::Id> segments;
  std::size_t first = 0;
  for (const std::size_t end : segment_ends_) {
    segments.push_back(jobs.in_turn(first, end, piece_job));
    first = end;
  }
  return segments;
}

std::vector<Expansion> Expander::expand(std::span<const RingCase> cases, const da::Algebra& algebra,
                                        bool twin) const {
  const Run run{algebra.double_double(), twin};
  Jobs jobs(job_setting(algebra, run, algebra.order(), true));
  const std::size_t count = segment_ends_.size();
  std::vector<Expansion> expansions(cases.size());
  std::vector<Jobs::Id> wanted;
  std::deque<StoredMap> turns;
  for (std::size_t i = 0; i < cases.size(); ++i) {
    std::vector<Jobs::Id> segments(count, Jobs::none);
    if (isfinite(cases[i].start[0])) {
      const Orbit orbit = orbit_of(cases[i], algebra, run);
      expansions[i].end = orbit.points.back();
      if (!orbit.on_axis) {
        segments = plan_off_axis(jobs, cases[i].values, orbit, algebra, run);
      } else if (std::optional<StoredMap> turn = interpolated(cases[i], algebra, run)) {
        segments = {jobs.stored(turns.emplace_back(std::move(*turn)))};
      } else {
        segments = plan_on_axis(jobs, cases[i], algebra, run);
      }
    }
    wanted.insert(wanted.end(), segments.begin(), segments.end());
  }
  std::vector<StoredMap> maps = jobs.run(wanted);
  const int moving = line_.lattice().components();
  for (std::size_t i = 0; i < maps.size(); ++i) {
    const double factor = isfinite(cases[i / count].start[0]) ? 1 : da::not_a_number;
    expansions[i / count].segments.push_back(
        wanted[i] != Jobs::none
            ? std::move(maps[i])
            : scaled_identity(algebra, moving, timed_ ? std::max(moving, 5) : moving, factor));
  }
  return expansions;
}

}  // namespace tunescan::engine::lattice
