#include "kernels/lapack/secular/tree.h"

#include "kernels/blas/level3.h"

namespace blas_ec::kernels {

using tuning::secular::largestLeaf;
using tuning::secular::largestWhole;

Tree::Tree(const Diagonals& matrix, bool bidiagonal) : bidiagonal_(bidiagonal) {
  if (matrix.order() > 0 && matrix.order() <= largestWhole) {
    levels_ = {{Node{{0, matrix.order()}}}};
    return;
  }
  for (Index first = 0, last = 0; last < matrix.order(); ++last) {
    if (last + 1 < matrix.order() && !matrix.splitsAfter(last)) continue;
    add({first, last + 1}, false);
    first = last + 1;
  }
}

std::size_t Tree::add(Range rows, bool isWide) {
  Node node{rows, isWide};
  std::size_t height = 0;
  if (rows.size() > largestLeaf) {
    node.middle = rows.first + rows.size() / 2;
    height = 1 + add({rows.first, node.middle}, bidiagonal_);
    height = std::max(height, 1 + add({node.middle + bidiagonal_, rows.end}, isWide));
  }
  if (levels_.size() <= height) levels_.resize(height + 1);
  levels_[height].push_back(std::move(node));
  return height;
}

void Tree::visitLevel(std::vector<Node>& level, const std::function<void(Node&)>& visit) const {
  using namespace tuning::secular;
  const Index count = std::ssize(level), size = level[0].rows.size();
  if (count * size < leastRowsToShare ||
      (size > largeNode && count < nodesPerThread * threadCount())) {
    for (Node& node : level) visit(node);
  } else {
    parallelFor(count, [&](Index i) { visit(level[i]); });
  }
}

void Tree::upwards(const std::function<void(Node&)>& visit) {
  for (std::vector<Node>& level : levels_) visitLevel(level, visit);
}

void Tree::downwards(const std::function<void(Node&)>& visit) {
  for (auto level = levels_.rbegin(); level != levels_.rend(); ++level) visitLevel(*level, visit);
}

template <class R>
TreeVectors<R>::TreeVectors(Tree& tree, Vectors side, Index n, const Block<R>& product)
    : tree_(tree), side_(side), product_(product) {
  if (!product.isEmpty()) {
    forPieces(n, n * sizeof(R),
              [&](Index j, Index count) { product.block(0, j, n, count).setZero(); });
    return;
  }
  constexpr Index ld = largestWhole + 3;
  memory_.resize(ld * n);
  edges_ = {memory_.data(), 2, n, ld};
  leaves_ = {memory_.data() + 2, ld - 2, n, ld};
}

template <class R>
Block<R> TreeVectors<R>::blockOf(const Node& leaf) const {
  const Range span = spanOf(leaf);
  return product_.isEmpty() ? leaves_.block({0, span.size()}, span) : product_.block(span, span);
}

template <class R>
Block<R> TreeVectors<R>::startLeaf(const Node& leaf) {
  blockOf(leaf).setIdentity();
  return blockOf(leaf);
}

template <class R>
void TreeVectors<R>::finishLeaf(const Node& leaf) {
  if (!product_.isEmpty()) return;
  const Block<R> q = blockOf(leaf), edges = edges_.columnsIn(spanOf(leaf));
  copy(q.row(0), edges.row(0));
  copy(q.row(q.rows - 1), edges.row(1));
}

template <class R>
R TreeVectors<R>::endOfFirstHalf(const Node& node, Index j) const {
  return product_.isEmpty() ? edges_(1, j) : product_(splitOf(node) - 1, j);
}

template <class R>
R TreeVectors<R>::startOfSecondHalf(const Node& node, Index j) const {
  return product_.isEmpty() ? edges_(0, j) : product_(splitOf(node), j);
}

template <class R>
void TreeVectors<R>::join(const Node& node) {
  const Range span = spanOf(node);
  const Index split = splitOf(node) - span.first;
  if (!product_.isEmpty()) {
    if (side_ == Vectors::Left) product_(node.middle, node.middle) = 1;
    node.join.multiplyFromRight(side_, product_.block(span, span), split, split);
  } else if (side_ == Vectors::Right) {
    const Block<R> edges = edges_.columnsIn(span);
    for (Index j = 0; j < edges.cols; ++j) edges(j < split ? 1 : 0, j) = 0;
    node.join.multiplyFromRight(side_, edges, 1, split);
  }
}

template <class R>
void TreeVectors<R>::apply(bool transposed, const Block<R>& y) const {
  const auto applyNode = [&](const Node& node) {
    const Block<R> rows = y.rowsIn(spanOf(node));
    if (!node.isLeaf()) return node.join.multiplyFromLeft(side_, transposed, rows);
    const Temporary<R> before(rows.rows, rows.cols);
    before.assign(rows);
    gemm<R>(1, transposed ? blockOf(node).adjoint() : blockOf(node), before, 0, rows);
  };
  if (y.isEmpty()) return;
  if (transposed) return tree_.upwards(applyNode);
  tree_.downwards(applyNode);
}

template <class R>
void TreeVectors<R>::pick(std::span<const Index> columns, const Block<R>& y) const {
  y.setZero();
  for (Index j = 0; j < y.cols; ++j) y(columns[j], j) = 1;
  apply(false, y);
}

template class TreeVectors<float>;
template class TreeVectors<double>;

}  // namespace blas_ec::kernels
