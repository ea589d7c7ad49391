// Reflectors from the left treat each column apart, so each can be brought into range by a power of
// two of its own. One power for all would take the digits of the small ones.
#pragma once

#include <vector>

#include "kernels/lapack/block.h"
#include "kernels/lapack/scaling.h"

namespace blas_ec::kernels {

class ColumnScales {
 public:
  // Scales the columns if the matrix needs it.
  template <class T>
  explicit ColumnScales(const Block<T>& a) {
    if (excessExponent(largestPart(a.data, Matrix<T>(a).shape), Forms::Sums) == 0) return;
    exponents_.resize(a.cols);
    for (Index j = 0; j < a.cols; ++j)
      exponents_[j] = bringIntoRange<T>(a.from(0, j).left(1), Forms::Sums);
  }

  bool isTrivial() const { return exponents_.empty(); }

  // The exponent that scales column j back.
  int operator[](Index j) const { return isTrivial() ? 0 : exponents_[j]; }

  void swap(Index j, Index k) {
    if (!isTrivial()) std::swap(exponents_[j], exponents_[k]);
  }

  // Scales back the entries of A that are at most `below` under the diagonal.
  template <class T>
  void restore(const Block<T>& a, Index below) const {
    for (Index j = 0; j < std::ssize(exponents_); ++j) {
      scaleByPowerOfTwo(a.top(std::min(a.rows, j + below + 1)).column(j), exponents_[j]);
    }
  }

 private:
  std::vector<int> exponents_;
};

}  // namespace blas_ec::kernels
