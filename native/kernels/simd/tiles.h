// The matrix product, a register tile at a time. The including level supplies the tile's size:
// `tileVectors` vectors down and `tileCols` columns across.
#pragma once

#include "kernels/simd/lanes.h"

namespace blas_ec::kernels::BLAS_EC_LEVEL {

template <class T>
constexpr Index tileRows = Index{tileVectors} * lanes<T>;

// What the tiles of one block share.
template <class T>
struct TileLoop {
  Index depth, aStep, bStep, bColumnStep;
  T alpha, beta;
  bool running;  // the sums run on from C itself, or from 0; otherwise they are scaled at the end
  Signs<T> ofA;  // applied to A as it is loaded
  Signs<T> turned;  // with swapParts, multiplies A by i, or by -i if B is conjugated

  BLAS_EC_INLINE explicit TileLoop(const BlockProduct<T>& p)
      : depth(p.depth),
        aStep(p.a.depthStep),
        bStep(p.b.depthStep),
        bColumnStep(p.b.widthStep),
        alpha(p.alpha == T(-1) ? T(1) : p.alpha),
        beta(p.beta),
        running(alpha == T(1) && (beta == T(1) || isZero(beta))),
        ofA(p.alpha == T(-1), p.a.conjugated),
        turned(!p.b.conjugated, true) {}
};

template <class T>
BLAS_EC_INLINE inline void prefetchTile(const T* c, Index ldc) {
  constexpr Index line = 64 / sizeof(T);
  for (int j = 0; j < tileCols; ++j, c += ldc) {
    for (Index i = 0; i < tileRows<T> + line; i += line) __builtin_prefetch(c + i);
  }
}

template <class T>
BLAS_EC_INLINE inline void prefetchColumn(const T* a) {
  for (Index i = 0; i < tileRows<T>; i += 64 / sizeof(T)) __builtin_prefetch(a + i);
}

// Adds a column of A times a row of B to a tile's sums.
template <class T, int Vectors, int Cols>
BLAS_EC_INLINE inline void addTerm(Vec<T> (&sums)[Cols][Vectors], const TileLoop<T>& loop,
                                   Vec<T> (&column)[Vectors], const T*& b, Index bColumnStep) {
  BLAS_EC_UNROLL
  for (int part = 0; part < partsOf<T>; ++part) {
    BLAS_EC_UNROLL
    for (int j = 0; j < Cols; ++j) {
      const Vec<T> weight = broadcast(reinterpret_cast<const Real<T>*>(b + j * bColumnStep)[part]);
      BLAS_EC_UNROLL
      for (int v = 0; v < Vectors; ++v) accumulate(sums[j][v], column[v], weight);
    }
    if constexpr (isComplex<T>) {
      // Makes the compiler reload the signs. Holding them would spill sums from 16 registers.
      asm("" : "+r"(b) : : "memory");
      BLAS_EC_UNROLL
      for (int v = 0; v < Vectors; ++v) column[v] = loop.turned(swapParts(column[v]));
    }
  }
}

// For a packed A. It leaves fewer than four terms.
template <class T>
BLAS_EC_INLINE inline void addInFours(Vec<T> (&sums)[tileCols][tileVectors],
                                      const TileLoop<T>& loop, Index& k, const T*& a, const T*& b,
                                      Index bStep, Index bColumnStep, const T*& soon) {
  for (; k >= 4; k -= 4, soon += 4 * bStep) {
    __builtin_prefetch(soon, 0, 2);
    BLAS_EC_UNROLL
    for (int i = 0; i < 4; ++i, a += tileRows<T>, b += bStep) {
      Vec<T> column[tileVectors];
      BLAS_EC_UNROLL
      for (int v = 0; v < tileVectors; ++v) column[v] = Whole<T>{}.load(a + v * lanes<T>);
      addTerm(sums, loop, column, b, bColumnStep);
    }
  }
}

// C = alpha A B + beta C on one tile, one multiply-add per term in order of depth. A `Plain` tile
// is full, its A needs no change of sign, and it fetches ahead in A and in the column of B at
// `soon`.
template <class T, int Vectors, int Cols, bool Plain>
[[gnu::noinline]] void multiplyTile(const TileLoop<T>& loop, Index rows, const T* a, const T* b,
                                    T* c, Index ldc, const T* soon = nullptr) {
  const Whole<T> whole;
  const Part<T> last(rows - (Vectors - 1) * lanes<T>);
  const auto load = [&](const T* column, int v) BLAS_EC_INLINE {
    return Plain || v < Vectors - 1 ? whole.load(column + v * lanes<T>)
                                    : last.load(column + v * lanes<T>);
  };

  const bool readsC = !isZero(loop.beta);
  Vec<T> sums[Cols][Vectors];
  BLAS_EC_UNROLL
  for (int j = 0; j < Cols; ++j) {
    BLAS_EC_UNROLL
    for (int v = 0; v < Vectors; ++v) {
      sums[j][v] = loop.running && readsC ? load(c + j * ldc, v) : Vec<T>{};
    }
  }

  const Index aStep = loop.aStep, bStep = loop.bStep, bColumnStep = loop.bColumnStep;
  Index k = loop.depth;
  // AVX2's tile is so small that counting and prefetching at every term would slow it.
  if constexpr (Plain && vectorBytes == 32) {
    if (aStep == tileRows<T> && bStep == 1) {
      addInFours(sums, loop, k, a, b, 1, bColumnStep, soon);
    } else if (aStep == tileRows<T> && bStep == tileCols && bColumnStep == 1) {
      addInFours(sums, loop, k, a, b, tileCols, 1, soon);
    }
  }
  for (; k > 0; --k, a += aStep, b += bStep) {
    if constexpr (Plain) {
      __builtin_prefetch(soon, 0, 2);
      soon += bStep;
      prefetchColumn(a + tuning::simd::tileLeadTerms * aStep);
    }
    Vec<T> column[Vectors];
    BLAS_EC_UNROLL
    for (int v = 0; v < Vectors; ++v) column[v] = Plain ? load(a, v) : loop.ofA(load(a, v));
    addTerm(sums, loop, column, b, bColumnStep);
  }

  if (!loop.running) {
    const Coefficient<T> alpha(loop.alpha), beta(loop.beta);
    BLAS_EC_UNROLL
    for (int j = 0; j < Cols; ++j) {
      BLAS_EC_UNROLL
      for (int v = 0; v < Vectors; ++v) {
        sums[j][v] = alpha.times(sums[j][v]);
        if (readsC) sums[j][v] = beta.addTimes(load(c + j * ldc, v), sums[j][v]);
      }
    }
  }
  const bool isFull = rows == Vectors * lanes<T>;  // on AMD's processors a masked store is slow
  BLAS_EC_UNROLL
  for (int j = 0; j < Cols; ++j, c += ldc) {
    BLAS_EC_UNROLL
    for (int v = 0; v < Vectors; ++v) {
      if (Plain || v < Vectors - 1 || isFull) {
        whole.store(c + v * lanes<T>, sums[j][v]);
      } else {
        last.store(c + v * lanes<T>, sums[j][v]);
      }
    }
  }
}

// A tile of any size, from those whose widths are tileCols and the powers of two below it.
template <class T, int Vectors = tileVectors, int Cols = tileCols>
BLAS_EC_INLINE inline void multiplyEdge(const TileLoop<T>& loop, Index rows, Index cols, const T* a,
                                        const T* b, T* c, Index ldc) {
  if constexpr (Vectors > 1 && Cols == tileCols) {
    if (rows <= (Vectors - 1) * lanes<T>) {
      return multiplyEdge<T, Vectors - 1>(loop, rows, cols, a, b, c, ldc);
    }
  }
  if (cols >= Cols) {
    multiplyTile<T, Vectors, Cols, false>(loop, rows, a, b, c, ldc);
    cols -= Cols;
    b += Cols * loop.bColumnStep;
    c += Cols * ldc;
  }
  if constexpr (Cols > 1) {
    constexpr int narrower = std::bit_floor(unsigned{Cols - 1});
    if (cols > 0) multiplyEdge<T, Vectors, narrower>(loop, rows, cols, a, b, c, ldc);
  }
}

// The first few tiles that use a panel of B each fetch one column of the next.
template <class T>
BLAS_EC_INLINE inline const T* columnAhead(const Panels<T>& b, const T* panel, Index tile) {
  return tile < tileCols ? panel + b.panelStep + tile * b.widthStep : panel;
}

// Calls body(offset in a buffered tile, address in C, access) on the wanted part of a tile of C.
template <class T, class Body>
BLAS_EC_INLINE inline void forWanted(const BlockProduct<T>& p, Index row, Index col, Index rows,
                                     Index cols, Body body) {
  for (Index j = 0; j < cols; ++j) {
    const Index first = std::max<Index>(0, col + j - p.above - row);
    const Index end = std::min(rows, col + j + p.below + 1 - row);
    T* column = p.c + row + (col + j) * p.ldc;
    for (Index i = first / lanes<T> * lanes<T>; i < end && first < end; i += lanes<T>) {
      body(i + j * tileRows<T>, column + i,
           Part<T>(std::max<Index>(first - i, 0), std::min<Index>(end - i, lanes<T>)));
    }
  }
}

template <class T>
void multiplyBlock(const BlockProduct<T>& p) {
  const TileLoop<T> loop(p);
  const bool plain = p.alpha != T(-1) && !(isComplex<T> && p.a.conjugated);
  const Whole<T> whole;
  alignas(vectorBytes) T buffer[tileRows<T> * tileCols];

  const T* b = p.b.data;
  const bool isBUnpacked = p.b.panelStep == tileCols * p.b.widthStep;
  for (Index col = 0, cols = 0; col < p.cols; col += cols) {
    cols = std::min<Index>(tileCols, p.cols - col);
    // A tile of two columns has too few sums to hide their latency, so 6 + 2 becomes 4 + 4.
    if (tileCols == 6 && isBUnpacked && p.cols - col == 8) cols = 4;
    const Index firstRow = std::max<Index>(0, col - p.above) / lanes<T> * lanes<T>;
    const Index endRow = std::min(p.rows, col + cols + p.below);
    for (Index row = firstRow, rows = 0, done = 0; row < endRow; row += rows, ++done) {
      // Under a diagonal, the first tile may start partway down a panel.
      const Index skipped = row % tileRows<T>;
      const T* a = p.a.data + row / tileRows<T> * p.a.panelStep + skipped;
      rows = std::min(tileRows<T> - skipped, endRow - row);
      const bool inPlace = row + rows - 1 - col <= p.below && col + cols - 1 - row <= p.above;
      if (!inPlace && !isZero(p.beta)) {
        std::memset(static_cast<void*>(buffer), 0, sizeof buffer);
        forWanted(p, row, col, rows, cols, [&](Index at, T* c, Part<T> part) BLAS_EC_INLINE {
          whole.store(buffer + at, part.load(c));
        });
      }

      T* target = inPlace ? p.c + row + col * p.ldc : buffer;
      const Index ld = inPlace ? p.ldc : tileRows<T>;
      if (plain && rows == tileRows<T> && cols == tileCols) {
        // Each tile fetches the next one's C.
        const bool lastTile = row + tileRows<T> >= endRow;
        prefetchTile(
            lastTile ? p.c + (col + tileCols) * p.ldc : p.c + row + tileRows<T> + col * p.ldc,
            p.ldc);
        const T* soon = columnAhead(p.b, b, done);
        multiplyTile<T, tileVectors, tileCols, true>(loop, rows, a, b, target, ld, soon);
      } else {
        multiplyEdge(loop, rows, cols, a, b, target, ld);
      }
      if (inPlace) continue;

      forWanted(p, row, col, rows, cols, [&](Index at, T* c, Part<T> part) BLAS_EC_INLINE {
        part.store(c, whole.load(buffer + at));
      });
    }
    b += isBUnpacked ? cols * p.b.widthStep : p.b.panelStep;
  }
}

}  // namespace blas_ec::kernels::BLAS_EC_LEVEL
