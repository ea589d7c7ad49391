// Bunch and Kaufman, "Some stable methods for calculating inertia and solving symmetric linear
// systems", Math. Comp. 31 (1977). The updates of a panel wait until it is finished, and then make
// one product: Anderson and Dongarra, LAPACK Working Note 19 (1990).
#include "kernels/lapack/solve/indefinite.h"

#include <vector>

#include "kernels/blas/level1.h"
#include "kernels/blas/level3.h"
#include "kernels/lapack/solve/factor.h"

namespace blas_ec::kernels {
namespace {

// An upper triangle is a lower one with both indices reversed, so the work is stated for a lower
// one. A run of rows still goes to the BLAS in the order of memory.
template <class T>
class LowerView {
 public:
  explicit LowerView(const Matrix<T>& a)
      : a(a), n(a.rows()), upper(a.storesUpper()), hermitian(a.symmetry == Symmetry::Hermitian) {}

  Index stored(Index i) const { return upper ? n - 1 - i : i; }
  Range stored(Range rows) const { return upper ? Range{n - rows.end, n - rows.first} : rows; }
  T& at(Index i, Index j) const {
    if (a.shape.storage != Storage::Full) [[unlikely]]
      return *a.at(stored(i), stored(j));
    return a.data[stored(i) + stored(j) * a.shape.ld];
  }
  T mirror(T x) const { return conjugateIf(hermitian, x); }
  T onDiagonal(T x) const { return hermitian ? T(realPart(x)) : x; }
  Matrix<T> mirror(const Matrix<T>& x) const { return hermitian ? x.adjoint() : x.transpose(); }

  // From row i down: of column j, or of a block that has all the rows.
  Vector<T> tail(Index i, Index j) const { return {&at(upper ? n - 1 : i, j), n - i}; }
  Block<T> tail(Index i, const Block<T>& x) const { return x.rowsIn(stored({i, n})); }

  // (x, y) = D⁻¹ (x, y), for D = [first mirror(off); off second]. The block is scaled by its
  // off-diagonal entry, which keeps its determinant near -1.
  void solvePair(T first, T off, T second, Vector<T> x, Vector<T> y) const {
    const T a11 = first / mirror(off), a22 = second / off;
    divide(x, mirror(off));
    divide(y, off);
    for (Index i = 0; i < x.n; ++i) {
      const T top = x[i];
      x[i] = a22 * top - y[i];
      y[i] = a11 * y[i] - top;
    }
    for (const Vector<T>& each : {x, y}) divide(each, a11 * a22 - T(1));
  }

  // A column may be multiplied by the reciprocal. A row is not, whatever its increment.
  void divide(Vector<T> x, T pivot) const {
    if (x.inc == 1 && n > 1) return divideByPivot(x.n, x.data, pivot);
    for (Index i = 0; i < x.n; ++i) x[i] = x[i] / pivot;
  }

  const Matrix<T> a;
  const Index n;
  const bool upper, hermitian;
};

// y -= A x. A step makes so little of a small matrix that gemv's choices would cost as much.
template <class T>
void subtractColumns(const Block<T>& a, T* x, T* y) {
  const Primitives<T>& simd = primitives<T>();
  if constexpr (!isComplex<T>) {
    if (a.cols > 0) simd.combineColumns({a.data, a.ld, {x, a.cols}, {y, a.rows}, -1, 1});
  } else {
    for (Index j = 0; j < a.cols; j += columnGroup) {
      const int count = static_cast<int>(std::min<Index>(columnGroup, a.cols - j));
      const T* columns[columnGroup];
      T weights[columnGroup];
      for (int k = 0; k < count; ++k) {
        columns[k] = a.at(0, j + k);
        weights[k] = -x[j + k];
      }
      simd.addColumns(a.rows, count, columns, false, weights, y);
    }
  }
}

// What remains of the matrix is A - L mirror(W), for the columns that the panel has so far.
template <class T>
class BunchKaufman {
 public:
  explicit BunchKaufman(const Matrix<T>& a)
      : a_(a),
        n_(a_.n),
        room_(n_, 2 * (widest + 1)),
        l_(room_.left(widest + 1)),
        w_(room_.from(0, widest + 1)) {}

