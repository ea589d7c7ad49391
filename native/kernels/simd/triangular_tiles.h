// The product with a triangle, a register tile at a time. A tile's terms lie in a full strip and in
// a corner on the diagonal, where those outside the triangle are left out, not multiplied by zero.
// Every entry takes its terms in order of depth, so the size of a tile does not change a bit.
#pragma once

#include "kernels/simd/tiles.h"

namespace blas_ec::kernels::BLAS_EC_LEVEL {

// The depths within a corner of this order at which the entries w = first..end-1 have terms.
inline Range cornerDepths(TriangularFactor t, Index order, Index first, Index end) {
  return t.lower ? Range{0, end - t.unitDiagonal} : Range{first + t.unitDiagonal, order};
}

// A lower corner's terms come after the strip's, and are added to the tile. An upper corner's come
// first, and replace it.
//
// A B, for A the corner and B unpacked. The triangle cuts across the lanes.
template <class T>
void addLeftCorner(TriangularFactor t, Index rows, Index cols, const T* a, const T* b, Index ldb,
                   T* tile) {
  const Whole<T> whole;
  const T* column[tileCols];
  for (int j = 0; j < tileCols; ++j) column[j] = b + std::min<Index>(j, cols - 1) * ldb;
  for (Index i = 0; i < rows; i += lanes<T>, a += lanes<T>, tile += lanes<T>) {
    const Index height = std::min<Index>(lanes<T>, rows - i);
    const auto diagonal = [&](int j) BLAS_EC_INLINE { return Part<T>(height).load(column[j] + i); };
    Vec<T> sums[tileCols];
    BLAS_EC_UNROLL
    for (int j = 0; j < tileCols; ++j) {
      sums[j] = t.lower ? whole.load(tile + j * tileRows<T>) : Vec<T>{};
      if (!t.lower && t.unitDiagonal) sums[j] = diagonal(j);
    }
    const Range depths = cornerDepths(t, rows, i, i + height);
    for (Index k = depths.first; k < depths.end; ++k) {
      const Part<T> part = t.lower ? Part<T>(std::max<Index>(0, k + t.unitDiagonal - i), height)
                                   : Part<T>(0, std::min(height, k + 1 - t.unitDiagonal - i));
      const Vec<T> entries = part.load(a + k * tileRows<T>);
      BLAS_EC_UNROLL
      for (int j = 0; j < tileCols; ++j)
        sums[j] = Factor<T>(column[j][k]).within(part).addTimes(entries, sums[j]);
    }
    BLAS_EC_UNROLL
    for (int j = 0; j < tileCols; ++j) {
      if (t.lower && t.unitDiagonal) sums[j] += diagonal(j);
      whole.store(tile + j * tileRows<T>, sums[j]);
    }
  }
}

// A B, for B the corner and both packed.
template <class T>
void addRightCorner(TriangularFactor t, Index cols, const T* a, const T* b, T* tile) {
  const Whole<T> whole;
  for (Index j = 0; j < cols; ++j, tile += tileRows<T>) {
    const auto load = [&](Index k, int v)
                          BLAS_EC_INLINE { return whole.load(a + k * tileRows<T> + v * lanes<T>); };
    Vec<T> sums[tileVectors];
    BLAS_EC_UNROLL
    for (int v = 0; v < tileVectors; ++v) {
      sums[v] = t.lower ? whole.load(tile + v * lanes<T>) : Vec<T>{};
      if (!t.lower && t.unitDiagonal) sums[v] = load(j, v);
    }
    const Range depths = cornerDepths(t, cols, j, j + 1);
    for (Index k = depths.first; k < depths.end; ++k) {
      const Factor<T> factor(b[j + k * tileCols]);
      BLAS_EC_UNROLL
      for (int v = 0; v < tileVectors; ++v) sums[v] = factor.addTimes(load(k, v), sums[v]);
    }
    BLAS_EC_UNROLL
    for (int v = 0; v < tileVectors; ++v) {
      if (t.lower && t.unitDiagonal) sums[v] += load(j, v);
      whole.store(tile + v * lanes<T>, sums[v]);
    }
  }
}

template <class T>
void multiplyTriangle(const BlockProduct<T>& p, TriangularFactor t) {
  const T kept = t.lower ? 0 : 1;
  TileLoop<T> loop(BlockProduct<T>{p.rows, p.cols, p.depth, T(1), p.a, p.b, kept, p.c, p.ldc});
  const Coefficient<T> alpha(p.alpha);
  const Whole<T> whole;
  alignas(vectorBytes) T tile[tileRows<T> * tileCols] = {};
  const Index panels = (p.rows + tileRows<T> - 1) / tileRows<T>;

  const T* b = p.b.data;
  for (Index col = 0; col < p.cols; col += tileCols, b += p.b.panelStep) {
    const Index cols = std::min<Index>(tileCols, p.cols - col);
    for (Index done = 0; done < panels; ++done) {
      // Where B is C, rows are overwritten once no other tile needs them.
      const Index panel = t.onLeft && t.lower ? panels - 1 - done : done;
      const Index row = panel * tileRows<T>, rows = std::min(tileRows<T>, p.rows - row);
      const T* a = p.a.data + panel * p.a.panelStep;
      T* c = p.c + row + col * p.ldc;

      const Range corner = t.onLeft ? Range{row, row + rows} : Range{col, col + cols};
      const Range strip = t.lower ? Range{0, corner.first} : Range{corner.end, p.depth};
      const T *aStrip = a + strip.first * loop.aStep, *bStrip = b + strip.first * loop.bStep;
      const auto addCorner = [&] {
        const T *aCorner = a + corner.first * loop.aStep, *bCorner = b + corner.first * loop.bStep;
        if (t.onLeft) return addLeftCorner(t, rows, cols, aCorner, bCorner, loop.bColumnStep, tile);
        addRightCorner(t, cols, aCorner, bCorner, tile);
      };

      if (!t.lower) addCorner();
      loop.depth = strip.size();
      if (rows == tileRows<T> && cols == tileCols) {
        if (!t.onLeft) prefetchTile(c, p.ldc);
        multiplyTile<T, tileVectors, tileCols, true>(loop, rows, aStrip, bStrip, tile, tileRows<T>,
                                                     columnAhead(p.b, bStrip, done));
      } else {
        multiplyEdge(loop, rows, cols, aStrip, bStrip, tile, tileRows<T>);
      }
      if (t.lower) addCorner();

      for (Index i = 0; i < rows; i += lanes<T>) {
        const Part<T> part(rows - i);
        for (Index j = 0; j < cols; ++j) {
          part.store(c + i + j * p.ldc, alpha.times(whole.load(tile + i + j * tileRows<T>) + 0));
        }
      }
    }
  }
}

}  // namespace blas_ec::kernels::BLAS_EC_LEVEL
