// A recipe, evaluated one degree after another on real functions of z and its conjugate.
//
// Such a function's coefficients are Hermitian, so one real series holds it: each coefficient's real part
// plus its imaginary part. Exchanging z and its conjugate gives the real part minus the imaginary one.
#pragma once

#include <optional>

#include "engine/dynamics/recipe_factors.hpp"
#include "engine/linear/linearisation.hpp"
#include "engine/normal_form/tables.hpp"
#include "kernels/combination.hpp"

namespace tunescan::engine {

class DegreeEvaluation {
 public:
  DegreeEvaluation(const Recipe& recipe, const Tables& tables, const Evaluator& evaluate);
  DegreeEvaluation(const DegreeEvaluation&) = delete;

  // Sets up the sums: from `inverse` to the displacements, and from the products to `forcing`. Both are plus
  // components in the coordinates of the linear step. Like `linear`, they are in the evaluator's units.
  void connect(const FactorValues& factors, const Linearisation& linear, const da::ComplexMap& inverse,
               da::ComplexMap& forcing);
  // Degree m of the system less its linear part, which needs only the lower degrees.
  void compute_forcing(int m);
  // Takes in degree m of the inverse.
  void absorb(int m);

 private:
  // A product of two real functions is (real part of a) b + (imaginary part of a) (b exchanged).
  struct Parts {
    Series real;
    Series imaginary;
    da::Combination make_real;
    da::Combination make_imaginary;
  };

  da::Combination& new_sum(std::vector<da::Combination>& list, double* out);
  void prepare_operands();
  void connect_displacements(const Linearisation& linear, const da::ComplexMap& inverse);
  void connect_forcing(const FactorValues& factors, const Linearisation& linear, da::ComplexMap& forcing);
  void multiply(const Recipe::Product& product, int m);

  const Recipe& recipe_;
  const Tables& tables_;
  const Evaluator& evaluate_;
  const Algebra& algebra_;
  Map series_;
  std::vector<std::optional<Series>> exchanged_;   // of the series that are right operands
  std::vector<std::optional<Parts>> parts_;        // of those that are left ones
  std::vector<std::optional<Parts>> euler_parts_;  // the same, with each degree times its number
  Map scratch_;
  std::vector<da::Combination> before_;  // from the products to the forcing
  std::vector<da::Combination> after_;   // from the inverse to the operands
};

}  // namespace tunescan::engine
