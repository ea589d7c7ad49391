// Hager's estimate of a 1-norm, as refined in Higham, "FORTRAN codes for estimating the one-norm of
// a real or complex matrix", ACM Trans. Math. Softw. 14 (1988). It climbs from one column of A⁻¹ to
// a larger one by the gradient of ‖A⁻¹ x‖₁. The result is a lower bound, seldom out by more than 3.
// The uniform start, the tests for stopping and the last, alternating vector are LAPACK's, in
// lacn2.
#include "kernels/blas/level2.h"
#include "kernels/lapack/scaling.h"
#include "kernels/lapack/solve/inverse.h"

namespace blas_ec::kernels {

template <class T>
Real<T> reciprocalCondition(const Matrix<T>& first, const Matrix<T>& second, Real<T> norm) {
  using R = Real<T>;
  constexpr R infinity = std::numeric_limits<R>::infinity();
  const Index n = first.rows();
  if (n == 0) return 1;
  constexpr R notANumber = std::numeric_limits<R>::quiet_NaN();
  for (const Matrix<T>& factor : {first, second}) {
    if (!std::isfinite(largestPart(factor.data, factor.shape))) return notANumber;
  }
  if (!(norm > 0 && norm < infinity)) return std::isfinite(norm) ? 0 : notANumber;

  // Right-hand sides of size √‖A‖ keep the solves in range, however A is scaled.
  const R unit = std::ldexp(R(1), std::ilogb(norm) / 2);
  const Scratch<T> memory(n);
  const Vector<T> x{memory.data(), n};
  // ‖A‖₁ ‖A⁻¹ x‖₁ for the x with these entries.
  const auto gain = [&](const auto& entry) {
    for (Index i = 0; i < n; ++i) x[i] = unit * static_cast<R>(entry(i));
    trsv(first, x);
    trsv(second, x);
    R sum = 0;
    for (Index i = 0; i < n; ++i) sum += modulus(x[i]);
    return std::isnan(sum) ? infinity : sum * (norm / unit);
  };

  R estimate = gain([&](Index) { return 1.0 / n; });
  for (Index step = 0, previous = -1;
       n > 1 && step < tuning::solve::estimatorSteps && estimate < infinity; ++step) {
    for (Index i = 0; i < n; ++i) x[i] = isZero(x[i]) ? T(unit) : x[i] / modulus(x[i]) * unit;
    trsv(second.adjoint(), x);
    trsv(first.adjoint(), x);
    Index column = 0;
    if constexpr (isComplex<T>)
      column = imax1(x) - 1;
    else
      column = iamax(x) - 1;
    if (previous >= 0 && modulus(x[previous]) == modulus(x[column])) break;
    const R next = gain([&](Index i) { return i == column; });
    if (next <= estimate) break;
    estimate = next;
    previous = column;
  }
  if (n > 1) {
    const auto alternating = [&](Index i) {
      return (i % 2 == 0 ? 1 : -1) * (1 + i / (n - 1.0)) / (1.5 * n);
    };
    estimate = std::max(estimate, gain(alternating));
  }
  return 1 / estimate;
}

#define INSTANTIATE(T) \
  template Real<T> reciprocalCondition(const Matrix<T>&, const Matrix<T>&, Real<T>);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::kernels
