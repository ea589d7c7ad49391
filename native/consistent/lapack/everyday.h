// The steps of the everyday functions.
#pragma once

#include "generated/lapack.h"
#include "kernels/blas/level1.h"
#include "kernels/everyday/elimination.h"
#include "kernels/everyday/steps.h"
#include "kernels/lapack/schur/sylvester.h"

namespace blas_ec::consistent::lapack {

template <class T>
double normOf(const NormOf<T>& in) {
  return kernels::normOfEntries<T>(in.norm, in.a);
}

template <class T>
void storeNorm(const StoreNorm<T>& in) {
  *in.result = static_cast<Real<T>>(kernels::normOfEntries<T>(in.norm, in.a));
}

template <class T>
Index findAsymmetry(const FindAsymmetry<T>& in) {
  const auto found = kernels::firstAsymmetry(in.a, in.definite);
  return found ? found->row + found->column * in.n + 1 : 0;
}

template <class T>
void mirror(const Mirror<T>& in) {
  kernels::mirror(in.uplo == 'U', in.a);
}

template <class T>
Index getrfComplete(const GetrfComplete<T>& in) {
  return kernels::eliminateCompletely(in.a, in.ipiv, in.jpiv);
}

template <class T>
void determinant(const Determinant<T>& in) {
  kernels::Extended<T> product = in.form == 'A' ? kernels::safeDeterminant(in.a) : T(1);
  for (Index i = 0; in.form != 'A' && i < in.n; ++i) {
    const bool isInterchanged = in.form == 'G' && in.ipiv[i] != i + 1;
    product = product * (isInterchanged ? -in.a(i, i) : in.a(i, i));
    if (in.form == 'P') product = product * in.a(i, i);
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
Index steinEquation(const SteinEquation<T>& in) {
  const kernels::Sylvester<T> equation{in.a, in.b, in.trana == 'C', in.tranb == 'C', in.sign,
                                       true, 0};
  return equation.solve(in.c).shrinkage;
}

template <class T>
void schurRoot(const SchurRoot<T>& in) {
  kernels::takeSquareRoot(in.t);
}

template <class T>
void pinvDivide(const PinvDivide<T>& in) {
  kernels::divideBySingularValues(in.u.strided(), in.m, in.n, in.s, in.cutoff);
}

template <class T>
void lstsqSummary(const LstsqSummary<T>& in) {
  kernels::measureResiduals(in.a, in.x, in.b, in.lengths);
  *in.result = static_cast<Real<T>>(*in.rank);
}

template <class T>
void columnLengths(const ColumnLengths<T>& in) {
  for (Index j = 0; j < in.n; ++j) in.lengths[j] = kernels::nrm2(in.a.column(j));
}

template <class T>
void storeMagnitudes(const StoreMagnitudes<T>& in) {
  for (Index j = 0; j < in.n; ++j) {
    for (Index i = 0; i < in.m; ++i) in.b(i, j) = magnitude(in.a(i, j));
  }
}

}  // namespace blas_ec::consistent::lapack
