// Primitives that stream through a few vectors or columns.
#pragma once

#include "kernels/simd/lanes.h"

namespace blas_ec::kernels::BLAS_EC_LEVEL {

template <class T>
void swap(Index n, T* x, T* y) {
  sweep<1>(n, y, [&](int, Index i, auto access) BLAS_EC_INLINE {
    const Vec<T> u = access.load(x + i), v = access.load(y + i);
    access.store(x + i, v);
    access.store(y + i, u);
  });
}

template <class T>
void scale(Index n, T alpha, const T* x, T* y) {
  const Factor<T> factor(alpha);
  sweep<2>(n, y, [&](int, Index i, auto access) BLAS_EC_INLINE {
    access.store(y + i, factor.times(access.load(x + i)));
  });
}

template <class T>
void combine(Index n, T alpha, const T* x, T beta, T* y) {
  const Factor<T> ofX(alpha), ofY(beta);
  sweep<1>(n, y, [&](int, Index i, auto access) BLAS_EC_INLINE {
    access.store(y + i, ofX.addTimes(access.load(x + i), ofY.times(access.load(y + i))));
  });
}

template <class T>
void rotate(Index n, const T* h, T* x, T* y) {
  const Factor<T> xx(h[0]), xy(h[1]), yx(h[2]), yy(h[3]);
  sweep<1>(n, y, [&](int, Index i, auto access) BLAS_EC_INLINE {
    const Vec<T> u = pinned(access.load(x + i)), v = pinned(access.load(y + i));
    access.store(y + i, yx.addTimes(u, yy.times(v)));
    access.store(x + i, xy.addTimes(v, xx.times(u)));
  });
}

// A dot product in progress. A complex one keeps its four real sums apart until the end.
template <class T, int Slots>
struct DotSums {
  Vec<T> straight[Slots];
  Vec<T> crossed[Slots];

  BLAS_EC_INLINE void add(int slot, Vec<T> a, Vec<T> x) {
    straight[slot] = fused(a, x, straight[slot]);
    if constexpr (isComplex<T>) crossed[slot] = fused(a, swapParts(x), crossed[slot]);
  }

  // Adding 0 drops the sign of a zero, which may depend on how many empty lanes were added to it.
  BLAS_EC_INLINE T total(bool conjugateA) {
    const Vec<T> s = fold<partsOf<T>>(straight, Add{}) + 0;
    if constexpr (isComplex<T>) {
      const Vec<T> c = fold<2>(crossed, Add{}) + 0;
      return conjugateA ? T(s[0] + s[1], c[0] - c[1]) : T(s[0] - s[1], c[0] + c[1]);
    } else {
      return s[0];
    }
  }
};

template <class T>
void addShort(Index n, T alpha, const T* x, T* y) {
  const Factor<T> factor(alpha);
  const Whole<T> whole;
  Index i = 0;
#pragma GCC unroll 4
  for (; i + lanes<T> <= n; i += lanes<T>) {
    whole.store(y + i, factor.addTimes(whole.load(x + i), whole.load(y + i)));
  }
  for (; i < n; ++i) y[i] = addProduct(x[i], alpha, y[i]);
}

template <class T>
T dotShort(Index n, const T* x, const T* y, bool conjugateX) {
  DotSums<T, slotsFor<128>> dot = {};
  sweepUnaligned<slotsFor<128>, T>(0, n, [&](int slot, Index i, auto access) BLAS_EC_INLINE {
    dot.add(slot, access.load(x + i), access.load(y + i));
  });
  return dot.total(conjugateX);
}

// The columns that are added are also the ones dotted, unless those are given `Apart`.
template <class T, int Count, bool Adds, bool Dots, bool Apart = false>
void passColumns(Index n, const T* const* columns, bool conjugateAdded, const T* weights, T* y,
                 bool conjugateDotted, const T* x, T* sums, const T* const* dotted) {
  // Several columns hide one another's latency. A lone one needs more vectors under way.
  constexpr int loneSumBytes = Adds || isComplex<T> ? 128 : 256;
  constexpr int sumBytes = Count > 1 ? 64 : loneSumBytes, addedSlots = Count > 1 ? 1 : 2;
  constexpr int slots = Dots ? slotsFor<sumBytes> : addedSlots;
  const T *column[Count], *apart[Count];
  Factor<T> factor[Count];
  DotSums<T, slots> dots[Count];
  BLAS_EC_UNROLL
  for (int j = 0; j < Count; ++j) {
    column[j] = columns[j];
    if constexpr (Apart) apart[j] = dotted[j];
    if constexpr (Adds) factor[j] = Factor<T>(weights[j], conjugateAdded);
    if constexpr (Dots) dots[j] = {};
  }
  const T* anchor = Adds && Count <= 2 ? y : column[0];
  sweep<slots>(n, anchor, [&]([[maybe_unused]] int slot, Index i, auto access) BLAS_EC_INLINE {
    Vec<T> sum{}, other{};
    if constexpr (Adds) sum = access.load(y + i);
    if constexpr (Dots) other = access.load(x + i);
    BLAS_EC_UNROLL
    for (int j = 0; j < Count; ++j) {
      const Vec<T> a = pinned(access.load(column[j] + i));
      if constexpr (Adds) sum = factor[j].addTimes(a, sum);
      if constexpr (Dots) dots[j].add(slot, Apart ? access.load(apart[j] + i) : a, other);
    }
    if constexpr (Adds) access.store(y + i, sum);
  });
  if constexpr (Dots) {
    BLAS_EC_UNROLL
    for (int j = 0; j < Count; ++j) sums[j] = sums[j] + dots[j].total(conjugateDotted);
  }
}

template <class T>
void addColumns(Index n, int count, const T* const* columns, bool conjugated, const T* weights,
                T* y) {
  static constexpr decltype(&passColumns<T, 1, true, false>) passes[columnGroup] = {
      passColumns<T, 1, true, false>, passColumns<T, 2, true, false>,
      passColumns<T, 3, true, false>, passColumns<T, 4, true, false>};
  passes[count - 1](n, columns, conjugated, weights, y, false, nullptr, nullptr, nullptr);
}

template <class T>
void dotColumns(Index n, int count, const T* const* columns, bool conjugated, const T* x, T* sums) {
  const auto pass =
      count == 1 ? passColumns<T, 1, false, true> : passColumns<T, columnGroup, false, true>;
  pass(n, columns, false, nullptr, nullptr, conjugated, x, sums, nullptr);
}

template <class T>
void addAndDotColumns(Index n, int count, const T* const* columns, bool conjugateAdded,
                      const T* weights, T* y, bool conjugateDotted, const T* x, T* sums) {
  const auto pass =
      count == 1 ? passColumns<T, 1, true, true> : passColumns<T, columnGroup, true, true>;
  pass(n, columns, conjugateAdded, weights, y, conjugateDotted, x, sums, nullptr);
}

}  // namespace blas_ec::kernels::BLAS_EC_LEVEL
