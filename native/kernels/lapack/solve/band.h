// Factorizations of band and tridiagonal matrices, with LAPACK's layout of the factors and pivots.
// Each returns the position of the first zero pivot, or 0. A NaN is not a zero pivot.
#pragma once

#include <cstdint>

#include "kernels/lapack/block.h"
#include "kernels/lapack/solve/factor.h"

namespace blas_ec::kernels {

// A = P L U for a band matrix that lies below kl spare rows of ab.
template <class T>
Index gbtrf(Index m, Index n, Index kl, Index ku, T* ab, Index ldab, std::int32_t* pivots);

// Solves op(A) X = B from gbtrf's factors.
template <class T>
void gbtrs(Transpose op, Index n, Index kl, Index ku, const T* ab, Index ldab,
           const std::int32_t* pivots, Index nrhs, T* b, Index ldb);

// A = Uᴴ U or L Lᴴ for a band matrix, in its own storage. It fails as potrf does.
template <class T>
Index pbtrf(bool upper, Index n, Index kd, T* ab, Index ldab);

// A tridiagonal matrix, and then its factors: the multipliers in `below`, and U in the others.
template <class T>
struct Tridiagonal {
  Index n;
  T *below, *diagonal, *above, *beyond;
  std::int32_t* pivots;
};

template <class T>
Index gttrf(const Tridiagonal<T>& a);

template <class T>
void gttrs(Transpose op, const Tridiagonal<T>& factors, const Block<T>& b);

// 1 / (‖A‖₁ ‖A⁻¹‖₁), or a lower bound that is well above ε. It is NaN if the norm is not finite.
template <class T>
Real<T> tridiagonalCondition(Index n, const T* below, const T* diagonal, const T* above);

// Solves the system as it factors, unless a pivot is zero. It keeps no multipliers or pivots, so
// `beyond` may be `below`.
template <class T>
Index gtsv(const Tridiagonal<T>& a, const Block<T>& b);

// A = L D Lᴴ for a tridiagonal matrix. It fails as potrf does.
template <class T>
Index pttrf(Index n, Real<T>* d, T* e);

// Solves A X = B from pttrf's factors, where E is beside the diagonal of L, or of U = Lᴴ.
template <class T>
void pttrs(bool upper, const Real<T>* d, const T* e, const Block<T>& b);

// 1 / (norm ‖A⁻¹‖₁) from those factors, which needs no estimate.
template <class T>
Real<T> ptcon(Index n, const Real<T>* d, const T* e, Real<T> norm);

}  // namespace blas_ec::kernels
