// One random case of every BLAS routine, against naive loops.
#pragma once

#include "kernels/blas/level1.h"
#include "kernels/blas/level2.h"
#include "kernels/blas/level3.h"
#include "support.h"

namespace blas_ec::test {

inline Dense scalarMatrix(Number value) { return {1, 1, {value}}; }

// alpha x + beta y.
inline Dense combination(Number alpha, const Dense& x, Number beta, const Dense& y) {
  return naiveProduct(alpha, x, scalarMatrix(1), beta, y);
}

template <class T>
void testUpdates(Index n) {
  StoredVector<T> x(n), y(n);
  x.maybeSpoil();
  y.maybeSpoil();
  const T alpha = coefficient<T>(), beta = coefficient<T>();
  Dense u = x.meaning(), v = y.meaning();

  const bool conjugated = coin();
  const Dense dot = naiveProduct(1, flip(u, conjugated), v, 0, scalarMatrix(0));
  check(agree(widen(kernels::dot(x.vector, y.vector, conjugated)), *dot(0, 0)), "dot", n);
  if constexpr (std::is_same_v<T, float>) {
    check(agree(kernels::dotInDouble(x.vector, y.vector), *dot(0, 0)), "dsdot", n);
  }
  kernels::swap(x.vector, y.vector);
  std::swap(u, v);
  check(x.holds(u) && y.holds(v), "swap", n);
  kernels::axpy(alpha, x.vector, y.vector);
  check(y.holds(v = combination(widen(alpha), u, 1, v)), "axpy", n);
  kernels::axpby(alpha, x.vector, beta, y.vector);
  check(y.holds(v = combination(widen(alpha), u, widen(beta), v)), "axpby", n);
  const T s = narrow<T>({3, -1});
  kernels::rot(x.vector, y.vector, 2, s);
  check(x.holds(combination(2, u, widen(s), v)), "rot", n);
  check(y.holds(v = combination(-conjugate(widen(s)), u, 2, v)), "rot", n);
  kernels::copy(y.vector, x.vector);
  check(x.holds(v), "copy", n);
  kernels::scal(alpha, x.vector);
  if (x.vector.inc > 0) v = naiveProduct(1, v, scalarMatrix(widen(alpha)), 0, v);
  check(x.holds(v), "scal", n);
}

template <class T>
void testMagnitudes(Index n) {
  StoredVector<T> x(n);
  if (n > 0) x.vector[between(0, n - 1)] = narrow<T>({3, 3});
  if (n > 0) x.vector[between(0, n - 1)] = T(-5);
  x.maybeSpoil();
  x.maybeSpoil();
  double sum = 0, squares = 0, largestSum = -1, largestSquare = -1;
  Index bySum = 0, bySquare = 0;
  for (Index i = 0; i < n && !std::isnan(sum); ++i) {
    const Number z = widen(x.vector[i]);
    const double size = std::abs(z.re) + std::abs(z.im), square = z.re * z.re + z.im * z.im;
    if (!(size <= largestSum)) {
      largestSum = size;
      bySum = i + 1;
    }
    if (!(square <= largestSquare)) {
      largestSquare = square;
      bySquare = i + 1;
    }
    sum += size;
    squares += square;
  }
  const bool forward = x.vector.inc > 0;
  check(agree(kernels::asum(x.vector), forward ? sum : 0), "asum", n);

  // Scaling by a power of two is exact, and takes the squares out of range.
  using Limits = std::numeric_limits<Real<T>>;
  const Real<T> scales[] = {1, Limits::min(), std::ldexp(Real<T>(1), Limits::max_exponent - 3)};
  const Real<T> scale = scales[between(0, 2)];
  x.forEntries([&](Index, Index, T& entry) { entry = scale * entry; });
  const Real<T> norm = kernels::nrm2(x.vector), expected = Real<T>(std::sqrt(squares)) * scale;
  check(norm == expected || (std::isnan(norm) && std::isnan(expected)), "nrm2", n);
  check(kernels::iamax(x.vector) == (forward ? bySum : 0), "iamax", n);
  if constexpr (isComplex<T>)
    check(kernels::imax1(x.vector) == (forward ? bySquare : 0), "imax1", n);
  Real<T> held = scale, sumsq = 3;
  kernels::lassq(x.vector, held, sumsq);
  const double ratio = static_cast<double>(held) / scale;
  check(agree(ratio * ratio * sumsq, squares + 3), "lassq", n);
}

template <class T, class Routine>
void testMatrixVector(Stored<T>& a, Routine routine, const char* name) {
  const T alpha = coefficient<T>(), beta = coefficient<T>();
  a.view.conjugated = coin();
  StoredVector<T> x(a.view.cols()), y(a.view.rows());
  a.maybeSpoil();
  x.maybeSpoil();
  y.maybeSpoil();
  const Dense expected =
      naiveProduct(widen(alpha), a.meaning(), x.meaning(), widen(beta), y.meaning());
  routine(alpha, a.view, x.vector, beta, y.vector);
  check(y.holds(expected), name, x.vector.n);
}

template <class T>
void testLevel2(Index m, Index n) {
  const T alpha = coefficient<T>();
  Stored<T> full = general<T>(m, n);
  Stored<T> band({m, n, 0, between(0, m), between(0, coin() ? 9 : n), Storage::Band}, coin());
  Stored<T> mirrored = triangle<T>(n, true);
  const bool hermitian = coin();
  mirrored.setSymmetry(hermitian);
  testMatrixVector(full, kernels::gemv<T>, "gemv");
  testMatrixVector(band, kernels::gemv<T>, "gbmv");
  testMatrixVector(mirrored, kernels::symv<T>, "symv");

  full.view.conjugated = mirrored.view.conjugated = false;
  StoredVector<T> w(m), x(n), y(n);
  x.maybeSpoil();
  const Dense u = x.meaning(), v = y.meaning();
  Dense expected = naiveProduct(widen(alpha), w.meaning(), flip(u, hermitian), 1, full.meaning());
  kernels::ger(alpha, w.vector, x.vector, full.view, hermitian);
  check(full.holds(expected), "ger", n);
  expected = naiveProduct(hermitian ? realPart(alpha) : widen(alpha), u, flip(u, hermitian), 1,
                          mirrored.meaning());
  kernels::syr(alpha, x.vector, mirrored.view);
  check(mirrored.holds(expected), "syr", n);
  expected = naiveProduct(widen(alpha), u, flip(v, hermitian), 1, expected);
  expected = naiveProduct(conjugateIf(hermitian, widen(alpha)), v, flip(u, hermitian), 1, expected);
  kernels::syr2(alpha, x.vector, y.vector, mirrored.view);
  check(mirrored.holds(expected), "syr2", n);

  Stored<T> t = invertibleTriangle<T>(n, true);
  kernels::trmv(t.view, y.vector);
  kernels::trsv(t.view, y.vector);
  check(y.holds(v), "trsv", n);
  t.maybeSpoil();
  kernels::trmv(t.view, x.vector);
  check(x.holds(naiveProduct(1, t.meaning(), u, 0, u)), "trmv", n);
}

// As in sytf2 on a matrix near either end of the range: x xᵀ alone is out of it.
template <class T>
void testScaledUpdate(int direction) {
  const Real<T> size =
      std::ldexp(Real<T>(1), direction * (std::numeric_limits<Real<T>>::max_exponent - 8));
  T x = size, a = 0;
  const Vector<T> v{&x, 1};
  const Matrix<T> matrix = Matrix<T>::triangle(&a, 1, 1, true);
  kernels::ger(T(1 / size), v, v, matrix);
  kernels::syr(T(1 / size), v, matrix);
  kernels::syr2(T(1 / size), v, v, matrix);
  check(a == T(4 * size), "a scaled rank update");
}

// alpha y overflows, although no term does.
template <class T>
void testLargeWeight() {
  const Real<T> large = std::ldexp(Real<T>(1), std::numeric_limits<Real<T>>::max_exponent - 1);
  T x[] = {T(0.125), T(0)}, y = large, a[] = {T(0), T(1)};
  kernels::ger(T(4), Vector<T>{x, 2}, Vector<T>{&y, 1}, Matrix<T>::general(a, 2, 1, 2));
  check(a[0] == T(large / 2) && a[1] == T(1), "a rank update with a large weight");
}

template <class T>
void testProducts(Index m, Index n, Index k) {
  const T alpha = coefficient<T>(), beta = coefficient<T>();
  const auto product = [&](Stored<T> a, Stored<T> b, Stored<T> c, const char* name) {
    a.view.conjugated = coin();
    b.view.conjugated = coin();
    a.maybeSpoil();
    b.maybeSpoil();
    c.maybeSpoil();
    const Dense expected =
        naiveProduct(widen(alpha), a.meaning(), b.meaning(), widen(beta), c.meaning());
    kernels::gemm(alpha, a.view, b.view, beta, c.view);
    check(c.holds(expected), name, n);
  };
  const bool hermitian = coin();
  const auto mirrored = [&] {
    Stored<T> a = triangle<T>(n, false);
    a.setSymmetry(hermitian);
    return a;
  };
  product(general<T>(m, k), general<T>(k, n), general<T>(m, n), "gemm");
  product(general<T>(n, k), general<T>(k, n), triangle<T>(n, false), "gemmtr");
  product(mirrored(), general<T>(n, k), general<T>(n, k), "left symm");
  product(general<T>(k, n), mirrored(), general<T>(k, n), "right symm");

  Stored<T> a = general<T>(n, k), b = general<T>(n, k), c = mirrored();
  a.maybeSpoil();
  const Dense u = a.meaning(), v = b.meaning();
  Stored<T> gram = general<T>(n, n);
  const Dense square = naiveProduct(widen(alpha), u, flip(u, false), widen(beta), gram.meaning());
  kernels::gemm(alpha, a.view, a.view.transpose(), beta, gram.view);
  check(gram.holds(square), "A times its transpose", n);
  const Number keep = hermitian ? realPart(beta) : widen(beta);
  Dense expected = naiveProduct(hermitian ? realPart(alpha) : widen(alpha), u, flip(u, hermitian),
                                keep, c.meaning());
  kernels::syrk(alpha, a.view, beta, c.view);
  check(c.holds(expected), "syrk", n);
  expected = naiveProduct(widen(alpha), u, flip(v, hermitian), keep, expected);
  expected = naiveProduct(conjugateIf(hermitian, widen(alpha)), v, flip(u, hermitian), 1, expected);
  kernels::syr2k(alpha, a.view, b.view, beta, c.view);
  check(c.holds(expected), "syr2k", n);
}

template <class T>
void testTriangular(Index order, Index count) {
  const bool left = coin();
  const kernels::Side side = left ? kernels::Side::Left : kernels::Side::Right;
  const T alpha = coefficient<T>();
  Stored<T> t = invertibleTriangle<T>(order, false);
  Stored<T> b = left ? general<T>(order, count) : general<T>(count, order);
  Dense x = b.meaning();
  kernels::trmm(side, T(1), t.view, b.view);
  kernels::trsm(side, alpha, t.view, b.view);
  for (auto& entry : x.entries) entry = widen(alpha) * *entry;
  check(b.holds(x), "trsm", order);

  t.maybeSpoil();
  b.maybeSpoil();
  x = b.meaning();
  kernels::trmm(side, alpha, t.view, b.view);
  check(b.holds(naiveProduct(widen(alpha), left ? t.meaning() : x, left ? x : t.meaning(), 0, x)),
        "trmm", order);
}

}  // namespace blas_ec::test