  Index factor(std::int32_t* pivots) {
    Index zeroPivot = 0;
    for (Index k = 0; k < n_;) {
      const auto [row, order] = choosePivot(k);
      interchange(k, k + order - 1, row);
      if (order == 2) {
        eliminatePair(k);
      } else if (!eliminate(k) && zeroPivot == 0) {
        zeroPivot = a_.stored(k) + 1;
      }
      const auto pivot = static_cast<std::int32_t>(a_.stored(row) + 1);
      for (const Index end = k + order; k < end; ++k)
        pivots[a_.stored(k)] = order == 1 ? pivot : -pivot;
      width_ += order;
      if (width_ >= widest) finishPanel(k);
    }
    return zeroPivot;
  }

 private:
  static constexpr Index widest = tuning::solve::indefinitePanel;

  struct Pivot {
    Index row;
    Index order;
  };

  // The columns of W that follow the panel's hold the candidates for the pivot.
  T& candidate(Index i, Index which) const { return w_(a_.stored(i), width_ + which); }
  Vector<T> candidates(Index i, Index which) const { return a_.tail(i, w_).column(width_ + which); }

  // y -= the panel's share of column j, from row i down.
  void subtractPanel(Index i, Index j, Vector<T> y) const {
    T weights[widest + 1];
    for (Index p = 0; p < width_; ++p) weights[p] = a_.mirror(w_(a_.stored(j), p));
    subtractColumns(a_.tail(i, l_).left(width_), weights, y.data);
  }

  // Column j of what remains from row k on.
  void fetch(Index k, Index j, Index which) const {
    for (Index i = k; i < j; ++i) candidate(i, which) = a_.mirror(a_.at(j, i));
    std::copy_n(a_.tail(j, j).data, n_ - j, candidates(j, which).data);
    candidate(j, which) = a_.onDiagonal(candidate(j, which));
    subtractPanel(k, j, candidates(k, which));
    candidate(j, which) = a_.onDiagonal(candidate(j, which));
  }

  Index rowOfLargest(Index first, Index which) const {
    const Vector<T> x = candidates(first, which);
    Index place = 0;
    Real<T> largest = 0, total = 0;
    for (Index i = 0; x.n <= tuning::solve::shortSearch && i < x.n; ++i) {
      const Real<T> size = magnitude(x.data[i]);
      place = size > largest ? i : place;
      largest = std::max(largest, size);
      total += size;
    }
    // A long search, or one that has met a NaN or the ends of the range.
    if (!isSafeSum(total)) place = iamax(x) - 1;
    return a_.stored(a_.stored({first, n_}).first + place);
  }

  // Bunch and Kaufman's choice, as LAPACK's sytrf makes it. Every comparison fails on a NaN, which
  // leads to a 1 × 1 pivot.
  Pivot choosePivot(Index k) const {
    constexpr auto alpha = static_cast<Real<T>>(0.6403882032022076);  // (1 + √17) / 8
    fetch(k, k, 0);
    if (k + 1 == n_) return {k, 1};
    const Index row = rowOfLargest(k + 1, 0);
    const Real<T> diagonal = magnitude(candidate(k, 0)), inColumn = magnitude(candidate(row, 0));
    if (!(diagonal < alpha * inColumn)) return {k, 1};

    fetch(k, row, 1);
    // The two were rounded differently, and the choice rests on their being one entry.
    candidate(k, 1) = a_.mirror(candidate(row, 0));
    const T other = std::exchange(candidate(row, 1), T(0));
    const Real<T> inRow = magnitude(candidate(rowOfLargest(k, 1), 1));
    candidate(row, 1) = other;
    // The product may underflow, and a zero must not pass for large enough.
    if (diagonal != 0 && !(diagonal < alpha * inColumn * (inColumn / inRow))) return {k, 1};
    if (magnitude(other) < alpha * inRow) return {row, 2};
    std::copy_n(candidates(k, 1).data, n_ - k, candidates(k, 0).data);
    return {row, 1};
  }

  // Swaps rows and columns p <= q of what remains. Its columns up to p are in W, and need no care.
  void interchange(Index k, Index p, Index q) const {
    if (p == q) return;
    a_.at(q, q) = a_.at(p, p);
    for (Index j = p + 1; j < q; ++j) a_.at(q, j) = a_.mirror(a_.at(j, p));
    if (q + 1 < n_) std::copy_n(a_.tail(q + 1, p).data, n_ - q - 1, a_.tail(q + 1, q).data);
    const Index one = a_.stored(p), other = a_.stored(q);
    for (Index j = 0; j < width_; ++j) std::swap(l_(one, j), l_(other, j));
    for (Index j = 0; j <= width_ + p - k; ++j) std::swap(w_(one, j), w_(other, j));
  }

