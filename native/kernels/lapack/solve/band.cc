// LU with partial pivoting in band storage. As in LAPACK, a later interchange is not applied to the
// earlier columns of L, which keeps them within the band.
#include "kernels/lapack/solve/band.h"
#include "kernels/blas/level2.h"
#include "kernels/blas/level3.h"
#include "kernels/blas/scan.h"
#include "kernels/lapack/block.h"

namespace blas_ec::kernels {
namespace {

constexpr Index panelWidth = tuning::solve::bandPanel;

// Seen with a leading dimension one less than its own, a band is an ordinary matrix of which only
// the entries with -(kl + ku) <= i - j <= kl exist.
template <class T>
class BandElimination {
 public:
  BandElimination(const Block<T>& a, Index kl, Index ku, std::int32_t* pivots)
      : a_(a), kl_(kl), ku_(ku), pivots_(pivots) {}

  Index run() {
    for (Index j = 0; j < a_.cols; ++j) {
      for (Index i = std::max<Index>(0, j - kl_ - ku_); i < std::min(a_.rows, j - ku_); ++i)
        a_(i, j) = 0;
    }
    const Index steps = std::min(a_.rows, a_.cols);
    for (Index j = 0; j < steps;) {
      checkpoint();
      const Index end = std::min(steps, j + panelWidth);
      if (kl_ >= panelWidth && eliminatePanel({j, end})) j = end;
      for (; j < end; ++j) eliminateColumn(j);
    }
    return zeroPivot_;
  }

 private:
  void choose(Index j, Index row) {
    pivots_[j] = static_cast<std::int32_t>(row + 1);
    reach_ = std::max(reach_, std::min(row + ku_ + 1, a_.cols));
  }

  void eliminateColumn(Index j) {
    const Vector<T> column = a_.block({j, std::min(a_.rows, j + kl_ + 1)}, {j, j + 1}).column(0);
    const Index row = j + iamax(column) - 1;
    choose(j, row);
    if (isZero(a_(row, j))) {
      if (zeroPivot_ == 0) zeroPivot_ = j + 1;
      return;
    }
    if (column.n == 1) return;
    const Block<T> active = a_.block(j, j, column.n, reach_ - j);
    if (row != j) swap(active.row(0), active.row(row - j));
    divideByPivot(column.n - 1, &column[1], column[0]);
    ger<T>(T(-1), column.slice(1, column.n - 1), active.from(0, 1).row(0), active.from(1, 1));
  }

  // Works on copies, with zeros outside the band. An Inf or NaN would spread through those, so a
  // panel that ends with one, or singular, is left untouched for the columns' way.
  bool eliminatePanel(Range cols) {
    const Range rows{cols.first, std::min(a_.rows, cols.end + kl_)};
    const Index k = cols.size();
    const Temporary<T> panel(rows.size(), k);
    copyOut(rows, cols, panel);
    std::int32_t swaps[panelWidth];
    if (getrf(panel.rows, k, panel.data, panel.ld, swaps) != 0 ||
        !std::isfinite(largestPart(panel.data, Matrix<T>(panel).shape))) {
      return false;
    }
    for (Index j = 0; j < k; ++j) choose(cols.first + j, cols.first + swaps[j] - 1);

    const Range beyond{cols.end, std::max(cols.end, reach_)};
    const Temporary<T> u(k, beyond.size());
    copyOut(cols, beyond, u);
    for (Index j = 0; j < u.cols; ++j) {
      for (Index i = 0; i < k; ++i) {
        const Index row = swaps[i] - 1;
        std::swap(u(i, j), row < k ? u(row, j) : a_(rows.first + row, beyond.first + j));
      }
    }
    trsm<T>(Side::Left, T(1), panel.triangle(false, true), u);
    gemm<T>(T(-1), panel.from(k, 0), u, T(1), a_.block({cols.end, rows.end}, beyond));

    for (Index j = k - 1; j > 0; --j) swap(panel.left(j).row(j), panel.left(j).row(swaps[j] - 1));
    putBack(rows, cols, panel);
    putBack(cols, beyond, u);
    return true;
  }

  // Calls visit(entry, its place in the copy) for the entries that exist.
  template <class Visit>
  void forBand(Range rows, Range cols, const Block<T>& copy, const Visit& visit) const {
    for (Index j = cols.first; j < cols.end; ++j) {
      for (Index i = std::max(rows.first, j - kl_ - ku_); i < std::min(rows.end, j + kl_ + 1);
           ++i) {
        visit(a_(i, j), copy(i - rows.first, j - cols.first));
      }
    }
  }

  void copyOut(Range rows, Range cols, const Block<T>& copy) const {
    copy.setZero();
    forBand(rows, cols, copy, [](const T& entry, T& place) { place = entry; });
  }
  void putBack(Range rows, Range cols, const Block<T>& copy) const {
    forBand(rows, cols, copy, [](T& entry, const T& place) { entry = place; });
  }

  Block<T> a_;
  Index kl_, ku_;
  std::int32_t* pivots_;
  Index reach_ = 0;  // the end of the columns that any row of U has touched
  Index zeroPivot_ = 0;
};

}  // namespace

template <class T>
Index gbtrf(Index m, Index n, Index kl, Index ku, T* ab, Index ldab, std::int32_t* pivots) {
  return BandElimination<T>({ab + kl + ku, m, n, ldab - 1}, kl, ku, pivots).run();
}

template <class T>
void gbtrs(Transpose op, Index n, Index kl, Index ku, const T* ab, Index ldab,
           const std::int32_t* pivots, Index nrhs, T* b, Index ldb) {
  const Block<T> l{const_cast<T*>(ab) + kl + ku, n, n, ldab - 1};
  Matrix<T> u{const_cast<T*>(ab), {n, n, ldab, 0, kl + ku, Storage::Band, kl + ku}};
  u.transposed = op != Transpose::None;
  u.conjugated = op == Transpose::Conjugate;
  const Primitives<T>& simd = primitives<T>();
  forPieces(nrhs, n * (2 * kl + ku + 1) * sizeof(T), [&](Index first, Index count) {
    for (T* x = b + first * ldb; count > 0; --count, x += ldb) {
      checkpoint();
      if (u.transposed) trsv(u, Vector<T>{x, n});
      for (Index step = 0; kl > 0 && step + 1 < n; ++step) {
        const Index j = u.transposed ? n - 2 - step : step, below = std::min(kl, n - 1 - j);
        const T* multipliers = l.at(j + 1, j);
        // Read once: the caller's array may be shared with another thread.
        const Index row =
            std::clamp<Index>(__atomic_load_n(pivots + j, __ATOMIC_RELAXED), 1, n) - 1;
        if (u.transposed) {
          T sum = 0;
          simd.dotColumns(below, 1, &multipliers, u.conjugated, x + j + 1, &sum);
          x[j] = x[j] - sum;
          std::swap(x[j], x[row]);
        } else {
          std::swap(x[j], x[row]);
          const T weight = -x[j];
          simd.addColumns(below, 1, &multipliers, false, &weight, x + j + 1);
        }
      }
      if (!u.transposed) trsv(u, Vector<T>{x, n});
    }
  });
}

#define INSTANTIATE(T)                                                                             \
  template Index gbtrf(Index, Index, Index, Index, T*, Index, std::int32_t*);                      \
  template void gbtrs(Transpose, Index, Index, Index, const T*, Index, const std::int32_t*, Index, \
                      T*, Index);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::kernels
