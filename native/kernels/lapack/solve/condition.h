// Estimates of 1 / (‖A‖₁ ‖A⁻¹‖₁), where `norm` is ‖A‖₁. Each is 0 if A is singular or the inverse's
// norm is out of range.
#pragma once

#include <functional>

#include "kernels/blas/level2.h"

namespace blas_ec::kernels {

// A matrix of order n, as the means to solve with it or with its adjoint, in place.
template <class T>
struct Solver {
  Index n;
  std::function<void(Vector<T>, bool adjoint)> solve;
};

// For the product of two triangles, which must outlive it.
template <class T>
Solver<T> solverOf(const Matrix<T>& first, const Matrix<T>& second) {
  return {first.rows(), [&](Vector<T> x, bool adjoint) {
            trsv(adjoint ? second.adjoint() : first, x);
            trsv(adjoint ? first.adjoint() : second, x);
          }};
}

// For a triangle, which must outlive it.
template <class T>
Solver<T> solverOf(const Matrix<T>& a) {
  return {a.rows(), [&](Vector<T> x, bool adjoint) { trsv(adjoint ? a.adjoint() : a, x); }};
}

// It is NaN if the norm or one of the solver's factors is not finite.
template <class T>
Real<T> reciprocalCondition(const Solver<T>& a, Real<T> norm,
                            std::initializer_list<Matrix<T>> factors);

// 1 where a single solve shows that it is far above ε, and for a norm that is NaN. A norm that has
// overflowed is taken for the largest number.
template <class T>
Real<T> screenedCondition(const Solver<T>& a, Real<T> norm);

}  // namespace blas_ec::kernels
