// Householder reduction to tridiagonal form. Until the rest fits in the cache, each panel's rank-2
// updates are delayed: Dongarra, Hammarling and Sorensen, "Block reduction of matrices to condensed
// forms for eigenvalue computations", J. Comput. Appl. Math. 27 (1989).
#include "kernels/blas/level2.h"
#include "kernels/blas/level3.h"
#include "kernels/lapack/qr/workpiece.h"
#include "kernels/lapack/symmetric/symmetric.h"

namespace blas_ec::kernels {
namespace {

template <class T>
bool fitsInCache(Index order) {
  return staysInCache<T>(order, order, 0.5);
}

// A lower triangle is reduced from its first column on, and an upper one from its last column back.
// The updates that the matrix still lacks are Σ (v wᴴ + w vᴴ), and `pairs` holds v, w, v, w, …
template <class T>
class Tridiagonalization {
 public:
  Tridiagonalization(bool upper, const Block<T>& a, Real<T>* d, Real<T>* e, T* tau)
      : upper_(upper),
        a_(a),
        d_(d),
        e_(e),
        tau_(tau),
        width_(tuning::tridiagonal::panelWidth(a.rows)),
        pairs_(a.rows, std::max(4 * width_, 2 * width_ + piecesFor(a.rows))) {}

  // Returns the rows that are left, once they fit in the cache.
  Range run() {
    Index step = 0;
    for (; !fitsInCache<T>(a_.rows - step); step += width_) {
      for (Index k = 0; k < width_; ++k) reduceColumn(step + k, 2 * k);
      catchUp(remaining(step + width_), 2 * width_);
    }
    return remaining(step);
  }

 private:
  Range remaining(Index steps) const {
    return upper_ ? Range{0, a_.rows - steps} : Range{steps, a_.rows};
  }

  void reduceColumn(Index step, Index pending) {
    const Range own = remaining(step), rest = remaining(step + 1);
    const Index j = upper_ ? own.end - 1 : own.first;
    T weights[2 * tuning::tridiagonal::widestPanel];
    for (Index k = 0; k < pending; ++k) weights[k] = conjugate(pairs_(j, k ^ 1));
    a_(j, j) = realPart(a_(j, j));
    gemv<T>(T(-1), pairs_.block(own, {0, pending}), {weights, pending}, T(1),
            a_.rowsIn(own).column(j));
    a_(j, j) = d_[j] = realPart(a_(j, j));

    const Vector<T> x = a_.rowsIn(rest).column(j);
    const Index head = upper_ ? x.n - 1 : 0, index = upper_ ? j - 1 : j;
    const T tau = tau_[index] = makeReflector(x[head], x.slice(upper_ ? 0 : 1, x.n - 1));
    e_[index] = realPart(x[head]);

    const Block<T> earlier = pairs_.block(rest, {0, pending});
    const Vector<T> v = pairs_.rowsIn(rest).column(pending),
                    w = pairs_.rowsIn(rest).column(pending + 1);
    copy(x, v);
    v[head] = 1;
    axpby(tau, multiply(a_.block(rest, rest), v), T(0), w);
    gemv<T>(T(1), earlier.adjoint(), v, T(0), {weights, pending});
    for (Index k = 0; k < pending; k += 2) std::swap(weights[k], weights[k + 1]);
    gemv<T>(-tau, earlier, {weights, pending}, T(1), w);
    axpy(Real<T>(-0.5) * tau * dot(w, v, true), v, w);
  }

  // Each piece of the columns has a sum of its own, so their number depends on the size alone.
  static Index piecesFor(Index n) {
    return repeatedPieceCount(0.5 * n * n * sizeof(T), tuning::tridiagonal::mostPieces);
  }

  // A v, in the columns beyond the pairs.
  Vector<T> multiply(const Block<T>& a, Vector<T> v) const {
    const Index n = a.rows, pieces = piecesFor(n);
    const Block<T> sums = pairs_.block(0, 2 * width_, n, pieces);
    runPieces(pieces, [&](Index piece) {
      const Range cols = pieces == 1
                             ? Range{0, n}
                             : columnPiece(a.triangle(upper_).shape, piece, pieces, columnGroup);
      sums.from(0, piece).left(1).setZero();
      primitives<T>().passOfTridiagonalization(upper_, n, cols, a.data, a.ld, v.data,
                                               sums.at(0, piece));
    });
    for (Index piece = 1; piece < pieces; ++piece) axpy(T(1), sums.column(piece), sums.column(0));
    return sums.column(0);
  }

