#include "kernels/everyday/steps.h"

#include "kernels/blas/level1.h"
#include "kernels/blas/level2.h"
#include "kernels/lapack/solve/inverse.h"
#include "kernels/tuning.h"

namespace blas_ec::kernels {
namespace {

double largerOrNaN(double x, double y) { return y > x || std::isnan(y) ? y : x; }

template <class T>
double sumOfModuli(Vector<T> x) {
  if (!isComplex<T> && x.n >= tuning::everyday::leastForVectorSum) return asum(x);
  double sum = 0;
  for (Index i = 0; i < x.n; ++i) sum += modulus(x[i]);
  return sum;
}

// Visits the lower triangle by tiles, so that the mirror images stay in the cache, until `stops`.
template <class Visit>
std::optional<Position> visitLower(Index n, const Visit& stops) {
  for (Index top = 0; top < n; top += tuning::everyday::mirrorRows) {
    const Index bottom = std::min(n, top + tuning::everyday::mirrorRows);
    for (Index j = 0; j < bottom; ++j) {
      for (Index i = std::max(top, j); i < bottom; ++i) {
        if (stops(i, j)) return Position{i, j};
      }
    }
  }
  return std::nullopt;
}

}  // namespace

template <class T>
double normOfEntries(char norm, const Block<T>& a) {
  if (a.isEmpty()) return 0;
  if (norm == 'F') return nrm2(Vector<T>{a.data, a.rows * a.cols});
  double largest = 0;
  if (norm == '1') {
    for (Index j = 0; j < a.cols; ++j) largest = largerOrNaN(largest, sumOfModuli(a.column(j)));
    return largest;
  }
  const Scratch<double> memory(a.rows);
  double* ofRows = memory.data();
  std::fill_n(ofRows, a.rows, 0);
  for (Index j = 0; j < a.cols; ++j) {
    for (Index i = 0; i < a.rows; ++i) {
      const double size = modulus(a(i, j));
      ofRows[i] = norm == 'I' ? ofRows[i] + size : largerOrNaN(ofRows[i], size);
    }
  }
  for (Index i = 0; i < a.rows; ++i) largest = largerOrNaN(largest, ofRows[i]);
  return largest;
}

template <class T>
std::optional<Position> firstAsymmetry(const Block<T>& a) {
  const auto gap = [&](Index i, Index j) { return a(i, j) - conjugate(a(j, i)); };
  if (!visitLower(a.rows, [&](Index i, Index j) { return !isZero(gap(i, j)); })) return {};
  if (!std::isfinite(largestPart(a.data, Matrix<T>(a).shape))) {
    return visitLower(a.rows,
                      [&](Index i, Index j) { return !isFinite(a(i, j)) || !isFinite(a(j, i)); });
  }
  // Quarters have a modulus and a difference that are in range.
  const Real<T> quarter = 0.25;
  double largest = 0;
  for (Index j = 0; j < a.cols; ++j) {
    for (Index i = 0; i < a.rows; ++i) largest = largerOrNaN(largest, modulus(quarter * a(i, j)));
  }
  const double tolerance = std::sqrt(epsilon<T>) * largest;
  return visitLower(a.rows, [&](Index i, Index j) {
    return modulus(quarter * a(i, j) - quarter * conjugate(a(j, i))) > tolerance;
  });
}

template <class T>
void mirror(bool upper, const Block<T>& a) {
  const Strided<T> lower = upper ? a.strided().transpose() : a.strided();
  visitLower(a.rows, [&](Index i, Index j) {
    *lower.at(j, i) = i == j ? T(realPart(a(i, i))) : conjugate(lower(i, j));
    return false;
  });
}

template <class T>
Real<T> screenedCondition(const Matrix<T>& first, const Matrix<T>& second, Real<T> norm) {
  using R = Real<T>;
  // The chance, at most, that a random vector shows less than this share of ‖A⁻¹‖₁.
  constexpr double unlucky = 1e-6;
  // Right-hand sides of size √‖A‖ keep the solves in range, however A is scaled.
  const double scale = std::sqrt(norm);
  const Scratch<T> memory(first.rows());
  const Vector<T> x{memory.data(), first.rows()};
  std::uint32_t bits = 0x2545f491;
  for (Index k = 0; k < x.n * partsOf<T>; ++k) {
    bits ^= bits << 13;
    bits ^= bits >> 17;
    bits ^= bits << 5;
    const double uniform = static_cast<std::int32_t>(bits) * 0x1p-31;
    reinterpret_cast<R*>(x.data)[k] = static_cast<R>(uniform * scale);
  }
  trsv(first, x);
  trsv(second, x);
  if (sumOfModuli(x) * scale < unlucky / epsilon<T>) return 1;
  return reciprocalCondition(first, second, norm);
}

#define INSTANTIATE(T)                                              \
  template double normOfEntries(char, const Block<T>&);             \
  template std::optional<Position> firstAsymmetry(const Block<T>&); \
  template void mirror(bool, const Block<T>&);                      \
  template Real<T> screenedCondition(const Matrix<T>&, const Matrix<T>&, Real<T>);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::kernels
