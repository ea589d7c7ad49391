// The four scalar types. Complex arithmetic is spelled out, because compilers disagree about what
// theirs does with Inf and NaN.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <type_traits>

namespace blas_ec {

template <class R>
struct Complex {
  R re;
  R im;

  Complex() = default;
  constexpr Complex(R real, R imaginary = 0) : re(real), im(imaginary) {}

  friend bool operator==(Complex a, Complex b) { return a.re == b.re && a.im == b.im; }
  friend Complex operator-(Complex a) { return {-a.re, -a.im}; }
  friend Complex operator+(Complex a, Complex b) { return {a.re + b.re, a.im + b.im}; }
  friend Complex operator-(Complex a, Complex b) { return {a.re - b.re, a.im - b.im}; }
  friend Complex operator*(Complex a, Complex b) {
    return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
  }
  friend Complex operator*(R a, Complex b) { return {a * b.re, a * b.im}; }
  friend Complex operator*(Complex a, R b) { return {a.re * b, a.im * b}; }
  friend Complex operator/(Complex a, R b) { return {a.re / b, a.im / b}; }
};

// Overflows and underflows only when the quotient does. Finite / infinite is 0.
template <class R>
Complex<R> operator/(Complex<R> a, Complex<R> b);

template <class T>
struct RealOf {
  using Type = T;
};
template <class R>
struct RealOf<Complex<R>> {
  using Type = R;
};
template <class T>
using Real = typename RealOf<T>::Type;

template <class T>
constexpr bool isComplex = !std::is_same_v<T, Real<T>>;

// How many reals make up a T.
template <class T>
constexpr int partsOf = isComplex<T> ? 2 : 1;

template <class T>
Real<T> realPart(T x) {
  if constexpr (isComplex<T>)
    return x.re;
  else
    return x;
}

template <class T>
Real<T> imagPart(T x) {
  if constexpr (isComplex<T>)
    return x.im;
  else
    return 0;
}

template <class T>
T conjugate(T x) {
  if constexpr (isComplex<T>)
    return {x.re, -x.im};
  else
    return x;
}

// To the other width.
template <class T, class From>
T converted(From x) {
  if constexpr (isComplex<T>)
    return {static_cast<Real<T>>(realPart(x)), static_cast<Real<T>>(imagPart(x))};
  else
    return static_cast<T>(x);
}

template <class T>
T conjugateIf(bool wanted, T x) {
  return wanted ? conjugate(x) : x;
}

template <class T>
bool isFinite(T x) {
  return std::isfinite(realPart(x)) && std::isfinite(imagPart(x));
}

template <class T>
bool isNaN(T x) {
  return std::isnan(realPart(x)) || std::isnan(imagPart(x));
}

template <class T>
bool isZero(T x) {
  return x == T(0);
}

// |re| + |im|.
template <class T>
Real<T> magnitude(T x) {
  if constexpr (isComplex<T>)
    return std::abs(x.re) + std::abs(x.im);
  else
    return std::abs(x);
}

template <class T>
Real<T> largerPart(T x) {
  return std::max(std::abs(realPart(x)), std::abs(imagPart(x)));
}

template <class T>
Real<T> squaredModulus(T x) {
  if constexpr (isComplex<T>)
    return x.re * x.re + x.im * x.im;
  else
    return x * x;
}

template <class T>
T timesPowerOfTwo(T x, int exponent) {
  if constexpr (isComplex<T>)
    return {std::ldexp(x.re, exponent), std::ldexp(x.im, exponent)};
  else
    return std::ldexp(x, exponent);
}

template <class T>
constexpr Real<T> epsilon = std::numeric_limits<Real<T>>::epsilon();

// A sum of products that is at least this large has lost nothing that matters to underflow.
template <class T>
constexpr Real<T> leastSafe = std::numeric_limits<Real<T>>::min() / epsilon<T>;

// Whether a sum of products has neither overflowed nor underflowed. NaN is not safe.
template <class R>
bool isSafeSum(R size) {
  return size >= leastSafe<R> && size <= 1 / leastSafe<R>;
}

// A matrix is ordinary if its largest part is zero, or within this factor of 1. No routine would
// scale it.
template <class R>
constexpr R mostOrdinary = sizeof(R) == sizeof(float) ? 0x1p29 : 0x1p239;

template <class R>
bool isOrdinary(R largest) {
  return largest == 0 || (largest >= 1 / mostOrdinary<R> && largest <= mostOrdinary<R>);
}

// 1 / x, if multiplying by it is as good as dividing: not when it would overflow or be subnormal.
template <class T>
std::optional<T> safeReciprocal(T x) {
  using R = Real<T>;
  constexpr R least = std::numeric_limits<R>::min();
  const R size = isComplex<T> ? realPart(x * conjugate(x)) : std::abs(realPart(x));
  if (!(size >= least && size <= 1 / least)) return std::nullopt;
  return imagPart(x) == 0 ? T(1 / realPart(x)) : conjugate(x) / size;
}

// Calls MACRO once for each scalar type; the kernels are instantiated with it.
#define BLAS_EC_FOR_EACH_SCALAR(MACRO) \
  MACRO(float) MACRO(double) MACRO(Complex<float>) MACRO(Complex<double>)

}  // namespace blas_ec
