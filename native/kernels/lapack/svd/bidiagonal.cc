// Householder reduction to bidiagonal form, by panels until the rest fits in the cache. A step's
// two products with the trailing matrix, Aᴴ u and A v, are made in one pass over it: Howell,
// Demmel, Fulton, Hammarling and Marmol, "Cache efficient bidiagonalization using BLAS 2.5
// operators", ACM Trans. Math. Softw. 34 (2008).
#include "kernels/blas/level2.h"
#include "kernels/blas/level3.h"
#include "kernels/lapack/qr/workpiece.h"
#include "kernels/lapack/svd/svd.h"
#include "kernels/tuning.h"

namespace blas_ec::kernels {
namespace {

// x = tau A v, for the reflector v that took a row to beta from alpha. It is (row - beta e₁) /
// (alpha - beta), so it follows from `product`, which is A row / unit; unless the row was too small
// for that product to have kept its digits.
template <class T>
void multiplyByReflector(const Block<T>& a, Vector<T> v, T tau, T alpha, Real<T> beta, Real<T> unit,
                         Vector<T> product, Vector<T> x) {
  using R = Real<T>;
  if (!isZero(tau) && std::abs(beta) / unit * std::min<R>(std::abs(beta), 1) >= leastSafe<R>) {
    axpy(T(-beta / unit), a.column(0), product);
    axpby(tau * (T(unit) / (alpha - T(beta))), product, T(0), x);
  } else {
    gemv<T>(tau, a, v, T(0), x);
  }
}

// Reduces A of any shape to upper bidiagonal form. What A still lacks is Σ (u yᴴ + x vᴴ) = L Rᴴ,
// where L holds u, x, u, x, … and R holds y, v, y, v, …
template <class T>
class Bidiagonalization {
 public:
  using R = Real<T>;

  // Dividing by `unit` brings A's largest entry near 1.
  Bidiagonalization(const Block<T>& a, R unit, R* d, R* e, T* tauq, T* taup)
      : a_(a),
        unit_(unit),
        d_(d),
        e_(e),
        tauq_(tauq),
        taup_(taup),
        width_(tuning::bidiagonal::panelWidth(std::min(a.rows, a.cols))),
        left_(a.rows, 2 * width_ + piecesFor(a)),
        right_(a.cols, 2 * width_) {}

  // Returns how many steps it has taken, once the rest fits in the cache.
  Index run() {
    const Index steps = std::min(a_.rows, a_.cols);
    Index first = 0;
    for (; first < steps && !staysInCache<T>(a_.rows - first, a_.cols - first); first += width_) {
      const Index end = std::min(steps, first + width_), pending = 2 * (end - first);
      for (Index j = first; j < end; ++j) {
        reflectColumn(j, 2 * (j - first));
        if (j + 1 < a_.cols) reflectRow(j, 2 * (j - first));
      }
      gemm<T>(T(-1), left_.from(end, 0).left(pending), right_.from(end, 0).left(pending).adjoint(),
              T(1), a_.from(end, end));
      // The rows are written now, a few entries of a column at a time.
      for (Index k = first + 1; k < a_.cols; ++k) {
        for (Index j = first; j < std::min(end, k); ++j) {
          a_(j, k) = k == j + 1 ? T(e_[j]) : conjugate(right_(k, 2 * (j - first) + 1));
        }
      }
    }
    return std::min(first, steps);
  }

 private:
  // Each piece of the columns has a sum of its own, so their number depends on the size alone.
  static Index piecesFor(const Block<T>& a) {
    using namespace tuning::bidiagonal;
    const Index most = std::min(mostPieces, a.cols / leastColumnsPerPiece);
    return repeatedPieceCount(a.rows * a.cols * sizeof(T), most);
  }

  void reflectColumn(Index j, Index pending) {
    const Vector<T> column = a_.from(j, j).column(0), u = left_.from(j, pending).column(0);
    T weights[2 * tuning::bidiagonal::widestPanel];
    for (Index k = 0; k < pending; ++k) weights[k] = conjugate(right_(j, k));
    gemv<T>(T(-1), left_.from(j, 0).left(pending), {weights, pending}, T(1), column);
    tauq_[j] = makeReflector(column[0], column.slice(1, column.n - 1));
    d_[j] = realPart(column[0]);
    copy(column, u);
    u[0] = 1;
  }

