// Small square matrices: the linear part of one lane of a map.
#pragma once

#include <algorithm>
#include <vector>

#include "kernels/complex.hpp"

namespace tunescan::da {

template <class T>
class BasicMatrix {
 public:
  BasicMatrix() = default;
  explicit BasicMatrix(int size) : size_(size), entries_(static_cast<std::size_t>(size) * size) {}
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
  int size_ = 0;
  std::vector<T> entries_;
};

using Matrix = BasicMatrix<DoubleDouble>;

template <class T>
BasicMatrix<T> operator*(const BasicMatrix<T>& a, const BasicMatrix<T>& b) {
  BasicMatrix<T> product(a.size());
  for (int row = 0; row < a.size(); ++row) {
    for (int k = 0; k < a.size(); ++k) {
      for (int j = 0; j < a.size(); ++j) product(row, j) = product(row, j) + a(row, k) * b(k, j);
    }
  }
  return product;
}

template <class T>
BasicMatrix<T> operator-(BasicMatrix<T> a, const BasicMatrix<T>& b) {
  for (int row = 0; row < a.size(); ++row) {
    for (int column = 0; column < a.size(); ++column) a(row, column) = a(row, column) - b(row, column);
  }
  return a;
}

// The spectral radius of the absolute values, within a factor of size(). Unlike a norm, it does not depend on
// the units of the variables.
double spectral_size(const Matrix& matrix);

// By Gauss-Jordan elimination. The inverse of a singular matrix is not finite(). A pivot is judged beside the
// rest of its row, or else the rounding in a row of small units would win over the true entries of others.
template <class T>
BasicMatrix<T> inverse(BasicMatrix<T> matrix) {
  const int size = matrix.size();
  BasicMatrix<T> result = BasicMatrix<T>::identity(size);
  for (int column = 0; column < size; ++column) {
    int pivot = column;
    double best_ratio = 0;
    for (int row = column; row < size; ++row) {
      double rest = 0;
      for (int j = column + 1; j < size; ++j) rest = std::max<double>(rest, magnitude(matrix(row, j)));
      const double ratio = magnitude(matrix(row, column)) / rest;
      if (!(ratio > best_ratio)) continue;
      best_ratio = ratio;
      pivot = row;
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
