// Factorizations, solves, inverses and condition numbers.
#pragma once

#include "generated/lapack.h"
#include "kernels/lapack/solve/compact_factor.h"
#include "kernels/lapack/solve/condition.h"
#include "kernels/lapack/solve/factor.h"
#include "kernels/lapack/solve/inverse.h"

namespace blas_ec::consistent::lapack {

inline kernels::Transpose transposeOf(char trans) {
  if (trans == 'N') return kernels::Transpose::None;
  return trans == 'T' ? kernels::Transpose::Plain : kernels::Transpose::Conjugate;
}

template <class T>
Index getrf(const Getrf<T>& in) {
  return in.a.isEmpty() ? 0 : kernels::getrf(in.m, in.n, in.a.data, in.a.ld, in.ipiv);
}

template <class T>
Index getf2(const Getrf<T>& in) {
  return getrf(in);
}

template <class T>
void getrs(const Getrs<T>& in) {
  if (in.b.isEmpty()) return;
  kernels::getrs(transposeOf(in.trans), in.n, in.nrhs, in.a.data, in.a.ld, in.ipiv, in.b.data,
                 in.b.ld);
}

template <class T>
Index potrf(const Potrf<T>& in) {
  return in.n == 0 ? 0 : kernels::potrf(in.uplo == 'U', in.n, in.a.data, in.a.ld);
}

template <class T>
Index potf2(const Potrf<T>& in) {
  return potrf(in);
}

template <class T>
void potrs(const Potrs<T>& in) {
  if (in.b.isEmpty()) return;
  kernels::potrs(in.uplo == 'U', in.n, in.nrhs, in.a.data, in.a.ld, in.b.data, in.b.ld);
}

template <class T>
Index trtrs(const Trtrs<T>& in) {
  const Index zero = in.diag == 'U' ? 0 : kernels::firstZeroOnDiagonal(in.a);
  if (zero != 0 || in.b.isEmpty()) return zero;
  const Matrix<T> a = in.a.triangle(in.uplo == 'U', in.diag == 'U');
  kernels::trsm<T>(Side::Left, T(1), op(in.trans, a), in.b);
  return 0;
}

template <class T>
Index gbtrf(const Gbtrf<T>& in) {
  if (in.m == 0 || in.n == 0) return 0;
  return kernels::gbtrf(in.m, in.n, in.kl, in.ku, in.ab.data, in.ab.ld, in.ipiv);
}

template <class T>
void gbtrs(const Gbtrs<T>& in) {
  if (in.b.isEmpty()) return;
  kernels::gbtrs(transposeOf(in.trans), in.n, in.kl, in.ku, in.ab.data, in.ab.ld, in.ipiv, in.nrhs,
                 in.b.data, in.b.ld);
}

template <class T>
Index gtsv(const Gtsv<T>& in) {
  return kernels::gtsv(in.n, in.nrhs, in.dl, in.d, in.du, in.b.data, in.b.ld);
}

template <class T>
Index sptrf(const Sptrf<T>& in) {
  return kernels::sptrf(Symmetry::Symmetric, in.uplo == 'U', in.n, in.ap, in.ipiv);
}

template <class T>
Index hptrf(const Hptrf<T>& in) {
  return kernels::sptrf(Symmetry::Hermitian, in.uplo == 'U', in.n, in.ap, in.ipiv);
}

template <class T>
Index trtri(const Trtri<T>& in) {
  const Index zero = in.diag == 'U' ? 0 : kernels::firstZeroOnDiagonal(in.a);
  if (zero == 0) kernels::trtri(in.uplo == 'U', in.diag == 'U', in.a);
  return zero;
}

template <class T>
void lauum(const Lauum<T>& in) {
  kernels::lauum(in.uplo == 'U', in.a);
}

template <class T>
void getriFinish(const GetriFinish<T>& in) {
  kernels::finishInverse(in.a, in.ipiv);
}

template <class T>
Index getri(const Getri<T>& in) {
  const Index zero = trtri<T>({'U', 'N', in.n, in.a});
  if (zero == 0) kernels::finishInverse(in.a, in.ipiv);
  return zero;
}

template <class T>
void gecon(const Gecon<T>& in) {
  const Matrix<T> l = in.a.triangle(false, true);
  const Matrix<T> u = in.a.triangle(true);
  *in.rcond = in.norm == 'I' ? kernels::reciprocalCondition(u.adjoint(), l.adjoint(), in.anorm)
                             : kernels::reciprocalCondition(l, u, in.anorm);
}

template <class T>
void pocon(const Pocon<T>& in) {
  const Matrix<T> l = in.uplo == 'U' ? in.a.triangle(true).adjoint() : in.a.triangle(false);
  *in.rcond = kernels::reciprocalCondition(l, l.adjoint(), in.anorm);
}

}  // namespace blas_ec::consistent::lapack
