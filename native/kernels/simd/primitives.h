// The inner loops, compiled once per instruction set. Everything else in kernels/ is compiled once
// and reaches them through these tables. Vectors are contiguous, and lengths count elements of T.
//
// Wherever a product is added to a running sum, every primitive of a level rounds the same way. The
// order of each sum is the same at every level, so those with a fused multiply-add agree to the
// bit.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <optional>
#include <tuple>
#include <utility>

#include "kernels/blas/level1.h"
#include "kernels/items.h"
#include "kernels/reflector.h"
#include "kernels/tuning.h"

namespace blas_ec::kernels {

// A real's bits. With the sign cleared they sort as magnitudes do, with NaN above Inf.
template <class T>
using Bits = std::conditional_t<sizeof(Real<T>) == 4, std::int32_t, std::int64_t>;

enum class Magnitude { SumOfParts, SquaredModulus };

// The most columns that one call of a column primitive takes.
constexpr int columnGroup = 4;

// A long run is read as this many streams.
constexpr int streamCount = 4;
template <class R>
using PerStream = std::array<R, streamCount>;

// The most columns that smallLu takes.
constexpr int leafColumns = 8;

// Entry (i, j) is data[i * rowStep + j * columnStep], conjugated if flagged.
template <class T>
struct Strided {
  T* data;
  Index rowStep;
  Index columnStep;
  bool conjugated = false;

  T* at(Index i, Index j) const { return data + i * rowStep + j * columnStep; }
  T operator()(Index i, Index j) const { return conjugateIf(conjugated, *at(i, j)); }
  Strided from(Index i, Index j) const { return {at(i, j), rowStep, columnStep, conjugated}; }
  // A square read from its far corner, so that an upper triangle becomes a lower one.
  Strided reversed(Index order) const {
    return {at(order - 1, order - 1), -rowStep, -columnStep, conjugated};
  }
  Strided transpose() const { return {data, columnStep, rowStep, conjugated}; }
};

// An operand of a product, cut across its depth into panels of one tile's width. Entry w of panel
// p at depth k is data[p * panelStep + w * widthStep + k * depthStep].
template <class T>
struct Panels {
  const T* data;
  Index panelStep;
  Index widthStep;
  Index depthStep;
  bool conjugated = false;
};

// C = alpha A B + beta C, on the entries with -above <= i - j <= below. No size is zero.
template <class T, class Factors>
struct ProductOf {
  Index rows, cols, depth;
  T alpha;
  Factors a, b;
  T beta;
  T* c;
  Index ldc;
  Index below = rows;
  Index above = cols;
};

// A's widthStep is 1.
template <class T>
using BlockProduct = ProductOf<T, Panels<T>>;

// A real matrix with contiguous columns, and the rest of gemv's operands. No size is zero.
template <class R>
struct MatrixVector {
  const R* a;
  Index lda;
  Vector<R> x, y;
  R alpha, beta;
};

// Which factor of a product is a triangle, and which: a lower one has the entries w >= k of its
// panels. The others may hold anything.
struct TriangularFactor {
  bool onLeft;
  bool lower;
  bool unitDiagonal;
};

// A small lower triangle. `onLeft` says which factor of each product it is, which matters to the
// rounding of complex ones.
template <class T>
struct SmallTriangle {
  Index order;
  Strided<T> entries;
  bool unitDiagonal;
  bool onLeft;
};

// The entries with -above <= i - j <= below in some rows and columns. `entries.rowStep` is 1.
template <class T>
struct BandBlock {
  Strided<const T> entries;
  Index below, above;
  Range rows, cols;
};

// The most columns that reflectAndDot takes, v among them.
constexpr int reflectorLeaf = 4;

// The entries in a cache line.
template <class T>
constexpr Index lineLength = 64 / sizeof(T);

// scale · left · rightᴴ.
template <class T>
struct OuterProduct {
  T scale;
  const T *left, *right;
};

// What a pass does, in this order: it adds the first update or both, sets dots = Aᴴ u, and adds
// A x to the sums. A `Hermitian` pass is `TwoSided` on a lower triangle whose diagonal blocks, of
// one line's order, are stored whole; A x is then the sums plus the dots.
enum class PassKind { OneSided, UpdatesAndDots, Sums, TwoSided, Hermitian };

// Its rows are whole cache lines. Vectors are indexed as A's rows or columns are, and `dots` may
// be an update's `right`.
template <class T>
struct LinePass {
  T* a;
  Index lda;
  Range rows;
  OuterProduct<T> updates[2];
  const T* u;
  T* dots;
  const T* x = nullptr;
  T* sums = nullptr;
};

// (x, y) = (c x + s y, c y - conj(s) x), for x and y the columns p and q.
template <class Sine>
struct RotationOfColumns {
  Index p, q;
  double c;
  Sine s;
};
using PlaneRotation = RotationOfColumns<double>;
template <class T>
using PlaneRotationFor =
    RotationOfColumns<std::conditional_t<isComplex<T>, Complex<double>, double>>;

// I - tau v vᴴ for v = (1, v1, v2). `weights` holds -tau vᴴ.
template <class T>
struct ShortReflector {
  T v1, v2;
  T weights[3];
};

// Reflectors on rows or columns first..first+2, then first+1..first+3, and so on. If the run
// `closes` a sweep, its last reflector has only two.
template <class T>
struct ReflectorRun {
  Index first, count;
  bool closes;
  ShortReflector<T>* steps;

