// Vectors of real or interleaved complex numbers. The including level supplies `vectorBytes`,
// `fused` (a b + c) and `Mask` (loads and stores of a range of real lanes).
#pragma once

#include "kernels/simd/primitives.h"

#define BLAS_EC_INLINE __attribute__((always_inline))
// Arrays of vectors stay in registers only if the loops over them are unrolled.
#define BLAS_EC_UNROLL _Pragma("GCC unroll 16")

namespace blas_ec::kernels::BLAS_EC_LEVEL {

template <class E, int Bytes = vectorBytes>
struct VectorOf {
  typedef E Type __attribute__((vector_size(Bytes)));
};
template <class T>
using Vec = typename VectorOf<Real<T>>::Type;
template <class T>
using BitVec = typename VectorOf<Bits<T>>::Type;

template <class T>
constexpr int lanes = vectorBytes / sizeof(T);
template <class V>
using LaneNumbers = std::make_index_sequence<sizeof(V) / sizeof(V{}[0])>;

// A sum runs in lanes that come to a fixed number of bytes, and this many of the level's vectors
// hold them. Each term therefore meets the same others at every level.
template <int Bytes>
constexpr int slotsFor = Bytes / vectorBytes;

using tuning::simd::unrolledOrder;

template <class T, std::size_t... Lane>
BLAS_EC_INLINE inline BitVec<T> elementNumbers(std::index_sequence<Lane...>) {
  return BitVec<T>{Lane / partsOf<T>...};
}
// The number of the element that each lane belongs to.
template <class T>
BLAS_EC_INLINE inline BitVec<T> elementNumbers() {
  return elementNumbers<T>(LaneNumbers<Vec<T>>{});
}

// Holds a vector in a register at this point. Left alone, GCC loads one again for each use, which
// costs dearly where it straddles two cache lines, and shuffles a tile's sums through the stack.
template <class V>
BLAS_EC_INLINE inline V pinned(V v) {
#if defined(__x86_64__) && !defined(__clang__)
  asm("" : "+v"(v));
#endif
  return v;
}

// sum += a b, in the register that the sum is in, and in the order written. With all of AVX2's
// registers taken, GCC's own choices spill.
template <class V>
BLAS_EC_INLINE inline void accumulate(V& sum, V a, V b) {
#if defined(__x86_64__) && !defined(__clang__)
  if constexpr (vectorBytes == 32) {
    V result = sum;
    if constexpr (sizeof(a[0]) == sizeof(float)) {
      asm volatile("vfmadd231ps %2, %1, %0" : "+v"(result) : "v"(a), "v"(b));
    } else {
      asm volatile("vfmadd231pd %2, %1, %0" : "+v"(result) : "v"(a), "v"(b));
    }
    sum = result;
    return;
  }
#endif
  sum = pinned(fused(a, b, sum));
}

// The two ways to reach memory: all of a vector, or its elements first..end-1. Others load as zero.
template <class T>
struct Whole {
  BLAS_EC_INLINE Vec<T> load(const T* p) const {
    Vec<T> v;
    std::memcpy(&v, p, sizeof v);
    return isComplex<T> ? pinned(v) : v;  // complex arithmetic uses each vector twice
  }
  BLAS_EC_INLINE void store(T* p, Vec<T> v) const {
    std::memcpy(static_cast<void*>(p), &v, sizeof v);
  }
  BLAS_EC_INLINE Vec<T> keep(Vec<T> v) const { return v; }
};

template <class T>
struct Part {
  Mask<Real<T>> mask;

