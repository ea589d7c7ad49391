// The steps of the singular value decomposition. Singular values come in descending order, and none
// is -0. An iteration returns LAPACK's INFO, and gives NaN throughout for a matrix that is not
// finite.
#pragma once

#include "kernels/lapack/diagonals.h"
#include "kernels/lapack/rotation_log.h"

namespace blas_ec::kernels {

// Qᴴ A P is the real bidiagonal (d, e): upper, or lower if A is wide. The reflectors are left in A.
template <class T>
void gebrd(const Block<T>& a, Real<T>* d, Real<T>* e, T* tauq, T* taup);

// Diagonalizes some rows of an upper bidiagonal matrix by QR iteration, leaving them unsorted. Even
// the smallest singular values get nearly all their digits.
Index diagonalizeBidiagonal(Diagonals& matrix, Range rows, RotationLog& left, RotationLog& right);

// The same for the whole matrix and no vectors, by dqds, which is quicker and more accurate.
Index findSingularValues(Diagonals& matrix);

// B = Q S Pᵀ by QR iteration, and then VT = Pᵀ VT, U = U Q and C = Qᵀ C. Each may be empty, and if
// all are, S is found by dqds.
template <class T>
Index bdsqr(bool upper, Index n, Real<T>* d, Real<T>* e, const Block<T>& vt, const Block<T>& u,
            const Block<T>& c);

// B = U S VT by divide and conquer.
template <class R>
Index bdsdc(bool upper, R* d, R* e, const Block<R>& u, const Block<R>& vt);

// Finds all the singular values, and unless U and V are empty the vectors with these ranks.
template <class R>
Index pickTriplets(Diagonals& matrix, bool upper, Range ranks, const Block<R>& u,
                   const Block<R>& v);

// Some singular values, and unless U and V are empty their vectors, for which these have room.
template <class R>
Index selectTriplets(bool upper, Index n, const R* d, const R* e, const Selection& selection,
                     Index& found, R* s, const Block<R>& u, const Block<R>& v);

// X = B⁺ X, where singular values up to `cutoff` times the largest count as zero.
template <class T>
Index solveBidiagonal(bool upper, Real<T>* d, Real<T>* e, const Block<T>& x, double cutoff,
                      Index& rank);

}  // namespace blas_ec::kernels
