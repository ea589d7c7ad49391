// The steps of the symmetric and Hermitian eigenvalue problem. Eigenvalues come in ascending order.
// An iteration returns LAPACK's INFO, and gives NaN throughout for a matrix that is not finite.
#pragma once

#include "kernels/lapack/diagonals.h"
#include "kernels/lapack/rotation_log.h"

namespace blas_ec::kernels {

// Qᴴ A Q is the real tridiagonal (d, e). Q's reflectors are left in the given triangle of A.
template <class T>
void sytrd(bool upper, const Block<T>& a, Real<T>* d, Real<T>* e, T* tau);

// Diagonalizes some rows of a tridiagonal matrix by QR iteration, leaving them unsorted. Without a
// log it takes no square roots.
Index diagonalizeTridiagonal(Diagonals& matrix, Range rows, RotationLog* log);

// The same for the whole matrix and no vectors, by divide and conquer where that is quicker.
Index findEigenvalues(Diagonals& matrix);

// Eigenvalues by QR iteration. Z, unless empty, is multiplied by the eigenvectors.
template <class T>
Index steqr(Index n, Real<T>* d, Real<T>* e, const Block<T>& z);

// Eigenvalues by divide and conquer. Z is multiplied by the eigenvectors, or else set to them.
template <class T>
Index stedc(Real<T>* d, Real<T>* e, const Block<T>& z, bool multiplies);

// Picks some eigenvalues from all of them, and their vectors unless Z is empty. Z has room for as
// many as could be found.
template <class T>
Index selectEigenpairs(Index n, const Real<T>* d, const Real<T>* e, const Selection& selection,
                       Index& found, Real<T>* w, const Block<T>& z);

// For B = L Lᴴ or Uᴴ U: A = L⁻¹ A L⁻ᴴ or U⁻ᴴ A U⁻¹ if `inverts`, and otherwise Lᴴ A L or U A Uᴴ.
template <class T>
void sygst(bool inverts, bool upper, const Block<T>& a, const Block<T>& factor);

}  // namespace blas_ec::kernels
