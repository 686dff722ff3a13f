// The maps of a beamline's segments, with the work that the cases of a scan can share done once.
//
// The line falls into pieces: elements that depend on an axis, and the stretches between them. By its orbit,
// a case takes one of three ways:
// - On the axis, equal elements and cells have equal maps, and those of stretches are the same in all cases.
// A large scan over strengths alone needs the whole turn only at a few nodes.
// - Near the orbit of the file's own values, the stretches' maps about that orbit give the case's orbit, and
// are expanded about it.
// - Otherwise, and for a lone case off the axis, every element is integrated, once for each orbit through it.
#pragma once

#include "engine/lattice/turn/grammar.hpp"
#include "engine/lattice/turn/jobs.hpp"
#include "engine/lattice/turn/once.hpp"
#include "engine/lattice/turn/strength_scan.hpp"

namespace tunescan::engine::lattice {

struct RingCase {
  CaseValues values;
  Phase start;  // NaN without a closed orbit
};

struct Expansion {
  std::vector<StoredMap> segments;  // NaN without a closed orbit
  Phase end;
};

// Shared read-only between threads. It keeps the shared maps for as long as it lives.
class Expander {
 public:
  // With `timed`, a map without cavities gets the change of t as a fifth component.
  Expander(const Lattice& lattice, std::span<const std::size_t> stops, bool timed);

  const Beamline& line() const { return line_; }
  // In all that follows, an algebra with a single lane shows that there are few cases to share with.
  // Without a guess, a scan starts from the orbit of the file's own values, if they have one.
  std::optional<ClosedOrbit> closed_orbit(const CaseValues& values, const std::optional<Phase>& guess,
                                          const da::Algebra& host, const Run& run) const;
  LinearOrbit linear_orbit(const RingCase& ring_case, const da::Algebra& host) const;
  // In the order and precision of `algebra`.
  std::vector<Expansion> expand(std::span<const RingCase> cases, const da::Algebra& algebra, bool twin) const;

 private:
  struct Piece {
    std::size_t first;
    std::size_t end;
    bool fixed;
  };
  using SharedKey = std::tuple<int, Run, da::SimdTarget>;
  using FindStart = std::function<std::optional<Phase>(std::span<const Shortcut>)>;

  // The closed orbit at the file's own values; without points if there is none.
  const Orbit& reference(const Run& run) const;
  std::shared_ptr<const da::Shape> shape(const da::Algebra& host, int order) const;
  JobSetting job_setting(const da::Algebra& host, const Run& run, int order, bool threaded) const;
  const std::vector<StoredMap>& stretches_on_axis(const da::Algebra& host, const Run& run) const;
  const std::vector<StoredMap>& stretches_on_reference(const da::Algebra& host, const Run& run, int order,
                                                       int extra) const;
  std::optional<int> extra_orders(const Orbit& orbit, const Run& run) const;
  // By way of shortcuts. Nothing if the orbit is too far from the reference for them.
  std::optional<Orbit> orbit_near_reference(const CaseValues& values, const da::Algebra& host, const Run& run,
                                            const FindStart& find_start) const;
  Orbit orbit_of(const RingCase& ring_case, const da::Algebra& host, const Run& run) const;
  std::optional<StoredMap> interpolated(const RingCase& ring_case, const da::Algebra& host,
                                        const Run& run) const;
  // One for each of `pieces`.
  std::vector<Jobs::Id> integrated(Jobs& jobs, std::span<const Piece> pieces, const CaseValues& values,
                                   const Orbit& orbit, const Run& run) const;
  std::vector<Jobs::Id> plan_on_axis(Jobs& jobs, const RingCase& ring_case, const da::Algebra& host,
                                     const Run& run) const;
  std::vector<Jobs::Id> plan_off_axis(Jobs& jobs, const CaseValues& values, const Orbit& orbit,
                                      const da::Algebra& host, const Run& run) const;

  Beamline line_;
  bool timed_;
  CaseValues nominal_;
  std::vector<Piece> pieces_;
  std::vector<std::size_t> segment_ends_;  // in pieces
  Grammar stretch_grammar_;                // over the elements, with a word for each piece
  Grammar segment_grammar_;                // over the symbols of the one above
  Once<int, std::shared_ptr<const da::Shape>> shapes_;
  Once<Run, Orbit> references_;
  Once<Run, LinearOrbit> linear_reference_;
  Once<SharedKey, std::optional<StrengthScan>> strength_scans_;
  Once<SharedKey, std::vector<StoredMap>> on_axis_;                       // by symbol
  Once<std::pair<SharedKey, int>, std::vector<StoredMap>> on_reference_;  // by piece
};

}  // namespace tunescan::engine::lattice