  BLAS_EC_INLINE Part(Index first, Index end) : mask(first * partsOf<T>, end * partsOf<T>) {}
  BLAS_EC_INLINE explicit Part(Index available)
      : Part(0, available < lanes<T> ? available : lanes<T>) {}
  BLAS_EC_INLINE Vec<T> load(const T* p) const {
    return mask.load(reinterpret_cast<const Real<T>*>(p));
  }
  BLAS_EC_INLINE void store(T* p, Vec<T> v) const { mask.store(reinterpret_cast<Real<T>*>(p), v); }
  BLAS_EC_INLINE Vec<T> keep(Vec<T> v) const { return mask.keep(v); }
};

template <class R, std::size_t... Lane>
BLAS_EC_INLINE inline Vec<R> alternate(R even, R odd, std::index_sequence<Lane...>) {
  return Vec<R>{(Lane % 2 ? odd : even)...};
}
template <class R>
BLAS_EC_INLINE inline Vec<R> alternate(R even, R odd) {
  return alternate(even, odd, LaneNumbers<Vec<R>>{});
}
template <class R>
BLAS_EC_INLINE inline Vec<R> broadcast(R x) {
  return alternate(x, x);
}

// Lane i of the result is lane (i & Keep) ^ Flip.
template <int Keep, int Flip, class V, std::size_t... Lane>
BLAS_EC_INLINE inline V permute(V v, std::index_sequence<Lane...>) {
  return __builtin_shufflevector(v, v, ((Lane & Keep) ^ Flip)...);
}
template <int Distance, class V>
BLAS_EC_INLINE inline V exchange(V v) {
  return permute<~0, Distance>(v, LaneNumbers<V>{});
}
template <class V>
BLAS_EC_INLINE inline V swapParts(V v) {
  return exchange<1>(v);
}
// Each element's real (0) or imaginary (1) part, in both of its lanes.
template <int Which, class V>
BLAS_EC_INLINE inline V duplicatePart(V v) {
  return permute<~1, Which>(v, LaneNumbers<V>{});
}

// Changes the sign of the real parts, the imaginary parts, both or neither.
template <class T>
struct Signs {
  BitVec<T> bits;

  BLAS_EC_INLINE Signs(bool negated, bool conjugated) {
    const Real<T> zero = 0;
    const bool oddNegated = negated != (isComplex<T> && conjugated);
    bits = (BitVec<T>)alternate(-zero, zero) & -Bits<T>(negated);
    bits |= (BitVec<T>)alternate(zero, -zero) & -Bits<T>(oddNegated);
  }
  BLAS_EC_INLINE Vec<T> operator()(Vec<T> v) const { return (Vec<T>)((BitVec<T>)v ^ bits); }
};

template <class T>
BLAS_EC_INLINE inline Vec<T> absolute(Vec<T> v) {
  return (Vec<T>)((BitVec<T>)v & std::numeric_limits<Bits<T>>::max());
}

// Multiplies vectors, or their conjugates, by one scalar: by its real part, then by its imaginary.
template <class T>
struct Factor {
  Vec<T> re;
  Vec<T> im;

  Factor() = default;
  BLAS_EC_INLINE explicit Factor(T s, bool conjugateVectors = false) {
    re = broadcast(realPart(s));
    im = broadcast(imagPart(s));
    if constexpr (isComplex<T>) {
      re = Signs<T>(false, conjugateVectors)(re);
      im = Signs<T>(!conjugateVectors, !conjugateVectors)(im);
    }
  }
  BLAS_EC_INLINE Vec<T> times(Vec<T> v) const { return addImaginary(v, v * re); }
  BLAS_EC_INLINE Vec<T> addTimes(Vec<T> v, Vec<T> sum) const {
    return addImaginary(v, fused(v, re, sum));
  }
  // Zero outside the part, so that the zeros loaded there add nothing even if s is infinite.
  template <class Access>
  BLAS_EC_INLINE Factor within(Access access) const {
    Factor kept;
    kept.re = access.keep(re);
    kept.im = access.keep(im);
    return kept;
  }

 private:
  BLAS_EC_INLINE Vec<T> addImaginary(Vec<T> v, Vec<T> sum) const {
    if constexpr (isComplex<T>) return fused(swapParts(v), im, sum);
    return sum;
  }
};

// A factor that stays real if it is, so that an infinite part does not turn the other into NaN.
template <class T>
struct Coefficient {
  Factor<T> factor;
  bool real;

