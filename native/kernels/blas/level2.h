// Matrix-vector operations on full, band and packed storage. The vectors' lengths match the matrix
// as flagged. No zero is skipped; alpha = 0 leaves what it multiplies unread, and beta = 0 leaves y
// unread. As in Netlib, an empty matrix leaves y as it was.
#pragma once

#include "kernels/views.h"

namespace blas_ec::kernels {

// y = alpha A x + beta y for general A: gemv, gbmv.
template <class T>
void gemv(T alpha, const Matrix<T>& a, const Vector<T>& x, T beta, const Vector<T>& y);

// The same for symmetric or Hermitian A: symv, sbmv, spmv, hemv, hbmv, hpmv.
template <class T>
void symv(T alpha, const Matrix<T>& a, Vector<T> x, T beta, Vector<T> y);

// x = A x for triangular A: trmv, tbmv, tpmv.
template <class T>
void trmv(const Matrix<T>& a, Vector<T> x);

// x = inverse(A) x for triangular A: trsv, tbsv, tpsv.
template <class T>
void trsv(const Matrix<T>& a, Vector<T> x);

// A += alpha x yᵀ, or alpha x yᴴ: ger, geru, gerc.
template <class T>
void ger(T alpha, Vector<T> x, Vector<T> y, const Matrix<T>& a, bool conjugateY = false);

// A += alpha x xᵀ for symmetric A, or real(alpha) x xᴴ for Hermitian A: syr, spr, her, hpr.
template <class T>
void syr(T alpha, Vector<T> x, const Matrix<T>& a);

// A += alpha x yᵀ + alpha y xᵀ for symmetric A, or alpha x yᴴ + conj(alpha) y xᴴ for Hermitian A:
// syr2, spr2, her2, hpr2.
template <class T>
void syr2(T alpha, Vector<T> x, Vector<T> y, const Matrix<T>& a);

}  // namespace blas_ec::kernels
