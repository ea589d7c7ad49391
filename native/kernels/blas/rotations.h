// Generating plane rotations. All terminate, and an exceptional input gives an exceptional output.
#pragma once

#include "kernels/scalar.h"

namespace blas_ec::kernels {

// [c s; -conj(s) c] takes (x, y) to (r, 0).
template <class T>
struct Rotation {
  Real<T> c;
  T s;
  T r;
  Real<T> z = 0;  // real rotg only: the one number from which c and s can be rebuilt
};

// For real T, r has the sign of the larger input.
template <class T>
Rotation<T> rotg(T x, T y);

// c >= 0, so r has the sign of x.
template <class T>
Rotation<T> lartg(T x, T y);

// r >= 0. Real only.
template <class R>
Rotation<R> lartgp(R x, R y);

// The modified rotation that zeroes the second entry of (√d1 x1, √d2 y1), written to param[0..4].
// Real only.
template <class R>
void rotmg(R& d1, R& d2, R& x1, R y1, R* param);

}  // namespace blas_ec::kernels
