// trmm and trsm, by halving the triangle. The off-diagonal blocks are full, so the product never
// meets a padding zero, which would carry a NaN to entries that do not depend on it.
#include "kernels/blas/level1.h"
#include "kernels/blas/level3.h"
#include "kernels/blas/product.h"
#include "kernels/runtime/scratch.h"

namespace blas_ec::kernels {
namespace {

// A triangle T, to be applied to the `count` columns of X. For a triangle on the right, T and X are
// the transposes of the caller's, and X's contiguous direction is along its rows.
template <class T>
struct TriangularJob {
  Strided<T> t;
  TriangularFactor form;
  Strided<T> x;
  Index count;
  // Of trmm. It is set by the whole problem, so that the strips which threads take all round alike.
  Index leafOrder = std::clamp(tuning::triangular::leafPerColumn * count,
                               tuning::triangular::leafOrder, deepestBlock<T>);

  // X = inverse(T) X, in these rows.
  void solve(Range rows) const {
    if (rows.size() <= tuning::triangular::leafOrder) return solveLeaf(rows.first, rows.size());
    const auto [source, target] = halve(rows);
    solve(source);
    addBlock(T(-1), source, target);
    solve(target);
  }

  // X = alpha T X, in these rows.
  void multiply(T alpha, Range rows) const {
    if (rows.size() <= leafOrder) {
      return multiplyLeaf(alpha, rows.first, rows.size());
    }
    const auto [source, target] = halve(rows);
    multiply(alpha, target);
    addBlock(alpha, source, target);
    multiply(alpha, source);
  }

  // The first half of X that this gives enters the second, and not the other way about.
  std::pair<Range, Range> halve(Range rows) const {
    const Index middle = rows.first + roundUp(rows.size() / 2, tuning::triangular::leafOrder);
    const Range top{rows.first, middle}, bottom{middle, rows.end};
    return form.lower ? std::pair(top, bottom) : std::pair(bottom, top);
  }

  void addBlock(T alpha, Range source, Range target) const {
    const Operand<T> block{t.from(target.first, source.first)}, known{x.from(source.first, 0)};
    T* sums = x.at(target.first, 0);
    if (form.onLeft) {
      kernels::multiply<T>(
          {target.size(), count, source.size(), alpha, block, known, 1, sums, x.columnStep});
    } else {
      kernels::multiply<T>({count, target.size(), source.size(), alpha, known.transpose(),
                            block.transpose(), 1, sums, x.rowStep});
    }
  }

  void multiplyLeaf(T alpha, Index first, Index order) const {
    const Primitives<T>& simd = primitives<T>();
    const Index width = form.onLeft ? simd.tileRows : simd.tileCols;
    const Scratch<T> packedT(roundUp(order, width) * order);
    const Panels<T> triangle =
        packTriangle(t.from(first, first), order, form.lower, width, packedT.data());
    const Strided<T> block = x.from(first, 0);
    if (form.onLeft) {
      return simd.multiplyTriangle(
          {order, count, order, alpha, triangle, columnPanels(block), 0, block.data, x.columnStep},
          form);
    }

    const Index slices = divideUp(count * order * sizeof(T), tuning::product::sliceBytes);
    const Index height = roundUp(divideUp(count, slices), simd.tileRows);
    const Scratch<T> packedX(height * order);
    for (Index row = 0; row < count; row += height) {
      const Index rows = std::min(height, count - row);
      const Panels<T> slice =
          pack<T>({block.transpose()}, row, 0, rows, order, simd.tileRows, false, packedX.data());
      simd.multiplyTriangle(
          {rows, order, order, alpha, slice, triangle, 0, block.at(0, row), x.rowStep}, form);
    }
  }

