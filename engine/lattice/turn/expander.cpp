#include "engine/lattice/turn/expander.hpp"

#include <algorithm>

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
    const auto closed =
        find_closed_orbit(line_, nominal_, {0.0, 0.0, 0.0, 0.0, synchronous_time(line_, nominal_), 0.0}, run);
    return closed ? follow(line_, nominal_, closed->start, run) : Orbit();
  });
}

Phase Expander::first_guess(const CaseValues& values, const Run& run, bool in_scan) const {
  Phase guess;
  if (in_scan && values.pt == 0 && !reference(run).points.empty() && !reference(run).on_axis)
    guess = reference(run).points.front();
  guess[4] = synchronous_time(line_, values);
  if (!line_.lattice().bunched) guess[5] = values.pt;
  return guess;
}

JobSetting Expander::job_setting(const da::Algebra& host, const Run& run, int order, bool threaded) const {
  const auto shape = [this, variables = host.variables()](int wanted) {
    return shapes_.get(wanted, [&] { return std::make_shared<const da::Shape>(variables, wanted); });
  };
  return {line_, host, shape, run, timed_, order, threaded};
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

const std::vector<StoredMap>& Expander::stretches_on_reference(const da::Algebra& host, const Run& run,
                                                               int order) const {
  const Orbit& orbit = reference(run);
  return on_reference_.get({order, run, host.target()}, [&] {
    Jobs jobs(job_setting(host, run, order, false));
    std::vector<Jobs::Id> wanted;
    wanted.reserve(pieces_.size());
    for (const Piece& piece : pieces_)
      wanted.push_back(piece.fixed ? integrated(jobs, piece, nominal_, orbit) : Jobs::none);
    return jobs.run(wanted);
  });
}

// The twin has one order less than the original, so their difference holds its truncation error.
std::optional<int> Expander::extra_orders(const Orbit& orbit, const Run& run) const {
  const Orbit& shared = reference(run);
  const bool bunched = line_.lattice().bunched;
  if (shared.points.empty() || (!bunched && orbit.points.front()[5] != 0)) return std::nullopt;
  double largest = 0;
  for (const Piece& piece : pieces_) {
    Phase point = orbit.points[piece.first];
    point[4] = shared.points[piece.first][4];  // on which no stretch depends
    if (piece.fixed) grow(largest, distance(point, shared.points[piece.first], 6));
  }
  for (int extra = 1; extra <= threshold::most_extra_orders; ++extra) {
    if (std::pow(largest, extra) <= threshold::shift_truncation * run.epsilon())
      return extra - (run.twin ? 1 : 0);
  }
  return std::nullopt;
}

Jobs::Id Expander::integrated(Jobs& jobs, const Piece& piece, const CaseValues& values,
                              const Orbit& orbit) const {
  return jobs.in_turn(piece.first, piece.end, [&](std::size_t item) {
    return jobs.element({line_.items()[item], &values, orbit.points[item], false});
  });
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
  const std::vector<StoredMap>* shared =
      extra ? &stretches_on_reference(host, run, host.order() + *extra) : nullptr;
  const Orbit& about = extra ? reference(run) : orbit;
  const auto piece_job = [&](std::size_t p) {
    const Piece& piece = pieces_[p];
    if (shared == nullptr || !piece.fixed) return integrated(jobs, piece, values, orbit);
    Phase shift;
    for (int c = 0; c < 6; ++c)
      shift[c] = c == 4 ? 0 : orbit.points[piece.first][c] - about.points[piece.first][c];
    return jobs.stored((*shared)[p], shift);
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
  for (std::size_t i = 0; i < cases.size(); ++i) {
    std::vector<Jobs::Id> segments(count, Jobs::none);
    if (isfinite(cases[i].start[0])) {
      const Orbit orbit = follow(line_, cases[i].values, cases[i].start, run);
      segments = orbit.on_axis ? plan_on_axis(jobs, cases[i], algebra, run)
                               : plan_off_axis(jobs, cases[i].values, orbit, algebra, run);
      expansions[i].end = orbit.points.back();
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
