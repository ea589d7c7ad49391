// Copying and transposing blocks: the primitive behind all packing.
#pragma once

#include "kernels/simd/lanes.h"

namespace blas_ec::kernels::BLAS_EC_LEVEL {

// Trades the odd runs of `Run` real lanes in a for the even ones in b.
template <int Run, class V, std::size_t... Lane>
BLAS_EC_INLINE inline void interleave(V& a, V& b, std::index_sequence<Lane...>) {
  constexpr int count = sizeof...(Lane);
  const V low = __builtin_shufflevector(a, b, (Lane & Run ? count + Lane - Run : Lane)...);
  b = __builtin_shufflevector(a, b, (Lane & Run ? count + Lane : Lane + Run)...);
  a = low;
}

template <class T, int Run = 1>
BLAS_EC_INLINE inline void transposeSquare(Vec<T> (&square)[lanes<T>]) {
  if constexpr (Run < lanes<T>) {
    BLAS_EC_UNROLL
    for (int i = 0; i < lanes<T>; ++i) {
      if (i & Run) continue;
      interleave<Run * partsOf<T>>(square[i], square[i + Run], LaneNumbers<Vec<T>>{});
    }
    transposeSquare<T, 2 * Run>(square);
  }
}

// Reads `rows` vectors and writes `cols` of them.
template <class T, class Read, class Write>
BLAS_EC_INLINE inline void copyTransposed(Index rows, Index cols, Read read, const T* from,
                                          Index step, Signs<T> signs, Write write, T* to,
                                          Index ld) {
  Vec<T> square[lanes<T>];
  BLAS_EC_UNROLL
  for (int i = 0; i < lanes<T>; ++i) {
    square[i] = i < rows ? signs(read.load(from + i * step)) : Vec<T>{};
  }
  transposeSquare<T>(square);
  BLAS_EC_UNROLL
  for (int j = 0; j < lanes<T>; ++j) {
    if (j < cols) write.store(to + j * ld, square[j]);
  }
}

template <class T>
void copyBlock(Index rows, Index cols, const Strided<T>& source, bool negated, T* to, Index ld) {
  constexpr Index side = lanes<T>;
  const Strided<T> from = source;
  const Signs<T> signs(negated, from.conjugated);
  const Whole<T> whole;
  if (from.rowStep == 1) {
    const Index wholeRows = rows / side * side;
    const Part<T> rest(rows - wholeRows);
    for (Index j = 0; j < cols; ++j, to += ld) {
      const T* column = from.data + j * from.columnStep;
      for (Index i = 0; i < wholeRows; i += side)
        whole.store(to + i, signs(whole.load(column + i)));
      if (wholeRows < rows) rest.store(to + wholeRows, signs(rest.load(column + wholeRows)));
    }
    return;
  }
  for (Index i = 0; i < rows; i += side) {
    for (Index j = 0; j < cols; j += side) {
      const T* corner = from.data + i * from.rowStep + j;
      if (i + side <= rows && j + side <= cols) {
        copyTransposed(side, side, whole, corner, from.rowStep, signs, whole, to + i + j * ld, ld);
      } else {
        copyTransposed(rows - i, cols - j, Part<T>(cols - j), corner, from.rowStep, signs,
                       Part<T>(rows - i), to + i + j * ld, ld);
      }
    }
  }
}

// A few columns at a time, each from end to end.
template <class T>
void packColumns(Index rows, Index cols, const Strided<T>& source, bool negated, T* to, Index width,
                 Index panelStep) {
  constexpr Index together = tuning::simd::columnsPacked;
  const Strided<T> from = source;
  const Signs<T> signs(negated, from.conjugated);
  const Index ahead = 2 * together * from.columnStep;
  for (Index first = 0; first < cols; first += together) {
    const Index count = std::min(together, cols - first);
    T* panel = to + first * width;
    for (Index top = 0; top < rows; top += width, panel += panelStep) {
      const Index height = std::min(width, rows - top);
      const auto copy = [&](Index i, auto access) BLAS_EC_INLINE {
        const T* entries = from.data + top + i + first * from.columnStep;
        for (Index j = 0; j < count; ++j, entries += from.columnStep) {
          __builtin_prefetch(entries + ahead, 0, 2);
          access.store(panel + i + j * width, signs(access.load(entries)));
        }
      };
      Index i = 0;
      for (; i + lanes<T> <= height; i += lanes<T>) copy(i, Whole<T>{});
      if (i < height) copy(i, Part<T>(height - i));
    }
  }
}

}  // namespace blas_ec::kernels::BLAS_EC_LEVEL
