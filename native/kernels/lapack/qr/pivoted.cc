// QR with column pivoting, and the reduction of a trapezoid that completes it.
//
// Until the rest fits in the cache, the updates are delayed as in Quintana-Ortí, Sun and Bischof,
// "A BLAS-3 version of the QR factorization with column pivoting", SIAM J. Sci. Comput. 19 (1998).
// The columns' norms are downdated as in Drmač and Bujanović, "On the failure of rank-revealing QR
// factorization software", ACM Trans. Math. Softw. 35 (2008).
#include <vector>

#include "kernels/blas/level2.h"
#include "kernels/lapack/adjoint.h"
#include "kernels/lapack/extended.h"
#include "kernels/lapack/qr/column_scales.h"
#include "kernels/lapack/qr/qr.h"
#include "kernels/lapack/qr/workpiece.h"
#include "kernels/lapack/scaling.h"

namespace blas_ec::kernels {
namespace {

// The lengths of the columns, below the rows that are finished.
template <class T>
class ColumnLengths {
 public:
  using R = Real<T>;

  ColumnLengths(Index count, ColumnScales& scales)
      : scales_(scales),
        room_(count, 3),
        measured_(room_.at(0, 0)),
        left_(room_.at(0, 1)),
        lengths_(room_.at(0, 2)) {}

  void measure(Index j, Vector<T> column) {
    lengths_[j] = measured_[j] = nrm2(column);
    left_[j] = 1;
  }

  // Takes out of each column k the entry that has joined R.
  template <class Entry>
  void downdate(Range cols, const Entry& entryOf) {
    for (Index k = cols.first; k < cols.end; ++k) {
      if (measured_[k] != 0) left_[k] -= squaredModulus(entryOf(k) / measured_[k]);
    }
    for (Index k = cols.first; k < cols.end; ++k)
      lengths_[k] = measured_[k] * std::sqrt(std::abs(left_[k]));
  }

  // Whether it has lost half its digits to cancellation, as in LAPACK's laqps.
  bool isStale(Index j) const { return left_[j] <= std::sqrt(epsilon<T> / 2); }

  // Moves the longest from `first` on to that place, and tells where it was. They are compared as
  // they were before they were scaled.
  Index chooseAt(Index first) {
    Index longest = first;
    if (scales_.isTrivial()) {
      longest += iamax(Vector<R>{lengths_ + first, room_.rows - first}) - 1;
    } else {
      const auto lengthOf = [&](Index j) { return Extended<R>(lengths_[j], scales_[j]); };
      for (Index j = first + 1; j < room_.rows; ++j) {
        if (isLarger(lengthOf(j), lengthOf(longest))) longest = j;
      }
    }
    for (R* each : {measured_, left_, lengths_}) each[longest] = each[first];
    scales_.swap(first, longest);
    return longest;
  }

 private:
  ColumnScales& scales_;
  const Temporary<R> room_;
  // When last measured; the share of that length's square which is left; and now.
  R *measured_, *left_, *lengths_;
};

template <class T>
class PivotedQr {
 public:
  PivotedQr(const Block<T>& a, ColumnScales& scales, std::int32_t* columns, T* tau)
      : a_(a), columns_(columns), tau_(tau), lengths_(a.cols, scales) {}

  void factorFrom(Index first) {
    for (Index j = first; j < a_.cols; ++j) lengths_.measure(j, a_.from(first, j).column(0));
    while (first < steps() && !staysInCache<T>(a_.rows - first, a_.cols - first))
      first = factorPanel(first);
    if (first < steps()) finishInCache(first);
  }

 private:
  Index steps() const { return std::min(a_.rows, a_.cols); }

  // Swaps the pivot into column j of the given top rows, and tells where it was.
  Index pivotAt(Index j, Index rows) {
    const Index pivot = lengths_.chooseAt(j);
    if (pivot != j) swap(a_.top(rows).column(j), a_.top(rows).column(pivot));
    std::swap(columns_[j], columns_[pivot]);
    return pivot;
  }

