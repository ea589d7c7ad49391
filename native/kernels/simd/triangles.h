// The small triangles at the leaves of trsm and potrf. None reads outside its triangle.
#pragma once

#include "kernels/simd/strips.h"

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

// sum + s v, rounded as a tile would with s as its left factor, or as its right.
template <class T>
BLAS_EC_INLINE inline Vec<T> addMultiple(T s, bool onLeft, Vec<T> v, Vec<T> sum) {
  if (!isComplex<T> || !onLeft) return Factor<T>(s).addTimes(v, sum);
  const Vec<T> straight = alternate(realPart(s), imagPart(s));
  const Vec<T> turned = Signs<T>(true, true)(swapParts(straight));
  return fused(turned, duplicatePart<1>(v), fused(straight, duplicatePart<0>(v), sum));
}

// sums -= L(i, k) X(k, :) for k = 0..i-1 in turn.
template <class T>
BLAS_EC_INLINE inline void subtractRows(const SmallTriangle<T>& l, Index i, const T* x, Index step,
                                        Vec<T> (&sums)[batchVectors]) {
  const Whole<T> whole;
  for (Index k = 0; k < i; ++k, x += step) {
    const T entry = -l.entries(i, k);
    BLAS_EC_UNROLL
    for (int v = 0; v < batchVectors; ++v)
      sums[v] = addMultiple(entry, l.onLeft, whole.load(x + v * lanes<T>), sums[v]);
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

// Column j, from row i on, takes its terms from the columns before it, and is divided by `root`.
// `onLeft` says which factor of each product the entry in row j is.
template <class T, class Access>
BLAS_EC_INLINE inline void finishRows(Access strip, const Strided<T>& f, Index i, Index j,
                                      Real<T> root, bool onLeft) {
  Vec<T> sums[Access::vectors];
  BLAS_EC_UNROLL
  for (int v = 0; v < Access::vectors; ++v) sums[v] = strip.load(f.at(i, j), v);
  for (Index k = 0; k < j; ++k) {
    const T weight = -conjugate(*f.at(j, k));
    BLAS_EC_UNROLL
    for (int v = 0; v < Access::vectors; ++v)
      sums[v] = addMultiple(weight, onLeft, strip.load(f.at(i, k), v), sums[v]);
  }
  BLAS_EC_UNROLL
  for (int v = 0; v < Access::vectors; ++v) strip.store(f.at(i, j), v, sums[v] / root);
}

template <class T>
Index smallCholesky(bool transposed, Index n, T* a, Index lda) {
  const Strided<T> f{a, 1, lda};
  for (Index j = 0; j < n; ++j) {
    T sum = *f.at(j, j);
    for (Index k = 0; k < j; ++k) sum = addProduct(*f.at(j, k), -conjugate(*f.at(j, k)), sum);
    const Real<T> square = realPart(sum);
    *f.at(j, j) = square;
    if (!(square > 0)) return j + 1;
    const Real<T> root = std::sqrt(square);
    *f.at(j, j) = root;
    forStrips<T, batchVectors>(n - j - 1, [&](Index first, auto strip) BLAS_EC_INLINE {
      finishRows(strip, f, j + 1 + first, j, root, transposed);
    });
  }
  return 0;
}

}  // namespace blas_ec::kernels::BLAS_EC_LEVEL
