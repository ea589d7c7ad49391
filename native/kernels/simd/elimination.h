// LU with partial pivoting on a few columns: the leaf of getrf, whose latency bounds every size.
#pragma once

#include "kernels/simd/reductions.h"
#include "kernels/simd/streams.h"

namespace blas_ec::kernels::BLAS_EC_LEVEL {

// The first of the largest magnitudes, as bits, among which all NaNs are equal.
template <class T>
struct Candidate {
  static constexpr Bits<T> infinite =
      __builtin_bit_cast(Bits<T>, std::numeric_limits<Real<T>>::infinity());
  Bits<T> size = -1;
  Index row = 0;
};

// x += L w, for L with `count` columns, returning the new x's candidate for a pivot.
template <class T>
BLAS_EC_INLINE inline Candidate<T> updateFewRows(Index n, Index count, const T* l, Index ld,
                                                 const T* w, T* x) {
  Candidate<T> best;
  for (Index i = 0; i < n; ++i) {
    T sum = x[i];
    for (Index k = 0; k < count; ++k) sum = addProduct(l[i + k * ld], w[k], sum);
    x[i] = sum;
    Real<T> magnitude = std::abs(realPart(sum));
    if constexpr (isComplex<T>) magnitude += std::abs(sum.im);
    const Bits<T> size = std::min(__builtin_bit_cast(Bits<T>, magnitude), best.infinite + 1);
    best.row = size > best.size ? i : best.row;
    best.size = std::max(size, best.size);
  }
  return best;
}

// A lane of single precision counts rows in 32 bits, which is all that a pivot has.
template <class T>
BLAS_EC_INLINE inline Candidate<T> updateManyRows(Index n, Index count, const T* l, Index ld,
                                                  const T* w, T* x) {
  Factor<T> factors[leafColumns];
  for (Index k = 0; k < count; ++k) factors[k] = Factor<T>(w[k]);
  const BitVec<T> notANumber = BitVec<T>{} + (Candidate<T>::infinite + 1);
  BitVec<T> sizes[1] = {}, places[1] = {};  // per lane; a place is n - row, so earlier is larger
  sweep<1>(n, x, [&](int, Index i, auto access) BLAS_EC_INLINE {
    Vec<T> sum = access.load(x + i);
    for (Index k = 0; k < count; ++k) sum = factors[k].addTimes(access.load(l + i + k * ld), sum);
    access.store(x + i, sum);
    // In the lanes outside x, 0 × Inf may have left a NaN.
    BitVec<T> size = magnitudeBits<T, Magnitude::SumOfParts>(access.keep(sum));
    size = size < notANumber ? size : notANumber;
    places[0] = size > sizes[0] ? Bits<T>(n - i) - elementNumbers<T>() : places[0];
    sizes[0] = Larger{}(sizes[0], size);
  });
  const BitVec<T> own = sizes[0], largest = fold<partsOf<T>>(sizes, Larger{});
  places[0] &= own == largest;
  const Index place = fold<partsOf<T>>(places, Larger{})[0];
  return {largest[0], place == 0 ? 0 : n - place};
}

template <class T>
BLAS_EC_INLINE inline void divideByPivot(Index n, T* x, T pivot) {
  const std::optional<T> reciprocal = safeReciprocal(pivot);
  if (!reciprocal) {
    for (Index i = 0; i < n; ++i) x[i] = x[i] / pivot;
  } else if (n <= tuning::simd::fewEntries) {
    for (Index i = 0; i < n; ++i) x[i] = product(x[i], *reciprocal);
  } else {
    scale(n, *reciprocal, x, x);
  }
}

// Column j takes the updates from those before it, and then its pivot is chosen. Returns whether
// that is nonzero.
template <class T>
BLAS_EC_INLINE inline bool eliminateColumn(Index j, Index rows, Index cols, T* a, Index lda,
                                           Index* pivotRows) {
  T* column = a + j * lda;
  T weights[leafColumns];
  for (Index i = 0; i < j; ++i) {
    T sum = column[i];
    for (Index k = 0; k < i; ++k) sum = addProduct(a[i + k * lda], weights[k], sum);
    column[i] = sum;
    weights[i] = -sum;
  }

  const Index n = rows - j;
  Candidate<T> best = n <= tuning::simd::fewEntries
                          ? updateFewRows(n, j, a + j, lda, weights, column + j)
                          : updateManyRows(n, j, a + j, lda, weights, column + j);
  if (isComplex<T> && best.size == best.infinite) {
    best.row = iamax(Vector<T>{column + j, n}) - 1;  // |re| + |im| may have overflowed
  }
  const Index row = pivotRows[j] = j + best.row;
  const T pivot = column[row];
  if (isZero(pivot)) return false;
  for (Index k = 0; k < cols; ++k) std::swap(a[j + k * lda], a[row + k * lda]);
  divideByPivot(n - 1, column + j + 1, pivot);
  return true;
}

template <class T>
Index smallLu(Index rows, Index cols, T* a, Index lda, Index* pivotRows) {
  Index firstZeroPivot = 0;
  const auto step = [&](Index j, Index m, Index n) BLAS_EC_INLINE {
    if (!eliminateColumn(j, m, n, a, lda, pivotRows) && firstZeroPivot == 0) firstZeroPivot = j + 1;
  };
  if (!isComplex<T> && rows == unrolledOrder && cols == unrolledOrder) {
    BLAS_EC_UNROLL
    for (Index j = 0; j < unrolledOrder; ++j) step(j, unrolledOrder, unrolledOrder);
  } else {
    for (Index j = 0; j < cols; ++j) step(j, rows, cols);
  }
  return firstZeroPivot;
}

}  // namespace blas_ec::kernels::BLAS_EC_LEVEL