  // Returns its end, which comes early if a length must be measured again.
  Index factorPanel(Index first) {
    const Index width = tuning::qr::pivotedWidth(a_.cols - first);
    const Temporary<T> delayed(a_.cols, width);
    bool hasStale = false;
    Index j = first;
    do {
      step(first, j++, delayed);
      for (Index k = j; k < a_.cols; ++k) hasStale |= lengths_.isStale(k);
    } while (j < std::min(steps(), first + width) && !hasStale);
    gemm<T>(T(-1), a_.block({j, a_.rows}, {first, j}), delayed.from(j, 0).left(j - first).adjoint(),
            T(1), a_.from(j, j));
    for (Index k = j; k < a_.cols; ++k) {
      if (lengths_.isStale(k)) lengths_.measure(k, a_.from(j, k).column(0));
    }
    return j;
  }

  // Below row j, the columns from j on still lack V Fᴴ, for V the reflectors since `first`. F is
  // `delayed`.
  void step(Index first, Index j, const Block<T>& delayed) {
    checkpoint();
    const Index done = j - first, pivot = pivotAt(j, a_.rows);
    if (pivot != j) swap(delayed.left(done).row(j), delayed.left(done).row(pivot));

    const Block<T> earlier = a_.block({j, a_.rows}, {first, j}), f = delayed.from(j + 1, 0);
    const Vector<T> v = a_.from(j, j).column(0);
    T weights[tuning::qr::widestPivoted];
    for (Index k = 0; k < done; ++k) weights[k] = conjugate(delayed(j, k));
    gemv<T>(T(-1), earlier, {weights, done}, T(1), v);
    tau_[j] = makeReflector(v[0], v.slice(1, v.n - 1));
    if (j + 1 == a_.cols) return;

    const T beta = std::exchange(v[0], T(1));
    gemv<T>(tau_[j], a_.from(j, j + 1).adjoint(), v, T(0), f.column(done));
    gemv<T>(T(1), earlier.adjoint(), v, T(0), {weights, done});
    gemv<T>(-tau_[j], f.left(done), {weights, done}, T(1), f.column(done));
    Matrix<T> conjugateOfF = f.left(done + 1);
    conjugateOfF.conjugated = true;
    gemv<T>(T(-1), conjugateOfF, a_.block(j, first, 1, done + 1).row(0), T(1),
            a_.from(j, j + 1).row(0));
    v[0] = beta;
    lengths_.downdate({j + 1, a_.cols}, [&](Index k) { return a_(j, k); });
  }

  void finishInCache(Index first) {
    const Block<T> rest = a_.from(first, first);
    const Workpiece<T> a(rest.rows, rest.cols, 3);
    a.assign(rest);
    T *previous = a.vector(0), *v = a.vector(1), *dots = a.vector(2);
    const auto passOverLines = primitives<T>().passOverLines;
    const Index count = steps() - first;
    LinePass<T> pass = a.passFrom(0, {T(0), previous, dots}, {}, v, dots);
    for (Index j = 0; j < count; ++j) {
      checkpoint();
      const Index pivot = pivotAt(first + j, first) - first;
      if (pivot != j) swap(a.column(j), a.column(pivot));
      std::swap(dots[j], dots[pivot]);
      a.update(PassKind::OneSided, pass, j);
      tau_[first + j] = a.reflect(j, j, v);
      const T scale = -conjugate(tau_[first + j]);
      const LinePass<T> next = a.passFrom(j, {scale, v, dots}, {}, previous, dots);
      a.share(j + 1, (a.rows - j) * (a.cols - j) / 2, nullptr, j, [&](Range cols, T*) {
        passOverLines(PassKind::OneSided, pass, cols);
        lengths_.downdate({first + cols.first, first + cols.end}, [&](Index k) {
          return a(j, k - first) + scale * conjugate(dots[k - first]);
        });
        for (Index k = cols.first; k < cols.end; ++k) {
          if (!lengths_.isStale(first + k)) continue;
          a.update(PassKind::OneSided, next, k);
          dots[k] = 0;
          lengths_.measure(first + k, a.from(j + 1, k).column(0));
        }
      });
      pass = next;
      std::swap(previous, v);
    }
    passOverLines(PassKind::OneSided, pass, {count, a.cols});
    rest.assign(a);
  }

  Block<T> a_;
  std::int32_t* columns_;
  T* tau_;
  ColumnLengths<T> lengths_;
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
