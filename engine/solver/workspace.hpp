// The algebras of one task. They recycle their storage, so a workspace is worth keeping between batches.
#pragma once

#include "engine/normal_form/complex_basis.hpp"

namespace tunescan::engine {

struct Workspace {
  Workspace(const Tables& tables, int lanes, da::SimdTarget target, const da::Runtime& runtime)
      : linear(tables.linear_shape, {lanes, true, target}, runtime),
        wide(tables.shape, {lanes, true, target}, runtime),
        plain(tables.shape, {lanes, false, target}, runtime),
        wide_radial(tables.radial_shape, {lanes, true, target}, runtime),
        plain_radial(tables.radial_shape, {lanes, false, target}, runtime),
        line(std::make_shared<da::Shape>(1, tables.shape->order() - 1), {lanes, true, target}, runtime),
        wide_basis(tables, wide),
        plain_basis(tables, plain) {}

  const ComplexBasis& basis(bool double_double) const { return double_double ? wide_basis : plain_basis; }
  const da::Algebra& radial(bool double_double) const { return double_double ? wide_radial : plain_radial; }

  da::Algebra linear;
  da::Algebra wide;
  da::Algebra plain;
  da::Algebra wide_radial;
  da::Algebra plain_radial;
  da::Algebra line;  // for the symplectic probe
  ComplexBasis wide_basis;
  ComplexBasis plain_basis;
};

}  // namespace tunescan::engine
