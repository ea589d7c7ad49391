// A rectangle of a column-major matrix. The decompositions split these as the textbook splits its
// matrices, and hand them to the BLAS.
#pragma once

#include <cstring>
#include <initializer_list>

#include "kernels/blas/product.h"
#include "kernels/runtime/scratch.h"
#include "kernels/views.h"

namespace blas_ec::kernels {

template <class T>
struct Block {
  T* data = nullptr;
  Index rows = 0;
  Index cols = 0;
  Index ld = 1;

  T& operator()(Index i, Index j) const { return data[i + j * ld]; }
  T* at(Index i, Index j) const { return data + (i + j * ld); }
  bool isEmpty() const { return rows <= 0 || cols <= 0; }

  Block block(Index i, Index j, Index height, Index width) const {
    return {at(i, j), height, width, ld};
  }
  Block block(Range down, Range across) const {
    return block(down.first, across.first, down.size(), across.size());
  }
  // Everything from entry (i, j) on.
  Block from(Index i, Index j) const { return block(i, j, rows - i, cols - j); }
  Block top(Index height) const { return block(0, 0, height, cols); }
  Block left(Index width) const { return block(0, 0, rows, width); }
  Block rowsIn(Range down) const { return block(down, {0, cols}); }
  Block columnsIn(Range across) const { return block({0, rows}, across); }

  Vector<T> column(Index j) const { return {at(0, j), rows}; }
  Vector<T> row(Index i) const { return {at(i, 0), cols, ld}; }

  operator Matrix<T>() const { return Matrix<T>::general(data, rows, cols, ld); }
  Matrix<T> adjoint() const { return Matrix<T>(*this).adjoint(); }
  Matrix<T> triangle(bool upper, bool unitDiagonal = false) const {
    Matrix<T> t = Matrix<T>::triangle(data, std::min(rows, cols), ld, upper);
    t.unitDiagonal = unitDiagonal;
    return t;
  }
  Matrix<T> hermitian(bool upper) const {
    Matrix<T> a = triangle(upper);
    a.symmetry = isComplex<T> ? Symmetry::Hermitian : Symmetry::Symmetric;
    a.shape.realDiagonal = isComplex<T>;
    return a;
  }
  // The entries with -above <= i - j <= below.
  Matrix<T> between(Index below, Index above) const {
    return {data, {rows, cols, ld, below, above}};
  }

  Strided<T> strided() const { return {data, 1, ld}; }
  Strided<T> stridedAdjoint() const { return {data, ld, 1, isComplex<T>}; }

  // The same memory, with a complex row as two real ones.
  Block<Real<T>> parts() const {
    return {reinterpret_cast<Real<T>*>(data), rows * partsOf<T>, cols, ld * partsOf<T>};
  }

  void setZero() const {
    if (isEmpty()) return;
    for (Index j = 0; j < cols; ++j) std::memset(static_cast<void*>(at(0, j)), 0, rows * sizeof(T));
  }
  void setIdentity() const {
    setZero();
    for (Index j = 0; j < std::min(rows, cols); ++j) (*this)(j, j) = 1;
  }
  void assign(const Strided<T>& source) const {
    if (!isEmpty()) primitives<T>().copyBlock(rows, cols, source, false, data, ld);
  }
  void assign(const Block& source) const { assign(source.strided()); }
};

// An uninitialised block whose columns start on cache lines, and do not all share a cache set.
template <class T>
class Temporary : public Block<T> {
 public:
  Temporary(Index rows, Index cols)
      : Block<T>{nullptr, rows, cols, leadingDimension(rows)}, memory_(this->ld * cols) {
    this->data = memory_.data();
  }

 private:
  static Index leadingDimension(Index rows) {
    constexpr Index line = 64 / sizeof(T);
    const Index ld = roundUp(std::max<Index>(rows, 1), line);
    return ld % (16 * line) == 0 ? ld + line : ld;
  }

  Scratch<T> memory_;
};

// What an iteration does with a matrix that is not finite: every result is NaN, and INFO is 1.
template <class T, class Value = Real<T>>
Index giveUp(Vector<std::type_identity_t<Value>> values, std::initializer_list<Block<T>> vectors) {
  constexpr Real<T> nan = std::numeric_limits<Real<T>>::quiet_NaN();
  for (Index i = 0; i < values.n; ++i) values[i] = nan;
  for (const Block<T>& a : vectors) {
    for (Index j = 0; j < a.cols; ++j) std::fill_n(a.at(0, j), a.rows, T(nan));
  }
  return 1;
}

// C = alpha A B + beta C on this thread, with nothing packed: for an A that the cache holds.
template <class T>
void multiplyInPlace(T alpha, const Block<T>& a, const Strided<T>& b, T beta, const Block<T>& c) {
  if (c.isEmpty()) return;
  primitives<T>().multiplyBlock(
      {c.rows, c.cols, a.cols, alpha, rowPanels(a.strided()), columnPanels(b), beta, c.data, c.ld});
}

// The left factor of many products, packed once.
template <class T>
struct Packed {
  T* data = nullptr;
  Index rows = 0;
  Index depth = 0;

  static Index sizeFor(Index rows, Index depth) {
    return roundUp(roundUp(rows, primitives<T>().tileRows) * depth, 64 / sizeof(T));
  }

  void assign(const Strided<T>& a, bool negated = false) const {
    pack<T>({a}, 0, 0, rows, depth, primitives<T>().tileRows, negated, data);
  }
  void assignColumn(Index k, T* column) const {
    const Index width = primitives<T>().tileRows;
    primitives<T>().packColumns(rows, 1, {column, 1, 0}, false, data + k * width, width,
                                width * depth);
  }

  // C = A B + beta C on this thread, for a beta of 0 or 1.
  void multiply(const Block<T>& b, T beta, const Block<T>& c) const {
    if (depth == 0 && isZero(beta)) c.setZero();
    if (depth == 0 || c.isEmpty()) return;
    const Index width = primitives<T>().tileRows;
    const Index step = divideUp(depth, divideUp(depth, deepestBlock<T>));
    for (Index k = 0; k < depth; k += step) {
      multiplyPanels<T>({rows, c.cols, std::min(step, depth - k), T(1),
                         Panels<T>{data + k * width, width * depth, 1, width},
                         columnPanels(b.from(k, 0).strided()), k == 0 ? beta : T(1), c.data, c.ld});
    }
  }
};

}  // namespace blas_ec::kernels
