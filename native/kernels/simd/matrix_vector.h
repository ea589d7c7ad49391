// Real gemv with every sum in a register from its first term to its last.
#pragma once

#include "kernels/simd/reflectors.h"

namespace blas_ec::kernels::BLAS_EC_LEVEL {

// y = alpha sums + beta y, for the elements of y from `first` on.
template <class R>
BLAS_EC_INLINE inline void finishSums(const MatrixVector<R>& p, Index first, Vec<R> sums) {
  const Index count = std::min<Index>(lanes<R>, p.y.n - first);
  R* y = &p.y[first];
  sums *= p.alpha;
  if (p.y.inc == 1 && count == lanes<R>) {
    const Whole<R> whole;
    return whole.store(y, p.beta == 0 ? sums : fused(broadcast(p.beta), whole.load(y), sums));
  }
  const Index inc = p.y.inc;
  const R beta = p.beta;
  if (beta == 0 && count == lanes<R>) {
    BLAS_EC_UNROLL
    for (int i = 0; i < lanes<R>; ++i) y[i * inc] = sums[i];
    return;
  }
  for (Index i = 0; i < count; ++i, y += inc) *y = beta == 0 ? sums[i] : fused(beta, *y, sums[i]);
}

// For the rows from `first` on, of which there are enough to reach into the last vector.
template <class R, int Vectors>
void combineRows(const MatrixVector<R>& p, Index first) {
  const Part<R> last(p.y.n - first - (Vectors - 1) * lanes<R>);
  Vec<R> sums[Vectors] = {};
  const R *a = p.a + first, *x = p.x.data;
  for (Index j = p.x.n; j > 0; --j, a += p.lda, x += p.x.inc) {
    const Vec<R> weight = broadcast(*x);
    BLAS_EC_UNROLL
    for (int v = 0; v < Vectors; ++v) {
      const R* entries = a + v * lanes<R>;
      sums[v] =
          fused(v < Vectors - 1 ? Whole<R>{}.load(entries) : last.load(entries), weight, sums[v]);
    }
  }
  if (p.beta == 0 && p.y.inc == 1 && first + Vectors * lanes<R> <= p.y.n) {
    const Vec<R> alpha = broadcast(p.alpha);
    R* const y = p.y.data + first;
    BLAS_EC_UNROLL
    for (int v = 0; v < Vectors; ++v) Whole<R>{}.store(y + v * lanes<R>, sums[v] * alpha);
    return;
  }
  BLAS_EC_UNROLL
  for (int v = 0; v < Vectors; ++v) finishSums(p, first + v * lanes<R>, sums[v]);
}

template <class R>
void combineColumns(const MatrixVector<R>& p) {
  static constexpr decltype(&combineRows<R, 1>) byVectors[] = {
      combineRows<R, 1>, combineRows<R, 2>, combineRows<R, 3>, combineRows<R, 4>,
      combineRows<R, 5>, combineRows<R, 6>, combineRows<R, 7>, combineRows<R, 8>};
  for (Index first = 0; first < p.y.n; first += 8 * lanes<R>) {
    byVectors[std::min<Index>(7, (p.y.n - first - 1) / lanes<R>)](p, first);
  }
}

// The columns go a few at a time, and a vector's worth of their sums is folded at once. Where there
// are too few, the last one stands in for the rest.
template <class R>
void dotEachColumn(const MatrixVector<R>& p) {
  constexpr int slots = slotsFor<64>, together = std::min(columnGroup, lanes<R>);
  const Index rows = p.x.n, cols = p.y.n;
  Index first = 0;
  // Each of these columns is a single vector.
  if (rows <= lanes<R>) {
    const Part<R> part(rows);
    const Vec<R> x = part.load(p.x.data);
    const Index lda = p.lda;
    for (const R* a = p.a; first + lanes<R> <= cols; first += lanes<R>) {
      Vec<R> products[lanes<R>];
      BLAS_EC_UNROLL
      for (int j = 0; j < lanes<R>; ++j, a += lda) products[j] = part.load(a) * x;
      finishSums(p, first, foldEach<R>(products) + 0);
    }
  }
  for (; first < cols; first += lanes<R>) {
    Vec<R> totals[lanes<R>] = {};
    for (int group = 0; group < lanes<R> && first + group < cols; group += together) {
      const R* columns[together];
      BLAS_EC_UNROLL
      for (int j = 0; j < together; ++j)
        columns[j] = p.a + std::min(first + group + j, cols - 1) * p.lda;
      Vec<R> sums[together][slots] = {};
      sweep<slots>(rows, columns[0], [&](int slot, Index i, auto access) BLAS_EC_INLINE {
        const Vec<R> x = access.load(p.x.data + i);
        BLAS_EC_UNROLL
        for (int j = 0; j < together; ++j) {
          sums[j][slot] = fused(access.load(columns[j] + i), x, sums[j][slot]);
        }
      });
      BLAS_EC_UNROLL
      for (int j = 0; j < together; ++j) totals[group + j] = fold<lanes<R>>(sums[j], Add{});
    }
    finishSums(p, first, foldEach<R>(totals) + 0);
  }
}

}  // namespace blas_ec::kernels::BLAS_EC_LEVEL
