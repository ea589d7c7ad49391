// The linear systems that couple two diagonal blocks of a Schur form, solved by complete pivoting.
#pragma once

#include <array>
#include <numeric>

#include "kernels/scalar.h"
#include "kernels/shape.h"

namespace blas_ec::kernels {

template <class T, int Order>
class SmallSystem {
 public:
  using R = Real<T>;

  // It starts as zeros.
  SmallSystem() { std::iota(unknowns_, unknowns_ + Order, 0); }

  T& operator()(Index i, Index j) { return rows_[i][j]; }
  T& right(Index i) { return rows_[i][Order]; }

  R largest() const {
    R size = 0;
    for (Index i = 0; i < Order; ++i) {
      for (Index j = 0; j < Order; ++j) size = std::max(size, magnitude(rows_[i][j]));
    }
    return size;
  }

  // A pivot below `least` is replaced by it. Returns whether one was.
  bool eliminate(R least) {
    bool isPerturbed = false;
#pragma GCC unroll 4
    for (Index k = 0; k < Order; ++k) {
      bringLargestTo(k);
      if (magnitude(rows_[k][k]) < least) {
        rows_[k][k] = least;
        isPerturbed = true;
      }
      for (Index i = k + 1; i < Order; ++i) {
        const T multiplier = rows_[i][k] / rows_[k][k];
        for (Index j = k + 1; j < Order; ++j) rows_[i][j] = rows_[i][j] - multiplier * rows_[k][j];
        right(i) = right(i) - multiplier * right(k);
      }
    }
    return isPerturbed;
  }

  // After the elimination. No unknown is more than 2^Order times the largest right(k) / pivot(k).
  T pivot(Index k) const { return rows_[k][k]; }

  std::array<T, Order> substitute() const {
    std::array<T, Order> x{};
    for (Index k = Order - 1; k >= 0; --k) {
      T sum = rows_[k][Order];
      for (Index j = k + 1; j < Order; ++j) sum = sum - rows_[k][j] * x[unknowns_[j]];
      x[unknowns_[k]] = sum / rows_[k][k];
    }
    return x;
  }

 private:
  [[gnu::always_inline]] void bringLargestTo(Index k) {
    // No branch depends on the entries, since none could be predicted.
    Index row = k, column = k;
    R size = 0;
    for (Index i = k; i < Order; ++i) {
      R inRow = 0;
      for (Index j = k; j < Order; ++j) inRow = std::max(inRow, magnitude(rows_[i][j]));
      row += (i - row) * (inRow > size);
      size = std::max(size, inRow);
    }
    for (Index j = Order - 1; j >= k; --j)
      column += (j - column) * (magnitude(rows_[row][j]) == size);
    for (Index j = k; j <= Order; ++j) std::swap(rows_[k][j], rows_[row][j]);
    std::swap(unknowns_[k], unknowns_[column]);
    for (Index i = 0; i < Order; ++i) std::swap(rows_[i][k], rows_[i][column]);
  }

  T rows_[Order][Order + 1] = {};
  Index unknowns_[Order];
};

}  // namespace blas_ec::kernels
