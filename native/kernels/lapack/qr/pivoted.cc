// QR with column pivoting, and the reduction of a trapezoid that completes it.
//
// The updates are delayed as in Quintana-Ortí, Sun and Bischof, "A BLAS-3 version of the QR
// factorization with column pivoting", SIAM J. Sci. Comput. 19 (1998). The columns' norms are
// downdated as in Drmač and Bujanović, "On the failure of rank-revealing QR factorization
// software", ACM Trans. Math. Softw. 35 (2008).
#include <vector>

#include "kernels/blas/level2.h"
#include "kernels/lapack/adjoint.h"
#include "kernels/lapack/extended.h"
#include "kernels/lapack/qr/column_scales.h"
#include "kernels/lapack/qr/householder.h"
#include "kernels/lapack/qr/qr.h"
#include "kernels/lapack/scaling.h"

namespace blas_ec::kernels {
namespace {

template <class T>
class PivotedQr {
 public:
  PivotedQr(const Block<T>& a, ColumnScales& scales, std::int32_t* columns, T* tau)
      : a_(a),
        scales_(scales),
        columns_(columns),
        tau_(tau),
        delayed_(a.cols, width),
        norms_(a.cols),
        exact_(a.cols) {}

  void factorFrom(Index first) {
    for (Index j = first; j < a_.cols; ++j) measure(first, j);
    const Index steps = std::min(a_.rows, a_.cols);
    for (Index j = first; j < steps; first = j) {
      do {
        step(first, j++);
      } while (j < steps && j - first < width && stale_.empty());
      gemm<T>(T(-1), a_.block({j, a_.rows}, {first, j}),
              delayed_.from(j, 0).left(j - first).adjoint(), T(1), a_.from(j, j));
      for (const Index k : std::exchange(stale_, {})) measure(j, k);
    }
  }

 private:
  using R = Real<T>;
  static constexpr Index width = tuning::qr::pivotedWidth;

  void measure(Index row, Index j) { norms_[j] = exact_[j] = nrm2(a_.from(row, j).column(0)); }

  // By the norms that the columns had before they were scaled.
  Index longestFrom(Index first) {
    if (scales_.isTrivial()) return first + iamax(Vector<R>{&norms_[first], a_.cols - first}) - 1;
    const auto lengthOf = [&](Index j) { return Extended<R>(norms_[j], scales_[j]); };
    Index longest = first;
    for (Index j = first + 1; j < a_.cols; ++j) {
      if (isLarger(lengthOf(j), lengthOf(longest))) longest = j;
    }
    return longest;
  }

  // Below row j, the columns from j on still lack V Fᴴ, for V the reflectors since `first`.
  void step(Index first, Index j) {
    checkpoint();
    const Index done = j - first, others = a_.cols - j - 1;
    const Index pivot = longestFrom(j);
    if (pivot != j) {
      swap(a_.column(j), a_.column(pivot));
      swap(delayed_.left(done).row(j), delayed_.left(done).row(pivot));
      std::swap(columns_[j], columns_[pivot]);
      scales_.swap(j, pivot);
      norms_[pivot] = norms_[j];
      exact_[pivot] = exact_[j];
    }

    const Block<T> earlier = a_.block({j, a_.rows}, {first, j}), f = delayed_.from(j + 1, 0);
    const Vector<T> v = a_.from(j, j).column(0);
    T weights[width];
    for (Index k = 0; k < done; ++k) weights[k] = conjugate(delayed_(j, k));
    gemv<T>(T(-1), earlier, {weights, done}, T(1), v);
    tau_[j] = makeReflector(v[0], v.slice(1, v.n - 1));
    if (others == 0) return;

    const T beta = std::exchange(v[0], T(1));
    gemv<T>(tau_[j], a_.from(j, j + 1).adjoint(), v, T(0), f.column(done));
    gemv<T>(T(1), earlier.adjoint(), v, T(0), {weights, done});
    gemv<T>(-tau_[j], f.left(done), {weights, done}, T(1), f.column(done));
    Matrix<T> conjugateOfF = f.left(done + 1);
    conjugateOfF.conjugated = true;
    gemv<T>(T(-1), conjugateOfF, a_.block(j, first, 1, done + 1).row(0), T(1),
            a_.from(j, j + 1).row(0));
    v[0] = beta;
    for (Index k = j + 1; k < a_.cols; ++k) downdate(k, modulus(a_(j, k)));
  }

  // A norm that has lost half its digits to cancellation is measured again, as in LAPACK's laqps.
  void downdate(Index k, R removed) {
    if (norms_[k] == 0) return;
    const R share = removed / norms_[k], left = std::max<R>(0, (1 + share) * (1 - share));
    const R shrinkage = norms_[k] / exact_[k];
    if (left * shrinkage * shrinkage <= std::sqrt(epsilon<T> / 2)) stale_.push_back(k);
    norms_[k] *= std::sqrt(left);
  }

