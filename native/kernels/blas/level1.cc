// The level 1 routines that update vectors, and the dot products. Those that measure a vector are
// in magnitudes.cc.
#include "kernels/blas/level1.h"

#include <functional>

#include "kernels/runtime/pieces.h"
#include "kernels/simd/primitives.h"

namespace blas_ec::kernels {
namespace {

template <class T>
Real<T>* partsAt(T* x) {
  return reinterpret_cast<Real<T>*>(x);
}

// Of the cache lines that it lies in.
template <class T>
double bytesSpanned(const Vector<T>& x) {
  return static_cast<double>(x.n) * std::min<Index>(std::abs(x.inc) * sizeof(T), 64);
}

using tuning::level1::shortVector;

// Updates pairs of elements: by run(n, x, y) where both are contiguous, else by each(x, y). A zero
// increment makes the order matter, so it gets one thread.
template <class T, class Run, class Each>
void updatePairs(const Vector<T>& x, const Vector<T>& y, const Run& run, const Each& each) {
  if (x.n <= 0) return;
  if (x.n <= shortVector && x.inc == 1 && y.inc == 1) return run(x.n, x.data, y.data);
  const double bytes = bytesSpanned(x) + (x.data == y.data ? 0 : bytesSpanned(y));
  forPieces(x.n, Pass::repeatable(x.inc == 0 || y.inc == 0 ? 0 : bytes),
            [&](Index first, Index count) {
              if (x.inc == y.inc && std::abs(x.inc) == 1) {
                const Index lowest = x.inc > 0 ? first : first + count - 1;
                return run(count, &x[lowest], &y[lowest]);
              }
              const Each local = each;  // the stores cannot alias a copy's scalars
              T *u = &x[first], *v = &y[first];
              const Index uStep = x.inc, vStep = y.inc;
              for (; count >= 4; count -= 4) {
                for (int i = 0; i < 4; ++i, u += uStep, v += vStep) local(*u, *v);
              }
              for (; count > 0; --count, u += uStep, v += vStep) local(*u, *v);
            });
}

// Sums over pairs of elements in the same way.
template <class Sum, class T, class Run, class Term>
Sum sumPairs(const Vector<T>& x, const Vector<T>& y, const Run& run, const Term& term) {
  if (x.n <= 0) return 0;
  const auto piece = [&](Index first, Index count) -> Sum {
    if (x.inc == 1 && y.inc == 1) return run(count, &x[first], &y[first]);
    const T *u = &x[first], *v = &y[first];
    Sum sums[4] = {};
    for (; count >= 4; count -= 4) {
      for (int i = 0; i < 4; ++i, u += x.inc, v += y.inc) sums[i] = sums[i] + term(*u, *v);
    }
    for (; count > 0; --count, u += x.inc, v += y.inc) sums[0] = sums[0] + term(*u, *v);
    return (sums[0] + sums[1]) + (sums[2] + sums[3]);
  };
  return reducePieces(x.n, Pass::repeatable(bytesSpanned(x) + bytesSpanned(y)), piece,
                      std::plus<Sum>());
}

// y = alpha x, for S = T or Real<T>.
template <class S, class T>
void scaleInto(S alpha, Vector<T> x, Vector<T> y) {
  updatePairs(
      x, y,
      [=](Index n, T* u, T* v) {
        primitives<S>().scale(n * partsOf<T> / partsOf<S>, alpha, reinterpret_cast<S*>(u),
                              reinterpret_cast<S*>(v));
      },
      [=](T& u, T& v) { v = alpha * u; });
}

// (x, y) = (xx x + xy y, yx x + yy y), for S = T or Real<T>.
template <class S, class T>
void transform(Vector<T> x, Vector<T> y, S xx, S xy, S yx, S yy) {
  updatePairs(
      x, y,
      [=](Index n, T* u, T* v) {
        const S h[] = {xx, xy, yx, yy};
        primitives<S>().rotate(n * partsOf<T> / partsOf<S>, h, reinterpret_cast<S*>(u),
                               reinterpret_cast<S*>(v));
      },
      [=](T& u, T& v) {
        const T first = xx * u + xy * v;
        v = yx * u + yy * v;
        u = first;
      });
}

}  // namespace

template <class T>
void copy(Vector<T> x, Vector<T> y) {
  updatePairs(
      x, y, [](Index n, T* u, T* v) { std::memmove(v, u, n * sizeof(T)); },
      [](T& u, T& v) { v = u; });
}

template <class T>
void swap(Vector<T> x, Vector<T> y) {
  updatePairs(
      x, y,
      [](Index n, T* u, T* v) { primitives<T>().swap(n * partsOf<T>, partsAt(u), partsAt(v)); },
      [](T& u, T& v) { std::swap(u, v); });
}

template <class S, class T>
void scal(S alpha, Vector<T> x) {
  if (x.inc > 0) scaleInto(alpha, x, x);
}

template <class T>
void axpy(T alpha, const Vector<T>& x, const Vector<T>& y) {
  if (isZero(alpha)) return;
  if (x.n <= shortVector && x.inc == 1 && y.inc == 1) {
    return primitives<T>().addShort(x.n, alpha, x.data, y.data);
  }
  updatePairs(
      x, y,
      [=](Index n, const T* u, T* v) { primitives<T>().addColumns(n, 1, &u, false, &alpha, v); },
      [=](T& u, T& v) { v = v + alpha * u; });
}

template <class T>
void axpby(T alpha, Vector<T> x, T beta, Vector<T> y) {
  if (beta == T(1)) return axpy(alpha, x, y);
  if (isZero(alpha) && isZero(beta)) {
    return updatePairs(
        y, y, [](Index n, T*, T* v) { std::fill_n(partsAt(v), n * partsOf<T>, Real<T>(0)); },
        [](T&, T& v) { v = 0; });
  }
  if (isZero(alpha)) return scaleInto(beta, y, y);
  if (isZero(beta)) return alpha == T(1) ? copy(x, y) : scaleInto(alpha, x, y);
  updatePairs(
      x, y, [=](Index n, T* u, T* v) { primitives<T>().combine(n, alpha, u, beta, v); },
      [=](T& u, T& v) { v = alpha * u + beta * v; });
}

template <class T>
T dot(const Vector<T>& x, const Vector<T>& y, bool conjugateX) {
  if (x.n <= shortVector && x.inc == 1 && y.inc == 1) {
    return primitives<T>().dotShort(x.n, x.data, y.data, conjugateX);
  }
  return sumPairs<T>(
      x, y,
      [=](Index n, const T* u, const T* v) {
        T sum = 0;
        primitives<T>().dotColumns(n, 1, &u, conjugateX, v, &sum);
        return sum;
      },
      [=](T u, T v) { return conjugateIf(conjugateX, u) * v; });
}

double dotInDouble(Vector<float> x, Vector<float> y) {
  return sumPairs<double>(x, y, primitives<float>().dotInDouble, std::multiplies<double>());
}

template <class S, class T>
void rot(Vector<T> x, Vector<T> y, Real<T> c, S s) {
  transform<S>(x, y, c, s, -conjugate(s), c);
}

template <class R>
void rotm(Vector<R> x, Vector<R> y, const R* param) {
  const R flag = param[0];
  if (flag == -2) return;
  if (flag < 0) return transform<R>(x, y, param[1], param[3], param[2], param[4]);
  if (flag == 0) return transform<R>(x, y, 1, param[3], param[2], 1);
  transform<R>(x, y, param[1], 1, -1, param[4]);
}

#define INSTANTIATE(T)                                       \
  template void copy(Vector<T>, Vector<T>);                  \
  template void swap(Vector<T>, Vector<T>);                  \
  template void scal(T, Vector<T>);                          \
  template void axpy(T, const Vector<T>&, const Vector<T>&); \
  template void axpby(T, Vector<T>, T, Vector<T>);           \
  template T dot(const Vector<T>&, const Vector<T>&, bool);  \
  template void rot(Vector<T>, Vector<T>, Real<T>, T);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

#define INSTANTIATE_REAL(R)                                        \
  template void scal(R, Vector<Complex<R>>);                       \
  template void rot(Vector<Complex<R>>, Vector<Complex<R>>, R, R); \
  template void rotm(Vector<R>, Vector<R>, const R*);
INSTANTIATE_REAL(float)
INSTANTIATE_REAL(double)
#undef INSTANTIATE_REAL

}  // namespace blas_ec::kernels
