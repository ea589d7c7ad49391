// Divide and conquer for a symmetric tridiagonal matrix: Cuppen, "A divide and conquer method for
// the symmetric tridiagonal eigenproblem", Numer. Math. 36 (1981). Taking a rank-one term out of
// the middle leaves two smaller problems, whose solutions a secular equation joins.
#include <atomic>

#include "kernels/blas/level3.h"
#include "kernels/lapack/secular/tree.h"
#include "kernels/lapack/symmetric/subset.h"
#include "kernels/lapack/symmetric/symmetric.h"

namespace blas_ec::kernels {
namespace {

// Leaves the eigenvalues in d, unsorted, each at its column of the vectors. Returns INFO.
template <class R>
Index conquer(Diagonals& matrix, Tree& tree, TreeVectors<R>& vectors) {
  const Index n = matrix.order();
  std::atomic<Index> info = 0;
  tree.downwards([&](const Node& node) {
    if (node.isLeaf()) return;
    for (const Index i : {node.middle - 1, node.middle})
      matrix.d[i] -= std::abs(matrix.e[node.middle - 1]);
  });
  tree.upwards([&](Node& node) {
    const Range rows = node.rows;
    if (node.isLeaf()) {
      RotatedVectors<R> log(vectors.startLeaf(node), {}, rows.first);
      if (diagonalizeTridiagonal(matrix, rows, &log) != 0)
        info = (rows.first + 1) * (n + 1) + rows.end;
      return vectors.finishLeaf(node);
    }
    const double beside = matrix.e[node.middle - 1], half = std::sqrt(0.5);
    std::vector<double> z(rows.size());
    for (Index j = rows.first; j < rows.end; ++j) {
      z[j - rows.first] = j < node.middle
                              ? half * vectors.endOfFirstHalf(node, j)
                              : std::copysign(half, beside) * vectors.startOfSecondHalf(node, j);
    }
    node.join = Join::ofEigenvalues(std::span(matrix.d).subspan(rows.first, rows.size()),
                                    std::move(z), 2 * std::abs(beside), matrix.epsilon);
    vectors.join(node);
  });
  return info;
}

// Sorts the eigenvalues, and sets Z to their vectors.
template <class R>
Index solveWholly(Diagonals& matrix, const Block<R>& z) {
  Tree tree(matrix, false);
  TreeVectors<R> vectors(tree, Vectors::Right, z.cols, z);
  const Index info = conquer(matrix, tree, vectors);
  sortByExchanges(matrix.d, false, [&](Index i, Index j) { swap(z.column(i), z.column(j)); });
  return info;
}

// Sorts the eigenvalues, and sets Z to the vectors from the given rank on.
template <class R>
Index solvePartly(Diagonals& matrix, Index first, const Block<R>& z) {
  if (z.cols == z.rows) return solveWholly(matrix, z);
  Tree tree(matrix, false);
  TreeVectors<R> vectors(tree, Vectors::Right, z.rows);
  const Index info = conquer(matrix, tree, vectors);
  const std::vector<Index> order = ascendingOrder(matrix.d);
  vectors.pick(std::span(order).subspan(first), z);
  sortByExchanges(matrix.d, false, [](Index, Index) {});
  return info;
}

// A = A Q, a few rows at a time.
template <class R>
void multiplyRows(const Block<R>& a, const Block<R>& q) {
  const Temporary<R> room(std::min<Index>(a.rows, tuning::tridiagonal::rowsMultiplied), a.cols);
  for (Index i = 0; i < a.rows; i += room.rows) {
    const Block<R> rows = a.rowsIn({i, std::min(a.rows, i + room.rows)}),
                   before = room.top(rows.rows);
    before.assign(rows);
    gemm<R>(1, before, q, 0, rows);
  }
}

// Whether some rows are so much smaller than the rest that QR iteration might give their
// eigenvalues more digits than a join does.
bool isGraded(const Diagonals& matrix) {
  const double least = matrix.largest() / tuning::secular::widestGrading;
  for (Index i = 0; i < matrix.order(); ++i) {
    const double before = i > 0 ? std::abs(matrix.e[i - 1]) : 0;
    if (std::max({before, std::abs(matrix.d[i]), std::abs(matrix.e[i])}) <= least) return true;
  }
  return false;
}

}  // namespace

Index findEigenvalues(Diagonals& matrix) {
  const Index n = matrix.order();
  if (n < tuning::secular::leastForValues || isGraded(matrix))
    return diagonalizeTridiagonal(matrix, {0, n}, nullptr);
  Tree tree(matrix, false);
  TreeVectors<double> edges(tree, Vectors::Right, n);
  const Index info = conquer(matrix, tree, edges);
  std::ranges::fill(matrix.e, 0);
  return info != 0;
}

template <class T>
Index stedc(Real<T>* d, Real<T>* e, const Block<T>& z, bool multiplies) {
  const Index n = z.cols;
  Diagonals matrix(n, d, e);
  if (!matrix.isFinite) return giveUp<T>({d, n}, {z});
  const Temporary<Real<T>> apart(n, multiplies ? n : 0);
  const Index info = solveWholly(matrix, multiplies ? apart.top(n) : z.parts().top(n));
  if (multiplies) {
    multiplyRows<Real<T>>(z.parts(), apart);
  } else {
    widenInPlace(z);
  }
  matrix.store(d, e);
  return info;
}

template <class T>
Index selectEigenpairs(Index n, const Real<T>* d, const Real<T>* e, const Selection& selection,
                       Index& found, Real<T>* w, const Block<T>& z) {
  Diagonals matrix(n, d, e);
  found = 0;
  if (!matrix.isFinite) return giveUp<T>({w, n}, {z});
  const Range ranks = ranksOf(matrix, selection);
  if (ranks.size() <= 0) return 0;
  found = ranks.size();

  Index info = 0;
  if (z.isEmpty()) {
    info = findEigenvalues(matrix);
    sortByExchanges(matrix.d, false, [](Index, Index) {});
  } else {
    info = solvePartly(matrix, ranks.first, z.left(found).parts().top(n));
    widenInPlace(z.left(found));
  }
  for (Index i = 0; i < found; ++i)
    w[i] = selection.confine(matrix.unscaled<Real<T>>(matrix.d[ranks.first + i]));
  return info != 0;
}

#define INSTANTIATE(T)                                                                             \
  template Index stedc(Real<T>*, Real<T>*, const Block<T>&, bool);                                 \
  template Index selectEigenpairs(Index, const Real<T>*, const Real<T>*, const Selection&, Index&, \
                                  Real<T>*, const Block<T>&);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::kernels
