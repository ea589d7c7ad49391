// Primitives that reduce a vector to a number.
#pragma once

#include "kernels/simd/lanes.h"

namespace blas_ec::kernels::BLAS_EC_LEVEL {

// Each element's magnitude, as bits, in all of its lanes.
template <class T, Magnitude Kind>
BLAS_EC_INLINE inline BitVec<T> magnitudeBits(Vec<T> v) {
  if constexpr (!isComplex<T>) {
    return (BitVec<T>)absolute<T>(v);
  } else if constexpr (Kind == Magnitude::SumOfParts) {
    v = absolute<T>(v);
    return (BitVec<T>)(v + swapParts(v));
  } else {
    v *= v;
    return (BitVec<T>)absolute<T>(v + swapParts(v));
  }
}

template <class T, Magnitude Kind>
Real<T> largestBy(Index n, const T* x) {
  BitVec<T> best[4] = {};
  sweep<4>(n, x, [&](int slot, Index i, auto access) BLAS_EC_INLINE {
    best[slot] = Larger{}(best[slot], magnitudeBits<T, Kind>(access.load(x + i)));
  });
  return ((Vec<T>)fold<partsOf<T>>(best, Larger{}))[0];
}

template <class T, Magnitude Kind>
Index findBy(Index n, const T* x, Real<T> wanted) {
  // Every NaN counts as the least one.
  const Bits<T> below = wanted == wanted
                            ? __builtin_bit_cast(Bits<T>, wanted) - 1
                            : __builtin_bit_cast(Bits<T>, std::numeric_limits<Real<T>>::infinity());
  BitVec<T> best[2] = {};  // n - position: the first match has the largest
  sweep<2>(n, x, [&](int slot, Index i, auto access) BLAS_EC_INLINE {
    const BitVec<T> bits = magnitudeBits<T, Kind>(access.load(x + i));
    best[slot] =
        Larger{}(best[slot], bits > below ? Bits<T>(n - i) - elementNumbers<T>() : BitVec<T>{});
  });
  // When zero is wanted, the lanes before an aligned start match too.
  const Index position = n - fold<partsOf<T>>(best, Larger{})[0];
  return position < 0 ? 0 : position;
}

template <class T>
Real<T> largest(Index n, const T* x, Magnitude kind) {
  if constexpr (isComplex<T>) {
    if (kind == Magnitude::SquaredModulus) return largestBy<T, Magnitude::SquaredModulus>(n, x);
  }
  return largestBy<T, Magnitude::SumOfParts>(n, x);
}

template <class T>
Index find(Index n, const T* x, Magnitude kind, Real<T> wanted) {
  if constexpr (isComplex<T>) {
    if (kind == Magnitude::SquaredModulus) {
      return findBy<T, Magnitude::SquaredModulus>(n, x, wanted);
    }
  }
  return findBy<T, Magnitude::SumOfParts>(n, x, wanted);
}

template <class R>
R sumOfMagnitudes(Index n, const R* x) {
  Vec<R> sums[4] = {};
  sweep<4>(n, x, [&](int slot, Index i, auto access) BLAS_EC_INLINE {
    sums[slot] += absolute<R>(access.load(x + i));
  });
  return fold<1>(sums, Add{})[0];
}

template <class R>
R sumOfSquares(Index n, const R* x) {
  Vec<R> sums[8] = {};
  sweep<8>(n, x, [&](int slot, Index i, auto access) BLAS_EC_INLINE {
    const Vec<R> v = access.load(x + i);
    sums[slot] = fused(v, v, sums[slot]);
  });
  return fold<1>(sums, Add{})[0];
}

template <int Half, std::size_t... Lane>
BLAS_EC_INLINE inline Vec<double> widen(Vec<float> v, std::index_sequence<Lane...>) {
  const auto wide = __builtin_convertvector(v, VectorOf<double, 2 * vectorBytes>::Type);
  return __builtin_shufflevector(wide, wide, (Half * lanes<double> + Lane)...);
}

inline double dotInDouble(Index n, const float* x, const float* y) {
  constexpr LaneNumbers<Vec<double>> all;
  Vec<double> sums[4] = {};
  sweep<2>(n, x, [&](int slot, Index i, auto access) BLAS_EC_INLINE {
    const Vec<float> u = access.load(x + i), v = access.load(y + i);
    sums[2 * slot] = fused(widen<0>(u, all), widen<0>(v, all), sums[2 * slot]);
    sums[2 * slot + 1] = fused(widen<1>(u, all), widen<1>(v, all), sums[2 * slot + 1]);
  });
  return fold<1>(sums, Add{})[0];
}

}  // namespace blas_ec::kernels::BLAS_EC_LEVEL
