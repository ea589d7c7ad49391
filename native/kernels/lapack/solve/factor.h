// LU and Cholesky factorizations and their solves, on column-major full storage.
//
// With alpha = -1 and beta = 1, gemm, syrk and trsm update an entry by one multiply-add per term,
// in the order of elimination. So blocking, recursion and threads do not change a bit, and each
// routine here gives exactly what the sequence of calls in its comment gives, for any splitting.
#pragma once

#include <cstdint>

#include "kernels/views.h"

namespace blas_ec::kernels {

enum class Transpose { None, Plain, Conjugate };

// x /= pivot, through the reciprocal unless that would overflow or be subnormal.
template <class T>
void divideByPivot(Index n, T* x, T pivot);

// A = P L U. Pivots count from 1. Returns the position of the first zero pivot, or 0.
//   One column: iamax; unless that entry is zero, swap it to the top and divideByPivot.
//   More: getrf(left); laswp(right); trsm(L11, A12); gemm(-1, A21, A12, 1, A22); getrf(A22);
//   laswp(left).
template <class T>
Index getrf(Index m, Index n, T* a, Index lda, std::int32_t* pivots);

// Solves op(A) X = B from getrf's factors. A pivot outside 1..n is skipped.
//   As it is: laswp(B); trsm(L, B); trsm(U, B).
//   Transposed: trsm(op U, B); trsm(op L, B); laswp(B, -1).
template <class T>
void getrs(Transpose op, Index n, Index nrhs, const T* a, Index lda, const std::int32_t* pivots,
           T* b, Index ldb);

// A = Uᴴ U or L Lᴴ. Returns the position of the first diagonal entry that is not > 0, leaving that
// value there, or 0. After a failure at k only the leading k × k triangle is defined.
//   One entry: fail unless its real part is > 0, else store that part's square root.
//   Lower: potrf(A11); trsm(Right, L11ᴴ, A21); syrk(-1, A21, 1, Hermitian A22); potrf(A22).
//   Upper: potrf(A11); trsm(Left, U11ᴴ, A12); syrk(-1, A12ᴴ, 1, Hermitian A22); potrf(A22).
template <class T>
Index potrf(bool upper, Index n, T* a, Index lda);

// Solves A X = B from potrf's factor.
//   trsm(Left, Uᴴ, B); trsm(Left, U, B), or trsm(Left, L, B); trsm(Left, Lᴴ, B).
template <class T>
void potrs(bool upper, Index n, Index nrhs, const T* a, Index lda, T* b, Index ldb);

}  // namespace blas_ec::kernels
