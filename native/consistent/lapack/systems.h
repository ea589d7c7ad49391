// Factorizations, solves and inverses of full and packed matrices.
#pragma once

#include "generated/lapack.h"
#include "kernels/lapack/solve/factor.h"
#include "kernels/lapack/solve/indefinite.h"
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
Matrix<T> withSymmetry(Matrix<T> a, Symmetry symmetry) {
  a.symmetry = symmetry;
  return a;
}

template <class T>
Matrix<T> packedTriangle(char uplo, Index n, const T* ap) {
  const Storage storage = uplo == 'U' ? Storage::PackedUpper : Storage::PackedLower;
  return {const_cast<T*>(ap), {n, n, 0, uplo == 'U' ? 0 : n, uplo == 'U' ? n : 0, storage}};
}

template <class T>
Index sptrf(const Sptrf<T>& in) {
  return kernels::sytrf(withSymmetry(packedTriangle(in.uplo, in.n, in.ap), Symmetry::Symmetric),
                        in.ipiv);
}

template <class T>
Index hptrf(const Hptrf<T>& in) {
  return kernels::sytrf(withSymmetry(packedTriangle(in.uplo, in.n, in.ap), Symmetry::Hermitian),
                        in.ipiv);
}

template <class T>
Matrix<T> symmetricOf(char uplo, const Block<T>& a) {
  return withSymmetry(a.triangle(uplo == 'U'), Symmetry::Symmetric);
}

template <class T>
Index sytrf(const Sytrf<T>& in) {
  return kernels::sytrf(symmetricOf(in.uplo, in.a), in.ipiv);
}

template <class T>
Index hetrf(const Hetrf<T>& in) {
  return kernels::sytrf(in.a.hermitian(in.uplo == 'U'), in.ipiv);
}

template <class T>
void sytrs(const Sytrs<T>& in) {
  kernels::sytrs(symmetricOf(in.uplo, in.a), in.ipiv, in.b);
}

template <class T>
void hetrs(const Hetrs<T>& in) {
  kernels::sytrs(in.a.hermitian(in.uplo == 'U'), in.ipiv, in.b);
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

}  // namespace blas_ec::consistent::lapack
