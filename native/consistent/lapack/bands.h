// Factorizations and solves of band and tridiagonal matrices.
#pragma once

#include "consistent/lapack/systems.h"
#include "kernels/blas/level2.h"
#include "kernels/lapack/solve/band.h"

namespace blas_ec::consistent::lapack {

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
Matrix<T> bandTriangle(char uplo, Index kd, const Block<T>& ab, bool unitDiagonal = false) {
  const Index above = uplo == 'U' ? kd : 0;
  Matrix<T> a{ab.data, {ab.cols, ab.cols, ab.ld, kd - above, above, Storage::Band, above}};
  a.unitDiagonal = unitDiagonal;
  return a;
}

// Solves with each triangle in turn.
template <class T>
void solveColumns(std::initializer_list<Matrix<T>> triangles, const Block<T>& b) {
  if (b.isEmpty()) return;
  kernels::forPieces(b.cols, b.rows * triangles.begin()->shape.ld * sizeof(T),
                     [&](Index first, Index count) {
                       for (Index j = first; j < first + count; ++j) {
                         kernels::checkpoint();
                         for (const Matrix<T>& a : triangles) kernels::trsv(a, b.column(j));
                       }
                     });
}

template <class T>
Index tbtrs(const Tbtrs<T>& in) {
  const Matrix<T> a = bandTriangle(in.uplo, in.kd, in.ab, in.diag == 'U');
  for (Index j = 0; !a.unitDiagonal && j < in.n; ++j) {
    if (isZero(*a.at(j, j))) return j + 1;
  }
  solveColumns({op(in.trans, a)}, in.b);
  return 0;
}

template <class T>
Index pbtrf(const Pbtrf<T>& in) {
  return in.n == 0 ? 0 : kernels::pbtrf(in.uplo == 'U', in.n, in.kd, in.ab.data, in.ab.ld);
}

// The L of L Lᴴ.
template <class T>
Matrix<T> lowerFactor(char uplo, const Matrix<T>& stored) {
  return uplo == 'U' ? stored.adjoint() : stored;
}

template <class T>
void pbtrs(const Pbtrs<T>& in) {
  const Matrix<T> l = lowerFactor(in.uplo, bandTriangle(in.uplo, in.kd, in.ab));
  solveColumns({l, l.adjoint()}, in.b);
}

template <template <class> class Arguments, class T>
kernels::Tridiagonal<T> tridiagonalOf(const Arguments<T>& in) {
  return {in.n,
          const_cast<T*>(in.dl),
          const_cast<T*>(in.d),
          const_cast<T*>(in.du),
          const_cast<T*>(in.du2),
          const_cast<std::int32_t*>(in.ipiv)};
}

template <class T>
Index gttrf(const Gttrf<T>& in) {
  return kernels::gttrf(tridiagonalOf(in));
}

template <class T>
void gttrs(const Gttrs<T>& in) {
  kernels::gttrs(transposeOf(in.trans), tridiagonalOf(in), in.b);
}

template <class T>
Index gtsv(const Gtsv<T>& in) {
  return kernels::gtsv<T>({in.n, in.dl, in.d, in.du, in.dl, nullptr}, in.b);
}

template <class T>
Index pttrf(const Pttrf<T>& in) {
  return kernels::pttrf(in.n, in.d, in.e);
}

template <class T>
void pttrs(const Pttrs<T>& in) {
  if constexpr (isComplex<T>)
    kernels::pttrs(in.uplo == 'U', in.d, in.e, in.b);
  else
    kernels::pttrs(false, in.d, in.e, in.b);
}

}  // namespace blas_ec::consistent::lapack
