#include "kernels/blas/product.h"

#include "kernels/blas/level1.h"
#include "kernels/runtime/scratch.h"

namespace blas_ec::kernels {
namespace {

namespace tuned = tuning::product;

// One panel of a symmetric or Hermitian matrix: columns left of its diagonal block, in it, and
// right.
template <class T>
void packMirrored(const Operand<T>& a, Index row, Index k, Index rows, Index depth, Index width,
                  bool negated, T* panel) {
  const bool hermitian = a.symmetry == Symmetry::Hermitian;
  Strided<T> mirror = a.entries.transpose();
  mirror.conjugated = mirror.conjugated != hermitian;
  const Strided<T>&lower = a.upper ? mirror : a.entries, &upper = a.upper ? a.entries : mirror;
  const Index left = std::clamp<Index>(row - k, 0, depth);
  const Index right = std::clamp<Index>(row + rows - k, 0, depth);
  const auto copyBlock = primitives<T>().copyBlock;
  copyBlock(rows, left, lower.from(row, k), negated, panel, width);
  for (Index j = k + left; j < k + right; ++j) {
    for (Index i = row; i < row + rows; ++i) {
      T entry = i > j ? lower(i, j) : upper(i, j);
      if (hermitian && i == j) entry = realPart(entry);
      panel[i - row + (j - k) * width] = negated ? -entry : entry;
    }
  }
  copyBlock(rows, depth - right, upper.from(row, k + right), negated, panel + right * width, width);
}

// The part of a product with rows row..row+rows-1 and depths k..k+depth-1.
struct Slab {
  Index row, rows, k, depth;
};

// A factor that is real multiplies each part by itself, as in the tiles.
template <class T>
T times(T factor, T x) {
  return imagPart(factor) == 0 ? realPart(factor) * x : factor * x;
}

template <class T>
void finishEntry(const Product<T>& p, T sum, T& entry) {
  entry = isZero(p.beta) ? times(p.alpha, sum) : times(p.alpha, sum) + times(p.beta, entry);
}

template <class T>
void finishColumn(const Product<T>& p, Vector<T> sums, Vector<T> column) {
  const bool scalesParts = isComplex<T> && imagPart(p.beta) == 0 && !isZero(p.beta);
  if (scalesParts) scal(realPart(p.beta), column);
  axpby(p.alpha, sums, scalesParts ? T(1) : p.beta, column);
}

template <class T>
bool canStayInPlace(const Operand<T>& a) {
  return a.symmetry == Symmetry::None && a.entries.rowStep == 1;
}

// `c` is where the slab's first row goes.
template <class T>
void multiplySlab(const Product<T>& p, Slab slab, T* c, int threads) {
  const Primitives<T>& simd = primitives<T>();
  const bool negated = p.alpha == T(-1);
  const Index panels = divideUp(slab.rows, simd.tileRows);
  const Scratch<T> packedA(panels * simd.tileRows * slab.depth);
  const Index share = divideUp(panels, threads) * simd.tileRows;
  parallelFor(divideUp(slab.rows, share), [&](Index i) {
    pack(p.a, slab.row + i * share, slab.k, std::min(share, slab.rows - i * share), slab.depth,
         simd.tileRows, negated, packedA.data() + i * share * slab.depth);
  });
  const Panels<T> a{packedA.data(), simd.tileRows * slab.depth, 1, simd.tileRows};

  const bool packsB = p.b.symmetry != Symmetry::None ||
                      (p.b.entries.rowStep != 1 && slab.rows > tuned::fewTiles * simd.tileRows);
  const Index firstCol = std::max<Index>(0, slab.row - p.below);
  const Index endCol = std::min(p.cols, slab.row + slab.rows + p.above);
  const Index widest = roundUp(tuned::widestStrip, simd.tileCols);
  Strips strips(endCol - firstCol, threads, simd.tileCols, widest);
  parallelFor(threads, [&](Index) {
    const Scratch<T> packedB(packsB ? widest * slab.depth : 0);
    strips.take([&](Index first, Index cols) {
      const Index col = firstCol + first;
      const Panels<T> b = packsB ? pack(p.b.transpose(), col, slab.k, cols, slab.depth,
                                        simd.tileCols, false, packedB.data())
                                 : columnPanels(p.b.entries.from(slab.k, col));
      multiplyPanels<T>({slab.rows, cols, slab.depth, negated ? T(1) : p.alpha, a, b,
                         slab.k == 0 ? p.beta : T(1), c + col * p.ldc, p.ldc,
                         p.below + col - slab.row, p.above + slab.row - col});
    });
  });
}

template <class T>
void addSlabs(const Product<T>& p, Range rows, Index depth, T* c, int threads) {
  for (Index k = 0; k < p.depth; k += depth) {
    multiplySlab(p, {rows.first, rows.size(), k, std::min(depth, p.depth - k)}, c, threads);
  }
}

// Keeps the sums apart from C until they are finished.
template <class T>
void addSlabsThenScale(const Product<T>& p, Range rows, Index depth, int threads) {
  Product<T> plain = p;
  plain.alpha = 1;
  plain.beta = 0;
  plain.ldc = roundUp(rows.size(), 64 / sizeof(T));
  const Scratch<T> sums(plain.ldc * p.cols);
  addSlabs(plain, rows, depth, sums.data(), threads);
  forPieces(p.cols, 2 * rows.size() * sizeof(T), [&](Index first, Index count) {
    for (Index j = first; j < first + count; ++j) {
      const Index top = std::max(rows.first, j - p.above);
      const Index length = std::min(rows.end, j + p.below + 1) - top;
      if (length <= 0) continue;
      const Vector<T> finished{sums.data() + top - rows.first + j * plain.ldc, length};
      finishColumn(p, finished, {p.c + top + j * p.ldc, length});
    }
  });
}

template <class T>
void multiplyRows(const Product<T>& p, Index first, Index end, int threads) {
  const Index depth = divideUp(p.depth, divideUp(p.depth, deepestBlock<T>));
  // A large alpha could make part of a sum overflow where the whole does not.
  const bool scalesLast = depth < p.depth && magnitude(p.alpha) > 1;
  const Index width = scalesLast ? std::clamp(p.cols, depth, tuned::widestKeptSums) : depth;
  const Index slabs = divideUp((end - first) * width * sizeof(T), tuned::packedBytes);
  const Index height = roundUp(divideUp(end - first, slabs), primitives<T>().tileRows);
  for (Index row = first; row < end; row += height) {
    const Range rows{row, std::min(end, row + height)};
    if (scalesLast) {
      addSlabsThenScale(p, rows, depth, threads);
    } else {
      addSlabs(p, rows, depth, p.c + row, threads);
    }
  }
}

// C ± A b for one column b, streaming down the columns of A.
template <class T>
void addToColumn(const Product<T>& p) {
  forPieces(p.rows, p.depth * sizeof(T) / tuned::columnDiscount, [&](Index row, Index rows) {
    for (Index k = 0; k < p.depth; k += columnGroup) {
      const int count = static_cast<int>(std::min<Index>(columnGroup, p.depth - k));
      const T* columns[columnGroup];
      T weights[columnGroup];
      for (int j = 0; j < count; ++j) {
        columns[j] = p.a.entries.at(row, k + j);
        weights[j] = p.alpha == T(1) ? p.b.entries(k + j, 0) : -p.b.entries(k + j, 0);
      }
      primitives<T>().addColumns(rows, count, columns, p.a.entries.conjugated, weights, p.c + row);
    }
  });
}

// Whether the product is A Aᵀ, which is symmetric to the bit if A is real.
template <class T>
bool isRealGram(const Product<T>& p) {
  const Strided<T>&a = p.a.entries, &b = p.b.entries;
  return !isComplex<T> && p.rows == p.cols && a.data == b.data && a.rowStep == b.columnStep &&
         a.columnStep == b.rowStep;
}

// On this thread, with nothing packed but an A whose columns are not contiguous. Of a `gram`, only
// the tiles that reach the lower triangle are made.
template <class T>
void multiplyUnpacked(const Product<T>& p, bool gram = false) {
  const Primitives<T>& simd = primitives<T>();
  const Index ld = roundUp(p.rows, 64 / sizeof(T));
  const bool inPlace = canStayInPlace(p.a);
  const Scratch<T> copy(inPlace ? 0 : ld * p.depth);
  if (!inPlace) simd.copyBlock(p.rows, p.depth, p.a.entries, false, copy.data(), ld);
  const Strided<T> a = inPlace ? p.a.entries : Strided<T>{copy.data(), 1, ld};
  if (!gram) {
    return simd.multiplyBlock({p.rows, p.cols, p.depth, p.alpha, rowPanels(a),
                               columnPanels(p.b.entries), p.beta, p.c, p.ldc, p.below, p.above});
  }
  for (Index j = 0; j < p.cols; j += simd.tileCols) {
    const Index i = j & ~Index{3};
    simd.multiplyBlock({p.rows - i, std::min(simd.tileCols, p.cols - j), p.depth, p.alpha,
                        rowPanels(a.from(i, 0)), columnPanels(a.transpose().from(0, j)), p.beta,
                        p.c + i + j * p.ldc, p.ldc});
  }
}

// For a product that repays a second thread only if that is awake.
template <class T>
[[gnu::noinline]] void multiplyByHalves(const Product<T>& p) {
  const Index middle = p.cols / 2 / primitives<T>().tileCols * primitives<T>().tileCols;
  parallelFor(2, [&](Index half) {
    const Range cols = half == 0 ? Range{0, middle} : Range{middle, p.cols};
    if (cols.size() <= 0) return;
    multiplyUnpacked<T>({p.rows,
                         cols.size(),
                         p.depth,
                         p.alpha,
                         p.a,
                         {p.b.entries.from(0, cols.first)},
                         p.beta,
                         p.c + cols.first * p.ldc,
                         p.ldc});
  });
}

// A small C with long sums, such as Xᵀ X for a tall X. The threads share out the terms.
template <class T>
[[gnu::noinline]] void multiplyDeep(const Product<T>& p) {
  const Pass pass = Pass::repeatable(static_cast<double>(p.depth) * (p.rows + p.cols) * sizeof(T));
  const Index length = pieceLength(p.depth, pass.pieces), pieces = divideUp(p.depth, length);
  const Index ld = roundUp(p.rows, 64 / sizeof(T)), size = ld * p.cols;
  const Index step =
      std::min(deepestBlock<T>, roundUp(tuned::deepBytes / ((p.rows + p.cols) * sizeof(T)), 16));
  const bool gram = isRealGram(p);
  const Scratch<T> partials(pieces * size);
  runPieces(pass, pieces, [&](Index i) {
    const Index first = i * length, end = std::min(p.depth, first + length);
    for (Index k = first; k < end; k += step) {
      Product<T> part{p.rows,
                      p.cols,
                      std::min(step, end - k),
                      T(1),
                      {p.a.entries.from(0, k)},
                      {p.b.entries.from(k, 0)},
                      T(k > first),
                      partials.data() + i * size,
                      ld,
                      p.below,
                      p.above};
      multiplyUnpacked(part, gram);
    }
  });
  for (Index j = 0; j < p.cols; ++j) {
    for (Index i = std::max<Index>(0, j - p.above); i < std::min(p.rows, j + p.below + 1); ++i) {
      const T* partial = partials.data() + (gram && i < j ? j + i * ld : i + j * ld);
      T sum = *partial;
      for (Index piece = 1; piece < pieces; ++piece) sum = sum + partial[piece * size];
      finishEntry(p, sum, p.c[i + j * p.ldc]);
    }
  }
}

template <class T>
[[gnu::noinline]] void multiplyPacked(const Product<T>& p, int threads) {
  const Primitives<T>& simd = primitives<T>();
  const bool isMiddling =
      p.rows >= tuned::fewestOwnRows * threads && p.rows <= tuned::mostOwnRows * threads;
  if (threads > 1 && p.depth >= tuned::leastOwnDepth && isMiddling) {
    const Shape transposed{p.cols, p.rows, 0, p.above, p.below};
    return parallelFor(threads, [&](Index i) {
      const Range rows = columnPiece(transposed, i, threads, simd.tileRows);
      if (rows.size() > 0) multiplyRows(p, rows.first, rows.end, 1);
    });
  }
  if (p.cols >= tuned::tilesPerThread * simd.tileCols * threads || p.cols >= p.rows) {
    return multiplyRows(p, 0, p.rows, threads);
  }
  // Too narrow to share out by columns, or to reuse A from beyond the cache.
  const Index tallest = tuned::sliceBytes / sizeof(T) / std::min(p.depth, deepestBlock<T>);
  Strips strips(p.rows, threads, simd.tileRows, tallest);
  parallelFor(threads, [&](Index) {
    strips.take([&](Index first, Index rows) { multiplyRows(p, first, first + rows, 1); });
  });
}

}  // namespace

template <class T>
Panels<T> pack(const Operand<T>& a, Index row, Index k, Index rows, Index depth, Index width,
               bool negated, T* buffer) {
  const Primitives<T>& simd = primitives<T>();
  if (canStayInPlace(a)) {
    simd.packColumns(rows, depth, a.entries.from(row, k), negated, buffer, width, width * depth);
  } else {
    for (Index i = 0; i < rows; i += width) {
      const Index height = std::min(width, rows - i);
      T* panel = buffer + i * depth;
      if (a.symmetry != Symmetry::None) {
        packMirrored(a, row + i, k, height, depth, width, negated, panel);
      } else {
        simd.copyBlock(height, depth, a.entries.from(row + i, k), negated, panel, width);
      }
    }
  }
  return {buffer, width * depth, 1, width};
}

template <class T>
Panels<T> packTriangle(const Strided<T>& t, Index order, bool lower, Index width, T* buffer) {
  const Primitives<T>& simd = primitives<T>();
  // A step takes the columns of one corner if they are contiguous, and otherwise its rows.
  for (Index corner = 0; corner < order; corner += width) {
    const Index size = std::min(width, order - corner);
    const bool fromCorner = lower == (t.rowStep == 1);
    const Index first = fromCorner ? corner : 0,
                count = fromCorner ? order - corner : corner + size;
    if (t.rowStep == 1) {
      simd.packColumns(count, size, t.from(first, corner), false,
                       buffer + first * order + corner * width, width, width * order);
    } else {
      simd.copyBlock(size, count, t.from(corner, first), false,
                     buffer + corner * order + first * width, width);
    }
  }
  return {buffer, width * order, 1, width};
}

template <class T>
void multiplyPanels(const BlockProduct<T>& block) {
  const Primitives<T>& simd = primitives<T>();
  const Index slices = divideUp(block.rows * block.depth * sizeof(T), tuned::sliceBytes);
  const Index panels = divideUp(block.rows, slices * simd.tileRows),
              height = panels * simd.tileRows;
  BlockProduct<T> slice = block;
  for (Index row = 0; row < block.rows; row += height) {
    slice.rows = std::min(height, block.rows - row);
    simd.multiplyBlock(slice);
    slice.a.data += panels * slice.a.panelStep;
    slice.c += height;
    slice.below -= height;
    slice.above += height;
  }
}

template <class T>
void multiply(const Product<T>& p) {
  const double work = static_cast<double>(p.rows) * p.cols * p.depth;
  const int threads = threadsFor<T>(work);
  if (p.a.symmetry != Symmetry::None || p.b.symmetry != Symmetry::None) {
    return multiplyPacked(p, threads);
  }
  // Elimination subtracts, and must take its terms in order.
  const Index side = std::max(p.rows, p.cols);
  const bool isDeep = side <= tuned::smallSide && p.depth >= tuned::termsPerRow * side;
  if (p.depth > deepestBlock<T> && isDeep && p.alpha != T(-1)) return multiplyDeep(p);
  const bool inPlace = canStayInPlace(p.a);
  const bool adds = (p.alpha == T(1) || p.alpha == T(-1)) && p.beta == T(1);
  if (inPlace && p.cols == 1 && p.below >= p.rows - 1 && adds) return addToColumn(p);

  // Packing pays only if A is used often, or is too large for the cache.
  const bool small = p.rows * p.depth * Index{sizeof(T)} <= tuned::nearBytes / (inPlace ? 1 : 2);
  const bool thin = inPlace && p.cols <= tuned::thinSide && p.depth <= tuned::thinSide;
  if (threads > 1 || p.depth > deepestBlock<T> || !(small || thin))
    return multiplyPacked(p, threads);
  const bool isWhole = p.below >= p.rows - 1 && p.above >= p.cols - 1;
  if (small && isWhole && threadsFor<T>(tuning::threads::gainWhenAwake * work) > 1 &&
      isInRunOfCalls())
    return multiplyByHalves(p);
  multiplyUnpacked(p);
}

#define INSTANTIATE(T)                                                                     \
  template Panels<T> pack(const Operand<T>&, Index, Index, Index, Index, Index, bool, T*); \
  template Panels<T> packTriangle(const Strided<T>&, Index, bool, Index, T*);              \
  template void multiplyPanels(const BlockProduct<T>&);                                    \
  template void multiply(const Product<T>&);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::kernels
