// The steps of the general eigenvalue problem. `active` is LAPACK's ilo to ihi: outside those rows
// and columns the matrix is upper triangular already.
//
// A real Schur form has a 2 × 2 block [a b; c a], with b c < 0, for each pair of conjugate
// eigenvalues. The eigenvector of the first, whose imaginary part is positive, takes two columns:
// its real part and its imaginary part.
#pragma once

#include <span>
#include <vector>

#include "kernels/blas/level3.h"
#include "kernels/lapack/block.h"

namespace blas_ec::kernels {

// A = D⁻¹ Pᵀ A P D. `record` gets D within the rows returned, and P's interchanges outside them.
template <class T>
Range gebal(bool permutes, bool scales, const Block<T>& a, Real<T>* record);

// V = P D V for right eigenvectors, or P D⁻¹ V for left ones.
template <class T>
void gebak(bool permutes, bool scales, Side side, Range active, const Real<T>* record,
           const Block<T>& v);

// Qᴴ A Q is upper Hessenberg. Q's reflectors are left below it.
template <class T>
void gehrd(const Block<T>& a, Range active, T* tau);

// The eigenvalues of a Hessenberg matrix, by QR iteration. If `wantsSchur`, H becomes its Schur
// form Qᴴ H Q. Z, unless empty, becomes Z Q. Returns how many leading eigenvalues were not found.
template <class T>
Index hseqr(bool wantsSchur, const Block<T>& h, Range active, Complex<Real<T>>* values,
            const Block<T>& z);

// Of a Schur form.
template <class T>
void readEigenvalues(const Block<T>& t, Complex<Real<T>>* values);

// Zeroes the entries that are more than this many diagonals below the main one.
template <class T>
void zeroBelow(const Block<T>& a, Index diagonals) {
  for (Index j = 0; j + diagonals + 1 < a.rows; ++j)
    std::fill(a.at(j + diagonals + 1, j), a.at(a.rows, j), T(0));
}

// A = A V.
template <class T>
void multiplyOnRight(const Block<T>& a, const Block<T>& v) {
  if (a.isEmpty()) return;
  const Temporary<T> before(a.rows, a.cols);
  before.assign(a);
  gemm<T>(T(1), before, v, T(0), a);
}

// A = Uᴴ A.
template <class T>
void multiplyByAdjointOf(const Block<T>& u, const Block<T>& a) {
  if (a.isEmpty()) return;
  const Temporary<T> before(a.rows, a.cols);
  before.assign(a);
  gemm<T>(T(1), u.adjoint(), before, T(0), a);
}

// Whether a 2 × 2 block starts at row i.
template <class T>
bool startsPair(const Block<T>& t, Index i) {
  return !isComplex<T> && i >= 0 && i + 1 < t.rows && !isZero(t(i + 1, i));
}

template <class T>
Index orderAt(const Block<T>& t, Index row) {
  return startsPair(t, row) ? 2 : 1;
}

// The eigenvectors for some diagonal blocks of a Schur form T, or unless P is empty of the
// generalized one (T, P). The blocks are given in order, and each vector has 1 as its largest
// |re| + |im|. If it `multiplies`, the blocks are all of them, and V becomes V times the vectors.
template <class T>
void trevc(Side side, const Block<T>& t, const Block<T>& p, std::span<const Range> blocks,
           bool multiplies, const Block<T>& v);

// Scales each eigenvector to length 1, with its largest entry real.
template <class T>
void normalizeEigenvectors(const Complex<Real<T>>* values, const Block<T>& v);

// Replaces each eigenvector whose residual against A is large by a better one, and returns how many
// are still poor. The vectors have length 1 before and after.
template <class T>
Index refineEigenvectors(Side side, const Block<T>& a, const Complex<Real<T>>* values,
                         const Block<T>& v);

}  // namespace blas_ec::kernels
