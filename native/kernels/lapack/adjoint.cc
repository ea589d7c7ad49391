#include "kernels/lapack/adjoint.h"

#include <vector>

namespace blas_ec::kernels {
namespace {

// Transposes a rows × cols array whose elements are runs of `length` entries, cycle by cycle.
template <class T>
void transposeRuns(T* data, Index rows, Index cols, Index length) {
  std::vector<bool> placed(rows * cols);
  const Scratch<T> held(length);
  const auto run = [&](Index i) { return data + i * length; };
  for (Index start = 0; start < rows * cols; ++start) {
    if (placed[start]) continue;
    std::copy_n(run(start), length, held.data());
    for (Index target = start;;) {
      placed[target] = true;
      const Index source = target / cols + target % cols * rows;
      std::copy_n(source == start ? held.data() : run(source), length, run(target));
      if (source == start) break;
      target = source;
    }
  }
}

// By entries, since partial vectors are slow to store.
template <class T>
void transposeEdge(const Block<T> a, const Block<T> b, bool conjugated) {
  for (Index j = 0; j < a.cols; ++j) {
    for (Index i = 0; i < a.rows; ++i) b(j, i) = conjugateIf(conjugated, a(i, j));
  }
}

// Turns a matrix without gaps into its adjoint. A wide one is some squares and a remainder: the
// squares are turned, their columns dealt out, and the remainder fitted in. A tall one goes back
// the same way.
template <class T>
Block<T> rearrange(const Block<T>& a) {
  const Block<T> result{a.data, a.cols, a.rows, a.cols};
  const bool wasWide = a.rows < a.cols;
  const Block<T>&wide = wasWide ? a : result, &tall = wasWide ? result : a;
  const Index side = wide.rows, squares = wide.cols / side, whole = squares * side;
  const auto turnSquares = [&] {
    forPieces(squares, side * side * sizeof(T), [&](Index first, Index count) {
      for (Index s = first; s < first + count; ++s)
        adjointInPlace(wide.block(0, s * side, side, side));
    });
  };
  const Temporary<T> remainder(tall.rows - whole, side);
  const std::size_t bytes = whole * sizeof(T);

  if (wasWide) {
    remainder.assign(wide.from(0, whole).stridedAdjoint());
    turnSquares();
    transposeRuns(a.data, side, squares, side);
    for (Index j = side - 1; j > 0; --j) std::memmove(tall.at(0, j), a.data + j * whole, bytes);
    tall.from(whole, 0).assign(remainder);
  } else {
    remainder.assign(tall.from(whole, 0));
    for (Index j = 1; j < side; ++j) std::memmove(a.data + j * whole, tall.at(0, j), bytes);
    transposeRuns(a.data, squares, side, side);
    turnSquares();
    wide.from(0, whole).assign(remainder.stridedAdjoint());
  }
  return result;
}

}  // namespace

// Each tile goes by way of the first-level cache. The matrices themselves are then written only
// along their columns, so a leading dimension that is a power of two causes no conflict misses.
template <class T>
void transpose(const Block<T>& a, const Block<T>& b, bool conjugated) {
  constexpr Index side = tuning::adjoint::tileSide;
  const bool inPlace = a.data == b.data && a.rows == a.cols && a.ld == b.ld;
  const auto turned = [&](const Block<T>& tile) {
    return Strided<T>{tile.data, tile.ld, 1, conjugated};
  };
  forPieces(divideUp(a.rows, side), side * a.cols * sizeof(T), [&](Index first, Index count) {
    alignas(64) T entries[side * side];
    for (Index i = first * side; i < (first + count) * side; i += side) {
      for (Index j = 0; j < (inPlace ? i + 1 : a.cols); j += side) {
        const Index height = std::min(side, a.rows - i), width = std::min(side, a.cols - j);
        const Block<T> source = a.block(i, j, height, width), target = b.block(j, i, width, height);
        if (!inPlace && std::min(height, width) < side) {
          transposeEdge(source, target, conjugated);
          continue;
        }
        const Block<T> held{entries, width, height, side};
        held.assign(turned(source));
        if (inPlace && j < i) source.assign(turned(target));
        target.assign(held);
      }
    }
  });
}

template <class T>
void onAdjoint(const Block<T>& a, const std::function<void(const Block<T>&)>& work) {
  constexpr Index largestCopy = tuning::adjoint::mostBytesCopied / sizeof(T);
  if (a.rows == a.cols) {
    adjointInPlace(a);
    work(a);
    adjointInPlace(a);
  } else if (a.ld == a.rows && a.rows * a.cols > largestCopy) {
    const Block<T> turned = rearrange(a);
    work(turned);
    rearrange(turned);
  } else {
    const Temporary<T> copy(a.cols, a.rows);
    copy.assign(a.stridedAdjoint());
    work(copy);
    a.assign(copy.stridedAdjoint());
  }
}

template <class T>
void throughStrips(const Block<T>& a, bool adjoint, double passes,
                   const std::function<void(const Block<T>&)>& work) {
  if (a.isEmpty()) return;
  const Index rows = adjoint ? a.cols : a.rows, cols = adjoint ? a.rows : a.cols;
  const Index height = primitives<T>().stripRows, count = divideUp(rows, height);
  const int threads = threadsFor<T>(tuning::adjoint::rotationCost * passes * rows * cols);
  const Index shares =
      std::min<Index>(count, threads == 1 ? 1 : tuning::threads::copiedStripsEach * threads);
  parallelFor(shares, [&](Index share) {
    const Scratch<T> memory(height * cols);
    for (Index s = count * share / shares; s < count * (share + 1) / shares; ++s) {
      checkpoint();
      const Range own{s * height, std::min(rows, (s + 1) * height)};
      const Block<T> strip{memory.data(), own.size(), cols, height};
      const Block<T> source = adjoint ? a.columnsIn(own) : a.rowsIn(own);
      strip.assign(adjoint ? source.stridedAdjoint() : source.strided());
      work(strip);
      source.assign(adjoint ? strip.stridedAdjoint() : strip.strided());
    }
  });
}

#define INSTANTIATE(T)                                                                   \
  template void transpose(const Block<T>&, const Block<T>&, bool);                       \
  template void onAdjoint(const Block<T>&, const std::function<void(const Block<T>&)>&); \
  template void throughStrips(const Block<T>&, bool, double,                             \
                              const std::function<void(const Block<T>&)>&);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::kernels
