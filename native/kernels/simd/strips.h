// Long sequences of rotations or short reflectors, applied to a strip of rows. Neighbours in a
// sequence share columns, which stay in registers from one to the next.
#pragma once

#include "kernels/simd/lanes.h"

namespace blas_ec::kernels::BLAS_EC_LEVEL {

// Enough independent vectors to hide the latency of a reflector, as far as the registers go.
template <class T>
constexpr int stripVectors = vectorBytes == 32 ? 4 : (4 - partsOf<T>)*(vectorBytes == 64 ? 2 : 1);

// One column of a strip. Only the last vector of a strip that is not `Full` may be partial.
template <class T, int Vectors, bool Full>
struct StripAccess {
  static constexpr int vectors = Vectors;
  Part<T> last;

  BLAS_EC_INLINE Vec<T> load(const T* column, int v) const {
    const T* p = column + v * lanes<T>;
    return Full || v < Vectors - 1 ? Whole<T>{}.load(p) : last.load(p);
  }
  BLAS_EC_INLINE void store(T* column, int v, Vec<T> entries) const {
    T* p = column + v * lanes<T>;
    if (Full || v < Vectors - 1) return Whole<T>{}.store(p, entries);
    last.store(p, entries);
  }
};

template <class T, int Vectors, class Body>
BLAS_EC_INLINE inline void lastStrip(Index first, Index rows, Body body) {
  if constexpr (Vectors > 1) {
    if (rows <= (Vectors - 1) * lanes<T>) return lastStrip<T, Vectors - 1>(first, rows, body);
  }
  body(first, StripAccess<T, Vectors, false>{Part<T>(rows - (Vectors - 1) * lanes<T>)});
}

// Calls body(first row, access) on strips that cover the rows.
template <class T, int Vectors, class Body>
BLAS_EC_INLINE inline void forStrips(Index rows, Body body) {
  constexpr Index height = Index{Vectors} * lanes<T>;
  Index i = 0;
  for (; i + height <= rows; i += height) body(i, StripAccess<T, Vectors, true>{Part<T>(height)});
  if (i < rows) lastStrip<T, Vectors>(i, rows - i, body);
}

template <class T, class Access>
[[gnu::noinline]] void rotateStrip(Access strip, T* a, Index lda, const PlaneRotationFor<T>* next,
                                   const PlaneRotationFor<T>* end) {
  while (next != end) {
    Index held = next->p;
    Vec<T> x[Access::vectors];
    BLAS_EC_UNROLL
    for (int v = 0; v < Access::vectors; ++v) x[v] = strip.load(a + held * lda, v);
    for (; next != end && next->p == held; ++next) {
      const Vec<T> c = broadcast<Real<T>>(next->c);
      const T sine = converted<T>(next->s);
      const Factor<T> s(sine), opposite(-conjugate(sine));
      T* finished = a + held * lda;
      held = next->q;
      BLAS_EC_UNROLL
      for (int v = 0; v < Access::vectors; ++v) {
        const Vec<T> y = pinned(strip.load(a + held * lda, v));
        strip.store(finished, v, fused(c, x[v], s.times(y)));
        x[v] = opposite.addTimes(x[v], c * y);
      }
    }
    BLAS_EC_UNROLL
    for (int v = 0; v < Access::vectors; ++v) strip.store(a + held * lda, v, x[v]);
  }
}

template <class T>
void rotateColumns(Index rows, T* a, Index lda, const PlaneRotationFor<T>* list, Index count) {
  forStrips<T, stripVectors<T>>(rows, [&](Index first, auto strip) BLAS_EC_INLINE {
    rotateStrip<T>(strip, a + first, lda, list, list + count);
  });
}

template <class T, class Access>
[[gnu::noinline]] void reflectStrip(Access strip, T* a, Index lda, const ReflectorRun<T>& run) {
  Vec<T> x[Access::vectors], y[Access::vectors];
  BLAS_EC_UNROLL
  for (int v = 0; v < Access::vectors; ++v) {
    x[v] = strip.load(a, v);
    y[v] = strip.load(a + lda, v);
  }

  const ShortReflector<T>*step = run.steps, *end = step + (run.count - run.closes);
  for (; step != end; ++step, a += lda) {
    const Factor<T> v1(step->v1), v2(step->v2);
    const Factor<T> w0(step->weights[0]), w1(step->weights[1]), w2(step->weights[2]);
    BLAS_EC_UNROLL
    for (int v = 0; v < Access::vectors; ++v) {
      const Vec<T> z = pinned(strip.load(a + 2 * lda, v));
      const Vec<T> sum = v1.addTimes(y[v], v2.addTimes(z, x[v]));
      strip.store(a, v, w0.addTimes(sum, x[v]));
      x[v] = w1.addTimes(sum, y[v]);
      y[v] = w2.addTimes(sum, z);
    }
  }
  BLAS_EC_UNROLL
  for (int v = 0; v < Access::vectors; ++v) {
    if (run.closes) {
      const Vec<T> sum = Factor<T>(step->v1).addTimes(y[v], x[v]);
      x[v] = Factor<T>(step->weights[0]).addTimes(sum, x[v]);
      y[v] = Factor<T>(step->weights[1]).addTimes(sum, y[v]);
    }
    strip.store(a, v, x[v]);
    strip.store(a + lda, v, y[v]);
  }
}

template <class T>
void reflectColumns(Index rows, T* a, Index lda, const ReflectorRun<T>& run) {
  forStrips<T, stripVectors<T>>(rows, [&](Index first, auto strip) BLAS_EC_INLINE {
    reflectStrip(strip, a + first, lda, run);
  });
}

template <class T, int Order>
void transformColumnsOf(Index rows, const Strided<T> a, const T* q) {
  if (a.rowStep != 1) {
    for (Index i = 0; i < rows; ++i) {
      T old[Order];
      BLAS_EC_UNROLL
      for (int k = 0; k < Order; ++k) old[k] = *a.at(i, k);
      BLAS_EC_UNROLL
      for (int j = 0; j < Order; ++j) {
        T sum = product(old[0], q[4 * j]);
        BLAS_EC_UNROLL
        for (int k = 1; k < Order; ++k) sum = addProduct(old[k], q[k + 4 * j], sum);
        *a.at(i, j) = sum;
      }
    }
    return;
  }
  sweep<1>(rows, a.data, [&](int, Index i, auto access) BLAS_EC_INLINE {
    Vec<T> old[Order];
    BLAS_EC_UNROLL
    for (int k = 0; k < Order; ++k) old[k] = access.load(a.at(i, k));
    BLAS_EC_UNROLL
    for (int j = 0; j < Order; ++j) {
      Vec<T> sum = Factor<T>(q[4 * j]).times(old[0]);
      BLAS_EC_UNROLL
      for (int k = 1; k < Order; ++k) sum = Factor<T>(q[k + 4 * j]).addTimes(old[k], sum);
      access.store(a.at(i, j), sum);
    }
  });
}

template <class T>
void transformColumns(Index rows, int order, const Strided<T>& a, const T* q) {
  T own[16];  // which the stores cannot alias
  std::copy_n(q, 16, own);
  if constexpr (!isComplex<T>) {
    if (order == 4) return transformColumnsOf<T, 4>(rows, a, own);
    if (order == 3) return transformColumnsOf<T, 3>(rows, a, own);
  }
  transformColumnsOf<T, 2>(rows, a, own);
}

}  // namespace blas_ec::kernels::BLAS_EC_LEVEL
