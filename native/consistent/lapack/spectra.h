// The symmetric eigenvalue problem and the singular value decomposition.
#pragma once

#include "generated/lapack.h"
#include "kernels/lapack/diagonals.h"
#include "kernels/lapack/svd/svd.h"
#include "kernels/lapack/symmetric/symmetric.h"
#include "kernels/runtime/sweeps.h"

namespace blas_ec::consistent::lapack {

template <class T>
void sytrd(const Sytrd<T>& in) {
  kernels::sytrd(in.uplo == 'U', in.a, in.d, in.e, in.tau);
}

template <class R>
Index sterf(const Sterf<R>& in) {
  return kernels::steqr<R>(in.n, in.d, in.e, {});
}

template <class T>
Index steqr(const Steqr<T>& in) {
  if (in.compz == 'I') in.z.setIdentity();
  return kernels::steqr(in.n, in.d, in.e, in.z);
}

template <class T>
Index stedc(const Stedc<T>& in) {
  if (in.z.isEmpty()) return kernels::steqr(in.n, in.d, in.e, in.z);
  return kernels::stedc(in.d, in.e, in.z, in.compz == 'V');
}

template <class T>
void sygst(const Sygst<T>& in) {
  kernels::sygst(in.itype == 1, in.uplo == 'U', in.a, in.b);
}

template <class T>
void gebrd(const Gebrd<T>& in) {
  kernels::gebrd(in.a, in.d, in.e, in.tauq, in.taup);
}

template <class T>
Index bdsqr(const Bdsqr<T>& in) {
  return kernels::bdsqr(in.uplo == 'U', in.n, in.d, in.e, in.vt, in.u, in.c);
}

template <class R>
std::optional<Index> bdsdc(const Bdsdc<R>& in) {
  // The compact form of the vectors is Netlib's own.
  if (in.compq == 'P') return std::nullopt;
  if (in.u.isEmpty()) return kernels::bdsqr<R>(in.uplo == 'U', in.n, in.d, in.e, {}, {}, {});
  return kernels::bdsdc(in.uplo == 'U', in.d, in.e, in.u, in.vt);
}

template <class T>
Index lalsd(const Lalsd<T>& in) {
  const Real<T> cutoff = in.rcond > 0 && in.rcond < 1 ? in.rcond : epsilon<T> / 2;
  Index rank = 0;
  const Index info =
      in.n == 0 ? 0 : kernels::solveBidiagonal(in.uplo == 'U', in.d, in.e, in.b, cutoff, rank);
  *in.rank = static_cast<std::int32_t>(rank);
  return info;
}

template <class T>
Index sweepsBegun(const SweepsBegun<T>&) {
  return kernels::sweepsBegun();
}

}  // namespace blas_ec::consistent::lapack
