#include "kernels/blas/level3.h"
#include "kernels/lapack/block.h"
#include "kernels/lapack/solve/factor.h"

namespace blas_ec::kernels {
namespace {

template <class T>
Index factorLeaf(bool upper, const Block<T>& a) {
  const auto factor = primitives<T>().smallCholesky;
  if (!upper) return factor(false, a.rows, a.data, a.ld);
  const Temporary<T> lower(a.rows, a.rows);
  for (Index j = 0; j < a.rows; ++j) {
    for (Index i = 0; i <= j; ++i) lower(j, i) = a(i, j);
  }
  const Index failed = factor(true, a.rows, lower.data, lower.ld);
  for (Index j = 0; j < a.rows; ++j) {
    for (Index i = 0; i <= j; ++i) a(i, j) = lower(j, i);
  }
  return failed;
}

}  // namespace

template <class T>
Index potrf(bool upper, Index n, T* a, Index lda) {
  if (n <= tuning::solve::choleskyLeaf) return factorLeaf<T>(upper, {a, n, n, lda});
  const Index half = roundUp(n / 2, tuning::solve::choleskyStep), rest = n - half;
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
