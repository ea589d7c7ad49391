// The factorizations: against the sequences of calls that factor.h promises, bit for bit and at
// random splittings, and by their residuals.
#pragma once

#include "kernels/blas/auxiliary.h"
#include "kernels/blas/level1.h"
#include "kernels/blas/level3.h"
#include "kernels/lapack/solve/factor.h"
#include "support.h"

namespace blas_ec::test {

template <class T>
Index getrfByCalls(Index m, Index n, T* a, Index lda, std::int32_t* pivots) {
  using M = Matrix<T>;
  if (m == 0 || n == 0) return 0;
  if (n == 1) {
    pivots[0] = kernels::iamax(Vector<T>{a, m});
    if (isZero(a[pivots[0] - 1])) return 1;
    std::swap(a[0], a[pivots[0] - 1]);
    kernels::divideByPivot(m - 1, a + 1, a[0]);
    return 0;
  }
  const Index k = between(1, std::min(m, n - 1)), steps = std::min(m, n);
  T* right = a + k * lda;
  const Index early = getrfByCalls(m, k, a, lda, pivots);
  kernels::laswp(m, n - k, right, lda, 1, k, pivots, 1);
  M l = M::triangle(a, k, lda, false);
  l.unitDiagonal = true;
  const M u = M::general(right, k, n - k, lda);
  kernels::trsm(kernels::Side::Left, T(1), l, u);
  kernels::gemm(T(-1), M::general(a + k, m - k, k, lda), u, T(1),
                M::general(right + k, m - k, n - k, lda));
  const Index late = getrfByCalls(m - k, n - k, right + k, lda, pivots + k);
  for (Index i = k; i < steps; ++i) pivots[i] += k;
  kernels::laswp(m, k, a, lda, k + 1, steps, pivots, 1);
  if (early) return early;
  return late ? k + late : 0;
}

template <class T>
Index potrfByCalls(bool upper, Index n, T* a, Index lda) {
  using M = Matrix<T>;
  if (n == 1) {
    if (!(realPart(*a) > 0)) return 1;
    *a = std::sqrt(realPart(*a));
    return 0;
  }
  const Index k = between(1, n - 1);
  if (const Index failed = potrfByCalls(upper, k, a, lda)) return failed;
  const M border =
      upper ? M::general(a + k * lda, k, n - k, lda) : M::general(a + k, n - k, k, lda);
  M trailing = M::triangle(a + k + k * lda, n - k, lda, upper);
  trailing.symmetry = Symmetry::Hermitian;
  kernels::trsm(upper ? kernels::Side::Left : kernels::Side::Right, T(1),
                M::triangle(a, k, lda, upper).adjoint(), border);
  kernels::syrk(T(-1), upper ? border.adjoint() : border, T(1), trailing);
  const Index failed = potrfByCalls(upper, n - k, trailing.data, lda);
  return failed ? k + failed : 0;
}

// Whether solve(b, ldb, nrhs) is backward stable for the matrix `a`.
template <class T, class Solve>
bool solves(const Dense& a, const Solve& solve) {
  Stored<T> x = general<T>(a.rows, coin() ? 1 : between(2, 5), false);
  const Dense b = x.meaning();
  solve(x.view.data, x.view.shape.ld, x.view.cols());
  const auto norm = [](const Dense& d) {
    double squares = 0;
    for (const auto& entry : d.entries) squares += (*entry * conjugate(*entry)).re;
    return std::sqrt(squares);
  };
  const double tolerance = 10 * std::numeric_limits<Real<T>>::epsilon();
  return norm(naiveProduct(1, a, x.meaning(), -1, b)) <= tolerance * norm(a) * norm(x.meaning());
}

template <class T>
void testLu(Index m, Index n) {
  Stored<T> a = general<T>(m, n, false);
  a.forEntries([](Index, Index, T& entry) { entry = fraction<T>(); });
  const Index lda = a.view.shape.ld, zeroColumn = m != n && coin() ? between(0, n - 1) : -1;
  for (Index i = 0; zeroColumn >= 0 && i < m; ++i) *a.view.at(i, zeroColumn) = 0;
  const Dense original = a.meaning();
  std::vector<T> twin = a.memory;
  std::vector<std::int32_t> pivots(std::min(m, n)), twinPivots = pivots;

  const Index info = kernels::getrf(m, n, a.view.data, lda, pivots.data());
  T* twinData = twin.data() + (a.view.data - a.memory.data());
  check(info == getrfByCalls(m, n, twinData, lda, twinPivots.data()), "getrf's INFO, by calls", n);
  check(info == (zeroColumn < m ? zeroColumn + 1 : 0), "getrf's zero pivot", n);
  check(pivots == twinPivots && sameBits(a.memory, twin), "getrf's bits", n);
  if (m != n) return;
  const auto op = static_cast<kernels::Transpose>(between(0, 2));
  const Dense system = op == kernels::Transpose::None
                           ? original
                           : flip(original, op == kernels::Transpose::Conjugate);
  const auto solve = [&](T* b, Index ldb, Index nrhs) {
    std::vector<T> byCalls(b, b + ldb * nrhs);
    kernels::getrs(op, n, nrhs, a.view.data, lda, pivots.data(), b, ldb);
    if (op != kernels::Transpose::None) return;
    Matrix<T> l = Matrix<T>::triangle(a.view.data, n, lda, false);
    l.unitDiagonal = true;
    const Matrix<T> x = Matrix<T>::general(byCalls.data(), n, nrhs, ldb);
    kernels::laswp(n, nrhs, x.data, ldb, 1, n, pivots.data(), 1);
    kernels::trsm(kernels::Side::Left, T(1), l, x);
    kernels::trsm(kernels::Side::Left, T(1), Matrix<T>::triangle(l.data, n, lda, true), x);
    check(sameBits(byCalls, {b, b + ldb * nrhs}), "getrs's bits", n);
  };
  check(solves<T>(system, solve), "getrs", n);
}

template <class T>
void testCholesky(Index n) {
  Stored<T> a = triangle<T>(n, false);
  a.view.transposed = false;
  a.forEntries([&](Index i, Index j, T& entry) { entry = i == j ? T(2 * n) : fraction<T>(); });
  a.setSymmetry(true);
  const Index lda = a.view.shape.ld, bad = between(0, 3) == 0 ? between(1, n) : 0;
  if (bad) *a.view.at(bad - 1, bad - 1) = T(coin() ? nan : -1);
  const Dense original = a.meaning();
  const bool upper = a.view.storesUpper();
  std::vector<T> twin = a.memory;

  check(kernels::potrf(upper, n, a.view.data, lda) == bad, "potrf's failure", n);
  if (bad) return;
  potrfByCalls(upper, n, twin.data() + (a.view.data - a.memory.data()), lda);
  check(sameBits(a.memory, twin), "potrf's bits", n);
  const auto solve = [&](T* b, Index ldb, Index nrhs) {
    kernels::potrs(upper, n, nrhs, a.view.data, lda, b, ldb);
  };
  check(solves<T>(original, solve), "potrs", n);
}

}  // namespace blas_ec::test
