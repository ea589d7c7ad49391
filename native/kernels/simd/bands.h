// Products and solves with a narrow band, whose columns are too short to be worth a call each.
#pragma once

#include "kernels/simd/streams.h"
#include "kernels/simd/triangles.h"

namespace blas_ec::kernels::BLAS_EC_LEVEL {

// Masked loads, which are most of them here, do not set the processor fetching ahead.
template <class T>
constexpr Index bandLead = tuning::simd::bandLeadBytes / sizeof(T);

template <class T>
BLAS_EC_INLINE inline T shortDot(Index n, const T* a, bool conjugated, const T* x,
                                 Index direction) {
  DotSums<T, slotsFor<128>> dot{};
  sweep<slotsFor<128>>(n, a, [&](int slot, Index i, auto access) BLAS_EC_INLINE {
    __builtin_prefetch(a + i + direction * bandLead<T>);
    dot.add(slot, access.load(a + i), access.load(x + i));
  });
  return dot.total(conjugated);
}

template <class T>
void dotBand(const BandBlock<T>& block, const T* x, T* sums) {
  const BandBlock<T> a = block;
  for (Index j = a.cols.first; j < a.cols.end; ++j, ++sums) {
    const Index first = std::max(a.rows.first, j - a.above);
    const Index end = std::min(a.rows.end, j + a.below + 1);
    *sums =
        *sums + shortDot(end - first, a.entries.at(first, j), a.entries.conjugated, x + first, 1);
  }
}

// A vector of rows at a time, so that the sums stay in registers: going by columns, each load of
// them would straddle the last column's stores and stall.
template <class T>
void addBand(const BandBlock<T>& block, const T* x, T* sums) {
  const BandBlock<T> a = block;
  const Whole<T> whole;
  for (Index i = a.rows.first; i < a.rows.end; i += lanes<T>, sums += lanes<T>) {
    const Index height = std::min<Index>(lanes<T>, a.rows.end - i);
    const Index end = std::min(a.cols.end, i + height + a.above);
    const Index lastWhole = height < lanes<T> ? -1 : std::min(end - 1, i + a.above);
    const auto factor = [&](Index j)
                            BLAS_EC_INLINE { return Factor<T>(x[j], a.entries.conjugated); };
    const T* ahead = a.entries.at(i, end) + bandLead<T>;
    const auto load = [&](Index j, auto access) BLAS_EC_INLINE {
      __builtin_prefetch(ahead += lanes<T>);
      return access.load(a.entries.at(i, j));
    };
    Vec<T> even{}, odd{};  // the terms of the even columns, and of the odd ones
    for (Index j = std::max(a.cols.first, i - a.below); j < end; ++j) {
      for (; j % 2 == 0 && j + a.below + 1 >= i + lanes<T> && j < lastWhole; j += 2) {
        even = factor(j).addTimes(load(j, whole), even);
        odd = factor(j + 1).addTimes(load(j + 1, whole), odd);
      }
      if (j == end) break;
      const Part<T> part(std::max<Index>(0, j - a.above - i),
                         std::min(height, j + a.below + 1 - i));
      if (j % 2 == 0) {
        even = factor(j).within(part).addTimes(load(j, part), even);
      } else {
        odd = factor(j).within(part).addTimes(load(j, part), odd);
      }
    }
    const Part<T> part(height);
    part.store(sums, part.load(sums) + (even + odd + 0));
  }
}

// For contiguous rows. The entries far from the diagonal, for which no row is waiting, go in a
// whole number of vectors.
template <class T>
void solveBandByRows(const SmallTriangle<T> l, Index bandwidth, T* x, Index inc) {
  using tuning::level2::nearInRow;
  const Index near = nearInRow + (bandwidth - nearInRow) % (slotsFor<64> * lanes<T>);
  const auto rightHandSide = [&](Index i) BLAS_EC_INLINE {
    const Index first = std::max<Index>(0, i - bandwidth), end = i - near;
    if (first >= end) return x[i * inc];
    const Index k = inc > 0 ? first : end - 1;
    return x[i * inc] -
           shortDot(end - first, l.entries.at(i, k), l.entries.conjugated, x + k * inc, inc);
  };
  substitute(l, near, x, inc, rightHandSide, [](Index, T) {});
}

// For contiguous columns. Their far entries are summed in a ring of aligned vectors, so that every
// load matches an earlier store exactly and does not stall.
template <class T>
void solveBandByColumns(const SmallTriangle<T> l, Index bandwidth, T* x, Index inc) {
  constexpr Index near = tuning::level2::nearInColumn, step = lanes<T>;
  constexpr Index ringSize = 2 * tuning::level2::narrowBandBytes / sizeof(T);
  alignas(vectorBytes) T ring[ringSize] = {};
  const Whole<T> whole;
  // Rows are placed by their offset in x, which falls when the solve runs backwards.
  const auto slot = [&](Index offset) BLAS_EC_INLINE { return ring + (offset & (ringSize - 1)); };
  const auto rightHandSide = [&](Index i) BLAS_EC_INLINE {
    whole.store(slot((i * inc & -step) - inc * step), Vec<T>{});
    return x[i * inc] - *slot(i * inc);
  };
  const auto addColumn = [&](Index j, T solved) BLAS_EC_INLINE {
    const Index nearest = j + near + 1, farthest = std::min(l.order - 1, j + bandwidth);
    if (nearest > farthest) return;
    const Index first = inc > 0 ? nearest : -farthest, end = first + farthest - nearest + 1;
    const T* column = l.entries.at(0, j);
    const Factor<T> factor(solved, l.entries.conjugated);
    const auto add = [&](Index i, auto access) BLAS_EC_INLINE {
      __builtin_prefetch(column + i + inc * bandLead<T>);
      whole.store(slot(i),
                  whole.load(slot(i)) + access.keep(factor.times(access.load(column + i))));
    };
    Index i = first & -step;
    add(i, Part<T>(first - i, std::min(step, end - i)));
    for (i += step; i + step <= end; i += step) add(i, whole);
    if (i < end) add(i, Part<T>(0, end - i));
  };
  substitute(l, near, x, inc, rightHandSide, addColumn);
}

template <class T>
void solveBand(const SmallTriangle<T>& l, Index bandwidth, T* x, Index inc) {
  if (bandwidth > tuning::level2::widestScalarBand<T>) {
    if (l.entries.rowStep == inc) return solveBandByColumns(l, bandwidth, x, inc);
    return solveBandByRows(l, bandwidth, x, inc);
  }
  substitute(
      l, bandwidth, x, inc, [=](Index i) { return x[i * inc]; }, [](Index, T) {});
}

}  // namespace blas_ec::kernels::BLAS_EC_LEVEL
