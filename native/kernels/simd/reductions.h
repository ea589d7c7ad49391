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

template <class T, Magnitude Kind, int Streams>
BLAS_EC_INLINE inline std::array<Real<T>, Streams> largestBy(Index n, const T* x, Index step) {
  BitVec<T> peaks[Streams][4 / Streams] = {};
  sweep<4 / Streams>(n, x, [&](int slot, Index i, auto access) BLAS_EC_INLINE {
    BLAS_EC_UNROLL
    for (int s = 0; s < Streams; ++s) {
      const BitVec<T> bits = magnitudeBits<T, Kind>(access.load(x + s * step + i));
      peaks[s][slot] = Larger{}(peaks[s][slot], bits);
    }
  });
  std::array<Real<T>, Streams> sizes;
  BLAS_EC_UNROLL
  for (int s = 0; s < Streams; ++s) sizes[s] = ((Vec<T>)fold<partsOf<T>>(peaks[s], Larger{}))[0];
  return sizes;
}

template <class T, Magnitude Kind>
Index findBy(Index n, const T* x, Real<T> wanted) {
  // Every NaN counts as the least one.
  const Bits<T> below = !std::isnan(wanted)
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
  using enum Magnitude;
  if (isComplex<T> && kind == SquaredModulus) return largestBy<T, SquaredModulus, 1>(n, x, 0)[0];
  return largestBy<T, SumOfParts, 1>(n, x, 0)[0];
}

template <class T>
PerStream<Real<T>> largestOfStreams(Index n, const T* x, Index step, Magnitude kind) {
  using enum Magnitude;
  if (isComplex<T> && kind == SquaredModulus) {
    return largestBy<T, SquaredModulus, streamCount>(n, x, step);
  }
  return largestBy<T, SumOfParts, streamCount>(n, x, step);
}

template <class T>
Index find(Index n, const T* x, Magnitude kind, Real<T> wanted) {
  using enum Magnitude;
  if (isComplex<T> && kind == SquaredModulus) return findBy<T, SquaredModulus>(n, x, wanted);
  return findBy<T, SumOfParts>(n, x, wanted);
}

template <class R>
R sumOfMagnitudes(Index n, const R* x) {
  Vec<R> sums[slotsFor<256>] = {};
  sweep<slotsFor<256>>(n, x, [&](int slot, Index i, auto access) BLAS_EC_INLINE {
    sums[slot] += absolute<R>(access.load(x + i));
  });
  return fold<1>(sums, Add{})[0];
}

template <class R, int Streams>
BLAS_EC_INLINE inline std::array<R, Streams> sumsOfSquares(Index n, const R* x, Index step) {
  constexpr int slots = slotsFor<(Streams == 1 ? 256 : 128)>;
  Vec<R> sums[Streams][slots] = {};
  sweep<slots>(n, x, [&](int slot, Index i, auto access) BLAS_EC_INLINE {
    BLAS_EC_UNROLL
    for (int s = 0; s < Streams; ++s) {
      const Vec<R> v = pinned(access.load(x + s * step + i));
      sums[s][slot] = fused(v, v, sums[s][slot]);
    }
  });
  std::array<R, Streams> totals;
  BLAS_EC_UNROLL
  for (int s = 0; s < Streams; ++s) totals[s] = fold<1>(sums[s], Add{})[0];
  return totals;
}

template <class R>
R sumOfSquares(Index n, const R* x) {
  return sumsOfSquares<R, 1>(n, x, 0)[0];
}

template <class R>
PerStream<R> squaresOfStreams(Index n, const R* x, Index step) {
  return sumsOfSquares<R, streamCount>(n, x, step);
}

template <int Half, std::size_t... Lane>
BLAS_EC_INLINE inline Vec<double> widen(Vec<float> v, std::index_sequence<Lane...>) {
  const auto wide = __builtin_convertvector(v, VectorOf<double, 2 * vectorBytes>::Type);
  return __builtin_shufflevector(wide, wide, (Half * lanes<double> + Lane)...);
}

inline double dotInDouble(Index n, const float* x, const float* y) {
  constexpr LaneNumbers<Vec<double>> all;
  Vec<double> sums[2 * slotsFor<128>] = {};
  sweep<slotsFor<128>>(n, x, [&](int slot, Index i, auto access) BLAS_EC_INLINE {
    const Vec<float> u = access.load(x + i), v = access.load(y + i);
    sums[2 * slot] = fused(widen<0>(u, all), widen<0>(v, all), sums[2 * slot]);
    sums[2 * slot + 1] = fused(widen<1>(u, all), widen<1>(v, all), sums[2 * slot + 1]);
  });
  return fold<1>(sums, Add{})[0];
}

}  // namespace blas_ec::kernels::BLAS_EC_LEVEL
