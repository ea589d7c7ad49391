// gemm and the rank-k updates. trmm and trsm are in triangular.cc.
#include "kernels/blas/level3.h"

#include "kernels/blas/level1.h"
#include "kernels/blas/product.h"

namespace blas_ec::kernels {
namespace {

// A or its transpose, made in one piece: copying one that was just written would stall.
template <class T>
[[gnu::always_inline]] inline Operand<T> operandOf(const Matrix<T>& a, bool transpose) {
  const bool turned = a.transposed != transpose;
  return {{a.data, turned ? a.shape.ld : 1, turned ? 1 : a.shape.ld, isComplex<T> && a.conjugated},
          a.symmetry,
          a.storesUpper() != turned};
}

template <class T>
void makeDiagonalReal(const Matrix<T>& c) {
  if (!isComplex<T> || c.symmetry != Symmetry::Hermitian) return;
  for (Index j = 0; j < c.shape.cols; ++j) *c.at(j, j) = realPart(*c.at(j, j));
}

template <class T>
[[gnu::noinline]] void scaleStored(T beta, const Matrix<T>& c) {
  for (Index j = 0; j < c.shape.cols; ++j) {
    const Index first = c.shape.firstRow(j);
    const Vector<T> column{c.at(first, j), c.shape.endRow(j) - first};
    if (imagPart(beta) == 0 && !isZero(beta)) {
      scal(realPart(beta), column);
    } else {
      axpby(T(0), column, beta, column);
    }
  }
}

}  // namespace

template <class T>
void gemm(T alpha, const Matrix<T>& a, const Matrix<T>& b, T beta, const Matrix<T>& c) {
  const Shape& shape = c.shape;
  const bool onlyScales = isZero(alpha) || a.cols() <= 0;
  if (shape.rows <= 0 || shape.cols <= 0 || (onlyScales && beta == T(1))) return;
  if (onlyScales) {
    scaleStored(beta, c);
  } else {
    const bool turned = c.transposed;
    multiply<T>({shape.rows, shape.cols, a.cols(), alpha, operandOf(turned ? b : a, turned),
                 operandOf(turned ? a : b, turned), beta, c.data, shape.ld, shape.below,
                 shape.above});
  }
  // A real beta keeps the parts apart, so whatever the imaginary ones held has gone nowhere else.
  makeDiagonalReal(c);
}

template <class T>
void syrk(T alpha, const Matrix<T>& a, T beta, const Matrix<T>& c) {
  if (c.symmetry != Symmetry::Hermitian) return gemm(alpha, a, a.transpose(), beta, c);
  gemm(T(realPart(alpha)), a, a.adjoint(), T(realPart(beta)), c);
}

template <class T>
void syr2k(T alpha, const Matrix<T>& a, const Matrix<T>& b, T beta, const Matrix<T>& c) {
  const bool hermitian = c.symmetry == Symmetry::Hermitian;
  gemm(alpha, a, hermitian ? b.adjoint() : b.transpose(), hermitian ? T(realPart(beta)) : beta, c);
  gemm(conjugateIf(hermitian, alpha), b, hermitian ? a.adjoint() : a.transpose(), T(1), c);
}

#define INSTANTIATE(T)                                                            \
  template void gemm(T, const Matrix<T>&, const Matrix<T>&, T, const Matrix<T>&); \
  template void syrk(T, const Matrix<T>&, T, const Matrix<T>&);                   \
  template void syr2k(T, const Matrix<T>&, const Matrix<T>&, T, const Matrix<T>&);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::kernels