  Index end() const { return first + count + (closes ? 1 : 2); }
};

// A root of a secular equation, kept as its offset from a pole so that its distance from any pole
// is accurate. With `squared`, the poles and the root are squares.
struct SecularRoot {
  double pole;
  double offset;
  bool squared;

  // d - λ, or d² - σ².
  double gapTo(double d) const { return (d - pole) * (squared ? d + pole : 1) - offset; }
};

// Of z² / gap and of its derivative.
struct SecularSums {
  double value, slope;
};

// Of (BᵀB)⁻¹, for the square bidiagonal B that ends at some row of an unreduced block.
struct InverseSums {
  double column;  // the squared length of B⁻¹'s last column
  double cross;   // the sum of the squares of that column's products with the others
  double trace, traceOfSquare;

  // Adds a column to B, whose entries have the squares `above` and 1 / `inverse`.
  [[gnu::always_inline]] void extend(double above, double inverse) {
    const double ratio = above * inverse;
    cross = ratio * (cross + column * column);
    column = inverse + ratio * column;
    trace += column;
    traceOfSquare += column * column + 2 * cross;
  }
};

// The squares of the two entries in a row of B.
struct QdRow {
  double q, e;
  InverseSums sums;
};

// The eigenvalues of B Bᵀ may move by `tolerance` times their size, or by `negligible`.
struct QdSweep {
  double shift, tolerance, negligible;
};

template <class T>
struct Primitives {
  using R = Real<T>;

  // The largest magnitude, or some NaN; then the position, from 0, of the first that large, or n.
  R (*largest)(Index n, const T* x, Magnitude magnitude);
  Index (*find)(Index n, const T* x, Magnitude magnitude, R wanted);
  // Over the real and imaginary parts alike.
  R (*sumOfMagnitudes)(Index n, const R* x);
  R (*sumOfSquares)(Index n, const R* x);
  double (*dotInDouble)(Index n, const float* x, const float* y);

  // The same for several vectors side by side, each `step` after the one before.
  PerStream<R> (*largestOfStreams)(Index n, const T* x, Index step, Magnitude magnitude);
  PerStream<R> (*squaresOfStreams)(Index n, const R* x, Index step);

  void (*swap)(Index n, R* x, R* y);
  // y = alpha x, where y may be x.
  void (*scale)(Index n, T alpha, const T* x, T* y);
  // y = alpha x + beta y.
  void (*combine)(Index n, T alpha, const T* x, T beta, T* y);
  // (x, y) = (h[0] x + h[1] y, h[2] x + h[3] y).
  void (*rotate)(Index n, const T* h, T* x, T* y);

  // y += alpha x, and x · y, with the least set-up.
  void (*addShort)(Index n, T alpha, const T* x, T* y);
  T (*dotShort)(Index n, const T* x, const T* y, bool conjugateX);

  // y = alpha A x + beta y, with the sums in registers; and the same with Aᵀ, for a contiguous x.
  void (*combineColumns)(const MatrixVector<R>& product);
  void (*dotEachColumn)(const MatrixVector<R>& product);

  // y += columns[j] weights[j], for each j in turn.
  void (*addColumns)(Index n, int count, const T* const* columns, bool conjugated, const T* weights,
                     T* y);
  // sums[j] += columns[j] · x. The count is 1 or columnGroup.
  void (*dotColumns)(Index n, int count, const T* const* columns, bool conjugated, const T* x,
                     T* sums);
  // Both in one pass, each with its own conjugation.
  void (*addAndDotColumns)(Index n, int count, const T* const* columns, bool conjugateAdded,
                           const T* weights, T* y, bool conjugateDotted, const T* x, T* sums);

  // sums[i - rows.first] += A(i, j) x[j], and sums[j - cols.first] += A(i, j) x[i].
  void (*addBand)(const BandBlock<T>& a, const T* x, T* sums);
  void (*dotBand)(const BandBlock<T>& a, const T* x, T* sums);

