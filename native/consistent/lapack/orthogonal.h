// The orthogonal factorizations.
#pragma once

#include "generated/lapack.h"
#include "kernels/lapack/qr/qr.h"

namespace blas_ec::consistent::lapack {

using kernels::Layout;

template <class T>
void geqrf(const Geqrf<T>& in) {
  kernels::geqrf(in.a, in.tau, false);
}

template <class T>
void geqrfp(const Geqrf<T>& in) {
  kernels::geqrf(in.a, in.tau, true);
}

template <class T>
void gelqf(const Gelqf<T>& in) {
  kernels::gelqf(in.a, in.tau);
}

template <class T>
void geqp3(const Geqp3<T>& in) {
  kernels::geqp3(in.a, in.jpvt, in.tau);
}

template <class T>
void orgqr(const Orgqr<T>& in) {
  kernels::formQ(Layout::Qr, in.a, in.k, in.tau);
}

template <class T>
void orglq(const Orglq<T>& in) {
  kernels::formQ(Layout::Lq, in.a, in.k, in.tau);
}

template <class T>
void orgql(const Orgql<T>& in) {
  kernels::formQ(Layout::Ql, in.a, in.k, in.tau);
}

template <class T>
void ormqr(const Ormqr<T>& in) {
  kernels::applyQ(Layout::Qr, sideOf(in.side), in.trans != 'N', in.a, in.tau, in.c);
}

template <class T>
void ormlq(const Ormlq<T>& in) {
  kernels::applyQ(Layout::Lq, sideOf(in.side), in.trans != 'N', in.a, in.tau, in.c);
}

template <class T>
void ormql(const Ormql<T>& in) {
  kernels::applyQ(Layout::Ql, sideOf(in.side), in.trans != 'N', in.a, in.tau, in.c);
}

template <class T>
void tzrzf(const Tzrzf<T>& in) {
  kernels::tzrzf(in.a, in.tau);
}

template <class T>
void ormrz(const Ormrz<T>& in) {
  if (in.c.isEmpty()) return;
  kernels::ormrz(sideOf(in.side), in.trans != 'N', in.a.from(0, in.a.cols - in.l), in.tau, in.c);
}

template <class T>
Index gelsyRank(const GelsyRank<T>& in) {
  return kernels::estimateRank(in.a, in.rcond);
}

}  // namespace blas_ec::consistent::lapack
