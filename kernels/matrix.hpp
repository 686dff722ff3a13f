// Small square matrices: the linear part of one lane of a map.
#pragma once

#include <algorithm>
#include <vector>

#include "kernels/complex.hpp"

namespace tunescan::da {

template <class T>
class BasicMatrix {
 public:
  explicit BasicMatrix(int size = 0) : size_(size), entries_(static_cast<std::size_t>(size) * size) {}
  static BasicMatrix identity(int size) {
    BasicMatrix matrix(size);
    for (int i = 0; i < size; ++i) matrix(i, i) = 1.0;
    return matrix;
  }

  int size() const { return size_; }
  T& operator()(int row, int column) { return entries_[row * size_ + column]; }
  const T& operator()(int row, int column) const { return entries_[row * size_ + column]; }
  bool finite() const {
    return std::ranges::all_of(entries_, [](const T& entry) { return isfinite(entry); });
  }

 private:
  int size_;
  std::vector<T> entries_;
};

using Matrix = BasicMatrix<Real>;

// By Gauss-Jordan elimination. The inverse of a singular matrix is not finite().
template <class T>
BasicMatrix<T> inverse(BasicMatrix<T> matrix) {
  const int size = matrix.size();
  BasicMatrix<T> result = BasicMatrix<T>::identity(size);
  for (int column = 0; column < size; ++column) {
    int pivot = column;
    for (int row = column + 1; row < size; ++row) {
      if (magnitude(matrix(row, column)) > magnitude(matrix(pivot, column))) pivot = row;
    }
    const T scale = T(1.0) / matrix(pivot, column);
    for (BasicMatrix<T>* side : {&matrix, &result}) {
      for (int j = 0; j < size; ++j) {
        std::swap((*side)(pivot, j), (*side)(column, j));
        (*side)(column, j) = (*side)(column, j) * scale;
      }
    }
    for (int row = 0; row < size; ++row) {
      const T factor = matrix(row, column);
      if (row == column || factor == T()) continue;
      for (BasicMatrix<T>* side : {&matrix, &result}) {
        for (int j = 0; j < size; ++j) (*side)(row, j) = (*side)(row, j) - factor * (*side)(column, j);
      }
    }
  }
  return result;
}

}  // namespace tunescan::da
