// Hager's estimate of a 1-norm, as refined in Higham, "FORTRAN codes for estimating the one-norm of
// a real or complex matrix", ACM Trans. Math. Softw. 14 (1988). It climbs from one column of A⁻¹ to
// a larger one by the gradient of ‖A⁻¹ x‖₁. The result is a lower bound, seldom out by more than 3.
// The uniform start, the tests for stopping and the last, alternating vector are LAPACK's, in
// lacn2.
#include "kernels/lapack/solve/condition.h"

#include "kernels/blas/level1.h"
#include "kernels/lapack/scaling.h"
#include "kernels/runtime/scratch.h"

namespace blas_ec::kernels {
namespace {

// The norm is positive and finite.
template <class T>
Real<T> climb(const Solver<T>& a, Real<T> norm) {
  using R = Real<T>;
  constexpr R infinity = std::numeric_limits<R>::infinity();
  const Index n = a.n;
  // Right-hand sides of size √‖A‖ keep the solves in range, however A is scaled.
  const R unit = std::ldexp(R(1), std::ilogb(norm) / 2);
  const Scratch<T> memory(n);
  const Vector<T> x{memory.data(), n};
  // ‖A‖₁ ‖A⁻¹ x‖₁ for the x with these entries.
  const auto gain = [&](const auto& entry) {
    for (Index i = 0; i < n; ++i) x[i] = unit * static_cast<R>(entry(i));
    a.solve(x, false);
    R sum = 0;
    for (Index i = 0; i < n; ++i) sum += modulus(x[i]);
    return std::isnan(sum) ? infinity : sum * (norm / unit);
  };

  R estimate = gain([&](Index) { return 1.0 / n; });
  for (Index step = 0, previous = -1;
       n > 1 && step < tuning::solve::estimatorSteps && estimate < infinity; ++step) {
    for (Index i = 0; i < n; ++i) x[i] = isZero(x[i]) ? T(unit) : x[i] / modulus(x[i]) * unit;
    a.solve(x, true);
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

}  // namespace

template <class T>
Real<T> reciprocalCondition(const Solver<T>& a, Real<T> norm,
                            std::initializer_list<Matrix<T>> factors) {
  if (a.n == 0) return 1;
  constexpr Real<T> notANumber = std::numeric_limits<Real<T>>::quiet_NaN();
  if (!std::isfinite(norm)) return notANumber;
  for (const Matrix<T>& factor : factors) {
    const Shape read = factor.unitDiagonal ? factor.shape.withoutDiagonal() : factor.shape;
    if (!std::isfinite(largestPart(factor.data, read))) return notANumber;
  }
  return norm > 0 ? climb(a, norm) : 0;
}

template <class T>
Real<T> screenedCondition(const Solver<T>& a, Real<T> norm) {
  using R = Real<T>;
  if (a.n == 0 || std::isnan(norm)) return 1;
  if (norm == 0) return 0;
  norm = std::min(norm, std::numeric_limits<R>::max());
  // The chance, at most, that a random vector shows less than this share of ‖A⁻¹‖₁.
  constexpr double unlucky = 1e-6;
  const double scale = std::sqrt(norm);
  const Scratch<T> memory(a.n);
  const Vector<T> x{memory.data(), a.n};
  std::uint32_t bits = 0x2545f491;
  for (Index k = 0; k < x.n * partsOf<T>; ++k) {
    bits ^= bits << 13;
    bits ^= bits >> 17;
    bits ^= bits << 5;
    const double uniform = static_cast<std::int32_t>(bits) * 0x1p-31;
    reinterpret_cast<R*>(x.data)[k] = static_cast<R>(uniform * scale);
  }
  a.solve(x, false);
  return asum(x) * scale < unlucky / epsilon<T> ? 1 : climb(a, norm);
}

#define INSTANTIATE(T)                                                    \
  template Real<T> reciprocalCondition(const Solver<T>&, Real<T>,         \
                                       std::initializer_list<Matrix<T>>); \
  template Real<T> screenedCondition(const Solver<T>&, Real<T>);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::kernels