  BLAS_EC_INLINE explicit Coefficient(T s) : factor(s), real(imagPart(s) == 0) {}
  BLAS_EC_INLINE Vec<T> times(Vec<T> v) const {
    return !isComplex<T> || real ? v * factor.re : factor.times(v);
  }
  BLAS_EC_INLINE Vec<T> addTimes(Vec<T> v, Vec<T> sum) const {
    return !isComplex<T> || real ? fused(v, factor.re, sum) : factor.addTimes(v, sum);
  }
};

// sum + a b, rounded as Factor(b).addTimes(a, sum) is.
template <class T>
BLAS_EC_INLINE inline T addProduct(T a, T b, T sum) {
  if constexpr (isComplex<T>) {
    return {fused(-a.im, b.im, fused(a.re, b.re, sum.re)),
            fused(a.re, b.im, fused(a.im, b.re, sum.im))};
  } else {
    return fused(a, b, sum);
  }
}

// a b, rounded as Factor(b).times(a) is. Adding -0 changes nothing, not even the sign of a zero.
template <class T>
BLAS_EC_INLINE inline T product(T a, T b) {
  return isComplex<T> ? addProduct(a, b, -T(0)) : a * b;
}

// Calls body(slot, i, access) for the vectors that cover elements i..n-1, with `slot` cycling
// through 0..Slots-1.
template <int Slots, class T, class Body>
BLAS_EC_INLINE inline void sweepUnaligned(Index i, Index n, Body body) {
  constexpr Index step = lanes<T>;
  for (; i + Slots * step <= n; i += Slots * step) {
    BLAS_EC_UNROLL
    for (int slot = 0; slot < Slots; ++slot) body(slot, i + slot * step, Whole<T>{});
  }
  BLAS_EC_UNROLL
  for (int slot = 0; slot < Slots; ++slot, i += step) {
    if (i >= n) return;
    body(slot, i, Part<T>(n - i));
  }
}

// The same from 0. Long runs start with a partial vector, so that `anchor` is read aligned.
template <int Slots, class T, class Body>
BLAS_EC_INLINE inline void sweep(Index n, const T* anchor, Body body) {
  constexpr Index step = lanes<T>;
  Index i = 0;
  if (vectorBytes > 16 && n >= tuning::simd::leastToAlign * step) {
    const Index skew = reinterpret_cast<std::uintptr_t>(anchor) / sizeof(T) % step;
    body(Slots - 1, -skew, Part<T>(skew, step));
    i = step - skew;
  }
  sweepUnaligned<Slots, T>(i, n, body);
}

template <int Distance, int Kept, class V, class Merge>
BLAS_EC_INLINE inline V foldLanes(V v, Merge merge) {
  if constexpr (Distance < Kept) {
    return v;
  } else {
    return foldLanes<Distance / 2, Kept>(merge(v, exchange<Distance>(v)), merge);
  }
}

// Merges a sweep's accumulators into the first `Kept` lanes. Alignment only rotates the lanes, and
// merging by halves gives the same bits for every rotation.
template <int Kept, class V, int Slots, class Merge>
BLAS_EC_INLINE inline V fold(V (&slots)[Slots], Merge merge) {
  BLAS_EC_UNROLL
  for (int i = Slots - 1; i > 0; --i) {
    const int half = std::bit_floor(static_cast<unsigned>(i));
    slots[i - half] = merge(slots[i - half], slots[i]);
  }
  return foldLanes<sizeof(V) / sizeof(slots[0][0]) / 2, Kept>(slots[0], merge);
}

struct Add {
  template <class V>
  BLAS_EC_INLINE V operator()(V a, V b) const {
    return a + b;
  }
};

struct Larger {
  template <class V>
  BLAS_EC_INLINE V operator()(V a, V b) const {
    return a > b ? a : b;
  }
};

}  // namespace blas_ec::kernels::BLAS_EC_LEVEL