  void reflectRow(Index j, Index pending) {
    const Block<T> rest = a_.from(j, j + 1), l = left_.from(j, 0), r = right_.from(j + 1, 0);
    const Vector<T> u = l.column(pending), y = r.column(pending), v = r.column(pending + 1);

    // What the pending updates add to Aᴴ u, and to the conjugate of row j.
    T weights[2][2 * tuning::bidiagonal::widestPanel];
    gemv<T>(T(1), l.left(pending).adjoint(), u, T(0), {weights[0], pending});
    for (Index k = 0; k < pending; ++k) weights[1][k] = conjugate(l(0, k));
    r.block(0, pending, r.rows, 2).setZero();
    for (Index k = 0; k < 2; ++k)
      gemv<T>(T(-1), r.left(pending), {weights[k], pending}, T(1), r.column(pending + k));

    const Vector<T> product = passOver(rest, tauq_[j], u, y, v).slice(1, rest.rows - 1);
    const T alpha = v[0];
    const T tau = makeReflector(v[0], v.slice(1, v.n - 1));
    const R beta = realPart(v[0]);
    v[0] = 1;
    taup_[j] = tau;
    e_[j] = beta;

    const Vector<T> x = l.from(1, 0).column(pending + 1);
    multiplyByReflector(rest.from(1, 0), v, tau, alpha, beta, unit_, product, x);
    gemv<T>(T(1), r.left(pending + 1).adjoint(), v, T(0), {weights[0], pending + 1});
    gemv<T>(-tau, l.from(1, 0).left(pending + 1), {weights[0], pending + 1}, T(1), x);
  }

  // Completes y = tau Aᴴ u and the conjugate of A's first row, as u's reflector leaves it, from
  // what they hold. Returns A times that row, over `unit`.
  Vector<T> passOver(const Block<T>& a, T tau, Vector<T> u, Vector<T> y, Vector<T> row) {
    const Primitives<T>& simd = primitives<T>();
    const Index pieces = piecesFor(a), groups = divideUp(a.cols, columnGroup);
    const Block<T> sums = left_.block(0, 2 * width_, a.rows, pieces);
    const auto passOverPiece = [&](Index piece) {
      const Index first = groups * piece / pieces * columnGroup;
      const Index end = std::min(a.cols, groups * (piece + 1) / pieces * columnGroup);
      sums.from(0, piece).left(1).setZero();
      simd.passOfBidiagonalization(a.rows, end - first, a.at(0, first), a.ld, u.data, tau,
                                   1 / unit_, &y[first], &row[first], sums.at(0, piece));
    };
    runPieces(pieces, passOverPiece);
    for (Index piece = 1; piece < pieces; ++piece) axpy(T(1), sums.column(piece), sums.column(0));
    return sums.column(0);
  }

