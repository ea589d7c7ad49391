// The passes that Householder reductions make over blocks where they lie. Nothing is packed.
#pragma once

#include "kernels/simd/copies.h"
#include "kernels/simd/streams.h"

namespace blas_ec::kernels::BLAS_EC_LEVEL {

// Lane i of the result is the sum of the lanes of vector i, added by halves as `fold` adds them.
template <class R, int Count = lanes<R>>
BLAS_EC_INLINE inline Vec<R> foldEach(Vec<R>* vectors) {
  if constexpr (Count == 1) {
    return vectors[0];
  } else {
    BLAS_EC_UNROLL
    for (int i = 0; i < Count / 2; ++i) {
      interleave<Count / 2>(vectors[i], vectors[i + Count / 2], LaneNumbers<Vec<R>>{});
      vectors[i] += vectors[i + Count / 2];
    }
    return foldEach<R, Count / 2>(vectors);
  }
}

// The dot products of P columns with Q, all of whose sums stay in registers. Where there are fewer
// columns, the last one stands in for the rest.
template <class T, int P, int Q>
void addTileOfDots(Index n, Index p, Index q, const T* a, Index lda, const T* b, Index ldb, T* c,
                   Index ldc) {
  const T *left[P], *right[Q];
  BLAS_EC_UNROLL
  for (int i = 0; i < P; ++i) left[i] = a + std::min<Index>(i, p - 1) * lda;
  BLAS_EC_UNROLL
  for (int j = 0; j < Q; ++j) right[j] = b + std::min<Index>(j, q - 1) * ldb;

  DotSums<T, slotsFor<64>> dots[Q][P];
  BLAS_EC_UNROLL
  for (int k = 0; k < Q * P; ++k) dots[k / P][k % P] = {};
  sweep<slotsFor<64>>(n, a, [&](int slot, Index row, auto access) BLAS_EC_INLINE {
    Vec<T> entries[P];
    BLAS_EC_UNROLL
    for (int i = 0; i < P; ++i) entries[i] = pinned(access.load(left[i] + row));
    BLAS_EC_UNROLL
    for (int j = 0; j < Q; ++j) {
      const Vec<T> other = pinned(access.load(right[j] + row));
      BLAS_EC_UNROLL
      for (int i = 0; i < P; ++i) {
        if constexpr (vectorBytes == 32 && !isComplex<T>) {
          accumulate(dots[j][i].straight[slot], entries[i], other);
        } else {
          dots[j][i].add(slot, entries[i], other);
        }
      }
    }
  });

  T totals[Q * P];
  if constexpr (!isComplex<T> && vectorBytes == 64 && Q * P % lanes<T> == 0) {
    Vec<T> sums[Q * P];
    BLAS_EC_UNROLL
    for (int k = 0; k < Q * P; ++k) sums[k] = dots[k / P][k % P].straight[0];
    BLAS_EC_UNROLL
    for (int k = 0; k < Q * P; k += lanes<T>)
      Whole<T>{}.store(totals + k, foldEach<T>(sums + k) + 0);
  } else {
    BLAS_EC_UNROLL
    for (int k = 0; k < Q * P; ++k) totals[k] = dots[k / P][k % P].total(true);
  }
  const auto add = [&](Index rows, Index cols) BLAS_EC_INLINE {
    for (Index j = 0; j < cols; ++j) {
      for (Index i = 0; i < rows; ++i) c[i + j * ldc] = c[i + j * ldc] + totals[i + j * P];
    }
  };
  if (p >= P && q >= Q) return add(P, Q);
  add(std::min<Index>(p, P), std::min<Index>(q, Q));
}

template <class T>
void addInnerProducts(Index n, Index p, Index q, const T* a, Index lda, const T* b, Index ldb, T* c,
                      Index ldc) {
  // As many sums as the registers hold: 4 × 4, 3 × 2 or 2 × 2 real ones.
  constexpr int P = (2 + vectorBytes / 32) / partsOf<T>;
  constexpr int Q = vectorBytes == 64 ? 4 : 2;
  for (Index i = 0; i < p; i += P) {
    auto tile = addTileOfDots<T, P, Q>;
    if (p - i == 2) tile = addTileOfDots<T, std::min(P, 2), Q>;
    if (p - i == 1) tile = addTileOfDots<T, 1, Q>;
    for (Index j = 0; j < q; j += Q) {
      tile(n, p - i, q - j, a + i * lda, lda, b + j * ldb, ldb, c + i + j * ldc, ldc);
    }
  }
}

template <class T, int Count>
void passOfQr(Index n, T* v, T scale, const T* weights, T* a, Index lda, T* dots) {
  const Factor<T> ofV(scale);
  Factor<T> factors[Count];
  DotSums<T, slotsFor<64>> sums[Count] = {};
  BLAS_EC_UNROLL
  for (int k = 0; k < Count; ++k) factors[k] = Factor<T>(weights[k]);

  sweep<slotsFor<64>>(n, a, [&](int slot, Index i, auto access) BLAS_EC_INLINE {
    Vec<T> entries[Count];
    BLAS_EC_UNROLL
    for (int k = 0; k < Count; ++k) entries[k] = access.load(a + k * lda + i);
    const Vec<T> scaled = ofV.times(access.load(v + i));
    access.store(v + i, scaled);
    BLAS_EC_UNROLL
    for (int k = 0; k < Count; ++k) {
      entries[k] = access.keep(factors[k].addTimes(scaled, entries[k]));
      access.store(a + k * lda + i, entries[k]);
    }
    BLAS_EC_UNROLL
    for (int k = 0; k < Count; ++k) sums[k].add(slot, entries[0], entries[k]);
  });
  BLAS_EC_UNROLL
  for (int k = 0; k < Count; ++k) dots[k] = sums[k].total(true);
}

template <class T>
void reflectAndDot(Index n, int count, T* v, T scale, const T* weights, T* a, Index lda, T* dots) {
  static constexpr decltype(&passOfQr<T, 1>) passes[reflectorLeaf - 1] = {
      passOfQr<T, 1>, passOfQr<T, 2>, passOfQr<T, 3>};
  passes[count - 1](n, v, scale, weights, a, lda, dots);
}

template <class T>
void passOfTridiagonalization(bool upper, Index n, Range cols, const T* a, Index lda, const T* x,
                              T* sums) {
  for (Index j = cols.first; j < cols.end; j += columnGroup) {
    const Index count = std::min<Index>(columnGroup, cols.end - j);
    const Index first = upper ? 0 : j + count, rows = upper ? j : n - first;
    T own[columnGroup] = {};
    const T* columns[columnGroup];
    const auto addCorner = [&](Index order) BLAS_EC_INLINE {
      BLAS_EC_UNROLL
      for (Index k = 0; k < order; ++k) {
        columns[k] = a + first + (j + k) * lda;
        own[k] = addProduct(T(realPart(a[(j + k) * (lda + 1)])), x[j + k], own[k]);
        BLAS_EC_UNROLL
        for (Index i = 0; i < k; ++i) {
          const T above = upper ? a[j + i + (j + k) * lda] : conjugate(a[j + k + (j + i) * lda]);
          own[i] = addProduct(above, x[j + k], own[i]);
          own[k] = addProduct(conjugate(above), x[j + i], own[k]);
        }
      }
    };
    if (count == columnGroup) {
      addCorner(columnGroup);
      addAndDotColumns<T>(rows, columnGroup, columns, false, x + j, sums + first, true, x + first,
                          own);
    } else {
      addCorner(count);
      for (Index k = 0; k < count && rows > 0; ++k) {
        addAndDotColumns<T>(rows, 1, columns + k, false, x + j + k, sums + first, true, x + first,
                            own + k);
      }
    }
    for (Index k = 0; k < count; ++k) sums[j + k] = sums[j + k] + own[k];
  }
}

// While one group of columns comes in from memory for its dot products, the group before it, which
// is in the cache by then, is added up.
template <class T>
void passOfBidiagonalization(Index rows, Index cols, const T* a, Index lda, const T* u, T tau,
                             Real<T> scale, T* y, T* row, T* sums) {
  const T *fresh[columnGroup], *previous[columnGroup];
  T weights[columnGroup];
  int count = 0;
  for (Index j = 0; j < cols; j += columnGroup) {
    // A short last group is filled up with its last column.
    for (int k = 0; k < columnGroup; ++k) fresh[k] = a + std::min(j + k, cols - 1) * lda;
    T dots[columnGroup] = {};
    if (j == 0) {
      dotColumns<T>(rows, columnGroup, fresh, true, u, dots);
    } else {
      passColumns<T, columnGroup, true, true, true>(rows, previous, false, weights, sums, true, u,
                                                    dots, fresh);
    }
    count = static_cast<int>(std::min<Index>(columnGroup, cols - j));
    for (int k = 0; k < count; ++k) {
      y[j + k] = tau * (y[j + k] + dots[k]);
      row[j + k] = row[j + k] + conjugate(*fresh[k]) - y[j + k];
      weights[k] = scale * row[j + k];
      previous[k] = fresh[k];
    }
  }
  if (count > 0) addColumns<T>(rows, count, previous, false, weights, sums);
}

}  // namespace blas_ec::kernels::BLAS_EC_LEVEL
