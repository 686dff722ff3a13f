#include "engine/dynamics/collocation.hpp"

#include <algorithm>

#include "engine/dynamics/thresholds.hpp"
#include "kernels/maps.hpp"

namespace tunescan::engine {
namespace {

// A symmetry may make one of them vanish.
constexpr int tail_coefficients = 2;

struct LinearState {
  Point point;
  Lanes<da::Matrix> matrix;
};

// The matrix is of the first `size` components.
LinearState state_at(const LinearStep& step, const Lanes<DoubleDouble>& time, int size) {
  const Algebra& algebra = step.terms.front().front().algebra();

  std::vector<Lanes<DoubleDouble>> powers(step.terms.front().size(), DoubleDouble(1));
  for (std::size_t k = 1; k < powers.size(); ++k) {
    for (int lane = 0; lane < algebra.lanes(); ++lane) powers[k][lane] = powers[k - 1][lane] * time[lane];
  }
  LinearState state;
  std::fill_n(state.matrix.begin(), algebra.lanes(), da::Matrix(size));
  for (int row = 0; row < step.terms.size(); ++row) {
    Series value(algebra);
    for (std::size_t k = powers.size(); k-- > 0;) value.add_scaled(step.terms[row][k], powers[k]);
    state.point.push_back(value.at(0));
    for (int lane = 0; lane < algebra.lanes() && row < size; ++lane) {
      for (int column = 0; column < size; ++column)
        state.matrix[lane](row, column) = value.at(1 + step.variables[column], lane);
    }
  }
  return state;
}

void set_row(da::Combination& sum, const Lanes<da::Matrix>& matrices, int row,
             const Lanes<DoubleDouble>& factor, int lanes) {
  for (int column = 0; column < matrices.front().size(); ++column) {
    Lanes<DoubleDouble> entry;
    for (int lane = 0; lane < lanes; ++lane) entry[lane] = matrices[lane](row, column) * factor[lane];
    sum.set_factor(column, entry);
  }
}

}  // namespace

int collocation_stages(bool double_double) {
  return double_double ? threshold::wide_collocation_stages : threshold::collocation_stages;
}

Collocation::Collocation(const Evaluator& evaluate, const Recipe& recipe, const Map& state)
    : evaluate_(evaluate),
      recipe_(recipe),
      rule_(collocation_stages(evaluate.algebra.double_double())),
      size_(static_cast<int>(state.size()) - (recipe.equations.back().empty() ? 1 : 0)),
      displacements_(restricted(state, da::from_degree(1))),
      tail_(blank_series(evaluate.algebra)) {
  const auto blanks = [&] {
    Map map;
    for (int c = 0; c < size_; ++c) map.push_back(blank_series(evaluate.algebra));
    return map;
  };
  for (Series& component : displacements_) component.cover(da::from_degree(1));
  at_stage_ = blanks();
  at_end_ = blanks();
  stages_.reserve(rule_.nodes.size());
  while (stages_.size() < rule_.nodes.size())
    stages_.push_back({{recipe, evaluate, static_cast<int>(state.size())}, blanks()});
  for (int c = 0; c < size_; ++c) {
    for (std::size_t i = 0; i < stages_.size(); ++i) {
      Stage& stage = stages_[i];
      stage.integrate.push_back(
          quadrature(at_stage_[c], c, rule_.partial[i]).add(displacements_[c].data(), 1));
      da::Combination& pull_back = stage.pull_back.emplace_back(stage.slopes[c], nullptr);
      da::Combination& push = stage.push.emplace_back(stage.system.input(c), nullptr);
      for (int other = 0; other < size_; ++other) {
        pull_back.add(stage.system.result(other).data(), 0);
        push.add(at_stage_[other].data(), 0);
      }
    }
    ends_.push_back(quadrature(at_end_[c], c, rule_.legendre.front()).add(displacements_[c].data(), 1));
    for (int k = 1; k <= tail_coefficients; ++k)
      tails_.push_back(quadrature(tail_, c, rule_.legendre[stages_.size() - k]));
  }
}

da::Combination Collocation::quadrature(Series& out, int component, const GaussRule::Weights& weights) {
  da::Combination sum(out, nullptr);
  for (std::size_t j = 0; j < stages_.size(); ++j) sum.add(stages_[j].slopes[component].data(), weights[j]);
  return sum;
}

void Collocation::prepare(const LinearStep& step, const Lanes<DoubleDouble>& start,
                          const Lanes<DoubleDouble>& length) {
  const int lanes = evaluate_.algebra.lanes();
  for (std::size_t i = 0; i < stages_.size(); ++i) {
    Lanes<DoubleDouble> time;
    Lanes<DoubleDouble> duration;
    for (int lane = 0; lane < lanes; ++lane) {
      time[lane] = start[lane] + rule_.nodes[i] * length[lane];
      duration[lane] = length[lane] * step.unit[lane];
    }
    const LinearState linear = state_at(step, time, size_);
    Lanes<da::Matrix> backward;
    for (int lane = 0; lane < lanes; ++lane) backward[lane] = inverse(linear.matrix[lane]);
    stages_[i].system.restart(recipe_factors(recipe_, evaluate_, linear.point));
    for (int c = 0; c < size_; ++c) {
      set_row(stages_[i].pull_back[c], backward, c, duration, lanes);
      set_row(stages_[i].push[c], linear.matrix, c, DoubleDouble(1), lanes);
    }
  }
}

// Gives the last Legendre coefficients of the slopes, over the largest size that their degree has had in any
// try. A degree that starts from zero has no size of its own in a short one.
Lanes<double> Collocation::try_substep(std::vector<Lanes<double>>& sizes) {
  const Algebra& algebra = evaluate_.algebra;
  Lanes<double> worst;
  for (int m = 1; m <= algebra.order(); ++m) {
    algebra.for_each(stages_.size(), [&](std::size_t i) {
      stages_[i].system.compute_forcing(m);
      for (const da::Combination& sum : stages_[i].pull_back) sum.compute(m);
    });
    for (int c = 0; c < size_; ++c) {
      ends_[c].compute(m);
      Lanes<double>& size = sizes[(m - 1) * size_ + c];
      const Lanes<double> reached = largest_coefficient(at_end_[c][da::only_degree(m)]);
      for (int k = 0; k < tail_coefficients; ++k) {
        tails_[c * tail_coefficients + k].compute(m);
        const Lanes<double> tail = largest_coefficient(tail_[da::only_degree(m)]);
        for (int lane = 0; lane < algebra.lanes(); ++lane) {
          size[lane] = std::max(size[lane], reached[lane]);
          // A degree that is out of range says nothing.
          if (tail[lane] > threshold::smallest_tail)
            worst[lane] = std::max(worst[lane], tail[lane] / size[lane]);
        }
      }
    }
    for (std::size_t i = 0; i < stages_.size() && m < algebra.order(); ++i) {
      for (const da::Combination& sum : stages_[i].integrate) sum.compute(m);
      for (const da::Combination& sum : stages_[i].push) sum.compute(m);
      stages_[i].system.absorb(m);
    }
  }
  return worst;
}

LaneMask Collocation::advance(const LinearStep& step, LaneMask lanes) {
  const Algebra& algebra = evaluate_.algebra;
  // The error of a Gauss rule is the square of that of its polynomial.
  const double allowed = threshold::collocation_tail * std::sqrt(algebra.epsilon());
  std::vector<Lanes<double>> sizes(static_cast<std::size_t>(algebra.order()) * size_);
  Lanes<DoubleDouble> done;
  LaneMask failed;
  for (LaneMask left = lanes; left.any(); left &= ~failed) {
    Lanes<DoubleDouble> length;
    LaneMask last;
    for (int lane = 0; lane < algebra.lanes(); ++lane) {
      if (!left[lane]) continue;
      const DoubleDouble rest = step.length[lane] - done[lane];
      // The twin must not take the same substeps, even if a single one would do.
      const double least = evaluate_.rounding.twin && steps_ == 0 && done[lane] == 0 ? 2 : 1;
      const double parts = std::max(least, std::ceil(rest.hi * step.unit[lane].hi / good_time_[lane]));
      last[lane] = parts == 1;
      length[lane] = last[lane] ? rest : rest.hi / parts;
    }
    prepare(step, done, length);
    const Lanes<double> tails = try_substep(sizes);
    LaneMask accepted;
    for (int lane = 0; lane < algebra.lanes(); ++lane) {
      if (!left[lane]) continue;
      accepted[lane] = tails[lane] <= allowed;
      const double change = threshold::substep_margin *
                            std::pow(allowed / tails[lane], 1.0 / static_cast<double>(stages_.size()));
      const double time = length[lane].hi * step.unit[lane].hi;
      good_time_[lane] = time * std::clamp(change, 1 / threshold::substep_change, threshold::substep_change);
      if (accepted[lane]) done[lane] += length[lane];
      failed[lane] = !(accepted[lane] && last[lane]) &&
                     !(length[lane].hi * threshold::most_substeps > step.length[lane].hi);
    }
    for (int c = 0; c < size_; ++c) assign_lanes<DoubleDouble>(displacements_[c], at_end_[c], accepted);
    left &= ~(accepted & last);
  }
  Map moved = state_at(step, step.length, size_).matrix * displacements_;
  evaluate_.rounding.disturb(moved, ~steps_++);
  for (int c = 0; c < size_; ++c) assign_lanes<DoubleDouble>(displacements_[c], moved[c], lanes);
  return failed;
}

}  // namespace tunescan::engine
