// The projectors onto the modes of a matrix, with equal eigenvalues taken together.
#pragma once

#include <cstddef>
#include <vector>

#include "kernels/matrix.hpp"

namespace tunescan::engine {

using ComplexMatrix = da::BasicMatrix<da::Complex>;
using Mode = std::vector<da::Complex>;

// A matrix in units, all powers of two, that give its rows and columns one size.
struct Balanced {
  explicit Balanced(da::Matrix given);

  da::Matrix matrix;
  std::vector<double> units;
  std::vector<da::Complex> eigenvalues;  // by descending imaginary part; empty if they were not found
  double scale = 0;                      // the size of the largest
};

struct Eigenspace {
  // The variable that has the largest share in it.
  int main_variable() const;
  Mode column(int variable) const;

  da::Complex value;
  int dimension = 0;
  ComplexMatrix projector;  // in the units that the matrix was given in
};

// Of the eigenvalues from `first` up to `end`.
std::vector<Eigenspace> eigenspaces(const Balanced& balanced, std::size_t first, std::size_t end,
                                    double equal_within);

}  // namespace tunescan::engine
