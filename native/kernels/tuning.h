// The numbers that were chosen by measurement or by custom, each with what it trades. Constants of
// the mathematics stay by their formulas, and what the registers dictate stays in simd/.
//
// [bits] marks a parameter that can change how a result is rounded. It must be the same on every
// processor and for every number of threads. The others change only the time taken.
#pragma once

#include "kernels/scalar.h"
#include "kernels/shape.h"

namespace blas_ec::kernels::tuning {

// Which route a problem takes: see docs/architecture.md. The build copies these to TypeScript, so
// each is a plain number.
namespace routes {
// The longest side of a problem that takes a lane. Beyond it, a group outgrows the nearest cache.
// [bits]
constexpr Index mostAcross = 16;
// Beyond these, one problem at a time is quicker. Jacobi's limit is on the shorter side. [bits]
constexpr Index mostForProducts = 4;
constexpr Index mostForJacobi = 8;
// The longest side of a lone problem that is tried by a plan, which spares the setting up of its
// checks and costs a copy in and out.
constexpr Index mostPlanned = 48;
// More remembered plans spare a program of many shapes their recording, and take more memory.
constexpr Index mostPlansKept = 1024;
// A deep check of LU tries this much of the matrix at once. More keeps the lookahead going for
// longer, and takes more memory.
constexpr Index mostBytesToTry = 12582912;
// Up to this many entries, a plain loop ends sooner than a kernel begins.
constexpr Index mostToCopyByEntries = 36;
// Up to this many numbers, a loop in JavaScript ends sooner than a crossing does: for ddot and
// daxpy, for a scan, and for a copy into working form.
constexpr Index longestShortVector = 64;
constexpr Index mostToScanInScript = 64;
constexpr Index mostToCopyInScript = 400;
}  // namespace routes

namespace everyday {
// Below this length, a plain sum ends sooner than vectors can be folded. [bits]
constexpr Index leastForVectorSum = 24;
// More rows at a time read longer runs of one triangle, and keep more lines of the other.
constexpr Index mirrorRows = 32;
}  // namespace everyday

namespace lu {
// A wider panel makes deeper products, and takes one thread longer to factor.
constexpr Index panelWidth(Index steps) {
  if (steps <= 512) return 32;
  return steps <= 2048 ? 64 : 128;
}
// With no more panels than this, a lookahead gains less than recursion does.
constexpr Index mostPanelsByHalves = 3;
// Of a matrix with more rows for each column, two packed panels would be much of a copy.
constexpr Index tallest = 16;
// Narrower strips balance the threads better, and read the panel more often.
constexpr Index widestStrip = 64;
}  // namespace lu

// Reflectors that are taken one at a time.
namespace workpiece {
// Each pass writes a copy of the block as well as reading it, which costs less than the upkeep of
// panels until it leaves the last cache. [bits]
constexpr Index mostBytes = 8 << 20;
// Plain QR, and a product with Q, meet stronger rivals: their panels are all level 3. [bits]
constexpr Index mostEntriesFactored = 16384;
template <class T>
constexpr Index mostRowsApplied = isComplex<T> ? 400 : 176;
// More columns at a time are begun less often, until they overflow the first cache.
constexpr Index stripBytes = 24 << 10;
// More pieces of a pass occupy more threads, but each has a sum of its own to add in. Complex bytes
// count twice. Wider strips are begun less often, and share out less evenly. [bits]
constexpr Index pieces(Index bytes) {
  if (bytes < 256 << 10) return 1;
  if (bytes < 2 << 20) return 2;
  return bytes < 8 << 20 ? 4 : 8;
}
constexpr Index stripColumns = 16;
}  // namespace workpiece

namespace bidiagonal {
// A wider panel leaves more to gemm, but each of its steps redoes more pending updates. [bits]
constexpr Index widestPanel = 32;
constexpr Index panelWidth(Index steps) { return steps <= 1024 ? 16 : widestPanel; }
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

// Singular values without vectors. [bits], all.
namespace dqds {
// Three sweeps find a value. After this many it must lie in a cluster, and bolder shifts are tried,
// which waste a sweep if it does not.
constexpr int patience = 4;
// Bold shifts gain a bit at each sweep, so more would only delay the report of failure.
constexpr Index sweepsPerValue = 200;
// A lower bound is lessened by so many ε for each row. With fewer, more sweeps fail by rounding.
constexpr double roundingsPerRow = 2;
// A block's condition number must be below this for its fourth powers to stay in range, with room
// for the shifts. A wider one first takes sweeps that have no squares, and no shifts.
constexpr double widestSpread = 0x1p400;
}  // namespace dqds

// [bits], all.
namespace solve {
// A larger leaf of potrf or trtri spares small calls of level 3, at a slower rate. potrf cuts at a
// multiple of its step, which suits every tile.
constexpr Index choleskyLeaf = 56;
constexpr Index choleskyStep = 16;
constexpr Index inverseLeaf = 8;
// Wider panels make deeper products. A band's carries more zeros, and getri's takes more memory.
constexpr Index bandPanel = 32;
constexpr Index inversePanel = 128;
// The same for a symmetric indefinite matrix, whose panel is itself made by level 2.
constexpr Index indefinitePanel = 32;
// Up to this length, a plain search for its pivot ends sooner than vectors can be folded.
constexpr Index shortSearch = 24;
// LAPACK's limit on the columns that a condition estimate tries. More seldom improve it.
constexpr int estimatorSteps = 4;
}  // namespace solve

// [bits], all.
namespace qr {
// Packing a block of reflectors repays itself on a C that is large and not too tall.
constexpr bool packs(Index rows, Index cols) {
  return cols >= 128 && rows >= 128 && rows <= 16 * cols;
}
// More reflectors to a block pass over C less often, and cost more in their factor T.
constexpr Index blockWidth(Index rows, Index cols) {
  if (cols <= 8) return 4;
  if (!packs(rows, cols)) return rows < 4096 ? 16 : 32;
  const Index steps = std::min(rows, cols);
  if (steps < 560) return 32;
  return steps < 1280 ? 48 : 96;
}
// With so many columns on both sides and so many rows, inner products repay packing one side.
constexpr Index leastColumnsPacked = 16;
constexpr Index leastRowsPacked = 256;
// A longer delay of pivoted QR's updates leaves more to gemm, and makes each step dearer.
// The two costs balance near the root of twice the columns that are left.
constexpr Index widestPivoted = 24;
constexpr Index pivotedWidth(Index cols) {
  if (cols < 32) return 5;
  return cols < 128 ? 12 : widestPivoted;
}
// More pieces of a tall block's rows occupy more threads, but each has sums of its own to add in.
constexpr Index leastRowsPerPiece = 1024;
constexpr Index rowPieces(Index rows, Index bytesPerRow) {
  if (rows < 4096) return 1;
  return 4 * std::clamp<Index>(rows * bytesPerRow / (256 << 10), 1, 8);
}
// Taken at a time: bytes of a narrow block's column, bytes of V to expand, and columns of C. More
// make longer calls, until they no longer stay in the cache to be used again.
constexpr Index cachedBytes = 3072;
constexpr Index expandedBytes = 64 << 10;
constexpr Index widestStrip = 24;
// Up to this order, plain loops form T sooner than products do.
constexpr Index factorLeaf = 8;
// With more rows, copying V costs more than treating its triangle apart.
constexpr Index mostRowsCopied = 256;
}  // namespace qr

namespace balancing {
// Any sweep's result will do, and a badly scaled matrix seldom needs a tenth of these. [bits]
constexpr int mostSweeps = 1000;
// A row and column are scaled if their norms fall to this share. Nearer 1 takes more sweeps. [bits]
constexpr double worthwhileShare = 0.95;
// Vectors are checked if the factors differ by more than this. Less would check good ones. [bits]
constexpr int unevenRatio = 4;
}  // namespace balancing

namespace hessenberg {
// As for the bidiagonal form. [bits]
constexpr Index panelWidth = 48;
}  // namespace hessenberg

// The QR iteration. Iterations are counted since the last eigenvalue was found. [bits], all.
namespace schur {
// Up to this order a matrix takes one bulge at a time: a window would cost more than it saves.
template <class T>
constexpr Index smallOrder = isComplex<T> ? 80 : 100;
// So does a block of a larger matrix, up to this order.
constexpr Index tinyOrder = 4;
// A smaller complex block takes one shift at a time, which rounds less.
constexpr Index leastForTwoShifts = 8;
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

// The QZ iteration, whose other numbers are those of the QR iteration. [bits], all.
namespace pencil {
// A second attempt splits nearly every block of order 2. More would only chase rounding errors.
constexpr int splitAttempts = 4;
// Its windows cost more than the QR iteration's, and so do its sweeps.
constexpr Index smallOrder = 100;
constexpr Index rowsPerBulge = 32;
constexpr Index fewestBulges = 6;
constexpr Index stepsPerChase = 12;
// A block below this order is solved as one window, whose vectors are short.
constexpr Index wholeWindow = 64;
// With more rotations for each column, a strip repays being copied.
constexpr double mostPassesInPlace = 2.5;
// From this order a step of the reduction repays a second thread.
constexpr Index leastShared = 160;
// More columns of B take a sweep of rotations together, and carry more zeros.
constexpr Index triangleColumns = 48;
}  // namespace pencil

// Up to this many multiply-adds, a plain loop ends sooner than a product begins. [bits]
namespace sylvester {
constexpr Index mostInLoop = 128;
}  // namespace sylvester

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

namespace tridiagonal {
// As for the bidiagonal form. [bits]
constexpr Index widestPanel = 32;
constexpr Index panelWidth(Index order) { return order <= 1024 ? 16 : widestPanel; }
constexpr Index mostPieces = 16;
// Two or three sweeps find an eigenvalue. After this many, underflow must be stopping the bulge on
// its way, and entries are measured against the whole block, as in the Schur iteration. [bits]
constexpr int patience = 20;
constexpr int mostSweeps = 60;
// More rows of Z at a time read the eigenvectors less often, and take more memory. [bits]
constexpr Index rowsMultiplied = 512;
}  // namespace tridiagonal

// Bisection and inverse iteration.
namespace subset {
// Whether they find so many values sooner than the whole spectrum can be found. [bits]
constexpr bool isFew(Index count, Index order, bool withVectors) {
  return order >= 64 && count * (withVectors ? 10 : 12) <= order;
}
// In multiply-adds, for sharing out: one row of a group of Sturm's sequences.
constexpr double countCost = 200;
// Eigenvalues within this many rounding errors are tied, and the shift stands that far off. Further
// makes their vectors grow more alike, and those of their neighbours more like them. [bits]
constexpr double tieRoundings = 4;
// Two steps nearly always do. More wait longer for a cluster before they report a failure. [bits]
constexpr int mostSteps = 8;
}  // namespace subset

// Divide and conquer.
namespace secular {
// QR iteration on a larger leaf spares a level of joins, at a dearer rate. It also keeps small
// singular values accurate, so a matrix up to LAPACK's order of leaf is left whole. [bits]
constexpr Index largestLeaf = 14;
constexpr Index largestWhole = 25;
// From this order, joins find eigenvalues alone sooner than QR iteration does. They are not used
// if the rows differ in size by more than this factor, which bounds the digits given up. [bits]
constexpr Index leastForValues = 96;
constexpr double widestGrading = 256;
// Interpolation takes about four steps. After this many, bisection takes over: slow but sure.
// [bits]
constexpr int mostInterpolations = 24;
// A step that gains less than this factor changes the interpolant, as in LAPACK's laed4. [bits]
constexpr double leastGain = 10;
// With no lower bound yet, bisection assumes one this far below the upper. Further finds a root
// that hugs its pole sooner, and any other later. [bits]
constexpr double firstBracket = 256;
// Single precision stops at its ε over this. Less would be quicker, but the recomputed weights
// gather the errors of all the roots. [bits]
constexpr double extraAccuracy = 1024;
// In multiply-adds, for sharing out: a pole's part in a root, and making an entry of a vector.
constexpr double poleCost = 64;
constexpr Index entryCost = 32;
// Roots, and their vectors, per task. More are claimed less often, and share out less evenly.
constexpr Index fewestRoots = 8;
constexpr Index mostRoots = 256;
constexpr Index mostVectors = 96;
// More vectors applied at a time make deeper products, and take more memory. [bits]
constexpr Index vectorsApplied = 64;
// A level of the tree with fewer rows is not worth the threads. One with nodes above this order,
// and fewer for each thread than this, shares out more evenly within its nodes.
constexpr Index leastRowsToShare = 48;
constexpr Index largeNode = 256;
constexpr Index nodesPerThread = 4;
}  // namespace secular

// Small problems side by side. One that needs more sweeps is left to the general route; until then
// it holds up its neighbours. An eigenvalue takes two or three, and Jacobi's method six. [bits]
namespace across {
constexpr int mostQrSweeps = 30;
constexpr int mostJacobiSweeps = 20;
}  // namespace across

// From here on come the BLAS and what lies beneath it.

namespace level1 {
// Up to this many contiguous elements, aligning them costs more than it saves. [bits]
constexpr Index shortVector = 256;
// A longer block is folded less often, but is dearer to search again and sums less exactly. [bits]
constexpr Index blockBytes = 8192;
// Main memory serves several streams faster than one, and a cache does not. [bits]
constexpr Index longRunBytes = 1 << 20;
// A scan of up to this many entries does not repay the question of how to share it out.
constexpr Index shortScan = 4096;
// More interchanges at a time visit each column less often, and take more of the stack.
constexpr Index interchanges = 1024;
}  // namespace level1

// [bits], all.
namespace level2 {
// More pieces of the columns occupy more threads, but each has a sum of its own to add in.
constexpr Index mostPieces = 16;
constexpr Index leastColumnsPerPiece = 64;
// With more rows than this for each term, those sums would cost more to merge than to make.
constexpr Index tallest = 8;
// A real gemv with so few outputs shares out its terms instead. Each piece takes a stretch of them
// at a time: a longer one stores its sums less often, and needs a longer copy of x.
constexpr Index fewOutputs = 96;
constexpr Index stretch = 1024;
// With so few columns, sums in registers beat streaming each column from end to end.
constexpr Index fewTerms = 16;
// Groups of columns in a step of trsv. More make the streams longer and the diagonal dearer.
template <class T>
constexpr Index solveGroups = sizeof(T) < 16 ? 2 : 4;
// A band whose columns are no longer has kernels of its own, as groups would be mostly corners.
constexpr Index narrowBandBytes = 1024;
// In a band solve, vectors gain only beyond this width. The entries nearest the diagonal stay in
// scalars: more of them hide the vectors' latency, at the slower rate.
template <class T>
constexpr Index widestScalarBand = isComplex<T> ? 7 : 12;
constexpr Index nearInRow = 4;
constexpr Index nearInColumn = 2;
// A rank update takes an alpha within this factor of 1 whole. More saves copies, and risks range.
constexpr double moderateAlpha = 8;
}  // namespace level2

// [bits], all: they decide which way a product goes, and where its sums are cut.
namespace product {
// The bytes of A that are packed at a time, that are worked through at a time, and that are used
// unpacked. More read B less often, until they overflow the last, second and first cache.
constexpr Index packedBytes = 4 << 20;
constexpr Index sliceBytes = 384 << 10;
constexpr Index nearBytes = 32 << 10;
// More terms to a tile visit C less often, until B's panel overflows the first cache.
constexpr Index depthFor(std::size_t elementBytes) {
  if (elementBytes == 4) return 512;
  return elementBytes == 8 ? 384 : 256;
}
// Sums that wait for a large alpha take packedBytes too, up to this many columns. Beyond that they
// take more memory, since fewer rows at a time would read B too often.
constexpr Index widestKeptSums = 2048;
// Wider strips of columns are claimed less often, and share out less evenly.
constexpr Index widestStrip = 256;
// Packing does not repay itself on a B that meets so few tiles, or on an A if B's sides are so
// short.
constexpr Index fewTiles = 2;
constexpr Index thinSide = 16;
// A C this small, with this many terms for each of its rows, has too few tiles to share out. The
// threads take terms instead, this many bytes at a time, and have their sums to add up.
constexpr Index smallSide = 64;
constexpr Index termsPerRow = 16;
constexpr Index deepBytes = 3 * nearBytes;
// With rows for each thread between these, and this many terms, handing a packed A from cache to
// cache costs more than fixed shares of the rows do.
constexpr Index fewestOwnRows = 128;
constexpr Index mostOwnRows = 512;
constexpr Index leastOwnDepth = 16;
// With fewer tiles across for each thread, a tall C shares out more evenly by rows.
constexpr Index tilesPerThread = 8;
// A product with one column is shared out as a pass this many times shorter, as it splits columns.
constexpr Index columnDiscount = 4;
}  // namespace product

namespace triangular {
// trsm halves a triangle down to this. A larger leaf spares small products, at a slower rate.
// [bits]
constexpr Index leafOrder = 32;
// trmm's leaf grows by this for each column, since only many columns repay its packing. [bits]
constexpr Index leafPerColumn = 16;
// Up to this many columns, one at a time is quicker than a batch that is mostly padding.
constexpr Index fewColumns = 2;
// Each strip packs the triangle again, so above this order there is only one for each thread.
constexpr Index largeOrder = 128;
}  // namespace triangular

namespace adjoint {
// A larger tile reads longer runs, until it overflows the first cache.
constexpr Index tileSide = 32;
// A larger matrix is rearranged where it lies, which is slower than a copy and takes no memory.
constexpr Index mostBytesCopied = 2 << 20;
// In multiply-adds, for sharing out: one rotation of one entry of a strip.
constexpr double rotationCost = 16;
// More sweeps of rotations kept pass over the vectors less often, and take more memory.
constexpr Index sweepsLogged = 32;
}  // namespace adjoint

namespace simd {
// Up to this many entries, a plain loop ends sooner than vectors can be folded.
constexpr Index fewEntries = 8;
// A run of this many vectors repays the partial one that aligns the rest.
constexpr Index leastToAlign = 16;
// Real systems of this order, the commonest of the tiny ones, get a copy of the code, unrolled.
constexpr Index unrolledOrder = 4;
// More columns packed together write longer runs, but may evict one another from the cache.
constexpr Index columnsPacked = 8;
// How far ahead to fetch. Further hides more latency, and is likelier to be evicted before use.
constexpr Index bandLeadBytes = 4096;
constexpr Index acrossLeadBytes = 2048;
constexpr Index tileLeadTerms = 8;
}  // namespace simd

// Passes whose speed is that of memory. More pieces occupy more threads, for less time each. [bits]
namespace pieces {
constexpr Index bytesEach = 256 << 10;
constexpr Index most = 64;
// Fewer are no more than a core's own cache holds, and are not worth a wake-up.
constexpr Index fewest = 6;
// With the workers awake, a BLAS call repays two pieces from this size, and four from twice it.
constexpr Index leastBriefBytes = 384 << 10;
// A pass of a reduction doubles its pieces at this size, and again at each fourfold of it.
constexpr Index leastRepeatedBytes = 160 << 10;
// A piece this long starts at a multiple of 64, which aligns it and leaves the last one shorter.
constexpr Index leastAligned = 1024;
}  // namespace pieces

namespace threads {
// A longer spin finds more calls with the workers awake, and takes more from other programs. More
// looks between yields see a job sooner, and hold up a thread that shares the core.
constexpr int spinMicroseconds = 200;
constexpr int looksPerYield = 64;
// Multiply-adds, times the bytes of their operand, that repay waking a thread.
constexpr double workPerThread = 1.5e6;
// So many times less repays one that is awake.
constexpr double gainWhenAwake = 2;
// Tasks for each thread. More let one take over from another that is behind, but keep the data
// moving from cache to cache. Strips that are copied anyway can afford more.
constexpr Index tasksEach = 2;
constexpr Index copiedStripsEach = 4;
// Of independent problems, in multiply-adds: what each costs to begin; a task's worth, of which
// more is claimed less often and shares out less evenly; and one that can use the threads itself.
constexpr double itemOverhead = 500;
constexpr double workPerTask = 4e5;
constexpr double largeItem = 4e6;
}  // namespace threads

// Larger, each of these asks the allocator or the system less often, and holds more memory.
namespace scratch {
constexpr Index localBytes = 1024;
constexpr Index arenaBytes = 32 << 20;
constexpr Index largestKept = 16 << 20;
// A block this long goes on huge pages, which spare the TLB, and take memory 2 MB at a time.
constexpr Index longBlock = 256 << 10;
}  // namespace scratch

}  // namespace blas_ec::kernels::tuning