  Block<T> a_;
  R unit_;
  R *d_, *e_;
  T *tauq_, *taup_;
  Index width_;
  Temporary<T> left_, right_;
};

// Each step takes u yᴴ + x vᴴ from A, which the next pass sees to.
template <class T>
void bidiagonalizeInCache(const Block<T>& block, Real<T> unit, Real<T>* d, Real<T>* e, T* tauq,
                          T* taup) {
  const Workpiece<T> a(block.rows, block.cols, 8);
  a.assign(block);
  const Primitives<T>& simd = primitives<T>();
  T *u = a.vector(0), *y = a.vector(1), *x = a.vector(2), *v = a.vector(3);
  T *nextU = a.vector(4), *row = a.vector(5), *weights = a.vector(6), *sums = a.vector(7);
  for (Index j = 0; j < std::min(a.rows, a.cols); ++j) {
    checkpoint();
    const LinePass<T> pass = a.passFrom(j, {T(-1), u, y}, {T(-1), x, v}, nextU, y);
    a.update(PassKind::UpdatesAndDots, pass, j);
    const T tau = tauq[j] = a.reflect(j, j, nextU);
    d[j] = realPart(a(j, j));
    std::copy_n(a.at(j, j), a.rows - j, block.at(j, j));
    if (j + 1 == a.cols) break;

    // A few columns at a time, which are added up while they are still in the first cache.
    const Index fitting = tuning::workpiece::stripBytes / (pass.rows.size() * sizeof(T));
    const Index width = std::max<Index>(1, fitting / columnGroup) * columnGroup;
    a.share(j + 1, (a.rows - j) * (a.cols - j), sums, j, [&](Range cols, T* own) {
      LinePass<T> withSums = pass;
      withSums.x = weights;
      withSums.sums = own;
      for (Index end = cols.end; end > cols.first; end -= width) {
        const Range few{std::max(cols.first, end - width), end};
        simd.passOverLines(PassKind::UpdatesAndDots, pass, few);
        for (Index k = few.first; k < few.end; ++k) {
          y[k] = tau * y[k];
          row[k] = conjugate(a(j, k)) - y[k];
          weights[k] = (1 / unit) * row[k];
        }
        simd.passOverLines(PassKind::Sums, withSums, few);
      }
    });
    std::swap(u, nextU);
    std::swap(v, row);

    const Block<T> rest = a.from(j + 1, j + 1);
    const Vector<T> reflector{v + j + 1, rest.cols}, product{x + j + 1, rest.rows};
    const T alpha = reflector[0];
    taup[j] = makeReflector(reflector[0], reflector.slice(1, rest.cols - 1));
    e[j] = realPart(reflector[0]);
    for (Index k = j + 1; k < a.cols; ++k) block(j, k) = conjugate(v[k]);
    reflector[0] = 1;
    multiplyByReflector(rest, reflector, taup[j], alpha, e[j], unit, {sums + j + 1, rest.rows},
                        product);
    const T overlap = simd.dotShort(rest.cols, y + j + 1, reflector.data, true);
    simd.addShort(rest.rows, -taup[j] * overlap, u + j + 1, product.data);
    x[j] = 0;
  }
}

template <class T>
void bidiagonalize(const Block<T>& a, Real<T> unit, Real<T>* d, Real<T>* e, T* tauq, T* taup) {
  const bool isLarge = !staysInCache<T>(a.rows, a.cols);
  const Index j = isLarge ? Bidiagonalization<T>(a, unit, d, e, tauq, taup).run() : 0;
  const Block<T> rest = a.from(j, j);
  if (!rest.isEmpty()) bidiagonalizeInCache(rest, unit, d + j, e + j, tauq + j, taup + j);
}

// A wide matrix's first row is reflected by itself. The lower bidiagonal form is then the upper one
// of the other rows, with the two diagonals changing places.
template <class T>
void reflectFirstRow(const Block<T>& a, Real<T>& d, T& tau) {
  const Temporary<T> work(a.cols, 2);
  const Vector<T> v = work.column(0), sums = work.top(a.rows - 1).column(1);
  work.left(1).assign(a.stridedAdjoint());
  tau = makeReflector(v[0], v.slice(1, v.n - 1));
  d = realPart(v[0]);
  a.top(1).assign(work.stridedAdjoint());
  v[0] = 1;
  gemv<T>(T(1), a.from(1, 0), v, T(0), sums);
  ger<T>(-tau, sums, v, a.from(1, 0), true);
}

}  // namespace

template <class T>
void gebrd(const Block<T>& a, Real<T>* d, Real<T>* e, T* tauq, T* taup) {
  using R = Real<T>;
  if (a.isEmpty()) return;
  const Index steps = std::min(a.rows, a.cols);
  const int exponent = bringIntoRange<T>(a, Forms::Sums);
  const R largest = largestPart(a.data, Matrix<T>(a).shape);
  const R unit = std::isnormal(largest) ? std::ldexp(R(1), std::ilogb(largest)) : 1;
  const bool upper = a.rows >= a.cols;
  (upper ? taup : tauq)[steps - 1] = 0;
  if (upper) {
    bidiagonalize(a, unit, d, e, tauq, taup);
  } else {
    reflectFirstRow(a, d[0], taup[0]);
    bidiagonalize(a.from(1, 0), unit, e, d + 1, tauq, taup + 1);
  }
  scaleByPowerOfTwo(a.between(upper ? 0 : 1, upper ? 1 : 0), exponent);
  scaleByPowerOfTwo(Vector<R>{d, steps}, exponent);
  scaleByPowerOfTwo(Vector<R>{e, steps - 1}, exponent);
}

#define INSTANTIATE(T) template void gebrd(const Block<T>&, Real<T>*, Real<T>*, T*, T*);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::kernels
