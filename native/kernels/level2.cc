#include "kernels/level2.h"

#include <bit>

#include "kernels/level1.h"
#include "kernels/pieces.h"
#include "kernels/scratch.h"
#include "kernels/simd/primitives.h"

namespace blas_ec::kernels {
namespace {

struct Range {
  Index first;
  Index end;
};

// A vector, or its conjugate, as a contiguous array: itself if it is one, else a copy.
template <class T>
class Contiguous {
 public:
  explicit Contiguous(Vector<T> x, bool conjugated = false)
      : copied_(x.inc != 1 || (isComplex<T> && conjugated)),
        copy_(copied_ ? x.n : 0),
        data_(copied_ ? copy_.data() : x.data) {
    for (Index i = 0; copied_ && i < x.n; ++i) data_[i] = conjugateIf(conjugated, x[i]);
  }

  T* data() const { return data_; }

 private:
  bool copied_;
  Scratch<T> copy_;
  T* data_;
};

template <class T>
void clear(T* x, Index n) {
  std::memset(static_cast<void*>(x), 0, n * sizeof(T));
}

// The stored triangle without its diagonal.
template <class T>
Matrix<T> strictPart(Matrix<T> a) {
  (a.storesUpper() ? a.shape.below : a.shape.above) = -1;
  return a;
}

Range rowsMetBy(const Shape& shape, Range cols) {
  const Index first = std::min(shape.firstRow(cols.first), shape.rows);
  return {first, std::max(first, shape.endRow(cols.end - 1))};
}

template <class T>
double bytesOf(const Shape& shape) {
  const double height = std::min(shape.rows, shape.below + shape.above + 1);
  const bool triangle = (shape.below <= 0 || shape.above <= 0) && height + 1 >= shape.rows;
  return height * shape.cols * sizeof(T) / (triangle ? 2 : 1);
}

// Piece i of `count` that share the columns' entries about equally, in whole groups.
Range columnPiece(const Shape& shape, Index i, Index count) {
  if (count == 1) return {0, shape.cols};
  const auto boundary = [&](Index k) {
    double share = static_cast<double>(k) / count;
    if (shape.below <= 0 && shape.above >= shape.cols - 1) share = std::sqrt(share);
    if (shape.above <= 0 && shape.below >= shape.rows - 1) share = 1 - std::sqrt(1 - share);
    return std::min(shape.cols, roundUp(static_cast<Index>(share * shape.cols), columnGroup));
  };
  return {boundary(i), i + 1 == count ? shape.cols : boundary(i + 1)};
}

// Covers the stored entries in `cols` by calls of visit(i, length, j, count, columns), each for
// rows i..i+length-1 of columns j..j+count-1. Neighbouring columns go together where they overlap.
template <class T, class Visit>
void forRuns(const Matrix<T>& a, Range cols, const Visit& visit) {
  const Shape& shape = a.shape;
  const auto single = [&](Index j, Index first, Index end) {
    if (first >= end) return;
    const T* column = a.at(first, j);
    visit(first, end - first, j, 1, &column);
  };
  for (Index j = cols.first; j < cols.end; j += columnGroup) {
    const Index count = std::min<Index>(columnGroup, cols.end - j);
    const Index first = shape.firstRow(j + count - 1), end = shape.endRow(j);
    if (count < columnGroup || first >= end) {
      for (Index k = j; k < j + count; ++k) single(k, shape.firstRow(k), shape.endRow(k));
      continue;
    }
    const T* columns[columnGroup];
    for (Index k = 0; k < columnGroup; ++k) columns[k] = a.at(first, j + k);
    for (Index k = j; k < j + count; ++k) single(k, shape.firstRow(k), first);
    visit(first, end - first, j, columnGroup, columns);
    for (Index k = j; k < j + count; ++k) single(k, end, shape.endRow(k));
  }
}

// Runs shorter than this are not worth a call: the corners of a group, or a very narrow band.
constexpr Index shortRun = columnGroup;

// sums[i - origin] += A(i, j) x[j], over the stored entries in `cols`.
template <class T>
void addColumns(const Matrix<T>& a, Range cols, const T* x, T* sums, Index origin = 0) {
  const Primitives<T>& simd = primitives<T>();
  forRuns(a, cols, [&](Index i, Index length, Index j, int count, const T* const* columns) {
    T* y = sums + (i - origin);
    if (count > 1 || length >= shortRun) {
      return simd.addColumns(length, count, columns, a.conjugated, x + j, y);
    }
    for (Index k = 0; k < length; ++k)
      y[k] = y[k] + conjugateIf(a.conjugated, columns[0][k]) * x[j];
  });
}

// sums[j - origin] += A(i, j) x[i], over the stored entries in `cols`.
template <class T>
void dotColumns(const Matrix<T>& a, Range cols, const T* x, T* sums, Index origin = 0) {
  const Primitives<T>& simd = primitives<T>();
  forRuns(a, cols, [&](Index i, Index length, Index j, int count, const T* const* columns) {
    T& y = sums[j - origin];
    if (count > 1 || length >= shortRun) {
      return simd.dotColumns(length, count, columns, a.conjugated, x + i, &y);
    }
    for (Index k = 0; k < length; ++k) y = y + conjugateIf(a.conjugated, columns[0][k]) * x[i + k];
  });
}

// Sets sums[0..rows-1] to the total of add(cols, partial, origin) over pieces of the columns. Each
// piece adds into an array of its own, which starts at row `origin`.
template <class T, class Add>
void sumColumnPieces(const Shape& shape, T* sums, const Add& add) {
  clear(sums, shape.rows);
  constexpr Index most = 16, leastWidth = 64;
  Index count = std::min({pieceCount(bytesOf<T>(shape)), most, shape.cols / leastWidth});
  if (count <= 1) return add(Range{0, shape.cols}, sums, 0);
  count = std::bit_floor(static_cast<std::size_t>(count));

  Range rows[most];
  Index start[most + 1] = {0};
  for (Index i = 0; i < count; ++i) {
    rows[i] = rowsMetBy(shape, columnPiece(shape, i, count));
    start[i + 1] = start[i] + roundUp(rows[i].end - rows[i].first, 16);
  }
  const Scratch<T> partials(start[count]);
  parallelFor(count, [&](Index i) {
    clear(partials.data() + start[i], start[i + 1] - start[i]);
    add(columnPiece(shape, i, count), partials.data() + start[i], rows[i].first);
  });
  for (Index i = 0; i < count; ++i) {
    const Index length = rows[i].end - rows[i].first;
    axpy(T(1), Vector<T>{partials.data() + start[i], length}, {sums + rows[i].first, length});
  }
}

template <class T, class Body>
void forColumnPieces(const Shape& shape, const Body& body) {
  const Index count = pieceCount(bytesOf<T>(shape));
  if (count == 1) return body(Range{0, shape.cols});
  parallelFor(count, [&](Index i) { body(columnPiece(shape, i, count)); });
}

// sums = A x, over the stored entries alone.
template <class T>
void multiplyStored(const Matrix<T>& a, const T* x, T* sums) {
  const Shape& shape = a.shape;
  if (a.transposed) {
    return forColumnPieces<T>(shape, [&](Range cols) {
      clear(sums + cols.first, cols.end - cols.first);
      dotColumns(a, cols, x, sums);
    });
  }
  const bool tall = shape.storage == Storage::Full && shape.rows > 8 * shape.cols;
  if (!tall) {
    return sumColumnPieces(shape, sums, [&](Range cols, T* partial, Index origin) {
      addColumns(a, cols, x, partial, origin);
    });
  }
  forPieces(shape.rows, shape.cols * sizeof(T), [&](Index first, Index count) {
    Matrix<T> rows = Matrix<T>::general(a.at(first, 0), count, shape.cols, shape.ld);
    rows.conjugated = a.conjugated;
    clear(sums + first, count);
    addColumns(rows, {0, shape.cols}, x, sums + first);
  });
}

// sums = A x for symmetric or Hermitian A, reading each stored entry once.
template <class T>
void multiplyMirrored(const Matrix<T>& a, const T* x, T* sums) {
  const bool hermitian = a.symmetry == Symmetry::Hermitian;
  const bool conjugateStored = a.conjugated != (hermitian && a.transposed);
  const bool conjugateMirror = conjugateStored != hermitian;
  const Matrix<T> strict = strictPart(a);
  const Primitives<T>& simd = primitives<T>();
  sumColumnPieces(a.shape, sums, [&](Range cols, T* partial, Index origin) {
    forRuns(strict, cols, [&](Index i, Index length, Index j, int count, const T* const* columns) {
      T* down = partial + (i - origin);
      T& across = partial[j - origin];
      if (count > 1 || length >= shortRun) {
        return simd.addAndDotColumns(length, count, columns, conjugateStored, x + j, down,
                                     conjugateMirror, x + i, &across);
      }
      for (Index k = 0; k < length; ++k) {
        down[k] = down[k] + conjugateIf(conjugateStored, columns[0][k]) * x[j];
        across = across + conjugateIf(conjugateMirror, columns[0][k]) * x[i + k];
      }
    });
    for (Index j = cols.first; j < cols.end; ++j) {
      const T d = *a.at(j, j);
      T& sum = partial[j - origin];
      sum = sum + (hermitian ? realPart(d) * x[j] : conjugateIf(conjugateStored, d) * x[j]);
    }
  });
}

// Alpha multiplies the finished sums: folded into x, it could overflow where they do not.
template <class T, class Multiply>
void scaledProduct(T alpha, const Matrix<T>& a, Vector<T> x, T beta, Vector<T> y,
                   Multiply multiply) {
  if (x.n <= 0 || y.n <= 0) return;
  if (isZero(alpha)) return axpby(alpha, y, beta, y);
  const Contiguous<T> input(x);
  const Scratch<T> sums(y.n);
  multiply(a, input.data(), sums.data());
  axpby(alpha, {sums.data(), y.n}, beta, y);
}

// Adds to each stored column j the terms that termsOf(j, terms) fills in, given from row 0.
template <class T, class TermsOf>
void updateColumns(const Matrix<T>& a, int count, const TermsOf& termsOf) {
  const Primitives<T>& simd = primitives<T>();
  forColumnPieces<T>(a.shape, [&](Range cols) {
    for (Index j = cols.first; j < cols.end; ++j) {
      const Index first = a.shape.firstRow(j);
      OuterTerm<T> terms[2] = {};
      termsOf(j, terms);
      for (int t = 0; t < count; ++t) terms[t].x += first;
      simd.addOuter(a.shape.endRow(j) - first, count, terms, a.at(first, j));
      if (a.symmetry == Symmetry::Hermitian) *a.at(j, j) = realPart(*a.at(j, j));
    }
  });
}

}  // namespace

template <class T>
void gemv(T alpha, const Matrix<T>& a, Vector<T> x, T beta, Vector<T> y) {
  scaledProduct(alpha, a, x, beta, y, multiplyStored<T>);
}

template <class T>
void symv(T alpha, const Matrix<T>& a, Vector<T> x, T beta, Vector<T> y) {
  scaledProduct(alpha, a, x, beta, y, multiplyMirrored<T>);
}

template <class T>
void trmv(const Matrix<T>& a, Vector<T> x) {
  if (!a.unitDiagonal) return gemv(T(1), a, x, T(0), x);
  gemv(T(1), strictPart(a), x, T(1), x);
}

template <class T>
void trsv(const Matrix<T>& a, Vector<T> x) {
  const Index n = x.n;
  if (n <= 0) return;
  const Contiguous<T> solution(x);
  T* v = solution.data();
  const bool upper = a.storesUpper(), forward = upper == a.transposed;
  const Index bandwidth = upper ? a.shape.above : a.shape.below;
  const Primitives<T>& simd = primitives<T>();
  const auto entry = [&](Index i, Index j) { return conjugateIf(a.conjugated, *a.at(i, j)); };

  // A group of columns at a time: the rows that all of them reach go to a primitive, and the rest,
  // the diagonal block among them, are taken one by one.
  for (Index done = 0; done < n; done += columnGroup) {
    const int count = static_cast<int>(std::min<Index>(columnGroup, n - done));
    const Index low = forward ? done : n - done - count, high = low + count;
    Range shared =
        upper ? Range{a.shape.firstRow(high - 1), low} : Range{high, a.shape.endRow(low)};
    const bool grouped = bandwidth >= 2 * columnGroup && shared.first < shared.end;
    if (!grouped) shared = {n, n};
    const T* columns[columnGroup];
    for (int k = 0; grouped && k < count; ++k) columns[k] = a.at(shared.first, low + k);
    const Index length = shared.end - shared.first;

    T terms[columnGroup] = {};
    if (grouped && a.transposed) {
      const int step = count == columnGroup ? count : 1;
      for (int k = 0; k < count; k += step) {
        simd.dotColumns(length, step, columns + k, a.conjugated, v + shared.first, terms + k);
      }
    }
    for (int k = 0; k < count; ++k) {
      const Index j = forward ? low + k : high - 1 - k;
      const Range rows = upper ? Range{a.shape.firstRow(j), j} : Range{j + 1, a.shape.endRow(j)};
      const auto forOtherRows = [&](const auto& body) {
        for (Index i = rows.first; i < std::min(rows.end, shared.first); ++i) body(i);
        for (Index i = shared.end; i < rows.end; ++i) body(i);
      };
      T value = v[j];
      if (a.transposed) {
        value = value - terms[j - low];
        forOtherRows([&](Index i) { value = value - entry(i, j) * v[i]; });
      }
      if (!a.unitDiagonal) value = value / entry(j, j);
      v[j] = value;
      if (!a.transposed) {
        terms[j - low] = -value;
        forOtherRows([&](Index i) { v[i] = v[i] - entry(i, j) * value; });
      }
    }
    if (grouped && !a.transposed) {
      simd.addColumns(length, count, columns, a.conjugated, terms, v + shared.first);
    }
  }
  if (v != x.data) copy({v, n}, x);
}

template <class T>
void ger(T alpha, Vector<T> x, Vector<T> y, const Matrix<T>& a, bool conjugateY) {
  if (x.n <= 0 || y.n <= 0 || isZero(alpha)) return;
  const Contiguous<T> down(a.transposed ? y : x, a.transposed && conjugateY);
  const Vector<T> across = a.transposed ? x : y;
  updateColumns(a, 1, [&](Index j, OuterTerm<T>* terms) {
    terms[0] = {alpha, down.data(), conjugateIf(!a.transposed && conjugateY, across[j])};
  });
}

// The transpose of a Hermitian matrix is its conjugate, so it takes the conjugate update.
template <class T>
void syr(T alpha, Vector<T> x, const Matrix<T>& a) {
  const bool hermitian = a.symmetry == Symmetry::Hermitian;
  if (hermitian) alpha = realPart(alpha);
  if (x.n <= 0 || isZero(alpha)) return;
  const Contiguous<T> u(x, hermitian && a.transposed);
  updateColumns(a, 1, [&](Index j, OuterTerm<T>* terms) {
    terms[0] = {alpha, u.data(), conjugateIf(hermitian, u.data()[j])};
  });
}

template <class T>
void syr2(T alpha, Vector<T> x, Vector<T> y, const Matrix<T>& a) {
  if (x.n <= 0 || isZero(alpha)) return;
  const bool hermitian = a.symmetry == Symmetry::Hermitian, flipped = hermitian && a.transposed;
  const Contiguous<T> u(x, flipped), v(y, flipped);
  alpha = conjugateIf(flipped, alpha);
  updateColumns(a, 2, [&](Index j, OuterTerm<T>* terms) {
    terms[0] = {alpha, u.data(), conjugateIf(hermitian, v.data()[j])};
    terms[1] = {conjugateIf(hermitian, alpha), v.data(), conjugateIf(hermitian, u.data()[j])};
  });
}

#define INSTANTIATE(T)                                                \
  template void gemv(T, const Matrix<T>&, Vector<T>, T, Vector<T>);   \
  template void symv(T, const Matrix<T>&, Vector<T>, T, Vector<T>);   \
  template void trmv(const Matrix<T>&, Vector<T>);                    \
  template void trsv(const Matrix<T>&, Vector<T>);                    \
  template void ger(T, Vector<T>, Vector<T>, const Matrix<T>&, bool); \
  template void syr(T, Vector<T>, const Matrix<T>&);                  \
  template void syr2(T, Vector<T>, Vector<T>, const Matrix<T>&);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)

}  // namespace blas_ec::kernels
