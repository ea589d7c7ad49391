#include "kernels/scalar.h"

#include <algorithm>

namespace blas_ec {
namespace {

// fraction × 2^exponent: a double whose range cannot run out.
struct Wide {
  double fraction;
  int exponent = 0;

  explicit Wide(double x, int shift = 0) {
    fraction = std::frexp(x, &exponent);
    exponent += shift;
  }
};

Wide operator*(Wide a, Wide b) { return Wide(a.fraction * b.fraction, a.exponent + b.exponent); }

Wide operator+(Wide a, Wide b) {
  if (a.fraction == 0 || b.fraction == 0) return a.fraction == 0 ? b : a;
  const int common = std::max(a.exponent, b.exponent);
  return Wide(
      std::ldexp(a.fraction, a.exponent - common) + std::ldexp(b.fraction, b.exponent - common),
      common);
}

double operator/(Wide a, Wide b) {
  return std::ldexp(a.fraction / b.fraction, a.exponent - b.exponent);
}

template <class Number>
Complex<double> textbookQuotient(Complex<double> a, Complex<double> b) {
  const Number re(b.re), im(b.im), size = re * re + im * im;
  return {(Number(a.re) * re + Number(a.im) * im) / size,
          (Number(a.im) * re + Number(-a.re) * im) / size};
}

bool isModerate(double x) { return x == 0 || (std::abs(x) > 0x1p-500 && std::abs(x) < 0x1p500); }

Complex<double> quotient(Complex<double> a, Complex<double> b) {
  if (b.im == 0) return a / b.re;
  const bool moderate =
      isModerate(a.re) && isModerate(a.im) && isModerate(b.re) && isModerate(b.im);
  if (moderate || !isFinite(a) || isNaN(b)) return textbookQuotient<double>(a, b);
  return isFinite(b) ? textbookQuotient<Wide>(a, b) : 0;
}

}  // namespace

template <class R>
Complex<R> operator/(Complex<R> a, Complex<R> b) {
  const Complex<double> q = quotient({a.re, a.im}, {b.re, b.im});
  return {static_cast<R>(q.re), static_cast<R>(q.im)};
}

template Complex<float> operator/(Complex<float>, Complex<float>);
template Complex<double> operator/(Complex<double>, Complex<double>);

}  // namespace blas_ec
