#include "kernels/blas/level3.h"
#include "kernels/blas/product.h"
#include "kernels/lapack/solve/factor.h"

namespace blas_ec::kernels {

template <class T>
Index potrf(bool upper, Index n, T* a, Index lda) {
  constexpr Index leafOrder = tuning::solve::choleskyLeaf;
  if (n <= leafOrder) return primitives<T>().smallCholesky(upper, n, a, lda);
  const Index half = roundUp(n / 2, leafOrder), rest = n - half;
  if (const Index failed = potrf(upper, half, a, lda)) return failed;

  const Matrix<T> factor = Matrix<T>::triangle(a, half, lda, upper);
  const Matrix<T> border = upper ? Matrix<T>::general(a + half * lda, half, rest, lda)
                                 : Matrix<T>::general(a + half, rest, half, lda);
  Matrix<T> trailing = Matrix<T>::triangle(a + half + half * lda, rest, lda, upper);
  trailing.symmetry = Symmetry::Hermitian;
  trsm(upper ? Side::Left : Side::Right, T(1), factor.adjoint(), border);
  syrk(T(-1), upper ? border.adjoint() : border, T(1), trailing);

  const Index failed = potrf(upper, rest, trailing.data, lda);
  return failed ? half + failed : 0;
}

template <class T>
void potrs(bool upper, Index n, Index nrhs, const T* a, Index lda, T* b, Index ldb) {
  const Matrix<T> factor = Matrix<T>::triangle(const_cast<T*>(a), n, lda, upper);
  const Matrix<T> x = Matrix<T>::general(b, n, nrhs, ldb);
  trsm(Side::Left, T(1), upper ? factor.adjoint() : factor, x);
  trsm(Side::Left, T(1), upper ? factor : factor.adjoint(), x);
}

#define INSTANTIATE(T)                          \
  template Index potrf(bool, Index, T*, Index); \
  template void potrs(bool, Index, Index, const T*, Index, T*, Index);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::kernels
