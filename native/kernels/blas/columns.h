// Walking the stored entries of a matrix in any storage: what the level 2 routines share.
#pragma once

#include "kernels/runtime/pieces.h"
#include "kernels/runtime/scratch.h"
#include "kernels/simd/primitives.h"
#include "kernels/views.h"

namespace blas_ec::kernels {

// A vector, perhaps conjugated and scaled, as a contiguous array: itself if it is one, else a copy.
template <class T>
class Contiguous {
 public:
  explicit Contiguous(const Vector<T>& x, bool conjugated = false, Real<T> scale = 1)
      : copied_(x.inc != 1 || scale != 1 || (isComplex<T> && conjugated)),
        copy_(copied_ ? x.n : 0),
        data_(copied_ ? copy_.data() : x.data) {
    if (!copied_) return;
    const T* from = x.data;
    T* const to = data_;
    const Index n = x.n, inc = x.inc;
#pragma GCC unroll 8
    for (Index i = 0; i < n; ++i, from += inc) to[i] = scale * conjugateIf(conjugated, *from);
  }

  T* data() const { return data_; }

 private:
  bool copied_;
  Scratch<T> copy_;
  T* data_;
};

template <class T>
double bytesOf(const Shape& shape) {
  const double height = std::min(shape.rows, shape.below + shape.above + 1);
  const bool triangle = (shape.below <= 0 || shape.above <= 0) && height + 1 >= shape.rows;
  return height * shape.cols * sizeof(T) / (triangle ? 2 : 1);
}

// Such a band has primitives of its own, since a group of its columns would be mostly corners.
template <class T>
bool isNarrowBand(const Shape& shape) {
  return shape.storage == Storage::Band &&
         (shape.below + shape.above + 1) * Index{sizeof(T)} <= tuning::level2::narrowBandBytes;
}

template <class T, class Body>
void forColumnPieces(const Shape& shape, const Body& body) {
  const Index count = pieceCount(bytesOf<T>(shape));
  if (count == 1) return body(Range{0, shape.cols});
  runPieces(count, [&](Index i) { body(columnPiece(shape, i, count, columnGroup)); });
}

// One pass over the stored entries in a block of rows and columns, which may do either or both of
//   down: sums[i - origin] += A(i, j) x[j];   across: sums[j - origin] += A(i, j) x[i].
template <class T>
struct ColumnPass {
  const T* x;
  T* sums;
  Index origin;
  bool conjugateDown;
  bool conjugateAcross;

  void down(const T* data, const Shape& shape, Range rows, Range cols) const {
    run<true, false>(data, shape, rows, cols);
  }
  void across(const T* data, const Shape& shape, Range rows, Range cols) const {
    run<false, true>(data, shape, rows, cols);
  }
  void downAndAcross(const T* data, const Shape& shape, Range rows, Range cols) const {
    run<true, true>(data, shape, rows, cols);
  }

 private:
  template <bool Down, bool Across>
  void run(const T* data, const Shape& shape, Range rows, Range cols) const {
    const ColumnPass pass = *this;  // which the stores cannot alias
    if (isNarrowBand<T>(shape)) {
      rows = {std::max(rows.first, shape.firstRow(cols.first)),
              std::min(rows.end, shape.endRow(cols.end - 1))};
      const BandBlock<T> band{{data + shape.diagonalRow, 1, shape.ld - 1, conjugateDown},
                              shape.below,
                              shape.above,
                              rows,
                              cols};
      if (Down) primitives<T>().addBand(band, x, sums + (rows.first - origin));
      BandBlock<T> mirror = band;
      mirror.entries.conjugated = conjugateAcross;
      if (Across) primitives<T>().dotBand(mirror, x, sums + (cols.first - origin));
      return;
    }
    for (Index j = cols.first; j < cols.end; j += columnGroup) {
      const auto rowsOf = [&](Index k) {
        return Range{std::max(rows.first, shape.firstRow(k)), std::min(rows.end, shape.endRow(k))};
      };
      // Neighbouring columns go together over the rows that they share.
      const Index count = std::min<Index>(columnGroup, cols.end - j);
      const Range shared{rowsOf(j + count - 1).first, rowsOf(j).end};
      const bool grouped = count == columnGroup && shared.size() > 0;
      const T* columns[columnGroup];
      for (Index k = j; k < j + count; ++k) {
        const Range own = rowsOf(k);
        const Index top = shape.offset(0, k);
        if (grouped) {
          columns[k - j] = data + (top + shared.first);
          pass.single<Down, Across>(data, top, {own.first, shared.first}, k);
        }
        pass.single<Down, Across>(data, top, {grouped ? shared.end : own.first, own.end}, k);
      }
      if (grouped) pass.together<Down, Across>(columns, columnGroup, shared, j);
    }
  }

  template <bool Down, bool Across>
  void together(const T* const* columns, int count, Range rows, Index j) const {
    const Primitives<T>& simd = primitives<T>();
    const Index i = rows.first, n = rows.size();
    if constexpr (Down && Across) {
      simd.addAndDotColumns(n, count, columns, conjugateDown, x + j, sums + (i - origin),
                            conjugateAcross, x + i, sums + (j - origin));
    } else if constexpr (Down) {
      simd.addColumns(n, count, columns, conjugateDown, x + j, sums + (i - origin));
    } else {
      simd.dotColumns(n, count, columns, conjugateAcross, x + i, sums + (j - origin));
    }
  }

  // Mostly the corners of a group, which are not worth a call.
  template <bool Down, bool Across>
  [[gnu::always_inline]] void single(const T* data, Index top, Range rows, Index j) const {
    if (rows.size() <= 0) return;
    const T* column = data + (top + rows.first);
    if (rows.size() >= columnGroup) return together<Down, Across>(&column, 1, rows, j);
    const T weight = Down ? x[j] : 0;
    T sum = 0;
    for (Index k = 0; k < columnGroup - 1 && k < rows.size(); ++k) {
      const Index i = rows.first + k;
      if (Down)
        sums[i - origin] = sums[i - origin] + conjugateIf(conjugateDown, column[k]) * weight;
      if (Across) sum = sum + conjugateIf(conjugateAcross, column[k]) * x[i];
    }
    if (Across) sums[j - origin] = sums[j - origin] + sum;
  }
};

}  // namespace blas_ec::kernels
