// A = L D Lᵀ or L D Lᴴ, or the same with U, for a symmetric or Hermitian A. D has blocks of order 1
// and 2. The factors and pivots are laid out as LAPACK's, in which a later interchange is not
// applied to the earlier columns.
#pragma once

#include <cstdint>

#include "kernels/lapack/block.h"

namespace blas_ec::kernels {

// A is a triangle with its symmetry, in full or packed storage. Returns the position of the first
// zero pivot, or 0. A NaN is not a zero pivot.
template <class T>
Index sytrf(const Matrix<T>& a, std::int32_t* pivots);

// Solves A X = B from those factors, in full storage.
template <class T>
void sytrs(const Matrix<T>& factors, const std::int32_t* pivots, const Block<T>& b);

}  // namespace blas_ec::kernels
