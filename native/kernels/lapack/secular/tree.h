// The tree of a divide and conquer solver, and the vectors that are built along it.
#pragma once

#include <functional>

#include "kernels/lapack/diagonals.h"
#include "kernels/lapack/secular/join.h"

namespace blas_ec::kernels {

struct Node {
  Range rows;
  // Of a bidiagonal matrix, the rows may reach one column further than a square would.
  bool isWide = false;
  // The first row of the second half; or for a bidiagonal matrix, the row between the halves.
  Index middle = -1;
  Join join = {};

  bool isLeaf() const { return middle < 0; }
};

class Tree {
 public:
  // Splits the matrix where it can be split for nothing, and each part by halves.
  Tree(const Diagonals& matrix, bool bidiagonal);

  // Each node comes after its halves, or before them. Nodes that are independent run in parallel.
  void upwards(const std::function<void(Node&)>& visit);
  void downwards(const std::function<void(Node&)>& visit);

  bool isBidiagonal() const { return bidiagonal_; }

 private:
  // Returns the node's height.
  std::size_t add(Range rows, bool isWide);
  void visitLevel(std::vector<Node>& level, const std::function<void(Node&)>& visit) const;

  bool bidiagonal_;
  std::vector<std::vector<Node>> levels_;  // the leaves first
};

// The vectors of one side: the leaves' vectors on a diagonal, times the M of each join. They are
// multiplied out if there is a matrix for them. If not, the factors are kept, in O(n log n) memory,
// with just the two rows of each product that the next join needs.
template <class R>
class TreeVectors {
 public:
  TreeVectors(Tree& tree, Vectors side, Index n, const Block<R>& product = {});

  // For a leaf's solver to transform. It starts as the identity.
  Block<R> startLeaf(const Node& leaf);
  void finishLeaf(const Node& leaf);

  // In column j: the last row of the node's first half, or the first row of its second.
  R endOfFirstHalf(const Node& node, Index j) const;
  R startOfSecondHalf(const Node& node, Index j) const;

  void join(const Node& node);

  // Y = Q Y or Qᵀ Y, from the factors.
  void apply(bool transposed, const Block<R>& y) const;

  // Y = the columns of Q at these positions, from the factors.
  void pick(std::span<const Index> columns, const Block<R>& y) const;

 private:
  Range spanOf(const Node& node) const {
    return {node.rows.first, node.rows.end + (node.isWide && side_ == Vectors::Right)};
  }
  Index splitOf(const Node& node) const { return node.middle + tree_.isBidiagonal(); }
  Block<R> blockOf(const Node& leaf) const;

  Tree& tree_;
  Vectors side_;
  Block<R> product_;
  std::vector<R> memory_;
  Block<R> leaves_, edges_;
};

// Turns the real matrix in the top half of `a.parts()` into a complex one. A real one stays as it
// is.
template <class T>
void widenInPlace(const Block<T>& a) {
  for (Index j = 0; isComplex<T> && j < a.cols; ++j) {
    for (Index i = a.rows - 1; i >= 0; --i) a(i, j) = T(a.parts()(i, j));
  }
}

}  // namespace blas_ec::kernels
