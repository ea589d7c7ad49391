// Divide and conquer for a bidiagonal matrix: Gu and Eisenstat, "A divide-and-conquer algorithm for
// the bidiagonal SVD", SIAM J. Matrix Anal. Appl. 16 (1995). Taking out the middle row leaves two
// smaller problems, whose solutions a secular equation joins. A lower bidiagonal matrix is the
// transpose of an upper one, so its two sides change places.
#include <atomic>

#include "kernels/lapack/secular/tree.h"
#include "kernels/lapack/svd/svd.h"

namespace blas_ec::kernels {
namespace {

// Chases the entry in a wide leaf's last column up and out, which leaves that column zero.
void makeSquare(Diagonals& matrix, Range rows, RotationLog& right) {
  double bulge = matrix.e[rows.end - 1];
  for (Index i = rows.end - 1; i >= rows.first; --i) {
    const Givens g(matrix.d[i], bulge);
    matrix.d[i] = g.r;
    right.add(i, rows.end, g.c, g.s);
    if (i == rows.first) break;
    bulge = -g.s * matrix.e[i - 1];
    matrix.e[i - 1] *= g.c;
  }
}

// The singular values are left in the matrix's d, unsorted, each at its column of the vectors.
template <class R>
class DividedSvd {
 public:
  // Without U and V, the vectors are kept as factors.
  DividedSvd(Diagonals& matrix, bool upper, const Block<R>& u = {}, const Block<R>& v = {})
      : matrix_(matrix),
        upper_(upper),
        tree_(matrix, true),
        left_(tree_, Vectors::Left, matrix.order(), upper ? u : v),
        right_(tree_, Vectors::Right, matrix.order(), upper ? v : u) {
    tree_.upwards([&](Node& node) {
      if (node.isLeaf()) return solveLeaf(node);
      join(node);
    });
  }

  Index info() const { return failed_; }
  const TreeVectors<R>& u() const { return upper_ ? left_ : right_; }
  const TreeVectors<R>& v() const { return upper_ ? right_ : left_; }

 private:
  void solveLeaf(const Node& leaf) {
    RotatedVectors<R> left(left_.startLeaf(leaf), {}, leaf.rows.first);
    RotatedVectors<R> right(right_.startLeaf(leaf), {}, leaf.rows.first);
    if (leaf.isWide) makeSquare(matrix_, leaf.rows, right);
    if (diagonalizeBidiagonal(matrix_, leaf.rows, left, right) != 0) failed_ = true;
    right_.finishLeaf(leaf);
  }

  void join(Node& node) {
    const auto [first, end] = node.rows;
    const Index middle = node.middle;
    std::vector<double> z(end - first + node.isWide);
    for (Index j = first; j < end + node.isWide; ++j) {
      z[j - first] = j <= middle ? matrix_.d[middle] * right_.endOfFirstHalf(node, j)
                                 : matrix_.e[middle] * right_.startOfSecondHalf(node, j);
    }
    node.join = Join::ofSingularValues(std::span(matrix_.d).subspan(first, end - first),
                                       std::move(z), middle - first, matrix_.epsilon);
    left_.join(node);
    right_.join(node);
  }

  Diagonals& matrix_;
  bool upper_;
  Tree tree_;
  TreeVectors<R> left_, right_;
  std::atomic<bool> failed_ = false;
};

template <class R>
Index solveWholly(Diagonals& matrix, bool upper, const Block<R>& u, const Block<R>& v) {
  const Index info = DividedSvd<R>(matrix, upper, u, v).info();
  sortByExchanges(matrix.d, true, [&](Index i, Index j) {
    swap(u.column(i), u.column(j));
    swap(v.column(i), v.column(j));
  });
  return info;
}

}  // namespace

template <class R>
Index bdsdc(bool upper, R* d, R* e, const Block<R>& u, const Block<R>& vt) {
  Diagonals matrix(u.rows, d, e);
  if (!matrix.isFinite) return giveUp<R>({d, u.rows}, {u, vt});
  const Index info = solveWholly(matrix, upper, u, vt);
  adjointInPlace(vt);
  matrix.store(d, e);
  return info;
}

template <class R>
Index pickTriplets(Diagonals& matrix, bool upper, Range ranks, const Block<R>& u,
                   const Block<R>& v) {
  Index info = 0;
  if (u.isEmpty()) {
    info = findSingularValues(matrix);
  } else if (ranks.size() == matrix.order()) {
    info = solveWholly(matrix, upper, u, v);
  } else {
    const DividedSvd<R> svd(matrix, upper);
    std::vector<Index> order = ascendingOrder(matrix.d);
    std::reverse(order.begin(), order.end());
    svd.u().pick(std::span(order).subspan(ranks.first), u.left(ranks.size()));
    svd.v().pick(std::span(order).subspan(ranks.first), v.left(ranks.size()));
    info = svd.info();
  }
  sortByExchanges(matrix.d, true, [](Index, Index) {});
  return info;
}

template <class T>
Index solveBidiagonal(bool upper, Real<T>* d, Real<T>* e, const Block<T>& x, double cutoff,
                      Index& rank) {
  using R = Real<T>;
  const Index n = x.rows;
  Diagonals matrix(n, d, e);
  rank = 0;
  if (!matrix.isFinite) return giveUp<T>({d, n}, {x});
  const DividedSvd<R> svd(matrix, upper);

  // The real and imaginary parts of a right-hand side are two real ones.
  const Temporary<R> y(n, x.cols * partsOf<T>);
  const auto partOf = [&](Index j) {
    return Vector<R>{x.parts().at(j % partsOf<T>, j / partsOf<T>), n, partsOf<T>};
  };
  for (Index j = 0; j < y.cols; ++j) copy(partOf(j), y.column(j));
  svd.u().apply(true, y);
  const double negligible = cutoff * largestPart(matrix.d.data(), {n, 1, n});
  for (Index i = 0; i < n; ++i) {
    checkpoint();
    const bool counts = matrix.d[i] > negligible;
    const double value = matrix.unscaled<double>(matrix.d[i]);
    rank += counts;
    for (Index j = 0; j < y.cols; ++j)
      y(i, j) = static_cast<R>(counts ? y(i, j) / value : 0 * y(i, j));
  }
  svd.v().apply(false, y);
  for (Index j = 0; j < y.cols; ++j) copy(y.column(j), partOf(j));

  sortByExchanges(matrix.d, true, [](Index, Index) {});
  matrix.store(d, e);
  return svd.info();
}

#define INSTANTIATE(T) \
  template Index solveBidiagonal(bool, Real<T>*, Real<T>*, const Block<T>&, double, Index&);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

#define INSTANTIATE_REAL(R)                                             \
  template Index bdsdc(bool, R*, R*, const Block<R>&, const Block<R>&); \
  template Index pickTriplets(Diagonals&, bool, Range, const Block<R>&, const Block<R>&);
INSTANTIATE_REAL(float)
INSTANTIATE_REAL(double)
#undef INSTANTIATE_REAL

}  // namespace blas_ec::kernels
