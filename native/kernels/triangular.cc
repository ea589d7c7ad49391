// trmm and trsm, by halving the triangle. The off-diagonal blocks are full, so the product never
// meets a padding zero, which would carry a NaN to entries that do not depend on it.
#include "kernels/level1.h"
#include "kernels/level3.h"
#include "kernels/product.h"
#include "kernels/scratch.h"

namespace blas_ec::kernels {
namespace {

// X = T X or X = inverse(T) X, where X has `count` columns. For a triangle on the right, T and X
// are the transposes of the caller's, and X's contiguous direction is along its rows.
template <class T>
struct TriangularJob {
  Strided<T> t;
  bool lower, unitDiagonal, onLeft, solves;
  Strided<T> x;
  Index count;

  void run(Index first, Index order) const {
    if (order <= triangleLeaf) return leaf(first, order);
    const Index half = roundUp(order / 2, triangleLeaf);
    // The source half of X enters the target half, and not the other way about.
    const Index source = lower ? first : first + half, sources = lower ? half : order - half;
    const Index target = lower ? first + half : first, targets = order - sources;
    solves ? run(source, sources) : run(target, targets);
    const T sign = solves ? -1 : 1;
    const Operand<T> block{t.from(target, source)}, known{x.from(source, 0)};
    if (onLeft) {
      multiply<T>({targets, count, sources, sign, block, known, 1, x.at(target, 0), x.columnStep});
    } else {
      multiply<T>({count, targets, sources, sign, known.transpose(), block.transpose(), 1,
                   x.at(target, 0), x.rowStep});
    }
    solves ? run(target, targets) : run(source, sources);
  }

  void leaf(Index first, Index order) const {
    const Primitives<T>& simd = primitives<T>();
    const Index start = lower ? 0 : order - 1, direction = lower ? 1 : -1;
    const Strided<T> block = t.from(first, first);
    const SmallTriangle<T> triangle{order, lower ? block : block.reversed(order), unitDiagonal,
                                    onLeft};
    if (solves && count <= 2) {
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
      (solves ? simd.solveBatch : simd.multiplyBatch)(triangle, batch + start * width,
                                                      direction * width);
      if (onLeft) {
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

template <class T>
void applyTriangle(Side side, const Matrix<T>& a, const Matrix<T>& b, bool solves) {
  const Matrix<T> t = side == Side::Left ? a : a.transpose();
  const Matrix<T> x = side == Side::Left ? b : b.transpose();
  const Index order = x.rows(), count = x.cols();
  const TriangularJob<T> job{stridedOf(t),   t.storesUpper() == t.transposed,
                             t.unitDiagonal, !x.transposed,
                             solves,         stridedOf(x),
                             count};
  // Columns of X are independent. When they are few, the products are shared out instead.
  const Index unit = primitives<T>().batchWidth;
  const int threads = threadsFor<T>(static_cast<double>(order) * order * count);
  if (threads == 1 || count < threads * unit) return job.run(0, order);
  // Each strip packs the triangle again, so a large one gets as few as there are threads.
  const Index width = roundUp(divideUp(count, order > 128 ? threads : 4 * threads), unit);
  parallelFor(divideUp(count, width), [&](Index i) {
    TriangularJob<T> strip = job;
    strip.x = job.x.from(0, i * width);
    strip.count = std::min(width, count - i * width);
    strip.run(0, order);
  });
}

}  // namespace

template <class T>
void trmm(Side side, T alpha, const Matrix<T>& a, const Matrix<T>& b) {
  if (b.shape.rows <= 0 || b.shape.cols <= 0) return;
  if (!isZero(alpha)) applyTriangle(side, a, b, false);
  scaleColumns(alpha, b);
}

template <class T>
void trsm(Side side, T alpha, const Matrix<T>& a, const Matrix<T>& b) {
  if (b.shape.rows <= 0 || b.shape.cols <= 0) return;
  scaleColumns(alpha, b);
  if (!isZero(alpha)) applyTriangle(side, a, b, true);
}

#define INSTANTIATE(T)                                             \
  template void trmm(Side, T, const Matrix<T>&, const Matrix<T>&); \
  template void trsm(Side, T, const Matrix<T>&, const Matrix<T>&);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)

}  // namespace blas_ec::kernels
