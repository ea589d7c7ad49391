// The numbers that define a Householder reflector, by LAPACK's convention: H = I - tau v vᴴ with
// v = (1, scale x), and Hᴴ takes (alpha, x) to (beta, 0) with beta real.
#pragma once

#include "kernels/scalar.h"

namespace blas_ec::kernels {

template <class T>
struct Reflector {
  Real<T> beta;
  T tau;
  T scale;

  // `tail` is ‖x‖². Its sum with |alpha|² must be a safe one. Beta has the sign opposite to
  // alpha's, which avoids cancellation, unless it is asked to be `positive`.
  [[gnu::always_inline]] Reflector(T alpha, Real<T> tail, bool positive = false) {
    const Real<T> re = realPart(alpha), norm = std::sqrt(squaredModulus(alpha) + tail);
    beta = positive ? norm : -std::copysign(norm, re);
    T head = alpha - T(beta);
    if (positive && re > 0) {
      head = (alpha - T(re)) - T((imagPart(alpha) * imagPart(alpha) + tail) / (re + norm));
    }
    tau = -head / beta;
    if constexpr (isComplex<T>) {
      scale = positive ? T(1) / head : conjugate(head) / squaredModulus(head);
    } else {
      scale = 1 / head;
    }
  }
};

}  // namespace blas_ec::kernels