  Index tileRows;
  Index tileCols;
  // Copies a matrix, one of whose steps is 1, to column-major storage.
  void (*copyBlock)(Index rows, Index cols, const Strided<T>& from, bool negated, T* to, Index ld);
  // The same from contiguous columns to panels of `width` rows, each `panelStep` after the last.
  void (*packColumns)(Index rows, Index cols, const Strided<T>& from, bool negated, T* to,
                      Index width, Index panelStep);
  void (*multiplyBlock)(const BlockProduct<T>& product);
  // C = alpha A B. The triangle is packed, as is A. If B is not the triangle, it is C itself.
  void (*multiplyTriangle)(const BlockProduct<T>& product, TriangularFactor triangle);

  // x = inverse(L) x, for one strided vector.
  void (*solveVector)(const SmallTriangle<T>& l, T* x, Index inc);
  // The same, in any order of summation, for a narrow band of L. `inc` is ±1, and so is one of L's
  // steps.
  void (*solveBand)(const SmallTriangle<T>& l, Index bandwidth, T* x, Index inc);
  // X = inverse(L) X, where row i of X is the `batchWidth` entries at x + i * step.
  Index batchWidth;
  void (*solveBatch)(const SmallTriangle<T>& l, T* x, Index step);
  void (*divideByPivot)(Index n, T* x, T pivot);
  // getrf, for rows >= cols, with the pivots counted from 0; and potrf, for a lower triangle
  // or the transpose of an upper one. Both are unblocked.
  Index (*smallLu)(Index rows, Index cols, T* a, Index lda, Index* pivotRows);
  Index (*smallCholesky)(bool transposed, Index n, T* a, Index lda);

  // C += Aᴴ B, for an n × p A and an n × q B.
  void (*addInnerProducts)(Index n, Index p, Index q, const T* a, Index lda, const T* b, Index ldb,
                           T* c, Index ldc);
  // One pass of QR over the `count` columns of A. It scales v, and adds v weights[k] to column k.
  // Then dots[k] = A(:, 0)ᴴ A(:, k).
  void (*reflectAndDot)(Index n, int count, T* v, T scale, const T* weights, T* a, Index lda,
                        T* dots);

  // sums += A x, over some columns of one triangle of a Hermitian A and their mirror image.
  void (*passOfTridiagonalization)(bool upper, Index n, Range cols, const T* a, Index lda,
                                   const T* x, T* sums);
  // For each column k of A in turn: y[k] = tau (y[k] + A(:, k)ᴴ u); row[k] += conj(A(0, k)) - y[k];
  // sums += A(:, k) row[k] scale.
  void (*passOfBidiagonalization)(Index rows, Index cols, const T* a, Index lda, const T* u, T tau,
                                  R scale, T* y, T* row, T* sums);

  void (*passOverLines)(PassKind kind, const LinePass<T>& pass, Range cols);

  // These work on the columns of A, and do best on strips of `stripRows` rows.
  Index stripRows;
  void (*rotateColumns)(Index rows, T* a, Index lda, const PlaneRotationFor<T>* list, Index count);
  // `a` is the run's first column.
  void (*reflectColumns)(Index rows, T* a, Index lda, const ReflectorRun<T>& run);
  // A = A Q, for a Q of order 2, or a real one up to 4, whose leading dimension is 4.
  void (*transformColumns)(Index rows, int order, const Strided<T>& a, const T* q);
  // Moves a bulge of the Hessenberg matrix H along a run, which it fills, and transforms the run's
  // own rows and columns. A new bulge comes from the three entries at `start`.
  void (*chaseBulge)(T* h, Index ldh, Index order, const T* start, const ReflectorRun<T>& run);

  // For n poles d with weights z: the sums; vector = z / gap; products *= gap / the gap to `pole`.
  SecularSums (*secularSums)(Index n, const double* d, const double* z, const SecularRoot& root);
  void (*secularVector)(Index n, const double* d, const double* z, const SecularRoot& root,
                        double* vector);
  void (*multiplyByGaps)(Index n, const double* d, const SecularRoot& root, double pole,
                         double* products);

  // Makes the square C for which CᵀC = B Bᵀ - shift, with zeros in e where it splits. Returns how
  // many parts it has, or 0 if the shift is too large.
  Index (*sweepQd)(Index n, const QdRow* b, QdRow* c, const QdSweep& sweep);

  AcrossLanes<R> across;
};

using PrimitiveTables = std::tuple<Primitives<float>, Primitives<double>,
                                   Primitives<Complex<float>>, Primitives<Complex<double>>>;

// Only those of the processor's family are defined.
extern const PrimitiveTables avx512Tables, avx2Tables, neonTables, baselineTables;

const PrimitiveTables& chosenTables();

template <class T>
const Primitives<T>& primitives() {
  static const Primitives<T>& table = std::get<Primitives<T>>(chosenTables());
  return table;
}

}  // namespace blas_ec::kernels
