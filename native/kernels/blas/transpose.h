// Transposition of column-major matrices.
#pragma once

#include <algorithm>
#include <cstring>

#include "kernels/shape.h"

namespace blas_ec::kernels {

// A block on its way through the first-level cache. The matrix itself is then read and written only
// along its columns, so a leading dimension that is a power of two causes no conflict misses.
template <class T>
class Tile {
 public:
  static constexpr Index kSide = sizeof(T) > 8 ? 16 : 32;

  Tile(Index rows, Index columns, const T* source, Index ld)
      : rows_(std::min(rows, kSide)), columns_(std::min(columns, kSide)) {
    for (Index j = 0; j < columns_; ++j) {
      if (rows_ == kSide) {
        std::memcpy(entries_[j], source + j * ld, sizeof entries_[j]);  // Inlined.
      } else {
        std::copy_n(source + j * ld, rows_, entries_[j]);
      }
    }
  }

  void storeTransposed(T* target, Index ld) const {
    if (columns_ == kSide) return store(kSide, target, ld);  // Unrolled.
    store(columns_, target, ld);
  }

 private:
  void store(Index columns, T* target, Index ld) const {
    for (Index i = 0, rows = rows_; i < rows; ++i) {
      for (Index j = 0; j < columns; ++j) target[j + i * ld] = entries_[j][i];
    }
  }

  Index rows_, columns_;
  alignas(64) T entries_[kSide][kSide];
};

template <class T>
void transpose(Index m, Index n, const T* a, Index lda, T* b, Index ldb) {
  for (Index i = 0; i < m; i += Tile<T>::kSide) {
    for (Index j = 0; j < n; j += Tile<T>::kSide) {
      Tile<T>(m - i, n - j, a + i + j * lda, lda).storeTransposed(b + j + i * ldb, ldb);
    }
  }
}

template <class T>
void transposeInPlace(Index n, T* a, Index lda) {
  for (Index j = 0; j < n; j += Tile<T>::kSide) {
    for (Index i = j; i < n; i += Tile<T>::kSide) {
      T* below = a + i + j * lda;
      T* above = a + j + i * lda;
      const Tile<T> lower(n - i, n - j, below, lda);
      if (i != j) Tile<T>(n - j, n - i, above, lda).storeTransposed(below, lda);
      lower.storeTransposed(above, lda);
    }
  }
}

}  // namespace blas_ec::kernels
