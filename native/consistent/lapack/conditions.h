// Reciprocal condition numbers.
#pragma once

#include "consistent/lapack/bands.h"
#include "kernels/everyday/steps.h"
#include "kernels/lapack/solve/condition.h"

namespace blas_ec::consistent::lapack {

using kernels::Solver;

// A's condition number in the infinity norm is that of its adjoint in the 1-norm.
template <class T>
Real<T> estimateIn(char norm, const Solver<T>& a, Real<T> size,
                   std::initializer_list<Matrix<T>> factors) {
  const auto solve = [&](Vector<T> x, bool adjoint) { a.solve(x, adjoint != (norm == 'I')); };
  return kernels::reciprocalCondition<T>({a.n, solve}, size, factors);
}

template <class T>
void gecon(const Gecon<T>& in) {
  const Matrix<T> l = in.a.triangle(false, true), u = in.a.triangle(true);
  *in.rcond = estimateIn(in.norm, kernels::solverOf(l, u), in.anorm, {l, u});
}

template <class T>
Real<T> estimateDefinite(const Matrix<T>& l, Real<T> norm) {
  return kernels::reciprocalCondition(kernels::solverOf(l, l.adjoint()), norm, {l});
}

template <class T>
void pocon(const Pocon<T>& in) {
  *in.rcond = estimateDefinite(lowerFactor(in.uplo, in.a.triangle(in.uplo == 'U')), in.anorm);
}

template <class T>
void pbcon(const Pbcon<T>& in) {
  *in.rcond = estimateDefinite(lowerFactor(in.uplo, bandTriangle(in.uplo, in.kd, in.ab)), in.anorm);
}

template <class T>
Real<T> estimateIndefinite(const Matrix<T>& factors, const std::int32_t* pivots, Real<T> norm) {
  const auto solve = [&](Vector<T> x, bool adjoint) {
    // The adjoint of a complex symmetric matrix is its conjugate.
    const bool conjugates = isComplex<T> && adjoint && factors.symmetry == Symmetry::Symmetric;
    for (Index i = 0; conjugates && i < x.n; ++i) x[i] = conjugate(x[i]);
    kernels::sytrs(factors, pivots, {x.data, x.n, 1, x.n});
    for (Index i = 0; conjugates && i < x.n; ++i) x[i] = conjugate(x[i]);
  };
  return kernels::reciprocalCondition<T>({factors.rows(), solve}, norm, {factors});
}

template <class T>
void sycon(const Sycon<T>& in) {
  *in.rcond = estimateIndefinite(symmetricOf(in.uplo, in.a), in.ipiv, in.anorm);
}

template <class T>
void hecon(const Hecon<T>& in) {
  *in.rcond = estimateIndefinite(in.a.hermitian(in.uplo == 'U'), in.ipiv, in.anorm);
}

inline kernels::Transpose adjointIf(bool adjoint) {
  return adjoint ? kernels::Transpose::Conjugate : kernels::Transpose::None;
}

template <template <class> class Arguments, class T>
Solver<T> bandSolverOf(const Arguments<T>& in) {
  return {in.n, [&](Vector<T> x, bool adjoint) {
            kernels::gbtrs(adjointIf(adjoint), in.n, in.kl, in.ku, in.ab.data, in.ab.ld, in.ipiv, 1,
                           x.data, in.n);
          }};
}

template <class T>
void gbcon(const Gbcon<T>& in) {
  const Index above = in.kl + in.ku;
  const Matrix<T> factors{in.ab.data, {in.n, in.n, in.ab.ld, in.kl, above, Storage::Band, above}};
  *in.rcond = estimateIn(in.norm, bandSolverOf(in), in.anorm, {factors});
}

template <class T>
void gtcon(const Gtcon<T>& in) {
  const auto solve = [&](Vector<T> x, bool adjoint) {
    kernels::gttrs(adjointIf(adjoint), tridiagonalOf(in), {x.data, x.n, 1, x.n});
  };
  const auto line = [](const T* x, Index n) {
    return Matrix<T>::general(const_cast<T*>(x), countOf(n), 1, countOf(n));
  };
  *in.rcond = estimateIn<T>(
      in.norm, {in.n, solve}, in.anorm,
      {line(in.dl, in.n - 1), line(in.d, in.n), line(in.du, in.n - 1), line(in.du2, in.n - 2)});
}

template <class T>
void ptcon(const Ptcon<T>& in) {
  *in.rcond = kernels::ptcon(in.n, in.d, in.e, in.anorm);
}

template <class T>
Real<T> normOfTriangle(char norm, const Matrix<T>& a) {
  const Matrix<T> read{a.data, a.unitDiagonal ? a.shape.withoutDiagonal() : a.shape};
  return static_cast<Real<T>>(kernels::normOfEntries(norm == 'I' ? 'I' : '1', read) +
                              a.unitDiagonal);
}

template <class T>
Real<T> estimateTriangle(char norm, char diag, Matrix<T> a) {
  a.unitDiagonal = diag == 'U';
  return estimateIn(norm, kernels::solverOf(a), normOfTriangle(norm, a), {});
}

template <class T>
void trcon(const Trcon<T>& in) {
  *in.rcond = estimateTriangle(in.norm, in.diag, in.a.triangle(in.uplo == 'U'));
}

template <class T>
void tpcon(const Tpcon<T>& in) {
  *in.rcond = estimateTriangle(in.norm, in.diag, packedTriangle(in.uplo, in.n, in.ap));
}

template <class T>
void tbcon(const Tbcon<T>& in) {
  *in.rcond = estimateTriangle(in.norm, in.diag, bandTriangle(in.uplo, in.kd, in.ab));
}

}  // namespace blas_ec::consistent::lapack
