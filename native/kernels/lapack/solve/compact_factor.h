// Factorizations in band and packed storage, with LAPACK's layout of the factors and pivots. Each
// returns the position of the first zero pivot, or 0. A NaN is not a zero pivot.
#pragma once

#include <cstdint>

#include "kernels/lapack/solve/factor.h"

namespace blas_ec::kernels {

// A = P L U for a band matrix that lies below kl spare rows of ab.
template <class T>
Index gbtrf(Index m, Index n, Index kl, Index ku, T* ab, Index ldab, std::int32_t* pivots);

// Solves op(A) X = B from gbtrf's factors.
template <class T>
void gbtrs(Transpose op, Index n, Index kl, Index ku, const T* ab, Index ldab,
           const std::int32_t* pivots, Index nrhs, T* b, Index ldb);

// Solves a tridiagonal system, unless a pivot is zero. U replaces d, du and, above those, dl.
template <class T>
Index gtsv(Index n, Index nrhs, T* dl, T* d, T* du, T* b, Index ldb);

// Bunch and Kaufman's factorization of a packed symmetric or Hermitian matrix.
template <class T>
Index sptrf(Symmetry symmetry, bool upper, Index n, T* ap, std::int32_t* pivots);

}  // namespace blas_ec::kernels
