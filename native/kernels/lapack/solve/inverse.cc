// Each of these is one of the methods in Du Croz and Higham, "Stability of methods for matrix
// inversion", IMA J. Numer. Anal. 12 (1992), applied to halves or to panels.
#include "kernels/lapack/solve/inverse.h"

#include "kernels/blas/level3.h"
#include "kernels/lapack/extended.h"

namespace blas_ec::kernels {
namespace {

// The off-diagonal block of a triangle that is cut after row k.
template <class T>
Block<T> borderOf(const Block<T>& a, Index k, bool upper) {
  return upper ? a.from(0, k).top(k) : a.from(k, 0).left(k);
}

// A column at a time, each from the part of the inverse that is known. An upper triangle is seen as
// it is, and a lower one from its far corner.
template <class T, class Number>
void invertByColumns(bool upper, bool unitDiagonal, const Block<Number>& a) {
  const Index last = a.rows - 1;
  const auto u = [&](Index i, Index j) -> Number& {
    return upper ? a(i, j) : a(last - i, last - j);
  };
  for (Index j = 0; j <= last; ++j) {
    if (j >= tuning::solve::inverseLeaf) checkpoint();
    const Number pivot = unitDiagonal ? T(1) : u(j, j);
    for (Index i = 0; i < j; ++i) {
      Number sum = unitDiagonal ? u(i, j) : u(i, i) * u(i, j);
      for (Index k = i + 1; k < j; ++k) sum = sum + u(i, k) * u(k, j);
      u(i, j) = -sum / pivot;
    }
    if (!unitDiagonal) u(j, j) = Number(T(1)) / pivot;
  }
}

template <class T>
void invertByHalves(bool upper, bool unitDiagonal, const Block<T>& a) {
  if (a.rows <= tuning::solve::inverseLeaf) return invertByColumns<T>(upper, unitDiagonal, a);
  const Index k = roundUp(a.rows / 2, tuning::solve::inverseLeaf);
  const Block<T> first = a.block(0, 0, k, k), second = a.from(k, k), border = borderOf(a, k, upper);
  const Block<T>&onLeft = upper ? first : second, &onRight = upper ? second : first;
  invertByHalves(upper, unitDiagonal, onLeft);
  trmm<T>(Side::Left, T(-1), onLeft.triangle(upper, unitDiagonal), border);
  trsm<T>(Side::Right, T(1), onRight.triangle(upper, unitDiagonal), border);
  invertByHalves(upper, unitDiagonal, onRight);
}

// A product that leaves the range may come back into it when a pivot divides it. That needs a pivot
// that is far from the largest entry.
template <class T>
bool isSteeplyGraded(const Matrix<T>& triangle) {
  const Real<T> largest = largestPart(triangle.data, triangle.shape);
  const Real<T> least = largest * epsilon<T> * epsilon<T> * epsilon<T>;
  for (Index k = 0; std::isfinite(largest) && k < triangle.rows(); ++k) {
    if (largerPart(*triangle.at(k, k)) < least) return true;
  }
  return false;
}

}  // namespace

template <class T>
void trtri(bool upper, bool unitDiagonal, const Block<T>& a) {
  if (a.rows == 0) return;
  const Matrix<T> triangle = a.triangle(upper);
  if (unitDiagonal || !isSteeplyGraded(triangle)) return invertByHalves(upper, unitDiagonal, a);
  const ExtendedCopy<T> inverse(triangle);
  invertByColumns<T, Extended<T>>(upper, false, inverse);
  for (Index j = 0; j < a.cols; ++j) {
    for (Index i = triangle.shape.firstRow(j); i < triangle.shape.endRow(j); ++i) {
      a(i, j) = inverse(i, j).value();
    }
  }
}

template <class T>
void lauum(bool upper, const Block<T>& a) {
  if (a.rows == 1) a(0, 0) = realPart(a(0, 0)) * realPart(a(0, 0));
  if (a.rows <= 1) return;
  const Index k = a.rows / 2;
  const Block<T> first = a.block(0, 0, k, k), second = a.from(k, k), border = borderOf(a, k, upper);
  lauum(upper, first);
  syrk<T>(T(1), upper ? border : border.adjoint(), T(1), first.hermitian(upper));
  trmm<T>(upper ? Side::Right : Side::Left, T(1), second.triangle(upper).adjoint(), border);
  lauum(upper, second);
}

// Solves X L = U⁻¹ from the last panel to the first, moving each panel of L aside as it goes.
template <class T>
void finishInverse(const Block<T>& a, const std::int32_t* pivots) {
  constexpr Index width = tuning::solve::inversePanel;
  const Index n = a.rows;
  const Temporary<T> room(n, std::min(n, width));
  for (Index end = n; end > 0; end -= width) {
    const Range panel{std::max<Index>(0, end - width), end};
    const Block<T> l = room.left(panel.size()), x = a.columnsIn(panel);
    l.from(panel.first, 0).assign(x.from(panel.first, 0));
    for (Index j = panel.first; j < end; ++j) std::fill(a.at(j + 1, j), a.at(n, j), T(0));
    gemm<T>(T(-1), a.from(0, end), l.from(end, 0), T(1), x);
    trsm<T>(Side::Right, T(1), l.rowsIn(panel).triangle(false, true), x);
  }
  for (Index j = n - 1; j >= 0; --j) {
    // Read once: the caller's array may be shared with another thread.
    const Index other = __atomic_load_n(pivots + j, __ATOMIC_RELAXED) - Index{1};
    if (other != j && other >= 0 && other < n) swap(a.column(j), a.column(other));
  }
}

#define INSTANTIATE(T)                              \
  template void trtri(bool, bool, const Block<T>&); \
  template void lauum(bool, const Block<T>&);       \
  template void finishInverse(const Block<T>&, const std::int32_t*);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::kernels
