#include "kernels/blas/level3.h"
#include "kernels/lapack/factor.h"

namespace blas_ec::kernels {

template <class T>
void lauum(bool upper, Index n, T* a, Index lda) {
  if (n == 1) *a = realPart(*a) * realPart(*a);
  if (n <= 1) return;

  const Index n1 = n / 2;
  const Index n2 = n - n1;
  T* a22 = a + n1 + n1 * lda;
  const auto off = upper ? Matrix<T>::general(a + n1 * lda, n1, n2, lda)
                         : Matrix<T>::general(a + n1, n2, n1, lda);
  auto a11 = Matrix<T>::triangle(a, n1, lda, upper);
  a11.symmetry = Symmetry::Hermitian;
  a11.shape.realDiagonal = true;

  lauum(upper, n1, a, lda);
  syrk(T(1), upper ? off : off.adjoint(), T(1), a11);
  trmm(upper ? Side::Right : Side::Left, T(1), Matrix<T>::triangle(a22, n2, lda, upper).adjoint(),
       off);
  lauum(upper, n2, a22, lda);
}

template void lauum(bool, Index, Complex<float>*, Index);
template void lauum(bool, Index, Complex<double>*, Index);

}  // namespace blas_ec::kernels
