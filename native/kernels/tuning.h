// The numbers that were chosen by measurement or by custom, each with what it trades. Constants of
// the mathematics stay by their formulas.
//
// [bits] marks a parameter that can change how a result is rounded. It must be the same on every
// processor and for every number of threads. The others change only the time taken.
#pragma once

#include "kernels/shape.h"

namespace blas_ec::kernels::tuning {

namespace bidiagonal {
// A wider panel leaves more to gemm, but each of its steps redoes more pending updates. [bits]
constexpr Index widestPanel = 32;
constexpr Index panelWidth(Index steps) {
  if (steps <= 32) return 4;
  if (steps <= 128) return 8;
  return steps <= 1024 ? 16 : widestPanel;
}
// More pieces of a pass occupy more threads, but each has a sum of its own to add in. [bits]
constexpr Index mostPieces = 16;
constexpr Index leastColumnsPerPiece = 32;
// Two or three sweeps find a singular value, but without shifts a block may take a few for each of
// its rows. More patience spares small values for longer, and is slower to give up. [bits]
constexpr Index patience(Index order) { return 60 + 6 * order; }
// A sweep shifts if the block's condition number is below this times the order. A shift converges
// sooner, and costs each singular value a rounding error of the largest. [bits]
constexpr Index shiftingCondition = 100;
}  // namespace bidiagonal

namespace balancing {
// Any sweep's result will do, and a badly scaled matrix seldom needs a tenth of these. [bits]
constexpr int mostSweeps = 1000;
// A row and column are scaled if their norms fall to this share. Nearer 1 takes more sweeps. [bits]
constexpr double worthwhileShare = 0.95;
}  // namespace balancing

namespace hessenberg {
// Beyond this order, packing a panel's reflectors once repays the copy. [bits]
constexpr Index mostUnpacked = 160;
// As for the bidiagonal form. [bits]
constexpr Index widestPanel = 48;
constexpr Index panelWidth(Index order) {
  if (order <= mostUnpacked) return 8;
  return order <= 768 ? 24 : widestPanel;
}
}  // namespace hessenberg

// The QR iteration. Iterations are counted since the last eigenvalue was found. [bits], all.
namespace schur {
// Up to this order a matrix takes one bulge at a time: a window would cost more than it saves.
constexpr Index smallOrder = 100;
// So does a block of a larger matrix, up to this order.
constexpr Index tinyOrder = 4;
// More bulges pass over the matrix less often, but their shifts are staler.
constexpr Index rowsPerBulge = 24;
constexpr Index fewestBulges = 6;
constexpr Index mostBulges = 32;
// A larger window finds more eigenvalues and better shifts, at a cost that grows as its cube.
constexpr Index windowPerBulge = 3;
// After this many iterations the window is doubled: dearer, but the usual one is finding nothing.
constexpr int widenAfter = 5;
// If a window finds more than this share of its eigenvalues, another is cheaper than a sweep.
constexpr Index skipSweepPercent = 14;
// Exceptional shifts break a cycle, but waste a sweep where there was none.
constexpr int exceptionalEvery = 10;
constexpr int exceptionalChainEvery = 6;
// After this many iterations, subdiagonal entries are measured against the whole block instead of
// their neighbours. That deflates sooner, and no longer spares small eigenvalues.
constexpr int patience = 60;
// More would seldom rescue a block, and would delay the report of failure.
constexpr int mostIterations = 600;
// A late start for a bulge is tried only where a subdiagonal entry is this many times smaller than
// the diagonal. Less would find a few more starts, and pay for the full test at more rows.
constexpr int lateStartRatio = 64;
// How far a bulge moves in one window, and between updates of the rest of that window. Further
// means fewer passes over what lies outside, and more work at the slower rate inside.
constexpr Index stepsPerWindow = 70;
constexpr Index stepsPerChase = 14;
}  // namespace schur

// [bits], all.
namespace eigenvectors {
// More rows make the products deeper, and leave more to the substitution, which is slower.
constexpr Index blockRows = 32;
// The vectors of one task, and of one product with V. More read T and V less often, but carry more
// zeros and give fewer tasks.
constexpr Index stripColumns = 32;
constexpr Index batchColumns = 2 * stripColumns;
// More residuals at a time read A less often, and take more memory.
constexpr Index residualColumns = 128;
// Steps of inverse iteration for a poor vector. The first does nearly all, and each costs O(n²).
constexpr int refinementSteps = 2;
}  // namespace eigenvectors

}  // namespace blas_ec::kernels::tuning