  Block<T> a_;
  ColumnScales& scales_;
  std::int32_t* columns_;
  T* tau_;
  Temporary<T> delayed_;  // F
  std::vector<R> norms_, exact_;
  std::vector<Index> stale_;
};

// (head, rest) = (head, rest) (I - tau v vᴴ), for v = (1, tail).
template <class T>
void reflectFromRight(T tau, Vector<T> tail, Vector<T> head, const Block<T>& rest, T* work) {
  const Vector<T> sums{work, head.n};
  copy(head, sums);
  gemv<T>(T(1), rest, tail, T(1), sums);
  axpby(-tau, sums, T(1), head);
  ger<T>(-tau, sums, tail, rest, true);
}

// An estimate of the largest or the least singular value of a triangle that grows a column at a
// time, as ‖xᴴ R‖ for the best x of a plane: Bischof, "Incremental condition estimation", SIAM J.
// Matrix Anal. Appl. 11 (1990). LAPACK's gelsy decides the rank by the same estimate.
template <class T>
class ExtremeValue {
 public:
  using R = Real<T>;

  ExtremeValue(bool largest, T corner) : largest_(largest), value_(modulus(corner)), x_{T(1)} {}

  // Takes in a column that ends on the diagonal, and returns the new estimate. That is a singular
  // value of [value a; 0 g], whose left vector (old, fresh) extends x.
  R grow(Vector<T> column) {
    const Vector<T> x{x_.data(), std::ssize(x_)};
    const T alpha = dot(x, column.slice(0, x.n), true), gamma = column[x.n];
    const R a = modulus(alpha), g = modulus(gamma);
    const R top = hypotenuse(value_ + g, a) / 2 + hypotenuse(value_ - g, a) / 2;
    const R gap = squaredModulus(value_ / top) + (a - g) / top * ((a + g) / top),
            coupling = 2 * (a / top) * (g / top);
    const R tangent =
        coupling == 0 ? 0 : coupling / (gap + std::copysign(hypotenuse(gap, coupling), gap));
    const R cosine = 1 / hypotenuse(tangent, R(1));
    const bool keepsOld = largest_ == !std::signbit(gap);
    const R old = keepsOld ? cosine : -tangent * cosine,
            fresh = keepsOld ? tangent * cosine : cosine;

    scal(a == 0 ? T(old) : alpha / a * old, x);
    x_.push_back(g == 0 ? T(fresh) : gamma / g * fresh);
    return value_ = largest_ ? top : std::max(value_, g) / top * std::min(value_, g);
  }

 private:
  bool largest_;
  R value_;
  std::vector<T> x_;
};

}  // namespace

template <class T>
Index estimateRank(const Block<T>& r, Real<T> cutoff) {
  if (r.isEmpty() || isZero(r(0, 0))) return 0;
  ExtremeValue<T> largest(true, r(0, 0)), least(false, r(0, 0));
  Index rank = 1;
  for (; rank < r.cols; ++rank) {
    const Real<T> low = least.grow(r.column(rank));
    if (low == 0 || low < cutoff * largest.grow(r.column(rank))) break;
  }
  return rank;
}

template <class T>
void geqp3(const Block<T>& a, std::int32_t* columns, T* tau) {
  Index pinned = 0;
  for (Index j = 0; j < a.cols; ++j) {
    const bool isPinned = std::exchange(columns[j], static_cast<std::int32_t>(j + 1)) != 0;
    if (!isPinned) continue;
    if (j != pinned) swap(a.column(j), a.column(pinned));
    std::swap(columns[j], columns[pinned++]);
  }
  if (a.isEmpty()) return;

  ColumnScales scales(a);
  pinned = std::min(pinned, a.rows);
  geqrf(a.left(pinned), tau);
  applyQ(Layout::Qr, Side::Left, true, a.left(pinned), tau, a.from(0, pinned));
  PivotedQr<T>(a, scales, columns, tau).factorFrom(pinned);
  scales.restore(a, 0);
}

template <class T>
void tzrzf(const Block<T>& a, T* tau) {
  const Index m = a.rows;
  const Block<T> tails = a.from(0, m);
  if (tails.isEmpty()) return void(std::fill_n(tau, m, T(0)));
  const int exponent = bringIntoRange(a.between(0, a.cols), Forms::Sums);
  const Scratch<T> work(m);
  for (Index i = m - 1; i >= 0; --i) {
    checkpoint();
    const Vector<T> tail = tails.row(i);
    for (Index j = 0; j < tail.n; ++j) tail[j] = conjugate(tail[j]);
    a(i, i) = conjugate(a(i, i));
    tau[i] = conjugate(makeReflector(a(i, i), tail));
    reflectFromRight(conjugate(tau[i]), tail, a.top(i).column(i), tails.top(i), work.data());
  }
  scaleByPowerOfTwo(a.triangle(true), exponent);
}

template <class T>
void ormrz(Side side, bool adjoint, const Block<T>& tails, const T* tau, const Block<T>& c) {
  if (side == Side::Left) {
    return onAdjoint<T>(
        c, [&](const Block<T>& turned) { ormrz(Side::Right, !adjoint, tails, tau, turned); });
  }
  const Scratch<T> work(c.rows);
  for (Index step = 0; step < tails.rows; ++step) {
    checkpoint();
    const Index i = adjoint ? tails.rows - 1 - step : step;
    reflectFromRight(conjugateIf(adjoint, tau[i]), tails.row(i), c.column(i),
                     c.from(0, c.cols - tails.cols), work.data());
  }
}

#define INSTANTIATE(T)                                     \
  template void geqp3(const Block<T>&, std::int32_t*, T*); \
  template Index estimateRank(const Block<T>&, Real<T>);   \
  template void tzrzf(const Block<T>&, T*);                \
  template void ormrz(Side, bool, const Block<T>&, const T*, const Block<T>&);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::kernels
