#include "kernels/blas/level2.h"

#include <bit>

#include "kernels/blas/columns.h"
#include "kernels/blas/level1.h"
#include "kernels/blas/matrix_vector.h"

namespace blas_ec::kernels {
namespace {

template <class T>
void clear(T* x, Index n) {
  std::memset(static_cast<void*>(x), 0, n * sizeof(T));
}

Range rowsMetBy(const Shape& shape, Range cols) {
  const Index first = std::min(shape.firstRow(cols.first), shape.rows);
  return {first, std::max(first, shape.endRow(cols.end - 1))};
}

// Sets sums[0..rows-1] to the total of add(cols, partial, origin) over pieces of the columns. Each
// piece adds into an array of its own, which starts at row `origin`.
template <class T, class Add>
void sumColumnPieces(const Shape& shape, T* sums, const Add& add) {
  clear(sums, shape.rows);
  constexpr Index most = tuning::level2::mostPieces;
  const Pass pass = Pass::repeatable(bytesOf<T>(shape));
  Index count = std::min({pass.pieces, most, shape.cols / tuning::level2::leastColumnsPerPiece});
  if (count <= 1) return add(Range{0, shape.cols}, sums, 0);
  count = std::bit_floor(static_cast<std::size_t>(count));

  Range rows[most];
  Index start[most + 1] = {0};
  for (Index i = 0; i < count; ++i) {
    rows[i] = rowsMetBy(shape, columnPiece(shape, i, count, columnGroup));
    start[i + 1] = start[i] + roundUp(rows[i].size(), 16);
  }
  const Scratch<T> partials(start[count]);
  runPieces(pass, count, [&](Index i) {
    clear(partials.data() + start[i], start[i + 1] - start[i]);
    add(columnPiece(shape, i, count, columnGroup), partials.data() + start[i], rows[i].first);
  });
  for (Index i = 0; i < count; ++i) {
    const Index length = rows[i].size();
    axpy(T(1), Vector<T>{partials.data() + start[i], length}, {sums + rows[i].first, length});
  }
}

// sums = A x, over the stored entries alone.
template <class T>
void multiplyStored(const Matrix<T>& a, const T* x, T* sums) {
  const Shape& shape = a.shape;
  const Range allRows{0, shape.rows};
  const Index terms = std::min(shape.cols, shape.below + shape.above + 1);
  const auto into = [&](T* target, Index origin) {
    return ColumnPass<T>{x, target, origin, a.conjugated, a.conjugated};
  };
  if (a.transposed) {
    forColumnPieces<T>(shape, [&](Range cols) {
      clear(sums + cols.first, cols.size());
      into(sums, 0).across(a.data, shape, allRows, cols);
    });
  } else if (shape.rows > tuning::level2::tallest * terms) {
    forPieces(shape.rows, bytesOf<T>(shape) / shape.rows, [&](Index first, Index count) {
      const Range cols{std::max<Index>(0, first - shape.below),
                       std::min(shape.cols, first + count + shape.above)};
      clear(sums + first, count);
      into(sums, 0).down(a.data, shape, {first, first + count}, cols);
    });
  } else {
    sumColumnPieces(shape, sums, [&](Range cols, T* partial, Index origin) {
      into(partial, origin).down(a.data, shape, allRows, cols);
    });
  }
}

// sums = A x for symmetric or Hermitian A, reading each stored entry once.
template <class T>
void multiplyMirrored(const Matrix<T>& a, const T* x, T* sums) {
  const bool hermitian = a.symmetry == Symmetry::Hermitian;
  const bool conjugated = a.conjugated != (hermitian && a.transposed);
  sumColumnPieces(a.shape, sums, [&](Range cols, T* partial, Index origin) {
    const ColumnPass<T> pass{x, partial, origin, conjugated, conjugated != hermitian};
    pass.downAndAcross(a.data, a.shape.withoutDiagonal(), {0, a.shape.rows}, cols);
    for (Index j = cols.first; j < cols.end; ++j) {
      const T d = *a.at(j, j);
      T& sum = partial[j - origin];
      sum = sum + (hermitian ? realPart(d) * x[j] : conjugateIf(conjugated, d) * x[j]);
    }
  });
}

// Solves with the diagonal block that is entries(0..order-1, 0..order-1) as stored.
template <class T>
void solveBlock(const Matrix<T>& a, Index order, Strided<T> entries, Index bandwidth, T* x) {
  if (a.transposed) entries = entries.transpose();
  const bool lower = a.storesUpper() == a.transposed;
  primitives<T>().solveBand(
      {order, lower ? entries : entries.reversed(order), a.unitDiagonal, true}, bandwidth,
      lower ? x : x + order - 1, lower ? 1 : -1);
}

// trsv takes this many columns at a time.
template <class T>
constexpr Index solveStep = tuning::level2::solveGroups<T>* columnGroup;

// Packed storage has no steps, so a diagonal block of it is solved with in a copy.
template <class T>
void solvePackedBlock(const Matrix<T>& a, Range block, T* x) {
  const Index order = block.size();
  T copy[solveStep<T> * solveStep<T>];
  for (Index j = 0; j < order; ++j) {
    const T* column = a.at(block.first, block.first + j);
    const Range rows = a.storesUpper() ? Range{0, j + 1} : Range{j, order};
#pragma GCC unroll 16
    for (Index i = 0; i < solveStep<T>; ++i) {
      if (i >= rows.first && i < rows.end) copy[i + j * solveStep<T>] = column[i];
    }
  }
  solveBlock(a, order, {copy, 1, solveStep<T>, a.conjugated}, order - 1, x + block.first);
}

// x[rows] -= A(rows, cols) x[cols].
template <class T>
void subtractColumns(const Matrix<T>& a, Range rows, Range cols, T* x) {
  if (rows.size() <= 0) return;
  if (a.shape.storage == Storage::Band) {
    // The pass adds, so the solved entries are negated while it runs.
    for (Index j = cols.first; j < cols.end; ++j) x[j] = -x[j];
    ColumnPass<T>{x, x, 0, a.conjugated, a.conjugated}.down(a.data, a.shape, rows, cols);
    for (Index j = cols.first; j < cols.end; ++j) x[j] = -x[j];
    return;
  }
  // The groups interleave, so that in packed storage each goes on with the last one's streams.
  constexpr Index groups = tuning::level2::solveGroups<T>;
  for (Index group = 0; group < groups; ++group) {
    const T* columns[columnGroup];
    T weights[columnGroup];
    for (Index k = 0; k < columnGroup; ++k) {
      const Index j = cols.first + k * groups + group;
      columns[k] = a.at(rows.first, j);
      weights[k] = -x[j];
    }
    primitives<T>().addColumns(rows.size(), columnGroup, columns, a.conjugated, weights,
                               x + rows.first);
  }
}

template <class T>
void solveContiguous(const Matrix<T>& a, T* x) {
  const Shape& shape = a.shape;
  const bool upper = a.storesUpper(), forward = upper == a.transposed;
  const bool packed = shape.storage != Storage::Full && shape.storage != Storage::Band;
  const Index n = shape.cols, bandwidth = upper ? shape.above : shape.below;
  const Index columnStep = shape.offset(0, 1) - shape.offset(0, 0);
  if (isNarrowBand<T>(shape)) {
    return solveBlock(a, n, {a.at(0, 0), 1, columnStep, a.conjugated}, bandwidth, x);
  }

  // Only the last block can be short, and it leaves no rows to update.
  for (Index done = 0; done < n; done += solveStep<T>) {
    const Index order = std::min(solveStep<T>, n - done), first = forward ? done : n - done - order;
    const Range cols{first, first + order}, rows = upper ? Range{0, first} : Range{cols.end, n};
    if (a.transposed) {
      T sums[solveStep<T>] = {};
      ColumnPass<T>{x, sums, first, a.conjugated, a.conjugated}.across(a.data, shape, rows, cols);
      for (Index j = 0; j < order; ++j) x[first + j] = x[first + j] - sums[j];
    }
    if (packed) {
      solvePackedBlock(a, cols, x);
    } else {
      solveBlock(a, order, {a.at(first, first), 1, columnStep, a.conjugated}, order - 1, x + first);
    }
    // The next block's solve would wait for each of its columns in turn.
    const Index next = forward ? cols.end : first - solveStep<T>;
    for (Index j = std::max<Index>(next, 0); j < std::min(next + solveStep<T>, n); ++j) {
      __builtin_prefetch(a.at(j, j));
    }
    if (!a.transposed) subtractColumns(a, rows, cols, x);
  }
}

// Alpha multiplies the finished sums: folded into x, it could overflow where they do not.
template <class T, class Multiply>
[[gnu::noinline]] void scaledProduct(T alpha, const Matrix<T>& a, Vector<T> x, T beta, Vector<T> y,
                                     Multiply multiply) {
  if (x.n <= 0 || y.n <= 0) return;
  if (isZero(alpha)) return axpby(alpha, y, beta, y);
  const Contiguous<T> input(x);
  const Scratch<T> sums(y.n);
  multiply(a, input.data(), sums.data());
  axpby(alpha, {sums.data(), y.n}, beta, y);
}

// Takes a power of two out of alpha for each of the two vectors of a rank update, and returns it.
// A large alpha goes with small vectors, as in sytf2, whose bare product would underflow; and
// giving all of alpha to one of them would make overflow depend on which triangle is stored.
template <class T>
Real<T> shareOut(T& alpha) {
  using tuning::level2::moderateAlpha;
  const Real<T> size = largerPart(alpha);
  if (!isFinite(alpha) || (size >= 1 / moderateAlpha && size <= moderateAlpha)) return 1;
  const Real<T> share = std::ldexp(Real<T>(1), std::ilogb(size) / 2);
  alpha = alpha / share / share;
  return share;
}

// The term alpha x s in a rank update of one column, with x given from row 0.
template <class T>
struct OuterTerm {
  T alpha;
  const T* x;
  T s;
};

// Adds to each stored column j the array of terms that termsOf(j) gives.
template <class T, class TermsOf>
void updateColumns(const Matrix<T>& a, const TermsOf& termsOf) {
  const Primitives<T>& simd = primitives<T>();
  forColumnPieces<T>(a.shape, [&](Range cols) {
    for (Index j = cols.first; j < cols.end; ++j) {
      const Index first = a.shape.firstRow(j), rows = a.shape.endRow(j) - first;
      T* column = a.at(first, j);
      const T* vectors[2];
      T weights[2];
      int count = 0;
      for (const auto [alpha, x, s] : termsOf(j)) {
        const T weight = alpha * s;
        if (isFinite(weight) || !isFinite(s) || !isFinite(alpha)) {
          vectors[count] = x + first;
          weights[count++] = weight;
        } else {  // the weight has overflowed, but the terms need not
          for (Index i = 0; i < rows; ++i) column[i] = column[i] + alpha * (x[first + i] * s);
        }
      }
      if (count > 0) simd.addColumns(rows, count, vectors, false, weights, column);
      if (a.symmetry == Symmetry::Hermitian) *a.at(j, j) = realPart(*a.at(j, j));
    }
  });
}

}  // namespace

template <class T>
void gemv(T alpha, const Matrix<T>& a, const Vector<T>& x, T beta, const Vector<T>& y) {
  if constexpr (!isComplex<T>) {
    if (multiplyInRegisters(alpha, a, x, beta, y)) return;
  }
  scaledProduct(alpha, a, x, beta, y, multiplyStored<T>);
}

template <class T>
void symv(T alpha, const Matrix<T>& a, Vector<T> x, T beta, Vector<T> y) {
  scaledProduct(alpha, a, x, beta, y, multiplyMirrored<T>);
}

template <class T>
void trmv(const Matrix<T>& a, Vector<T> x) {
  if (!a.unitDiagonal) return gemv(T(1), a, x, T(0), x);
  Matrix<T> strict = a;
  strict.shape = a.shape.withoutDiagonal();
  gemv(T(1), strict, x, T(1), x);
}

template <class T>
void trsv(const Matrix<T>& a, Vector<T> x) {
  if (x.n <= 0) return;
  const Contiguous<T> solution(x);
  solveContiguous(a, solution.data());
  if (solution.data() != x.data) copy({solution.data(), x.n}, x);
}

template <class T>
void ger(T alpha, Vector<T> x, Vector<T> y, const Matrix<T>& a, bool conjugateY) {
  if (x.n <= 0 || y.n <= 0 || isZero(alpha)) return;
  const Real<T> share = shareOut(alpha);
  const Contiguous<T> down(a.transposed ? y : x, a.transposed && conjugateY, share);
  const Vector<T> across = a.transposed ? x : y;
  updateColumns(a, [&](Index j) {
    const T s = share * conjugateIf(!a.transposed && conjugateY, across[j]);
    return std::array{OuterTerm<T>{alpha, down.data(), s}};
  });
}

// The transpose of a Hermitian matrix is its conjugate, so it takes the conjugate update.
template <class T>
void syr(T alpha, Vector<T> x, const Matrix<T>& a) {
  const bool hermitian = a.symmetry == Symmetry::Hermitian;
  if (hermitian) alpha = realPart(alpha);
  if (x.n <= 0 || isZero(alpha)) return;
  const Contiguous<T> u(x, hermitian && a.transposed, shareOut(alpha));
  updateColumns(a, [&](Index j) {
    return std::array{OuterTerm<T>{alpha, u.data(), conjugateIf(hermitian, u.data()[j])}};
  });
}

template <class T>
void syr2(T alpha, Vector<T> x, Vector<T> y, const Matrix<T>& a) {
  if (x.n <= 0 || isZero(alpha)) return;
  const bool hermitian = a.symmetry == Symmetry::Hermitian, flipped = hermitian && a.transposed;
  const Real<T> share = shareOut(alpha);
  const Contiguous<T> u(x, flipped, share), v(y, flipped, share);
  alpha = conjugateIf(flipped, alpha);
  updateColumns(a, [&](Index j) {
    return std::array{
        OuterTerm<T>{alpha, u.data(), conjugateIf(hermitian, v.data()[j])},
        OuterTerm<T>{conjugateIf(hermitian, alpha), v.data(), conjugateIf(hermitian, u.data()[j])}};
  });
}

#define INSTANTIATE(T)                                                            \
  template void gemv(T, const Matrix<T>&, const Vector<T>&, T, const Vector<T>&); \
  template void symv(T, const Matrix<T>&, Vector<T>, T, Vector<T>);               \
  template void trmv(const Matrix<T>&, Vector<T>);                                \
  template void trsv(const Matrix<T>&, Vector<T>);                                \
  template void ger(T, Vector<T>, Vector<T>, const Matrix<T>&, bool);             \
  template void syr(T, Vector<T>, const Matrix<T>&);                              \
  template void syr2(T, Vector<T>, Vector<T>, const Matrix<T>&);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::kernels
