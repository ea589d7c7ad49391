#include "kernels/blas/scan.h"

#include <bit>

#include "kernels/runtime/pieces.h"
#include "kernels/simd/primitives.h"

namespace blas_ec::kernels {
namespace {

template <class B>
B larger(B a, B b) {
  return std::max(a, b);
}

template <class R>
Bits<R> largestBits(const R* parts, Index count) {
  if (count > tuning::simd::fewEntries) {
    return std::bit_cast<Bits<R>>(primitives<R>().largest(count, parts, Magnitude::SumOfParts));
  }
  Bits<R> best = 0;
  for (Index i = 0; i < count; ++i) best = larger(best, std::bit_cast<Bits<R>>(std::abs(parts[i])));
  return best;
}

template <class T>
Bits<T> largestInRows(const T* data, const Shape& shape, Index j, Index first, Index end) {
  if (first >= end) return 0;
  const auto* parts = reinterpret_cast<const Real<T>*>(data + shape.offset(first, j));
  const Index count = (end - first) * partsOf<T>;
  if (!isComplex<T> || !shape.realDiagonal || j < first || j >= end) {
    return largestBits(parts, count);
  }
  const Index unread = 2 * (j - first) + 1;
  return larger(largestBits(parts, unread), largestBits(parts + unread + 1, count - unread - 1));
}

template <class T>
Bits<T> largestInColumn(const T* data, const Shape& shape, Index j) {
  return largestInRows(data, shape, j, shape.firstRow(j), shape.endRow(j));
}

template <class R>
Bits<R> largestInStreams(const R* parts, Index count, Index step) {
  Bits<R> best = 0;
  for (R size : primitives<R>().largestOfStreams(count, parts, step, Magnitude::SumOfParts)) {
    best = larger(best, std::bit_cast<Bits<R>>(size));
  }
  return best;
}

// Of `streamCount` columns of full storage, which are read side by side in the rows that they
// share.
template <class T>
Bits<T> largestInGroup(const T* data, const Shape& shape, Index j) {
  Range shared{shape.firstRow(j + streamCount - 1), shape.endRow(j)};
  if (isComplex<T> && shape.realDiagonal) {
    if (shared.end > j + streamCount) {
      shared.first = std::max(shared.first, j + streamCount);
    } else {
      shared.end = std::min(shared.end, j);
    }
  }
  Bits<T> best = 0;
  if (shared.size() > 0) {
    const auto* parts = reinterpret_cast<const Real<T>*>(data + shape.offset(shared.first, j));
    best = largestInStreams(parts, shared.size() * partsOf<T>, shape.ld * partsOf<T>);
  }
  for (Index k = j; k < j + streamCount; ++k) {
    best = shared.size() <= 0
               ? larger(best, largestInColumn(data, shape, k))
               : std::max({best, largestInRows(data, shape, k, shape.firstRow(k), shared.first),
                           largestInRows(data, shape, k, shared.end, shape.endRow(k))});
  }
  return best;
}

template <class T>
bool isOneRun(const Shape& shape) {
  return shape.isWhole() && (shape.ld == shape.rows || shape.cols == 1) &&
         !(isComplex<T> && shape.realDiagonal);
}

template <class T>
Index columnBytes(const Shape& shape) {
  return std::clamp<Index>(shape.below + shape.above + 1, 1, shape.rows) * sizeof(T);
}

template <class T>
std::optional<Position> firstInColumns(const T* data, const Shape& shape, Index first, Index end) {
  for (Index j = first; j < end; ++j) {
    if (std::isfinite(std::bit_cast<Real<T>>(largestInColumn(data, shape, j)))) continue;
    for (Index i = shape.firstRow(j); i < shape.endRow(j); ++i) {
      const T entry = data[shape.offset(i, j)];
      if (!isFinite(i == j && shape.realDiagonal ? T(realPart(entry)) : entry)) return {{i, j}};
    }
  }
  return std::nullopt;
}

}  // namespace

template <class T>
Real<T> largestPart(const T* data, Index count) {
  const auto* parts = reinterpret_cast<const Real<T>*>(data);
  return std::bit_cast<Real<T>>(largestBits(parts, count * partsOf<T>));
}

template <class T>
Real<T> largestPart(const T* data, const Shape& shape) {
  using R = Real<T>;
  if (shape.rows <= 0 || shape.cols <= 0) return 0;
  if (isOneRun<T>(shape) && shape.rows * shape.cols <= tuning::level1::shortScan) {
    return largestPart(data, shape.rows * shape.cols);
  }
  const auto inRun = [&](Index first, Index count) {
    const R* parts = reinterpret_cast<const R*>(data) + first;
    if (count * Index{sizeof(R)} < tuning::level1::longRunBytes) return largestBits(parts, count);
    const Index section = count / (64 * streamCount) * 64, whole = streamCount * section;
    return larger(largestInStreams(parts, section, section),
                  largestBits(parts + whole, count - whole));
  };
  const auto inColumns = [&](Index first, Index count) {
    Bits<T> best = 0;
    Index j = first;
    for (; shape.storage == Storage::Full && j + streamCount <= first + count; j += streamCount) {
      best = larger(best, largestInGroup(data, shape, j));
    }
    for (; j < first + count; ++j) best = larger(best, largestInColumn(data, shape, j));
    return best;
  };
  return std::bit_cast<R>(
      isOneRun<T>(shape)
          ? reducePieces(shape.rows * shape.cols * partsOf<T>, sizeof(R), inRun, larger<Bits<T>>)
          : reducePieces(shape.cols, columnBytes<T>(shape), inColumns, larger<Bits<T>>));
}

template <class T>
std::optional<Position> firstExceptional(const T* data, const Shape& shape) {
  // Clean data is the common case, and one long run is read faster than its columns are.
  if (shape.rows <= 0 || (isOneRun<T>(shape) && std::isfinite(largestPart(data, shape)))) {
    return std::nullopt;
  }
  return reducePieces(
      shape.cols, columnBytes<T>(shape),
      [&](Index first, Index count) { return firstInColumns(data, shape, first, first + count); },
      [](auto earlier, auto later) { return earlier ? earlier : later; });
}

#define INSTANTIATE(T)                                  \
  template Real<T> largestPart(const T*, const Shape&); \
  template Real<T> largestPart(const T*, Index);        \
  template std::optional<Position> firstExceptional(const T*, const Shape&);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::kernels