  void catchUp(Range rest, Index pending) {
    const Block<T> left = pairs_.block(rest, {0, pending}),
                   right = pairs_.block(rest, {pending, 2 * pending});
    for (Index k = 0; k < pending; ++k) copy(left.column(k ^ 1), right.column(k));
    gemm<T>(T(-1), left, right.adjoint(), T(1), a_.block(rest, rest).hermitian(upper_));
  }

  bool upper_;
  Block<T> a_;
  Real<T>*d_, *e_;
  T* tau_;
  Index width_;
  Temporary<T> pairs_;
};

// An upper triangle is worked on as its half turn, which is a lower one.
template <class T>
class TriangleInCache {
 public:
  TriangleInCache(bool upper, const Block<T>& source)
      : upper_(upper), source_(source), n_(source.rows), a_(n_, n_, 5) {
    for (Index j = 0; j < n_; ++j) {
      copy(stored(j), a_.from(j, j).column(0));
      a_(j, j) = realPart(a_(j, j));
      for (Index i = std::max<Index>(0, a_.linesFrom(j).first); i < j; ++i)
        a_(i, j) = conjugate(a_(j, i));
    }
  }

  void reduce(Real<T>* diagonal, Real<T>* beside, T* scalars) const {
    const Index direction = upper_ ? -1 : 1;
    const auto d = Vector<Real<T>>::fromBase(diagonal, n_, direction);
    const auto e = Vector<Real<T>>::fromBase(beside, n_ - 1, direction);
    const auto tau = Vector<T>::fromBase(scalars, n_ - 1, direction);
    const Primitives<T>& simd = primitives<T>();
    T *v = a_.vector(0), *w = a_.vector(1), *next = a_.vector(2);
    T *sums = a_.vector(3), *dots = a_.vector(4);
    for (Index j = 0; j < n_; ++j, std::swap(v, next)) {
      checkpoint();
      const LinePass<T> pass = a_.passFrom(j, {T(-1), v, w}, {T(-1), w, v}, next, dots);
      a_.update(PassKind::UpdatesAndDots, pass, j);
      a_(j, j) = d[j] = realPart(a_(j, j));
      if (j + 1 < n_) {
        tau[j] = a_.reflect(j + 1, j, next);
        e[j] = realPart(a_(j + 1, j));
        a_.share(j + 1, (n_ - j) * (n_ - j) / 2, sums, j + 1, [&](Range cols, T* own) {
          LinePass<T> withSums = pass;
          withSums.x = next;
          withSums.sums = own;
          simd.passOverLines(PassKind::Hermitian, withSums, cols);
        });
        dots[j] = 0;
        const auto [first, end] = a_.linesFrom(j + 1);
        simd.combine(end - first, tau[j], dots + first, tau[j], sums + first);
        const T overlap = simd.dotShort(end - first, sums + first, next + first, true);
        simd.addShort(end - first, Real<T>(-0.5) * tau[j] * overlap, next + first, sums + first);
        std::swap(w, sums);
      }
      copy(a_.from(j, j).column(0), stored(j));
    }
  }

 private:
  // Column j, from the diagonal on.
  Vector<T> stored(Index j) const {
    const Index k = upper_ ? n_ - 1 - j : j;
    return {source_.at(k, k), n_ - j, upper_ ? -1 : 1};
  }

  bool upper_;
  Block<T> source_;
  Index n_;
  Workpiece<T> a_;
};

}  // namespace

template <class T>
void sytrd(bool upper, const Block<T>& a, Real<T>* d, Real<T>* e, T* tau) {
  const int exponent = bringIntoRange(a.hermitian(upper), Forms::Sums);
  Range rest{0, a.rows};
  if (!fitsInCache<T>(a.rows)) rest = Tridiagonalization<T>(upper, a, d, e, tau).run();
  TriangleInCache<T>(upper, a.block(rest, rest))
      .reduce(d + rest.first, e + rest.first, tau + rest.first);
  scaleByPowerOfTwo(a.between(upper ? 0 : 1, upper ? 1 : 0), exponent);
  scaleByPowerOfTwo(Vector<Real<T>>{d, a.rows}, exponent);
  scaleByPowerOfTwo(Vector<Real<T>>{e, a.rows - 1}, exponent);
}

#define INSTANTIATE(T) template void sytrd(bool, const Block<T>&, Real<T>*, Real<T>*, T*);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::kernels
