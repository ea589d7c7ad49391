#include "kernels/blas/auxiliary.h"
#include "kernels/blas/level3.h"
#include "kernels/blas/product.h"
#include "kernels/lapack/solve/factor.h"
#include "kernels/runtime/scratch.h"
#include "kernels/tuning.h"

namespace blas_ec::kernels {
namespace {

template <class T>
Matrix<T> unitLower(T* a, Index n, Index lda) {
  Matrix<T> l = Matrix<T>::triangle(a, n, lda, false);
  l.unitDiagonal = true;
  return l;
}

// An LU factorization in progress. Rows and columns count from the whole matrix's corner.
template <class T>
class Elimination {
 public:
  Elimination(Index rows, T* a, Index lda, std::int32_t* pivots)
      : rows_(rows), a_(a), lda_(lda), pivots_(pivots) {}

  Index firstZeroPivot() const { return firstZeroPivot_; }

  // Factors columns first..end-1, from the diagonal down.
  void factorByHalves(Index first, Index end) {
    if (end - first <= leafColumns) return factorLeaf(first, end);
    const Index middle = first + roundUp((end - first) / 2, leafColumns);
    factorByHalves(first, middle);
    solveRows(first, middle, middle, end - middle);
    subtractProduct(rows_ - middle, end - middle, middle - first, at(middle, first),
                    at(first, middle), at(middle, middle), lda_);
    factorByHalves(middle, end);
    interchange(middle, end, first, middle - first);
  }

  // Factors columns 0..n-1 a panel at a time. While one thread updates and factors the next panel,
  // the others apply the current one to strips of the columns beyond it.
  void factorByPanels(Index n, Index width) {
    const Primitives<T>& simd = primitives<T>();
    const Index panelSize = roundUp(rows_, simd.tileRows) * width;
    const Scratch<T> packed(2 * panelSize);
    const auto factorAndPack = [&](Index first, Index end) {
      factorByHalves(first, end);
      return pack<T>({{a_, 1, lda_}}, end, first, end < n ? rows_ - end : 0, end - first,
                     simd.tileRows, true, packed.data() + first / width % 2 * panelSize);
    };

    Panels<T> next = factorAndPack(0, width);
    for (Index first = 0; first + width < n; first += width) {
      const Index end = first + width;
      const Panels<T> negatedL = next;
      const auto update = [&](Index col, Index cols) {
        solveRows(first, end, col, cols);
        multiplyPanels<T>({rows_ - end, cols, width, T(1), negatedL,
                           columnPanels<T>({at(first, col), 1, lda_}), T(1), at(end, col), lda_});
      };
      const Index nextEnd = std::min(n, end + width);
      const int threads = threadsFor<T>(static_cast<double>(rows_ - end) * (n - end) * width);
      Strips strips(n - nextEnd, threads, simd.batchWidth, tuning::lu::widestStrip);
      parallelFor(threads, [&](Index task) {
        if (task == 0) {
          update(end, nextEnd - end);
          next = factorAndPack(end, nextEnd);
        }
        strips.take([&](Index offset, Index cols) { update(nextEnd + offset, cols); });
      });
    }

    // Left until now, each column's remaining interchanges take one visit.
    const auto finishPanel = [&](Index i) { interchange((i + 1) * width, n, i * width, width); };
    std::optional<Alone> alone;
    if (threadsFor<T>(static_cast<double>(n) * n * width) == 1) alone.emplace();
    parallelFor(divideUp(n, width) - 1, finishPanel);
  }

  // Turns rows first..end-1 of some columns into rows of U.
  void solveRows(Index first, Index end, Index col, Index cols) const {
    interchange(first, end, col, cols);
    trsm(Side::Left, T(1), unitLower(at(first, first), end - first, lda_),
         Matrix<T>::general(at(first, col), end - first, cols, lda_));
  }

 private:
  T* at(Index i, Index j) const { return a_ + i + j * lda_; }

  void interchange(Index first, Index end, Index col, Index cols) const {
    laswp(rows_, cols, at(0, col), lda_, first + 1, end, pivots_, 1);
  }

  void factorLeaf(Index first, Index end) {
    Index rows[leafColumns];
    const Index zero =
        primitives<T>().smallLu(rows_ - first, end - first, at(first, first), lda_, rows);
    if (zero != 0 && firstZeroPivot_ == 0) firstZeroPivot_ = first + zero;
    for (Index j = first; j < end; ++j) {
      pivots_[j] = static_cast<std::int32_t>(first + rows[j - first] + 1);
    }
  }

  Index rows_;
  T* a_;
  Index lda_;
  std::int32_t* pivots_;
  Index firstZeroPivot_ = 0;
};

// What getrs does to one column of a small system, without the dispatch, which would cost as much.
template <class T>
void solveSmall(Index n, T* a, Index lda, const std::int32_t* pivots, T* x) {
  for (Index k = 0; k < n; ++k) {
    const Index row = __atomic_load_n(pivots + k, __ATOMIC_RELAXED);
    if (row >= 1 && row <= n) std::swap(x[k], x[row - 1]);
  }
  const Strided<T> factors{a, 1, lda};
  const auto solveVector = primitives<T>().solveVector;
  solveVector({n, factors, true, true}, x, 1);
  solveVector({n, factors.reversed(n), false, true}, x + n - 1, -1);
}

}  // namespace

template <class T>
void divideByPivot(Index n, T* x, T pivot) {
  primitives<T>().divideByPivot(n, x, pivot);
}

template <class T>
Index getrf(Index m, Index n, T* a, Index lda, std::int32_t* pivots) {
  const Index steps = std::min(m, n);
  if (steps <= 0) return 0;
  Elimination<T> lu(m, a, lda, pivots);
  const Index width = tuning::lu::panelWidth(steps);
  if (steps <= tuning::lu::mostPanelsByHalves * width || m > tuning::lu::tallest * steps) {
    lu.factorByHalves(0, steps);
  } else {
    lu.factorByPanels(steps, width);
  }
  if (n > steps) lu.solveRows(0, steps, steps, n - steps);
  return lu.firstZeroPivot();
}

template <class T>
void getrs(Transpose op, Index n, Index nrhs, const T* a, Index lda, const std::int32_t* pivots,
           T* b, Index ldb) {
  if (op == Transpose::None && nrhs == 1 && n > 0 && n <= tuning::triangular::leafOrder) {
    return solveSmall(n, const_cast<T*>(a), lda, pivots, b);
  }
  Matrix<T> l = unitLower(const_cast<T*>(a), n, lda);
  Matrix<T> u = Matrix<T>::triangle(l.data, n, lda, true);
  const Matrix<T> x = Matrix<T>::general(b, n, nrhs, ldb);
  if (op == Transpose::None) {
    laswp(n, nrhs, b, ldb, 1, n, pivots, 1);
    trsm(Side::Left, T(1), l, x);
    trsm(Side::Left, T(1), u, x);
  } else {
    l.conjugated = u.conjugated = op == Transpose::Conjugate;
    trsm(Side::Left, T(1), u.transpose(), x);
    trsm(Side::Left, T(1), l.transpose(), x);
    laswp(n, nrhs, b, ldb, 1, n, pivots, -1);
  }
}

#define INSTANTIATE(T)                                          \
  template void divideByPivot(Index, T*, T);                    \
  template Index getrf(Index, Index, T*, Index, std::int32_t*); \
  template void getrs(Transpose, Index, Index, const T*, Index, const std::int32_t*, T*, Index);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::kernels
