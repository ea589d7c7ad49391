// Inverses from triangular factors.
#pragma once

#include <cstdint>

#include "kernels/lapack/block.h"

namespace blas_ec::kernels {

// The position, from 1, of the first zero on the diagonal, or 0.
template <class T>
Index firstZeroOnDiagonal(const Block<T>& a) {
  for (Index i = 0; i < a.rows; ++i) {
    if (isZero(a(i, i))) return i + 1;
  }
  return 0;
}

// Inverts a triangle in place. Its diagonal has no zero.
template <class T>
void trtri(bool upper, bool unitDiagonal, const Block<T>& a);

// U Uᴴ or Lᴴ L, in place of the triangle, whose diagonal is taken to be real.
template <class T>
void lauum(bool upper, const Block<T>& a);

// Turns getrf's factors, with U inverted already, into the inverse of P L U.
template <class T>
void finishInverse(const Block<T>& a, const std::int32_t* pivots);

}  // namespace blas_ec::kernels
