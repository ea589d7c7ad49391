// Matrix-matrix operations on full storage. The operands' sizes agree as flagged. No zero is
// skipped; alpha = 0 leaves what it multiplies unread, and beta = 0 leaves C unread.
#pragma once

#include "kernels/views.h"

namespace blas_ec::kernels {

enum class Side { Left, Right };

// C = alpha A B + beta C. A or B may be symmetric or Hermitian (symm, hemm), and C's shape may be a
// triangle, outside which nothing is touched (gemmtr).
template <class T>
void gemm(T alpha, const Matrix<T>& a, const Matrix<T>& b, T beta, const Matrix<T>& c);

// C = alpha A Aᵀ + beta C for symmetric C, or real(alpha) A Aᴴ + real(beta) C for Hermitian C:
// syrk, herk. A is n × k as flagged.
template <class T>
void syrk(T alpha, const Matrix<T>& a, T beta, const Matrix<T>& c);

// C = alpha A Bᵀ + alpha B Aᵀ + beta C for symmetric C, or alpha A Bᴴ + conj(alpha) B Aᴴ +
// real(beta) C for Hermitian C: syr2k, her2k. A and B are n × k as flagged.
template <class T>
void syr2k(T alpha, const Matrix<T>& a, const Matrix<T>& b, T beta, const Matrix<T>& c);

// B = alpha A B, or alpha B A, for triangular A.
template <class T>
void trmm(Side side, T alpha, const Matrix<T>& a, const Matrix<T>& b);

// B = alpha inverse(A) B, or alpha B inverse(A), for triangular A.
template <class T>
void trsm(Side side, T alpha, const Matrix<T>& a, const Matrix<T>& b);

}  // namespace blas_ec::kernels
