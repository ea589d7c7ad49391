// Sharing out work whose speed is that of memory. The pieces depend on the problem's size alone, so
// the number of threads never changes a result.
#pragma once

#include <cmath>

#include "kernels/runtime/threads.h"
#include "kernels/tuning.h"

namespace blas_ec::kernels {

constexpr Index divideUp(Index n, Index unit) { return (n + unit - 1) / unit; }
constexpr Index roundUp(Index n, Index unit) { return divideUp(n, unit) * unit; }

// For a pass over this many bytes.
constexpr Index pieceCount(double bytes) {
  using namespace tuning::pieces;
  if (bytes < fewest * bytesEach) return 1;
  return static_cast<Index>(std::min<double>(most, bytes / bytesEach));
}

// How a pass is cut up, and whether the workers are woken for it at once.
struct Pass {
  Index pieces;
  bool isBrief = false;

  explicit constexpr Pass(double bytes) : pieces(pieceCount(bytes)) {}

  // For a whole BLAS call, which a program may well make again and again on the same data.
  static constexpr Pass repeatable(double bytes) {
    using tuning::pieces::leastBriefBytes;
    Pass pass(bytes);
    pass.isBrief = pass.pieces == 1;
    if (pass.isBrief && bytes >= leastBriefBytes) pass.pieces = bytes < 2 * leastBriefBytes ? 2 : 4;
    return pass;
  }
};

// For a pass that is made again and again over the same data, with the threads awake. There is a
// power of two of them, up to `most`.
constexpr Index repeatedPieceCount(double bytes, Index most) {
  Index pieces = 1;
  while (2 * pieces <= most && bytes > pieces * pieces * tuning::pieces::leastRepeatedBytes)
    pieces *= 2;
  return pieces;
}

// The length of each of at most `count` pieces of 0..n-1, keeping their starts well aligned.
constexpr Index pieceLength(Index n, Index count) {
  const Index length = divideUp(n, count);
  return length >= tuning::pieces::leastAligned ? roundUp(length, 64) : length;
}

// Piece i of `count` that share the columns' entries about equally, in multiples of `unit` columns.
inline Range columnPiece(const Shape& shape, Index i, Index count, Index unit) {
  const auto boundary = [&](Index k) {
    double share = static_cast<double>(k) / count;
    if (shape.below <= 0 && shape.above >= shape.cols - 1) share = std::sqrt(share);
    if (shape.above <= 0 && shape.below >= shape.rows - 1) share = 1 - std::sqrt(1 - share);
    return std::min(shape.cols, Index{std::llround(share * shape.cols / unit)} * unit);
  };
  return {boundary(i), i + 1 == count ? shape.cols : boundary(i + 1)};
}

// Calls task(i) for each of `count` pieces, which the threads take in runs.
template <class Task>
void runPieces(Index count, const Task& task) {
  if (count == 1) return task(Index{0});
  const Index runs = std::min(count, tuning::threads::tasksEach * threadCount());
  parallelFor(runs, [&](Index run) {
    for (Index i = count * run / runs; i < count * (run + 1) / runs; ++i) task(i);
  });
}

template <class Task>
void runPieces(Pass pass, Index count, const Task& task) {
  if (!pass.isBrief || isInRunOfCalls()) return runPieces(count, task);
  for (Index i = 0; i < count; ++i) task(i);
}

// Calls body(first, count) on pieces that cover items 0..n-1.
template <class Body>
void forPieces(Index n, Pass pass, const Body& body) {
  if (pass.pieces == 1) return body(Index{0}, n);
  const Index length = pieceLength(n, pass.pieces);
  runPieces(pass, divideUp(n, length),
            [&](Index i) { body(i * length, std::min(length, n - i * length)); });
}

template <class Body>
void forPieces(Index n, Index bytesEach, const Body& body) {
  forPieces(n, Pass(static_cast<double>(n) * bytesEach), body);
}

// Calls body(first, count) on runs that cover independent problems 0..n-1, each of about this many
// multiply-adds. A few large problems go one after another, so that each can use the threads.
template <class Body>
void forItems(Index n, double workEach, const Body& body) {
  using namespace tuning::threads;
  const double work = workEach + itemOverhead;
  const Index length =
      work < workPerTask / 16 ? roundUp(static_cast<Index>(workPerTask / work), 16) : 1;
  if (n <= length || n * work < 2 * workPerTask || (n < threadCount() && work > largeItem)) {
    return body(Index{0}, n);
  }
  parallelFor(divideUp(n, length),
              [&](Index i) { body(i * length, std::min(length, n - i * length)); });
}

// As forPieces, merging the results from first to last.
template <class Body, class Merge>
auto reducePieces(Index n, Pass pass, const Body& body, const Merge& merge) {
  const Index pieces = pass.pieces;
  if (pieces == 1) return body(Index{0}, n);
  const Index length = pieceLength(n, pieces), count = divideUp(n, length);
  decltype(body(n, n)) results[tuning::pieces::most] = {};
  runPieces(pass, count,
            [&](Index i) { results[i] = body(i * length, std::min(length, n - i * length)); });
  for (Index i = 1; i < count; ++i) results[0] = merge(results[0], results[i]);
  return results[0];
}

template <class Body, class Merge>
auto reducePieces(Index n, Index bytesEach, const Body& body, const Merge& merge) {
  return reducePieces(n, Pass(static_cast<double>(n) * bytesEach), body, merge);
}

}  // namespace blas_ec::kernels