  Vector<T> multipliers(Index i, Index which) const {
    return a_.tail(i, l_).column(width_ + which);
  }

  // False for a column of zeros.
  bool eliminate(Index k) const {
    const T pivot = a_.at(k, k) = candidate(k, 0);
    const bool isSingular =
        isZero(pivot) && (k + 1 == n_ || isZero(candidate(rowOfLargest(k + 1, 0), 0)));
    if (k + 1 == n_) return !isSingular;
    if (const std::optional<T> reciprocal = safeReciprocal(pivot)) {
      primitives<T>().scale(n_ - k - 1, *reciprocal, candidates(k + 1, 0).data,
                            multipliers(k + 1, 0).data);
    } else {
      copy(candidates(k + 1, 0), multipliers(k + 1, 0));
      if (!isSingular) a_.divide(multipliers(k + 1, 0), pivot);
    }
    std::copy_n(multipliers(k + 1, 0).data, n_ - k - 1, a_.tail(k + 1, k).data);
    return !isSingular;
  }

  void eliminatePair(Index k) const {
    const T first = a_.at(k, k) = candidate(k, 0);
    const T off = a_.at(k + 1, k) = candidate(k + 1, 0);
    const T second = a_.at(k + 1, k + 1) = candidate(k + 1, 1);
    if (k + 2 == n_) return;
    for (const Index j : {0, 1}) copy(candidates(k + 2, j), multipliers(k + 2, j));
    // L = W D⁻¹, so each row of L solves a system with Dᵀ.
    a_.solvePair(first, a_.mirror(off), second, multipliers(k + 2, 0), multipliers(k + 2, 1));
    for (const Index j : {0, 1}) copy(multipliers(k + 2, j), a_.tail(k + 2, k + j));
  }

  void finishPanel(Index k) {
    checkpoint();
    if (a_.a.shape.storage != Storage::Full) {
      for (Index j = k; j < n_; ++j) subtractPanel(j, j, a_.tail(j, j));
    } else if (k < n_) {
      const Index first = a_.stored({k, n_}).first;
      gemm<T>(T(-1), a_.tail(k, l_).left(width_), a_.mirror(a_.tail(k, w_).left(width_)), T(1),
              Matrix<T>::triangle(a_.a.at(first, first), n_ - k, a_.a.shape.ld, a_.upper));
    }
    width_ = 0;
  }

  const LowerView<T> a_;
  const Index n_;
  const Temporary<T> room_;
  const Block<T> l_, w_;
  Index width_ = 0;
};

// Takes L a panel at a time, with the panel's own interchanges applied to a copy of it.
template <class T>
class IndefiniteSolve {
 public:
  IndefiniteSolve(const Matrix<T>& factors, const std::int32_t* pivots, const Block<T>& b)
      : a_(factors),
        b_(b),
        room_(a_.n, b.cols > 1 ? tuning::solve::indefinitePanel + 1 : 0),
        partners_(a_.n) {
    readPivots(pivots);
  }

  void run() const {
    if (b_.cols == 1) return solveOne();
    for (const Range panel : panels_) {
      const Block<T> l = load(panel), own = b_.rowsIn(a_.stored(panel));
      for (Index i = panel.first; i < panel.end; ++i) interchange(i, b_);
      trsm<T>(Side::Left, T(1), triangleOf(panel, l), own);
      gemm<T>(T(-1), a_.tail(panel.end, l), own, T(1), a_.tail(panel.end, b_));
    }
    solveDiagonal();
    for (auto panel = panels_.rbegin(); panel != panels_.rend(); ++panel) {
      const Block<T> l = load(*panel), own = b_.rowsIn(a_.stored(*panel));
      gemm<T>(T(-1), a_.mirror(a_.tail(panel->end, l)), a_.tail(panel->end, b_), T(1), own);
      trsm<T>(Side::Left, T(1), a_.mirror(triangleOf(*panel, l)), own);
      for (Index i = panel->end - 1; i >= panel->first; --i) interchange(i, b_);
    }
  }

