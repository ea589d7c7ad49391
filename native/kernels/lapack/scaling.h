// Keeping a computation away from overflow and underflow. Scaling by a power of two is exact, so a
// routine scales its input, does its work, and scales back the outputs that follow the input.
#pragma once

#include "kernels/blas/scan.h"
#include "kernels/views.h"

namespace blas_ec::kernels {

// What a computation forms from the entries, which must stay in range.
enum class Forms { Sums, Products };

// The e for which 2^-e largest is safe: 0 for ordinary data, and for an Inf or NaN. Large data is
// scaled no further than it must be, which spares its small entries.
template <class R>
int excessExponent(R largest, Forms forms) {
  using Limits = std::numeric_limits<R>;
  if (largest == 0 || !std::isfinite(largest)) return 0;
  const int exponent = std::ilogb(largest);
  const int most = forms == Forms::Sums ? Limits::max_exponent - Limits::digits - 8
                                        : Limits::max_exponent / 8 * 3;
  if (exponent > most) return exponent - most;
  return exponent < -Limits::max_exponent / 4 ? exponent : 0;
}

template <class T>
void scaleByPowerOfTwo(Vector<T> x, int exponent) {
  if (exponent == 0) return;
  const Real<T> factor = std::ldexp(Real<T>(1), exponent);
  const bool fits = std::isnormal(factor);
  for (Index i = 0; i < x.n; ++i) x[i] = fits ? factor * x[i] : timesPowerOfTwo(x[i], exponent);
}

// Scales the stored entries.
template <class T>
void scaleByPowerOfTwo(const Matrix<T>& a, int exponent) {
  for (Index j = 0; exponent != 0 && j < a.shape.cols; ++j) {
    const Index first = a.shape.firstRow(j);
    scaleByPowerOfTwo(Vector<T>{a.at(first, j), a.shape.endRow(j) - first}, exponent);
  }
}

// Scales the stored entries if they need it. Returns the exponent that scales them back.
template <class T>
int bringIntoRange(const Matrix<T>& a, Forms forms) {
  const int exponent = excessExponent(largestPart(a.data, a.shape), forms);
  scaleByPowerOfTwo(a, -exponent);
  return exponent;
}

// √(x² + y²). The C library's differs from one system to the next.
template <class R>
R hypotenuse(R x, R y) {
  const R squares = x * x + y * y;
  if (isSafeSum(squares) || std::isnan(squares)) return std::sqrt(squares);
  const R larger = std::max(std::abs(x), std::abs(y)), smaller = std::min(std::abs(x), std::abs(y));
  if (smaller == 0 || std::isinf(larger)) return larger;
  return larger * std::sqrt(1 + (smaller / larger) * (smaller / larger));
}

template <class T>
Real<T> modulus(T x) {
  return isComplex<T> ? hypotenuse(realPart(x), imagPart(x)) : std::abs(realPart(x));
}

// The principal one.
template <class R>
Complex<R> squareRoot(Complex<R> x) {
  if (isZero(x)) return x;
  // Halving before the root could give 0.
  const R twice = std::sqrt(2 * (modulus(x) + std::abs(x.re)));
  const R larger = twice / 2, smaller = x.im / twice;
  return x.re >= 0 ? Complex<R>(larger, smaller)
                   : Complex<R>(std::abs(smaller), std::copysign(larger, x.im));
}

}  // namespace blas_ec::kernels
