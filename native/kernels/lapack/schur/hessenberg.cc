// Householder reduction to Hessenberg form, by panels until the rest fits in the cache:
// Quintana-Ortí and van de Geijn, "Improving the performance of reduction to Hessenberg form", ACM
// Trans. Math. Softw. 32 (2006).
#include "kernels/blas/level2.h"
#include "kernels/lapack/qr/qr.h"
#include "kernels/lapack/qr/workpiece.h"
#include "kernels/lapack/scaling.h"
#include "kernels/lapack/schur/schur.h"
#include "kernels/tuning.h"

namespace blas_ec::kernels {
namespace {

// Reduces the leading columns of A, whose other columns form a square. It builds their reflector
// H = I - V T Vᴴ and Y = square V T, so that square H = square - Y Vᴴ, but changes no other column.
template <class T>
void reducePanel(const Block<T>& a, const BlockReflector<T>& h, const Block<T>& y, T* tau) {
  const Block<T>&v = h.body, &t = h.t;
  v.top(v.cols).setZero();
  t.setZero();
  for (Index j = 0; j < v.cols; ++j) {
    const Vector<T> column = a.column(j), own = v.from(j, j).column(0);
    T entries[tuning::hessenberg::panelWidth];
    const Vector<T> weights{entries, j};
    for (Index k = 0; k < j; ++k) weights[k] = conjugate(v(j - 1, k));
    gemv<T>(T(-1), y.left(j), weights, T(1), column);
    gemv<T>(T(1), v.left(j).adjoint(), column, T(0), weights);
    gemv<T>(T(1), t.block(0, 0, j, j).adjoint(), weights, T(0), weights);
    gemv<T>(T(-1), v.left(j), weights, T(1), column);

    t(j, j) = tau[j] = makeReflector(column[j], column.slice(j + 1, own.n - 1));
    copy(column.slice(j, own.n), own);
    own[0] = 1;
    gemv<T>(t(j, j), a.from(0, j + 1), own, T(0), y.column(j));
    gemv<T>(-t(j, j), v.from(j, 0).left(j).adjoint(), own, T(0), weights);
    gemv<T>(T(1), y.left(j), weights, T(1), y.column(j));
    gemv<T>(T(1), t.block(0, 0, j, j), weights, T(0), t.top(j).column(j));
  }
}

// Reduces the active columns until the rest fits in the cache, and returns that rest.
template <class T>
Range reduceByPanels(const Block<T>& a, Range active, T* tau) {
  const Index width = tuning::hessenberg::panelWidth;
  const Temporary<T> room(active.end + width, 3 * width);
  const Scratch<T> packed(Stage<T>::sizeFor(active.size(), width));
  Range rest = active;
  for (; !staysInCache<T>(rest.size(), rest.size()); rest.first += width) {
    const Index j = rest.first;
    const Range rows{j + 1, active.end};
    const BlockReflector<T> h{
        {}, room.block(0, 0, rows.size(), width), room.block(active.end, 0, width, width)};
    const Block<T> y = room.block(0, width, active.end, width);
    const Block<T> spare = room.block(0, 2 * width, j + 1, width);
    reducePanel(a.block(rows, rest), h, y.rowsIn(rows), tau + j);

    // From the right, on the rows above and on the columns beyond the panel; then from the left.
    const Block<T> above = a.block({0, j + 1}, rows), beyond = a.block(rows, {j + width, a.cols});
    gemm<T>(T(1), above, h.body, T(0), spare);
    gemm<T>(T(1), spare, h.t, T(0), y.top(j + 1));
    gemm<T>(T(-1), y.top(j + 1), h.body.adjoint(), T(1), above);
    gemm<T>(T(-1), y.rowsIn(rows), h.body.from(width - 1, 0).adjoint(), T(1),
            beyond.left(active.end - j - width));
    Stage<T> stage(packed.data(), active.size(), width);
    stage.load(h, true, beyond);
    stage.applyBeside([] {});
  }
  return rest;
}

// With y = A v and z = Aᴴ v, a reflector takes tau y vᴴ + conj(tau) v zᴴ from A, once y has lost
// its part in the term that both sides share.
template <class T>
void reduceInCache(const Block<T>& square, T* tau) {
  const Index n = square.rows;
  const Workpiece<T> a(n, n, 5);
  a.assign(square);
  const Primitives<T>& simd = primitives<T>();
  T *v = a.vector(0), *y = a.vector(1), *z = a.vector(2), *next = a.vector(3), *sums = a.vector(4);
  for (Index j = 0; j < n; ++j) {
    checkpoint();
    const T scale = j == 0 ? T(0) : -tau[j - 1];
    const LinePass<T> pass = a.passFrom(0, {scale, y, v}, {conjugate(scale), v, z}, next, z);
    a.update(PassKind::UpdatesAndDots, pass, j);
    if (j + 1 == n) break;
    tau[j] = a.reflect(j + 1, j, next);
    a.share(j + 1, n * (n - j), sums, 0, [&](Range cols, T* own) {
      LinePass<T> withSums = pass;
      withSums.x = next;
      withSums.sums = own;
      simd.passOverLines(PassKind::TwoSided, withSums, cols);
    });
    const auto [first, end] = a.linesFrom(j + 1);
    const T overlap = simd.dotShort(end - first, next + first, sums + first, true);
    simd.addShort(end - first, -conjugate(tau[j]) * overlap, next + first, sums + first);
    std::swap(v, next);
    std::swap(y, sums);
  }
  square.assign(a);
}

}  // namespace

template <class T>
void gehrd(const Block<T>& a, Range active, T* tau) {
  if (a.rows <= 1) return;
  std::fill_n(tau, a.rows - 1, T(0));
  const Matrix<T> upper = a.triangle(true), lower = a.block(active, active).between(a.rows, -1);
  const int exponent = excessExponent(
      std::max(largestPart(upper.data, upper.shape), largestPart(lower.data, lower.shape)),
      Forms::Sums);
  for (const Matrix<T>& part : {upper, lower}) scaleByPowerOfTwo(part, -exponent);

  const bool isLarge = !staysInCache<T>(active.size(), active.size());
  const Range rest = isLarge ? reduceByPanels(a, active, tau) : active;
  if (rest.size() > 1) {
    reduceInCache(a.block(rest, rest), tau + rest.first);
    const Range rows{rest.first + 1, rest.end};
    const Block<T> reflectors = a.block(rows, {rest.first, rest.end - 1});
    applyQ(Layout::Qr, Side::Right, false, reflectors, tau + rest.first,
           a.block({0, rest.first}, rows));
    applyQ(Layout::Qr, Side::Left, true, reflectors, tau + rest.first,
           a.block(rows, {rest.end, a.cols}));
  }
  for (const Matrix<T>& part : {upper, a.block(active, active).between(1, -1)})
    scaleByPowerOfTwo(part, exponent);
}

#define INSTANTIATE(T) template void gehrd(const Block<T>&, Range, T*);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::kernels
