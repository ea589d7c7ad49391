// Which entries of a column-major matrix exist, and where each is stored.
#pragma once

#include <algorithm>
#include <cstdint>

namespace blas_ec {

using Index = std::int64_t;

struct Range {
  Index first;
  Index end;

  Index size() const { return end - first; }
};

enum class Storage { Full, Band, PackedUpper, PackedLower };

// Entry (i, j), counted from 0, belongs to the shape when -above <= i - j <= below. An upper
// triangle has below = 0, a strict one below = -1, and a Hessenberg matrix below = 1.
struct Shape {
  Index rows = 0;
  Index cols = 0;
  Index ld = 0;
  Index below = rows;
  Index above = cols;
  Storage storage = Storage::Full;
  Index diagonalRow = 0;      // the row of band storage that holds the diagonal
  bool realDiagonal = false;  // the diagonal's imaginary parts are not read

  Index firstRow(Index j) const { return std::max<Index>(0, j - above); }
  Index endRow(Index j) const { return std::min(rows, j + below + 1); }

  // Whether every entry of the rectangle is stored, in full storage.
  bool isWhole() const {
    return storage == Storage::Full && below >= rows - 1 && above >= cols - 1;
  }

  // Of a triangle.
  Shape withoutDiagonal() const {
    Shape strict = *this;
    (below <= 0 && above >= 0 ? strict.below : strict.above) = -1;
    return strict;
  }

  // In elements. Within a column, consecutive rows are adjacent in every storage.
  Index offset(Index i, Index j) const {
    switch (storage) {
      case Storage::Band:
        return diagonalRow + i - j + j * ld;
      case Storage::PackedUpper:
        return i + j * (j + 1) / 2;
      case Storage::PackedLower:
        return i + j * (2 * rows - j - 1) / 2;
      default:
        return i + j * ld;
    }
  }
};

}  // namespace blas_ec
