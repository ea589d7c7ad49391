// Tentative factorizations and solves. In these an Inf or NaN never goes away, so a clean,
// successful result proves that the input and every step were clean. Any other result is undone,
// for the caller to find out slowly where it came from.
#pragma once

#include <algorithm>
#include <cmath>

#include "kernels/blas/scan.h"
#include "kernels/runtime/scratch.h"
#include "kernels/views.h"

namespace blas_ec::kernels {

// A matrix in full storage, with its contents as they were.
template <class T>
class Saved {
 public:
  explicit Saved(const Matrix<T>& a) : a_(a), copy_(a.shape.rows * a.shape.cols) {
    copyColumns(a.data, a.shape.ld, copy_.data(), a.shape.rows);
  }

  bool isClean() const { return std::isfinite(largestPart(a_.data, a_.shape)); }

  void restore() const { copyColumns(copy_.data(), a_.shape.rows, a_.data, a_.shape.ld); }

 private:
  void copyColumns(const T* from, Index fromLd, T* to, Index toLd) const {
    const Index rows = a_.shape.rows, cols = a_.shape.cols;
    if (fromLd == toLd) return void(std::copy_n(from, rows * cols, to));
    for (Index j = 0; j < cols; ++j) std::copy_n(from + j * fromLd, rows, to + j * toLd);
  }

  const Matrix<T>& a_;
  Scratch<T> copy_;
};

// Gives the INFO of `work`, or when tentative 0 if its outputs were kept and 1 if they were not.
template <bool tentative, class Work, class... T>
Index attempt(const Work& work, const Matrix<T>&... outputs) {
  if constexpr (!tentative) {
    return work();
  } else {
    const auto keepIfClean = [&](const Saved<T>&... saved) {
      if (work() == 0 && (saved.isClean() && ...)) return 0;
      (saved.restore(), ...);
      return 1;
    };
    return keepIfClean(Saved<T>(outputs)...);
  }
}

}  // namespace blas_ec::kernels
