// Sharing out work whose speed is that of memory. The pieces depend on the problem's size alone, so
// the number of threads never changes a result.
#pragma once

#include "kernels/threads.h"

namespace blas_ec::kernels {

constexpr Index divideUp(Index n, Index unit) { return (n + unit - 1) / unit; }
constexpr Index roundUp(Index n, Index unit) { return divideUp(n, unit) * unit; }

constexpr Index maxPieces = 64;

// For a pass over this many bytes. Less than a core's own cache holds is not worth a wake-up.
constexpr Index pieceCount(double bytes) {
  constexpr double piece = 256 << 10;
  return bytes < 6 * piece ? 1 : static_cast<Index>(std::min<double>(maxPieces, bytes / piece));
}

// The length of each of at most `count` pieces of 0..n-1, keeping their starts well aligned.
constexpr Index pieceLength(Index n, Index count) {
  const Index length = divideUp(n, count);
  return length >= 1024 ? roundUp(length, 64) : length;
}

// Calls body(first, count) on pieces that cover items 0..n-1.
template <class Body>
void forPieces(Index n, Index bytesEach, const Body& body) {
  const Index pieces = pieceCount(static_cast<double>(n) * bytesEach);
  if (pieces == 1) return body(Index{0}, n);
  const Index length = pieceLength(n, pieces);
  parallelFor(divideUp(n, length),
              [&](Index i) { body(i * length, std::min(length, n - i * length)); });
}

// The same, merging the results from first to last.
template <class Body, class Merge>
auto reducePieces(Index n, Index bytesEach, const Body& body, const Merge& merge) {
  const Index pieces = pieceCount(static_cast<double>(n) * bytesEach);
  if (pieces == 1) return body(Index{0}, n);
  const Index length = pieceLength(n, pieces), count = divideUp(n, length);
  decltype(body(n, n)) results[maxPieces] = {};
  parallelFor(count,
              [&](Index i) { results[i] = body(i * length, std::min(length, n - i * length)); });
  for (Index i = 1; i < count; ++i) results[0] = merge(results[0], results[i]);
  return results[0];
}

}  // namespace blas_ec::kernels
