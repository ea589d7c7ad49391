// The blocked matrix product that level 3 and the factorizations are built on.
#pragma once

#include <atomic>

#include "kernels/runtime/pieces.h"
#include "kernels/simd/primitives.h"
#include "kernels/views.h"

namespace blas_ec::kernels {

// The most terms that a tile takes at once.
template <class T>
constexpr Index deepestBlock = tuning::product::depthFor(sizeof(T));

// A factor of a product. If it has a symmetry, only one triangle of `entries` may be read.
template <class T>
struct Operand {
  Strided<T> entries;
  Symmetry symmetry = Symmetry::None;
  bool upper = false;

  Operand transpose() const { return {entries.transpose(), symmetry, !upper}; }
};

template <class T>
Strided<T> stridedOf(const Matrix<T>& a) {
  const Strided<T> stored{a.data, 1, a.shape.ld, isComplex<T> && a.conjugated};
  return a.transposed ? stored.transpose() : stored;
}

template <class T>
using Product = ProductOf<T, Operand<T>>;

template <class T>
void multiply(const Product<T>& product);

// C -= A B, all column-major.
template <class T>
void subtractProduct(Index rows, Index cols, Index depth, T* a, T* b, T* c, Index ld) {
  if (rows <= 0 || cols <= 0) return;
  multiply<T>({rows, cols, depth, T(-1), {{a, 1, ld}}, {{b, 1, ld}}, T(1), c, ld});
}

// Copies the rows × depth block of ±A at (row, k) into panels of `width` rows. It takes
// roundUp(rows, width) × depth elements.
template <class T>
Panels<T> pack(const Operand<T>& a, Index row, Index k, Index rows, Index depth, Index width,
               bool negated, T* buffer);

// The same for one triangle of a square, leaving the rest of the panels as it may.
template <class T>
Panels<T> packTriangle(const Strided<T>& t, Index order, bool lower, Index width, T* buffer);

// A, whose columns are contiguous, as it lies in memory.
template <class T>
Panels<T> rowPanels(const Strided<T>& a) {
  return {a.data, primitives<T>().tileRows, 1, a.columnStep, a.conjugated};
}

// B as it lies in memory.
template <class T>
Panels<T> columnPanels(const Strided<T>& b) {
  return {b.data, primitives<T>().tileCols * b.columnStep, b.columnStep, b.rowStep, b.conjugated};
}

// Does a block of any height, in slices whose part of A stays in the cache.
template <class T>
void multiplyPanels(const BlockProduct<T>& block);

// How many threads this many multiply-adds deserve.
template <class T>
int threadsFor(double multiplyAdds) {
  const double deserved = multiplyAdds * sizeof(T) * partsOf<T> / tuning::threads::workPerThread;
  return deserved < 2 ? 1 : static_cast<int>(std::min<double>(idleThreads(), deserved));
}

// Deals out 0..n-1 in strips that shrink towards the end, so that the threads finish together.
class Strips {
 public:
  Strips(Index n, int threads, Index unit, Index widest)
      : n_(n),
        shares_(threads == 1 ? 1 : tuning::threads::tasksEach * threads),
        unit_(unit),
        widest_(widest) {}

  // Calls body(first, count) until no strip is left. Any number of threads may.
  template <class Body>
  void take(const Body& body) {
    for (Index first = next_; first < n_; first = next_) {
      checkpoint();
      const Index share = std::min(widest_, divideUp(n_ - first, shares_));
      const Index count = std::min(n_ - first, roundUp(share, unit_));
      if (next_.compare_exchange_weak(first, first + count)) body(first, count);
    }
  }

 private:
  Index n_, shares_, unit_, widest_;
  std::atomic<Index> next_ = 0;
};

}  // namespace blas_ec::kernels
