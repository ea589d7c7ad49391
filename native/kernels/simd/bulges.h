// The part of a Francis QR sweep that lies along the diagonal, where each step waits for the last.
#pragma once

#include "kernels/simd/lanes.h"

namespace blas_ec::kernels::BLAS_EC_LEVEL {

// The reflector that takes (x, y, z) to (beta, 0, 0). Beta replaces x.
template <class T>
BLAS_EC_INLINE inline ShortReflector<T> shortReflector(T& x, T y, T z) {
  if (isZero(y) && isZero(z)) return {};
  int exponent = 0;
  if (!isSafeSum(squaredModulus(x) + (squaredModulus(y) + squaredModulus(z)))) [[unlikely]] {
    std::frexp(std::max({largerPart(x), largerPart(y), largerPart(z)}), &exponent);
    for (T* entry : {&x, &y, &z}) *entry = timesPowerOfTwo(*entry, -exponent);
  }
  const Reflector<T> h(x, squaredModulus(y) + squaredModulus(z));
  x = exponent == 0 ? h.beta : std::ldexp(h.beta, exponent);
  const T v1 = y * h.scale, v2 = z * h.scale;
  return {v1, v2, {-h.tau, -h.tau * conjugate(v1), -h.tau * conjugate(v2)}};
}

// Applies a reflector to `count` rows or columns, `step` apart, whose entries are `across` apart.
template <int Order, class T>
BLAS_EC_INLINE inline void reflectEach(const ShortReflector<T> h, Index count, T* x, Index step,
                                       Index across) {
  for (; count > 0; --count, x += step) {
    const T first = x[0], second = x[across], third = Order == 3 ? x[2 * across] : T(0);
    const T sum = addProduct(second, h.v1, Order == 3 ? addProduct(third, h.v2, first) : first);
    x[0] = addProduct(sum, h.weights[0], first);
    x[across] = addProduct(sum, h.weights[1], second);
    if (Order == 3) x[2 * across] = addProduct(sum, h.weights[2], third);
  }
}

template <class T>
BLAS_EC_INLINE inline ShortReflector<T> conjugateOf(const ShortReflector<T>& h) {
  return {conjugate(h.v1),
          conjugate(h.v2),
          {conjugate(h.weights[0]), conjugate(h.weights[1]), conjugate(h.weights[2])}};
}

template <class T>
void chaseBulge(T* data, Index ldh, Index order, const T* start, const ReflectorRun<T>& given) {
  const ReflectorRun<T> run = given;
  const Strided<T> h{data, 1, ldh};
  const auto advance = [&]<int Order>(Index k) BLAS_EC_INLINE {
    T entries[3] = {};
    T* bulge = start && k == run.first ? std::copy_n(start, 3, entries) - 3 : h.at(k, k - 1);
    const ShortReflector<T> step = shortReflector(bulge[0], bulge[1], Order == 3 ? bulge[2] : T(0));
    std::fill_n(bulge + 1, Order - 1, T(0));
    run.steps[k - run.first] = step;

    // The next bulge comes first, so that the rest overlaps with the wait for its reflector.
    const Index below = std::min(order, k + 4) - (k + 1);
    reflectEach<Order>(conjugateOf(step), Order, h.at(k, k), ldh, 1);
    reflectEach<Order>(step, below, h.at(k + 1, k), 1, ldh);
    reflectEach<Order>(conjugateOf(step), run.end() - k - Order, h.at(k, k + Order), ldh, 1);
    reflectEach<Order>(step, k + 1 - run.first, h.at(run.first, k), 1, ldh);
  };
  const Index end = run.first + run.count - run.closes;
  for (Index k = run.first; k < end; ++k) advance.template operator()<3>(k);
  if (run.closes) advance.template operator()<2>(end);
}

}  // namespace blas_ec::kernels::BLAS_EC_LEVEL
