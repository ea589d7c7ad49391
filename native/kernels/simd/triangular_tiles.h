// The product with a triangle, a register tile at a time. A tile's terms lie in a full strip and in
// a corner on the diagonal, where those outside the triangle are left out, not multiplied by zero.
#pragma once

#include "kernels/simd/tiles.h"

namespace blas_ec::kernels::BLAS_EC_LEVEL {

// The depths within a corner of this order at which the entries w = first..end-1 have terms.
inline Range cornerDepths(TriangularFactor t, Index order, Index first, Index end) {
  return t.lower ? Range{0, end - t.unitDiagonal} : Range{first + t.unitDiagonal, order};
}

// tile += A B, for A the corner and B unpacked. The triangle cuts across the lanes.
template <class T>
void addLeftCorner(TriangularFactor t, Index rows, Index cols, const T* a, const T* b, Index ldb,
                   T* tile) {
  const Whole<T> whole;
  const T* column[tileCols];
  for (int j = 0; j < tileCols; ++j) column[j] = b + std::min<Index>(j, cols - 1) * ldb;
  for (Index i = 0; i < rows; i += lanes<T>, a += lanes<T>, tile += lanes<T>) {
    const Index height = std::min<Index>(lanes<T>, rows - i);
    Vec<T> sums[tileCols];
    BLAS_EC_UNROLL
    for (int j = 0; j < tileCols; ++j) {
      sums[j] = whole.load(tile + j * tileRows<T>);
      if (t.unitDiagonal) sums[j] += Part<T>(height).load(column[j] + i);
    }
    const Range depths = cornerDepths(t, rows, i, i + height);
    for (Index k = depths.first; k < depths.end; ++k) {
      const Part<T> part = t.lower ? Part<T>(std::max<Index>(0, k + t.unitDiagonal - i), height)
                                   : Part<T>(0, std::min(height, k + 1 - t.unitDiagonal - i));
      const Vec<T> entries = part.load(a + k * tileRows<T>);
      BLAS_EC_UNROLL
      for (int j = 0; j < tileCols; ++j)
        sums[j] += part.keep(Factor<T>(column[j][k]).times(entries));
    }
    BLAS_EC_UNROLL
    for (int j = 0; j < tileCols; ++j) whole.store(tile + j * tileRows<T>, sums[j]);
  }
}

// tile += A B, for B the corner and both packed.
template <class T>
void addRightCorner(TriangularFactor t, Index cols, const T* a, const T* b, T* tile) {
  const Whole<T> whole;
  for (Index j = 0; j < cols; ++j, tile += tileRows<T>) {
    const auto load = [&](Index k, int v)
                          BLAS_EC_INLINE { return whole.load(a + k * tileRows<T> + v * lanes<T>); };
    Vec<T> sums[tileVectors];
    BLAS_EC_UNROLL
    for (int v = 0; v < tileVectors; ++v) {
      sums[v] = whole.load(tile + v * lanes<T>);
      if (t.unitDiagonal) sums[v] += load(j, v);
    }
    const Range depths = cornerDepths(t, cols, j, j + 1);
    for (Index k = depths.first; k < depths.end; ++k) {
      const Factor<T> factor(b[j + k * tileCols]);
      BLAS_EC_UNROLL
      for (int v = 0; v < tileVectors; ++v) sums[v] = factor.addTimes(load(k, v), sums[v]);
    }
    BLAS_EC_UNROLL
    for (int v = 0; v < tileVectors; ++v) whole.store(tile + v * lanes<T>, sums[v]);
  }
}

template <class T>
void multiplyTriangle(const BlockProduct<T>& p, TriangularFactor t) {
  TileLoop<T> loop(BlockProduct<T>{p.rows, p.cols, p.depth, T(1), p.a, p.b, T(0), p.c, p.ldc});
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
      loop.depth = strip.size();
      if (rows == tileRows<T> && cols == tileCols) {
        if (!t.onLeft) prefetchTile(c, p.ldc);
        multiplyTile<T, tileVectors, tileCols, true>(loop, rows, aStrip, bStrip, tile, tileRows<T>,
                                                     columnAhead(p.b, bStrip, done));
      } else {
        multiplyEdge(loop, rows, cols, aStrip, bStrip, tile, tileRows<T>);
      }

      const T *aCorner = a + corner.first * loop.aStep, *bCorner = b + corner.first * loop.bStep;
      if (t.onLeft) {
        addLeftCorner(t, rows, cols, aCorner, bCorner, loop.bColumnStep, tile);
      } else {
        addRightCorner(t, cols, aCorner, bCorner, tile);
      }
      for (Index i = 0; i < rows; i += lanes<T>) {
        const Part<T> part(rows - i);
        for (Index j = 0; j < cols; ++j) {
          part.store(c + i + j * p.ldc, alpha.times(whole.load(tile + i + j * tileRows<T>)));
        }
      }
    }
  }
}

}  // namespace blas_ec::kernels::BLAS_EC_LEVEL
