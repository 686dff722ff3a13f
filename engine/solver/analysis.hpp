// The normal form of one map or field in each lane, beside that of its twin.
#pragma once

#include <optional>

#include "engine/accuracy/resonances.hpp"
#include "engine/accuracy/tune_errors.hpp"
#include "engine/normal_form/frame.hpp"
#include "engine/solver/workspace.hpp"

namespace tunescan::engine {

// One of the two computations of a batch.
struct Side {
  const Linearisation& linear;
  const Frame& frame;
  const Map& subject;  // the map or field to normalise
};

struct Tunes {
  Advance advance;
  TuneErrors errors;
};

class Analysis {
 public:
  // With `map_time`, the subjects are the maps over that time. Else they are a flow's field, and the analysis
  // serves every time. With no twin, the errors are only those of storage.
  Analysis(const Workspace& workspace, const ComplexBasis& basis, double resolution, const Side& original,
           const std::optional<Side>& twin, const std::optional<Lanes<DoubleDouble>>& map_time);

  const NormalForm& form() const { return original_->form; }
  const Lanes<DrivenResonance>& resonances() const { return resonances_; }
  // Of the inverse of the nonlinear steps, by the degree in each plane.
  const ClassSizes& inverse_sizes() const { return *inverse_sizes_; }
  Tunes tunes(const Lanes<DoubleDouble>& time, ErrorGoal goal) const;
  Map normal_map(const Advance& advance, const Lanes<DoubleDouble>& time) const;
  // These two are computed when first asked for.
  const Map& transform();
  const Map& inverse_transform();

 private:
  struct Normalised {
    const Linearisation* linear;
    const Divisors* divisors;
    da::ComplexMap given;
    NormalForm form;
    Advance rates;
  };

  Normalised normalised(const Side& side, const Divisors& divisors) const;
  const Normalised& twin() const { return twin_ ? *twin_ : *original_; }
  Lanes<DoubleDouble> duration(const Lanes<DoubleDouble>& time) const {
    return divisors_.spectrum.of_field ? time : DoubleDouble(1);
  }

  const ComplexBasis& basis_;
  const da::Algebra& radial_;
  const Frame& frame_;
  Divisors divisors_;
  std::unique_ptr<Divisors> twin_divisors_;
  std::unique_ptr<Normalised> original_;
  std::unique_ptr<Normalised> twin_;
  std::unique_ptr<TermScales> scales_;
  std::unique_ptr<ClassSizes> inverse_sizes_;
  Lanes<DrivenResonance> resonances_;
  Map transform_;
  Map inverse_transform_;
};

}  // namespace tunescan::engine
