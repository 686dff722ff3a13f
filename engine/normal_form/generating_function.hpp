// The resonance driving terms f_jklm of a symplectic system.
//
// Step m of the normal form is the flow of a polynomial F of degree m + 1, and these are its coefficients.
// They are in the accelerator codes' h+- = (-q_NF) +- i p_NF, which gives them the signs that they have in
// PTC.
#pragma once

#include "engine/normal_form/nonlinear_steps.hpp"

namespace tunescan::engine {

// The powers of each plane's h+ and h-, then of the knobs, of the terms that `order` determines. A lower
// order is a prefix of a higher one.
std::vector<PowerList> rdt_terms(int planes, int knobs, int order);
double rdt_term_count(int planes, int knobs, int order);

class GeneratingFunction {
 public:
  GeneratingFunction(const Tables& tables, int order);

  const std::vector<PowerList>& terms() const { return terms_; }
  // A term that stays in the normal form though it is driven is NaN. Unless `hamiltonian`, so is every degree
  // from the first at which the steps are not symplectic.
  std::vector<da::Complex> coefficients(const NonlinearSteps& steps, const Survivors& survivors, int lane,
                                        bool hamiltonian) const;

 private:
  // The derivative of a term by one h+ or h- is a term of one plane's step.
  struct Source {
    int plane;
    std::size_t monomial;
    int power;
    bool conjugate;
  };

  std::size_t symplectic_terms(const std::vector<double>& sizes, const std::vector<double>& mismatches) const;

  std::vector<PowerList> terms_;
  std::vector<int> degrees_;
  std::vector<double> signs_;
  std::vector<std::vector<Source>> sources_;
};

}  // namespace tunescan::engine
