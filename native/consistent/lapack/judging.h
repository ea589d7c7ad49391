// The steps by which the everyday functions judge a problem, its factors and its answer.
#pragma once

#include <numbers>

#include "consistent/lapack/conditions.h"
#include "kernels/everyday/elimination.h"
#include "kernels/lapack/schur/sylvester.h"

namespace blas_ec::consistent::lapack {

template <class T>
Matrix<T> viewOf(char form, Index m, Index below, Index above, const Block<T>& a) {
  if (form == 'H') return a.hermitian(below == 0);
  if (form == 'P') {
    Matrix<T> half = bandTriangle(below == 0 ? 'U' : 'L', below + above, a);
    half.shape.realDiagonal = isComplex<T>;
    return withSymmetry(half, isComplex<T> ? Symmetry::Hermitian : Symmetry::Symmetric);
  }
  if (form == 'B') return {a.data, {m, a.cols, a.ld, below, above, Storage::Band, above}};
  return a.between(std::min(below, m), std::min(above, a.cols));
}

template <class T>
double viewNorm(const ViewNorm<T>& in) {
  Matrix<T> a = viewOf(in.form, in.m, in.below, in.above, in.a);
  if (in.norm == 'X') return kernels::largestPart(a.data, a.shape);
  if (a.symmetry == Symmetry::None) return kernels::normOfEntries('F', a);
  const Index step = in.form == 'H' ? in.a.ld + 1 : in.a.ld;
  const Vector<Real<T>> diagonal{reinterpret_cast<Real<T>*>(a.at(0, 0)), in.n, step * partsOf<T>};
  a.shape = a.shape.withoutDiagonal();
  return kernels::hypotenuse<double>(std::numbers::sqrt2 * kernels::normOfEntries('F', a),
                                     kernels::nrm2(diagonal));
}

template <class T>
void viewTimes(const ViewTimes<T>& in) {
  Matrix<T> a = viewOf(in.form, in.m, in.below, in.above, in.a);
  a.transposed = in.transposed;
  a.conjugated = in.conjugated;
  const Vector<T> x{const_cast<T*>(in.x), a.cols()};
  const Vector<T> y{in.y, a.rows()};
  std::fill_n(y.data, y.n, T(0));
  if (a.symmetry != Symmetry::None) return kernels::symv(T(1), a, x, T(0), y);
  kernels::gemv(T(1), a, x, T(0), y);
}

template <class T>
Index isIllConditioned(const IsIllConditioned<T>& in) {
  using R = Real<T>;
  // A NaN that was let through shows in the result.
  if (in.n == 0 || std::isnan(*in.norm)) return 0;
  if (in.form == 'I') {
    // A sum that overflows says nothing of the condition.
    const R norm = std::min(*in.norm, std::numeric_limits<R>::max());
    *in.rcond = static_cast<R>(1 / (norm * kernels::normOfEntries<T>('1', in.a)));
  } else {
    const Matrix<T> u = in.a.triangle(true);
    const Matrix<T> first = in.form == 'U' ? u.adjoint() : in.a.triangle(false, in.form == 'G');
    const Matrix<T> second = in.form == 'L' ? first.adjoint() : u;
    *in.rcond = kernels::screenedCondition(kernels::solverOf(first, second), *in.norm);
  }
  return *in.rcond < epsilon<T>;
}

template <class T>
double triangleRcond(const TriangleRcond<T>& in) {
  const Matrix<T> a = in.a.triangle(in.uplo == 'U', in.diag == 'U');
  return kernels::screenedCondition(kernels::solverOf(a), normOfTriangle('1', a));
}

template <class T>
double bandRcond(const BandRcond<T>& in) {
  return kernels::screenedCondition(bandSolverOf(in), *in.norm);
}

template <class T>
double definiteBandRcond(const DefiniteBandRcond<T>& in) {
  const Matrix<T> l = lowerFactor(in.uplo, bandTriangle(in.uplo, in.kd, in.ab));
  return kernels::screenedCondition(kernels::solverOf(l, l.adjoint()), *in.norm);
}

template <class T>
double tridiagonalRcond(const TridiagonalRcond<T>& in) {
  return kernels::tridiagonalCondition(in.n, in.dl, in.d, in.du);
}

template <class T>
double equationRcond(const EquationRcond<T>& in) {
  const kernels::Sylvester<T> equation{in.a,        in.b, in.trana == 'C', in.tranb == 'C', in.sign,
                                       in.discrete, 0};
  return kernels::screenedCondition(equation.asSolver(), in.norm);
}

template <class T>
double luGrowth(const LuGrowth<T>& in) {
  return kernels::harmfulGrowth(viewOf(in.banded ? 'B' : 'G', in.m, 0, in.above, in.a), *in.norm);
}

template <class T>
Index luUnderflow(const LuUnderflow<T>& in) {
  return kernels::mayHaveUnderflowed(in.a, *in.norm, *in.smallest);
}

template <class T>
Index hasUnevenColumns(const HasUnevenColumns<T>& in) {
  return kernels::hasUnevenColumns(in.a.strided(), in.m, in.n, in.s);
}

}  // namespace blas_ec::consistent::lapack
