// One pass that applies the last Householder step to a block and takes the products for the next.
// The columns are whole cache lines, so that nothing is masked and no access straddles two.
#pragma once

#include "kernels/simd/reflectors.h"

namespace blas_ec::kernels::BLAS_EC_LEVEL {

// Of the `Cols` columns from j on. The first line of a `Hermitian` pass adds nothing to the sums.
template <class T, PassKind Kind, int Cols>
BLAS_EC_INLINE inline void passOverGroup(const LinePass<T>& p, Index j) {
  constexpr bool onlySums = Kind == PassKind::Sums;
  constexpr bool makesSums = Kind >= PassKind::Sums;
  constexpr int rank = onlySums ? 0 : 2 - (Kind == PassKind::OneSided);
  constexpr Index line = lineLength<T>;
  const Whole<T> whole;
  Factor<T> ofUpdate[Cols][2], ofSum[Cols];
  DotSums<T, slotsFor<64>> dots[Cols];
  BLAS_EC_UNROLL
  for (int k = 0; k < Cols; ++k) {
    BLAS_EC_UNROLL
    for (int r = 0; r < rank; ++r)
      ofUpdate[k][r] = Factor<T>(product(p.updates[r].scale, conjugate(p.updates[r].right[j + k])));
    if constexpr (makesSums) ofSum[k] = Factor<T>(p.x[j + k]);
    dots[k] = {};
  }

  T* const a = p.a + j * p.lda;
  const auto passOverLine = [&](Index first, bool adds) BLAS_EC_INLINE {
    BLAS_EC_UNROLL
    for (int slot = 0; slot < slotsFor<64>; ++slot) {
      const Index i = first + slot * lanes<T>;
      Vec<T> left[2], u, sum;
      BLAS_EC_UNROLL
      for (int r = 0; r < rank; ++r) left[r] = pinned(whole.load(p.updates[r].left + i));
      if constexpr (!onlySums) u = pinned(whole.load(p.u + i));
      if (adds) sum = whole.load(p.sums + i);
      BLAS_EC_UNROLL
      for (int k = 0; k < Cols; ++k) {
        Vec<T> entries = whole.load(a + k * p.lda + i);
        BLAS_EC_UNROLL
        for (int r = 0; r < rank; ++r) entries = ofUpdate[k][r].addTimes(left[r], entries);
        if constexpr (!onlySums) {
          whole.store(a + k * p.lda + i, entries);
          dots[k].add(slot, entries, u);
        }
        if (adds) sum = ofSum[k].addTimes(entries, sum);
      }
      if (adds) whole.store(p.sums + i, sum);
    }
  };
  Index i = p.rows.first;
  if constexpr (Kind == PassKind::Hermitian) {
    i = p.rows.end - ((p.rows.end - j + line - 1) & -line);
    passOverLine(i, false);
    i += line;
  }
  for (; i < p.rows.end; i += line) passOverLine(i, makesSums);

  if constexpr (!isComplex<T> && !onlySums && Cols == lanes<T>) {
    Vec<T> totals[Cols];
    BLAS_EC_UNROLL
    for (int k = 0; k < Cols; ++k) totals[k] = fold<lanes<T>>(dots[k].straight, Add{});
    whole.store(p.dots + j, foldEach<T>(totals) + 0);
  } else if constexpr (!onlySums) {
    BLAS_EC_UNROLL
    for (int k = 0; k < Cols; ++k) p.dots[j + k] = dots[k].total(true);
  }
}

// The odd columns come first, so that no group of a triangle starts in two lines.
template <class T, PassKind Kind, int Cols>
void passOverGroups(const LinePass<T>& given, Range cols) {
  const LinePass<T> pass = given;  // which the stores cannot alias
  Index j = cols.first;
  for (; ((cols.end - j) & (Cols - 1)) != 0; ++j) passOverGroup<T, Kind, 1>(pass, j);
  for (; j < cols.end; j += Cols) passOverGroup<T, Kind, Cols>(pass, j);
}

template <class T>
void passOverLines(PassKind kind, const LinePass<T>& pass, Range cols) {
  using enum PassKind;
  // Wide vectors are through a column so soon that its set-up must be shared.
  constexpr int group = (vectorBytes == 16 ? 2 : 4) / partsOf<T>;
  static constexpr decltype(&passOverGroups<T, Sums, 1>) passes[] = {
      passOverGroups<T, OneSided, group>, passOverGroups<T, UpdatesAndDots, group>,
      passOverGroups<T, Sums, group>, passOverGroups<T, TwoSided, group>,
      passOverGroups<T, Hermitian, group>};
  passes[static_cast<int>(kind)](pass, cols);
}

}  // namespace blas_ec::kernels::BLAS_EC_LEVEL