  void solveLeaf(Index first, Index order) const {
    const Primitives<T>& simd = primitives<T>();
    const Index start = form.lower ? 0 : order - 1, direction = form.lower ? 1 : -1;
    const Strided<T> block = t.from(first, first);
    const SmallTriangle<T> triangle{order, form.lower ? block : block.reversed(order),
                                    form.unitDiagonal, form.onLeft};
    if (count <= tuning::triangular::fewColumns) {
      for (Index j = 0; j < count; ++j) {
        simd.solveVector(triangle, x.at(first + start, j), direction * x.rowStep);
      }
      return;
    }

    const Index width = simd.batchWidth;
    const Scratch<T> scratch(order * width);
    T* batch = scratch.data();
    for (Index j = 0; j < count; j += width) {
      const Index taken = std::min(width, count - j);
      if (taken < width) std::memset(static_cast<void*>(batch), 0, order * width * sizeof(T));
      simd.copyBlock(taken, order, x.from(first, j).transpose(), false, batch, width);
      simd.solveBatch(triangle, batch + start * width, direction * width);
      if (form.onLeft) {
        simd.copyBlock(order, taken, {batch, width, 1}, false, x.at(first, j), x.columnStep);
      } else {
        simd.copyBlock(taken, order, {batch, 1, width}, false, x.at(first, j), x.rowStep);
      }
    }
  }
};

template <class T>
void scaleColumns(T alpha, const Matrix<T>& b) {
  if (alpha == T(1)) return;
  forPieces(b.shape.cols, b.shape.rows * sizeof(T), [&](Index first, Index count) {
    for (Index j = first; j < first + count; ++j) {
      const Vector<T> column{b.at(0, j), b.shape.rows};
      axpby(T(0), column, alpha, column);
    }
  });
}

// Calls work(job, rows) on jobs that share out the problem.
template <class T, class Work>
void applyTriangle(Side side, const Matrix<T>& a, const Matrix<T>& b, const Work& work) {
  const Matrix<T> t = side == Side::Left ? a : a.transpose();
  const Matrix<T> x = side == Side::Left ? b : b.transpose();
  const Index order = x.rows(), count = x.cols();
  const TriangularFactor form{!x.transposed, t.storesUpper() == t.transposed, t.unitDiagonal};
  const TriangularJob<T> job{stridedOf(t), form, stridedOf(x), count};
  // Columns of X are independent. When they are few, the products are shared out instead.
  const Index unit = primitives<T>().batchWidth;
  const int threads = threadsFor<T>(static_cast<double>(order) * order * count);
  if (threads == 1 || count < threads * unit) return work(job, Range{0, order});
  const Index each = order > tuning::triangular::largeOrder ? 1 : tuning::threads::copiedStripsEach;
  const Index width = roundUp(divideUp(count, each * threads), unit);
  parallelFor(divideUp(count, width), [&](Index i) {
    TriangularJob<T> strip = job;
    strip.x = job.x.from(0, i * width);
    strip.count = std::min(width, count - i * width);
    work(strip, Range{0, order});
  });
}

}  // namespace

template <class T>
void trmm(Side side, T alpha, const Matrix<T>& a, const Matrix<T>& b) {
  if (b.shape.rows <= 0 || b.shape.cols <= 0) return;
  if (isZero(alpha)) return scaleColumns(alpha, b);
  // A large alpha could make part of a sum overflow where the whole does not.
  const bool scalesLast = a.rows() > tuning::triangular::leafOrder && magnitude(alpha) > 1;
  const T factor = scalesLast ? T(1) : alpha;
  applyTriangle(side, a, b, [=](const auto& job, Range rows) { job.multiply(factor, rows); });
  if (scalesLast) scaleColumns(alpha, b);
}

template <class T>
void trsm(Side side, T alpha, const Matrix<T>& a, const Matrix<T>& b) {
  if (b.shape.rows <= 0 || b.shape.cols <= 0) return;
  scaleColumns(alpha, b);
  if (isZero(alpha)) return;
  applyTriangle(side, a, b, [](const auto& job, Range rows) { job.solve(rows); });
}

#define INSTANTIATE(T)                                             \
  template void trmm(Side, T, const Matrix<T>&, const Matrix<T>&); \
  template void trsm(Side, T, const Matrix<T>&, const Matrix<T>&);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::kernels