 private:
  // One column would not repay the copies.
  void solveOne() const {
    const auto entry = [&](Index i) -> T& { return b_(a_.stored(i), 0); };
    const auto below = [&](Index j) { return j + 1 + (partners_[j] == startsPair); };
    const auto exchange = [&](Index j) {
      if (j > 0 && partners_[j - 1] == startsPair) return;
      std::swap(entry(below(j) - 1), entry(partners_[below(j) - 1]));
    };
    const auto addShort = primitives<T>().addShort;
    for (Index j = 0; j < a_.n; ++j) {
      exchange(j);
      if (below(j) == a_.n) continue;
      const Vector<T> l = a_.tail(below(j), j);
      addShort(l.n, -entry(j), l.data, a_.tail(below(j), b_).data);
    }
    solveDiagonal();
    for (Index j = a_.n - 1; j >= 0; --j) {
      if (below(j) < a_.n)
        entry(j) =
            entry(j) - dot(a_.tail(below(j), j), a_.tail(below(j), b_).column(0), a_.hermitian);
      exchange(j);
    }
  }

  // Each is read once, and kept in bounds: the caller's array may be shared with another thread.
  void readPivots(const std::int32_t* pivots) {
    for (Index k = 0, start = 0; k < a_.n;) {
      const Index pivot = __atomic_load_n(pivots + a_.stored(k), __ATOMIC_RELAXED);
      if (pivot < 0 && k + 1 < a_.n) partners_[k++] = startsPair;
      partners_[k++] = a_.stored(std::clamp<Index>(std::abs(pivot), 1, a_.n) - 1);
      if (k - start < tuning::solve::indefinitePanel && k < a_.n) continue;
      panels_.push_back({std::exchange(start, k), k});
    }
  }

  void interchange(Index i, const Block<T>& x) const {
    if (partners_[i] == startsPair || partners_[i] == i) return;
    swap(x.row(a_.stored(i)), x.row(a_.stored(partners_[i])));
  }

  Block<T> load(Range panel) const {
    checkpoint();
    const Block<T> l = room_.left(panel.size());
    const Index origin = a_.stored(panel).first;
    const auto columnsOf = [&](Range columns) {
      const Range kept = a_.stored(columns);
      return l.columnsIn({kept.first - origin, kept.end - origin});
    };
    for (Index j = panel.first; j < panel.end; ++j) {
      const Block<T> column = columnsOf({j, j + 1});
      copy(a_.tail(j, j), a_.tail(j, column).column(0));
      if (partners_[j] == startsPair) column(a_.stored(j + 1), 0) = 0;
      const bool endsPair = j > 0 && partners_[j - 1] == startsPair;
      if (partners_[j] > j) interchange(j, columnsOf({panel.first, j - endsPair}));
    }
    return l;
  }

  Matrix<T> triangleOf(Range panel, const Block<T>& l) const {
    return l.rowsIn(a_.stored(panel)).triangle(a_.upper, true);
  }

  void solveDiagonal() const {
    const auto rowOf = [&](Index i) { return b_.row(a_.stored(i)); };
    for (Index k = 0; k < a_.n; ++k) {
      const T first = a_.onDiagonal(a_.at(k, k));
      if (partners_[k] != startsPair) {
        a_.divide(rowOf(k), first);
        continue;
      }
      const T second = a_.onDiagonal(a_.at(k + 1, k + 1));
      a_.solvePair(first, a_.at(k + 1, k), second, rowOf(k), rowOf(k + 1));
      ++k;
    }
  }

  static constexpr Index startsPair = -1;

  const LowerView<T> a_;
  const Block<T> b_;
  const Temporary<T> room_;
  // The row that each was swapped with. Of a pair, only the second was.
  std::vector<Index> partners_;
  std::vector<Range> panels_;
};

}  // namespace

template <class T>
Index sytrf(const Matrix<T>& a, std::int32_t* pivots) {
  return a.rows() == 0 ? 0 : BunchKaufman<T>(a).factor(pivots);
}

template <class T>
void sytrs(const Matrix<T>& factors, const std::int32_t* pivots, const Block<T>& b) {
  if (!b.isEmpty()) IndefiniteSolve<T>(factors, pivots, b).run();
}

#define INSTANTIATE(T)                                   \
  template Index sytrf(const Matrix<T>&, std::int32_t*); \
  template void sytrs(const Matrix<T>&, const std::int32_t*, const Block<T>&);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::kernels
