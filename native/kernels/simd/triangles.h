// The small triangles at the leaves of trsm and potrf. None reads outside its triangle.
#pragma once

#include "kernels/simd/lanes.h"

namespace blas_ec::kernels::BLAS_EC_LEVEL {

constexpr int batchVectors = 4;

// Division by a diagonal entry, with the same bits for a scalar as for a vector. Only a properly
// complex divisor of moderate size is replaced by its reciprocal.
template <class T>
class Divisor {
 public:
  BLAS_EC_INLINE explicit Divisor(T d) : value_(d) {
    if (imagPart(d) != 0) reciprocal_ = safeReciprocal(d);
  }

  BLAS_EC_INLINE T divide(T x) const {
    if (imagPart(value_) == 0) return x / realPart(value_);
    return reciprocal_ ? product(x, *reciprocal_) : x / value_;
  }

  BLAS_EC_INLINE Vec<T> divide(Vec<T> v) const {
    if (imagPart(value_) == 0) return v / realPart(value_);
    return reciprocal_ ? Factor<T>(*reciprocal_).times(v) : divideEach(v, value_);
  }

 private:
  [[gnu::noinline]] static Vec<T> divideEach(Vec<T> v, T divisor) {
    T elements[lanes<T>];
    Whole<T>{}.store(elements, v);
    for (T& element : elements) element = element / divisor;
    return Whole<T>{}.load(elements);
  }

  T value_;
  std::optional<T> reciprocal_;
};

// Solves row after row, with the `near` entries left of the diagonal in scalars. The others are
// left to before(i), which gives the right-hand side, and after(i, solution).
template <class T, class Before, class After>
BLAS_EC_INLINE inline void substitute(const SmallTriangle<T> l, Index near, T* x, Index inc,
                                      Before before, After after) {
  T latest = 0;  // in a register, because the next row waits for it
  for (Index i = 0; i < l.order; ++i) {
    T sum = before(i);
    const auto subtract = [&](Index k, T solved) BLAS_EC_INLINE {
      const T entry = -l.entries(i, k);
      sum = isComplex<T> && !l.onLeft ? addProduct(solved, entry, sum)
                                      : addProduct(entry, solved, sum);
    };
    const Index count = std::min(i, near);
    for (Index back = count; back > 1; --back) subtract(i - back, x[(i - back) * inc]);
    if (count > 0) subtract(i - 1, latest);
    x[i * inc] = latest = l.unitDiagonal ? sum : Divisor<T>(l.entries(i, i)).divide(sum);
    after(i, latest);
  }
}

template <class T>
void solveVector(const SmallTriangle<T>& l, T* x, Index inc) {
  const auto solve = [&](Index order) BLAS_EC_INLINE {
    substitute<T>(
        {order, l.entries, l.unitDiagonal, l.onLeft}, order, x, inc,
        [=](Index i) { return x[i * inc]; }, [](Index, T) {});
  };
  if (!isComplex<T> && l.order == unrolledOrder) return solve(unrolledOrder);
  solve(l.order);
}

// sums -= L(i, k) X(k, :) for k = 0..i-1 in turn.
template <class T>
BLAS_EC_INLINE inline void subtractRows(const SmallTriangle<T>& l, Index i, const T* x, Index step,
                                        Vec<T> (&sums)[batchVectors]) {
  const Whole<T> whole;
  for (Index k = 0; k < i; ++k, x += step) {
    const T entry = -l.entries(i, k);
    if (isComplex<T> && l.onLeft) {
      const Vec<T> straight = alternate(realPart(entry), imagPart(entry));
      const Vec<T> turned = Signs<T>(true, true)(swapParts(straight));
      BLAS_EC_UNROLL
      for (int v = 0; v < batchVectors; ++v) {
        const Vec<T> row = whole.load(x + v * lanes<T>);
        sums[v] = fused(straight, duplicatePart<0>(row), sums[v]);
        sums[v] = fused(turned, duplicatePart<1>(row), sums[v]);
      }
    } else {
      const Factor<T> factor(entry);
      BLAS_EC_UNROLL
      for (int v = 0; v < batchVectors; ++v) {
        sums[v] = factor.addTimes(whole.load(x + v * lanes<T>), sums[v]);
      }
    }
  }
}

template <class T>
void solveBatch(const SmallTriangle<T>& triangle, T* x, Index step) {
  const SmallTriangle<T> l = triangle;
  const Whole<T> whole;
  for (Index i = 0; i < l.order; ++i) {
    T* row = x + i * step;
    Vec<T> sums[batchVectors];
    BLAS_EC_UNROLL
    for (int v = 0; v < batchVectors; ++v) sums[v] = whole.load(row + v * lanes<T>);
    subtractRows(l, i, x, step, sums);
    if (!l.unitDiagonal) {
      const Divisor<T> divisor(l.entries(i, i));
      BLAS_EC_UNROLL
      for (int v = 0; v < batchVectors; ++v) sums[v] = divisor.divide(sums[v]);
    }
    BLAS_EC_UNROLL
    for (int v = 0; v < batchVectors; ++v) whole.store(row + v * lanes<T>, sums[v]);
  }
}

template <class T>
Index smallCholesky(bool upper, Index n, T* a, Index lda) {
  // Entry (i, j), i >= j, of the lower triangle, or its mirror image.
  const Strided<T> f = upper ? Strided<T>{a, lda, 1} : Strided<T>{a, 1, lda};
  for (Index k = 0; k < n; ++k) {
    const Real<T> square = realPart(*f.at(k, k));
    *f.at(k, k) = square;
    if (!(square > 0)) return k + 1;
    const Real<T> root = std::sqrt(square);
    *f.at(k, k) = root;
    for (Index i = k + 1; i < n; ++i) *f.at(i, k) = *f.at(i, k) / root;
    for (Index j = k + 1; j < n; ++j) {
      const T weight = -conjugate(*f.at(j, k));
      for (Index i = j; i < n; ++i) {
        T& entry = *f.at(i, j);
        entry = isComplex<T> && upper ? addProduct(weight, *f.at(i, k), entry)
                                      : addProduct(*f.at(i, k), weight, entry);
      }
    }
  }
  return 0;
}

}  // namespace blas_ec::kernels::BLAS_EC_LEVEL
