// The steps of the everyday functions.
#pragma once

#include "generated/lapack.h"
#include "kernels/blas/level1.h"
#include "kernels/everyday/steps.h"

namespace blas_ec::consistent::lapack {

template <class T>
double normOf(const NormOf<T>& in) {
  return kernels::normOfEntries(in.norm, in.a);
}

template <class T>
void storeNorm(const StoreNorm<T>& in) {
  *in.result = static_cast<Real<T>>(kernels::normOfEntries(in.norm, in.a));
}

template <class T>
Index findAsymmetry(const FindAsymmetry<T>& in) {
  const auto found = kernels::firstAsymmetry(in.a);
  return found ? found->row + found->column * in.n + 1 : 0;
}

template <class T>
void mirror(const Mirror<T>& in) {
  kernels::mirror(in.uplo == 'U', in.a);
}

template <class T>
Index isIllConditioned(const IsIllConditioned<T>& in) {
  using R = Real<T>;
  // A NaN that was let through shows in the result. A sum that overflows says nothing of the
  // condition.
  if (in.n == 0 || std::isnan(*in.norm)) return 0;
  const R norm = std::min(*in.norm, std::numeric_limits<R>::max());
  if (in.form == 'I') {
    *in.rcond = static_cast<R>(1 / (norm * kernels::normOfEntries('1', in.a)));
  } else {
    const Matrix<T> u = in.a.triangle(true);
    const Matrix<T> l = in.form == 'U' ? u.adjoint() : in.a.triangle(false, in.form == 'G');
    const R rcond = kernels::screenedCondition(l, in.form == 'L' ? l.adjoint() : u, norm);
    *in.rcond = std::isnan(rcond) ? 0 : rcond;
  }
  return *in.rcond < epsilon<T>;
}

template <class T>
void determinant(const Determinant<T>& in) {
  kernels::Determinant<T> product;
  for (Index i = 0; i < in.n; ++i) {
    const bool isInterchanged = in.form == 'G' && in.ipiv[i] != i + 1;
    product.multiplyBy(isInterchanged ? -in.a(i, i) : in.a(i, i));
    if (in.form == 'P') product.multiplyBy(in.a(i, i));
  }
  *in.value = in.splits ? product.sign() : product.value();
  if (in.splits) *in.logarithm = product.logarithm();
}

template <class R>
void geevUnpack(const GeevUnpack<R>& in) {
  for (Index j = 0; j < in.n; ++j) in.values[j] = {in.wr[j], in.wi[j]};
  for (Index j = 0; j < in.count; ++j) {
    const bool startsPair = in.wi[j] > 0 && j + 1 < in.n;
    const bool endsPair = in.wi[j] < 0 && j > 0;
    for (Index i = 0; i < in.n; ++i) {
      const Complex<R> own{in.v(i, j), startsPair ? in.v(i, j + 1) : 0};
      in.vectors(i, j) = endsPair ? conjugate(in.vectors(i, j - 1)) : own;
    }
  }
}

template <class T>
void pinvDivide(const PinvDivide<T>& in) {
  kernels::divideBySingularValues(in.u.strided(), in.m, in.n, in.s, in.cutoff);
}

template <class T>
void lstsqSummary(const LstsqSummary<T>& in) {
  for (Index j = 0; j < in.n; ++j) in.lengths[j] = kernels::nrm2(in.r.column(j));
  *in.result = static_cast<Real<T>>(*in.rank);
}

}  // namespace blas_ec::consistent::lapack
