#include "kernels/blas/rotations.h"

#include <algorithm>

namespace blas_ec::kernels {
namespace {

template <class R>
constexpr R notANumber = std::numeric_limits<R>::quiet_NaN();
template <class R>
constexpr R infinity = std::numeric_limits<R>::infinity();

template <class T>
int exponentOf(T x) {
  return std::ilogb(largerPart(x));
}

template <class R>
Rotation<R> rotationOf(R x, R y) {
  constexpr R nan = notANumber<R>;
  if (std::isnan(x) || std::isnan(y)) return {nan, nan, nan, nan};
  if (std::isinf(x) && std::isinf(y)) return {nan, nan, y, nan};
  if (y == 0 || std::isinf(x)) return {1, 0, x, 0};
  if (x == 0 || std::isinf(y)) return {0, 1, y, 1};

  const bool xIsLarger = std::abs(x) > std::abs(y);
  const R larger = xIsLarger ? x : y;
  const int exponent = exponentOf(larger);
  x = std::ldexp(x, -exponent);
  y = std::ldexp(y, -exponent);
  const R r = std::copysign(std::sqrt(x * x + y * y), larger), c = x / r, s = y / r;
  if (xIsLarger) return {c, s, std::ldexp(r, exponent), s};
  return {c, s, std::ldexp(r, exponent), c != 0 ? 1 / c : 1};
}

template <class R>
Rotation<Complex<R>> rotationOf(Complex<R> x, Complex<R> y) {
  using T = Complex<R>;
  constexpr R nan = notANumber<R>;
  if (isNaN(x) || isNaN(y)) return {nan, {nan, nan}, {nan, nan}};
  if (!isFinite(y)) {
    if (!isFinite(x)) return {nan, {nan, nan}, infinity<R>};
    if (std::isfinite(y.im)) return {0, std::copysign(R(1), y.re), infinity<R>};
    if (std::isfinite(y.re)) return {0, {0, -std::copysign(R(1), y.im)}, infinity<R>};
    return {0, {nan, nan}, infinity<R>};
  }
  if (isZero(y) || !isFinite(x)) return {1, R(0), x};

  // The phase of x is taken at its own scale, where it survives however much larger y is.
  const int xExponent = isZero(x) ? exponentOf(y) : exponentOf(x);
  const int exponent = std::max(xExponent, exponentOf(y));
  x = timesPowerOfTwo(x, -xExponent);
  y = timesPowerOfTwo(y, -exponent);
  const R xSquared = x.re * x.re + x.im * x.im, xSize = std::sqrt(xSquared);
  const T phase = isZero(x) ? T(1) : x / xSize;
  const int gap = xExponent - exponent;
  const R size = std::sqrt(std::ldexp(xSquared, 2 * gap) + (y.re * y.re + y.im * y.im));
  return {std::ldexp(xSize / size, gap), phase * (conjugate(y) / size),
          timesPowerOfTwo(phase * size, exponent)};
}

// The rotation by half a turn more. Subtracting from zero makes no -0.
template <class R>
Rotation<R> opposite(Rotation<R> g) {
  return {0 - g.c, 0 - g.s, -g.r};
}

}  // namespace

template <class T>
Rotation<T> rotg(T x, T y) {
  return rotationOf(x, y);
}

template <class T>
Rotation<T> lartg(T x, T y) {
  const Rotation<T> g = rotationOf(x, y);
  if constexpr (!isComplex<T>) {
    if ((g.r < 0) != (x < 0)) return opposite(g);
  }
  return {g.c, g.s, g.r};
}

template <class R>
Rotation<R> lartgp(R x, R y) {
  const Rotation<R> g = rotationOf(x, y);
  return g.r < 0 ? opposite(g) : Rotation<R>{g.c, g.s, g.r};
}

template <class R>
void rotmg(R& d1, R& d2, R& x1, R y1, R* param) {
  const auto fillWith = [&](R value) {
    param[0] = -1;
    d1 = d2 = x1 = param[1] = param[2] = param[3] = param[4] = value;
  };
  if (!isFinite(d1) || !isFinite(d2) || !isFinite(x1) || !isFinite(y1)) {
    return fillWith(notANumber<R>);
  }
  if (d1 < 0) return fillWith(0);
  const R p1 = d1 * x1, p2 = d2 * y1, q1 = p1 * x1, q2 = p2 * y1;
  if (p2 == 0) {
    param[0] = -2;
    return;
  }

  // The flag says which two entries are implied: 0 the diagonal, 1 the others, -1 none.
  R flag, h11 = 1, h12 = 1, h21 = -1, h22 = 1;
  if (std::abs(q1) > std::abs(q2)) {
    flag = 0;
    h21 = -y1 / x1;
    h12 = p2 / p1;
    const R growth = 1 - h12 * h21;
    if (growth <= 0) return fillWith(0);
    d1 /= growth;
    d2 /= growth;
    x1 *= growth;
  } else {
    if (q2 < 0) return fillWith(0);
    flag = 1;
    h11 = p1 / p2;
    h22 = x1 / y1;
    const R growth = 1 + h11 * h22;
    std::swap(d1, d2);
    d1 /= growth;
    d2 /= growth;
    x1 = y1 * growth;
  }

  // Brings a weight within the reference BLAS's bounds, and returns what its row of H must make up.
  const auto rescale = [&](R& d) {
    constexpr R step = 4096, limit = step * step;
    R factor = 1;
    while (d != 0 && std::isfinite(d) && (std::abs(d) <= 1 / limit || std::abs(d) >= limit)) {
      const R change = std::abs(d) < 1 ? 1 / step : step;
      d /= change * change;
      factor *= change;
      flag = -1;
    }
    return factor;
  };
  const R first = rescale(d1), second = rescale(d2);
  x1 *= first;
  param[0] = flag;
  if (flag != 0) {
    param[1] = h11 * first;
    param[4] = h22 * second;
  }
  if (flag != 1) {
    param[2] = h21 * second;
    param[3] = h12 * first;
  }
}

#define INSTANTIATE(T)             \
  template Rotation<T> rotg(T, T); \
  template Rotation<T> lartg(T, T);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE
template Rotation<float> lartgp(float, float);
template Rotation<double> lartgp(double, double);
template void rotmg(float&, float&, float&, float, float*);
template void rotmg(double&, double&, double&, double, double*);

}  // namespace blas_ec::kernels
