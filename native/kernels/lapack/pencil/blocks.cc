// The diagonal blocks of a generalized Schur form: their eigenvalues, putting one in standard form,
// and exchanging two. The eigenvalues are found after a shift, as in Moler and Stewart, "An
// algorithm for generalized matrix eigenvalue problems", SIAM J. Numer. Anal. 10 (1973). The
// exchange is from Kågström, "A direct method for reordering eigenvalues in the generalized real
// Schur form of a regular matrix pair" (1993), and for two single eigenvalues from Camps, Mach,
// Vandebril and Watkins, "On pole-swapping algorithms for the eigenvalue problem", ETNA 52 (2020).
#include "kernels/lapack/pencil/rotations.h"
#include "kernels/lapack/scaling.h"
#include "kernels/lapack/schur/shifts.h"
#include "kernels/lapack/schur/small_system.h"

namespace blas_ec::kernels {
namespace {

// A copy of a block of order up to 4, with its largest part near 1.
template <class T>
struct Normalized {
  std::array<T, 16> entries{};
  int exponent = 0;

  Normalized(const Block<T>& source, Index below) {
    Real<T> largest = 0;
    for (Index j = 0; j < source.rows; ++j) {
      for (Index i = 0; i < std::min(source.rows, j + below + 1); ++i) {
        (*this)(i, j) = source(i, j);
        largest = std::max(largest, largerPart(source(i, j)));
      }
    }
    if (largest > 0 && std::isfinite(largest)) exponent = std::ilogb(largest);
    scale(-exponent);
  }

  T& operator()(Index i, Index j) { return entries[i + 4 * j]; }
  T operator()(Index i, Index j) const { return entries[i + 4 * j]; }
  Block<T> block() { return {entries.data(), 4, 4, 4}; }
  void scale(int power) { scaleByPowerOfTwo(Vector<T>{entries.data(), 16}, power); }
};

// A small pencil, and the unitary matrices that have transformed it so far.
template <class T>
struct SmallPencil {
  using R = Real<T>;

  Index order;
  Normalized<T> a, b;
  std::array<T, 16> q{}, z{};

  SmallPencil(const Equivalence<T>& form, Index i, Index order)
      : order(order),
        a(form.h.block(i, i, order, order), isComplex<T> ? 0 : 1),
        b(form.t.block(i, i, order, order), 0) {
    for (Index k = 0; k < order; ++k) q[5 * k] = z[5 * k] = 1;
  }

  void turnRows(Index i, Turn<T> g) {
    for (Normalized<T>* x : {&a, &b}) g.applyToRows(x->block(), i, {0, 4});
    g.forAdjoint().applyToColumns({q.data(), 4, 4, 4}, i, {0, 4});
  }

  void turnColumns(Index j, Turn<T> g) {
    for (const Block<T>& x : {a.block(), b.block(), Block<T>{z.data(), 4, 4, 4}})
      g.applyToColumns(x, j, {0, 4});
  }

  // Zeroes entry (i + 1, i) of one matrix by a turn of the rows.
  void clearBelow(Normalized<T>& x, Index i) {
    turnRows(i, Turn<T>::ontoFirst(x(i, i), x(i + 1, i)));
    x(i + 1, i) = 0;
  }

  void store(const Equivalence<T>& form, Index i) {
    const Range span{i, i + order}, before{form.reach.first, i}, after{span.end, form.reach.end};
    a.scale(a.exponent);
    b.scale(b.exponent);
    for (Index j = 0; j < order; ++j) {
      std::copy_n(&a(0, j), std::min(order, j + (isComplex<T> ? 1 : 2)), form.h.at(i, i + j));
      std::copy_n(&b(0, j), j + 1, form.t.at(i, i + j));
    }
    const auto transform = [&](Index rows, const Strided<T>& x, const std::array<T, 16>& by) {
      if (rows > 0) primitives<T>().transformColumns(rows, order, x, by.data());
    };
    if (!form.q.isEmpty()) transform(form.q.rows, form.q.columnsIn(span).strided(), q);
    if (!form.z.isEmpty()) transform(form.z.rows, form.z.columnsIn(span).strided(), z);
    for (T& entry : q) entry = conjugate(entry);
    for (const Block<T>& x : {form.h, form.t}) {
      transform(before.size(), x.block(before, span).strided(), z);
      transform(after.size(), x.block(span, after).strided().transpose(), q);
    }
  }
};

// Of a pencil of order 2 whose entries are at most about 1. They are those of a matrix that is
// similar to (A - shift B) B⁻¹, where the shift makes one entry of its diagonal zero.
template <class T>
Shifts<T> quotientsOf(const Block<T>& a, const Block<T>& b) {
  const Real<T> least = std::sqrt(leastSafe<T>);
  const auto divisor = [&](Index k) { return magnitude(b(k, k)) < least ? T(least) : b(k, k); };
  const T b11 = divisor(0), b22 = divisor(1), first = a(0, 0) / b11, second = a(1, 1) / b22;
  const bool shiftsByFirst = magnitude(first) <= magnitude(second);
  const T shift = shiftsByFirst ? first : second, below = a(1, 0) / b11;
  const T rest = shiftsByFirst ? (a(1, 1) - shift * b22) / b22 : (a(0, 0) - shift * b11) / b11;
  T m[] = {rest - below * b(0, 1) / b22, below, (a(0, 1) - shift * b(0, 1)) / b22, 0};
  const Shifts<T> offsets = eigenvaluesOfPair<T>({m, 2, 2, 2});
  return {offsets.first + shift, offsets.second + shift};
}

enum class Split { Done, Pair, Nearer };

// Makes the block at row i triangular, if its eigenvalues are real. With an ill-conditioned B the
// first one found may be too rough for that. Unless `isLast`, the block then only comes nearer.
template <class R>
Split trySplit(SmallPencil<R>& pencil, Index i, bool isLast) {
  Normalized<R>&a = pencil.a, &b = pencil.b;
  const Index k = i + 1;
  Normalized<R> ownA(a.block().block(i, i, 2, 2), 1), ownB(b.block().block(i, i, 2, 2), 0);
  if (std::abs(ownA(1, 0)) <= leastSafe<R>) {
    a(k, i) = 0;
  } else if (std::abs(ownB(0, 0)) <= epsilon<R>) {
    b(i, i) = 0;
    pencil.clearBelow(a, i);
  } else if (std::abs(ownB(1, 1)) <= epsilon<R>) {
    b(k, k) = 0;
    pencil.turnColumns(i, Turn<R>::ontoSecond(a(k, i), a(k, k)));
    a(k, i) = 0;
  } else {
    const Complex<R> value = quotientsOf(ownA.block(), ownB.block()).second;
    if (value.im != 0) return Split::Pair;
    // A - λ B has rank 1. Its null vector becomes the first column, by way of its larger row.
    const auto shifted = [&](Index row, Index col) {
      return ownA(row, col) - value.re * ownB(row, col);
    };
    const auto sizeOf = [&](Index row) { return hypotenuse(shifted(row, 0), shifted(row, 1)); };
    const Index row = sizeOf(0) >= sizeOf(1) ? 0 : 1;
    pencil.turnColumns(i, Turn<R>::ontoSecond(shifted(row, 0), shifted(row, 1)));
    pencil.clearBelow(std::abs(value.re) <= 1 ? b : a, i);
    const R left = std::max(std::abs(timesPowerOfTwo(a(k, i), -ownA.exponent)),
                            std::abs(timesPowerOfTwo(b(k, i), -ownB.exponent)));
    if (left > 4 * epsilon<R> && !isLast) {
      pencil.clearBelow(b, i);
      return Split::Nearer;
    }
    a(k, i) = b(k, i) = 0;
  }
  return Split::Done;
}

// A block that has a complex pair is left as it was.
template <class R>
bool split(SmallPencil<R>& pencil, Index i) {
  SmallPencil<R> trial = pencil;
  Split outcome = Split::Nearer;
  for (int left = tuning::pencil::splitAttempts; outcome == Split::Nearer; --left)
    outcome = trySplit(trial, i, left == 1);
  if (outcome == Split::Done) pencil = trial;
  return outcome == Split::Done;
}

// A turn of the rows makes B's block symmetric, and Jacobi's rotation then makes it diagonal.
template <class R>
void makeDiagonal(SmallPencil<R>& pencil, Index i) {
  Normalized<R>& b = pencil.b;
  const Index k = i + 1;
  if (b(i, k) == 0) return;
  pencil.turnRows(i, Turn<R>::ontoFirst(b(i, i) + b(k, k), -b(i, k)));
  const R gap = b(i, i) - b(k, k), twice = b(i, k) + b(k, i);
  const auto g = Turn<R>::ontoFirst(gap + std::copysign(hypotenuse(gap, twice), gap), twice);
  pencil.turnRows(i, g);
  pencil.turnColumns(i, g);
  b(i, k) = b(k, i) = 0;
}

// Making B diagonal may show that the eigenvalues are real after all.
template <class R>
void standardizeBlock(SmallPencil<R>& pencil, Index i) {
  if (split(pencil, i)) return;
  makeDiagonal(pencil, i);
  split(pencil, i);
}

template <class T>
void exchangeSingles(SmallPencil<T>& pencil) {
  Normalized<T>&a = pencil.a, &b = pencil.b;
  const T alpha = a(1, 1), beta = b(1, 1);
  const bool followsB = modulus(a(0, 0) * beta) >= modulus(alpha * b(0, 0));
  pencil.turnColumns(
      0, Turn<T>::ontoSecond(beta * a(0, 0) - alpha * b(0, 0), beta * a(0, 1) - alpha * b(0, 1)));
  pencil.clearBelow(followsB ? b : a, 0);
  a(1, 0) = b(1, 0) = 0;
}

// Up to two columns that span a subspace.
template <class R>
using Basis = std::array<std::array<R, 4>, 2>;

// Solves A₁₁ X - Y A₂₂ = A₁₂ and B₁₁ X - Y B₂₂ = B₁₂. The columns of [-X; I] and [-Y; I] span the
// second block's deflating subspaces, on the right and on the left.
template <int Unknowns, class R>
std::array<Basis<R>, 2> deflatingBases(const SmallPencil<R>& pencil, Index p) {
  const Index q = pencil.order - p, half = p * q;
  SmallSystem<R, Unknowns> system;
  for (Index which = 0; which < 2; ++which) {
    const Normalized<R>& m = which == 0 ? pencil.a : pencil.b;
    for (Index j = 0; j < q; ++j) {
      for (Index i = 0; i < p; ++i) {
        const Index equation = which * half + i + j * p;
        for (Index k = 0; k < p; ++k) system(equation, k + j * p) = m(i, k);
        for (Index k = 0; k < q; ++k) system(equation, half + i + k * p) = -m(p + k, p + j);
        system.right(equation) = m(i, p + j);
      }
    }
  }
  system.eliminate(std::max(epsilon<R> * system.largest(), std::sqrt(leastSafe<R>)));
  const auto x = system.substitute();
  std::array<Basis<R>, 2> bases{};
  for (Index side = 0; side < 2; ++side) {
    for (Index j = 0; j < q; ++j) {
      for (Index i = 0; i < p; ++i) bases[side][j][i] = -x[side * half + i + j * p];
      bases[side][j][p + j] = 1;
    }
  }
  return bases;
}

// Calls turn(i, g) for each rotation of the basis's QR factorization.
template <class R, class Apply>
void factorBasis(Basis<R> basis, Index count, Index order, const Apply& turn) {
  for (Index j = 0; j < count; ++j) {
    for (Index i = order - 2; i >= j; --i) {
      if (basis[j][i + 1] == 0) continue;
      const auto g = Turn<R>::ontoFirst(basis[j][i], basis[j][i + 1]);
      for (auto& column : basis) g(column[i], column[i + 1]);
      turn(i, g);
    }
  }
}

// Turns the rows so that the basis comes first. False unless that leaves two blocks.
template <class R>
bool deflateOnto(SmallPencil<R>& pencil, const Basis<R>& basis, Index q) {
  factorBasis(basis, q, pencil.order, [&](Index i, Turn<R> g) { pencil.turnRows(i, g); });
  for (Normalized<R>* x : {&pencil.a, &pencil.b}) {
    for (Index j = 0; j < q; ++j) {
      for (Index i = q; i < pencil.order; ++i) {
        if (!(std::abs(std::exchange((*x)(i, j), 0)) <= 32 * epsilon<R>)) return false;
      }
    }
  }
  return true;
}

template <class R>
bool exchangeBlocks(SmallPencil<R>& pencil, Index p) {
  const Index q = pencil.order - p;
  const auto [right, left] = p == q ? deflatingBases<8>(pencil, p) : deflatingBases<4>(pencil, p);
  factorBasis(right, q, pencil.order, [&](Index j, Turn<R> g) { pencil.turnColumns(j, g); });
  // The first columns of B and of A now span the left subspace too, and may fit it better.
  const SmallPencil<R> halfway = pencil;
  bool isDone = deflateOnto(pencil, left, q);
  for (const Normalized<R>* x : {&halfway.b, &halfway.a}) {
    if (isDone) break;
    pencil = halfway;
    Basis<R> columns;
    for (Index k = 0; k < 8; ++k) columns[k / 4][k % 4] = x->entries[k];
    isDone = deflateOnto(pencil, columns, q);
  }
  if (!isDone) return false;
  for (const Range own : {Range{0, q}, Range{q, p + q}}) {
    if (own.size() == 1) continue;
    pencil.clearBelow(pencil.b, own.first);
    standardizeBlock(pencil, own.first);
  }
  return true;
}

}  // namespace

template <class T>
std::array<Ratio<Real<T>>, 2> eigenvaluesOfPencil(const Block<T>& a, const Block<T>& b) {
  using R = Real<T>;
  Normalized<T> ownA(a.block(0, 0, 2, 2), 1), ownB(b.block(0, 0, 2, 2), 0);
  const auto ratioOf = [&](Complex<R> value) {
    // Neither part is larger than its own matrix, and one is about as large.
    const R beta = 1 / std::max<R>(1, magnitude(value));
    return Ratio<R>{timesPowerOfTwo(value * beta, ownA.exponent), std::ldexp(beta, ownB.exponent)};
  };
  const Shifts<T> values = quotientsOf(ownA.block(), ownB.block());
  return {ratioOf(values.first), ratioOf(values.second)};
}

template <class T>
void Equivalence<T>::standardize(Index i) const {
  if constexpr (!isComplex<T>) {
    SmallPencil<T> pencil(*this, i, 2);
    standardizeBlock(pencil, 0);
    pencil.store(*this, i);
  }
}

template <class T>
bool Equivalence<T>::exchange(Index i, Index firstOrder, Index secondOrder) const {
  checkpoint();
  SmallPencil<T> pencil(*this, i, firstOrder + secondOrder);
  if (pencil.order == 2) {
    exchangeSingles(pencil);
  } else if constexpr (!isComplex<T>) {
    if (!exchangeBlocks(pencil, firstOrder)) return false;
  }
  // An eigenvalue that is exactly infinite, or zero, stays so.
  for (const auto& [before, after] : {std::pair(h, &pencil.a), std::pair(t, &pencil.b)}) {
    const auto isLoneZero = [&before = before](Index k, Index order) {
      return order == 1 && isZero(before(k, k));
    };
    const auto keepZero = [&after = after](Index k) {
      if (magnitude((*after)(k, k)) <= 32 * epsilon<T>) (*after)(k, k) = 0;
    };
    if (isLoneZero(i, firstOrder)) keepZero(secondOrder);
    if (isLoneZero(i + firstOrder, secondOrder)) keepZero(0);
  }
  pencil.store(*this, i);
  return true;
}

template <class T>
void Equivalence<T>::readEigenvalues(Index first, Ratio<Real<T>>* values) const {
  for (Index j = first; j < h.rows; ++j) {
    const Real<T> size = modulus(t(j, j));
    if (t(j, j) == T(size)) continue;
    const T phase = Turn<T>::ontoFirst(T(0), t(j, j)).s;
    const T unit = isComplex<T> ? phase : T(-1);
    scal(unit, h.top(j + orderAt(h, j)).column(j));
    scal(unit, t.top(j).column(j));
    if (!z.isEmpty()) scal(unit, z.column(j));
    t(j, j) = size;
  }
  for (Index j = first; j < h.rows; j += orderAt(h, j)) {
    values[j] = {h(j, j), realPart(t(j, j))};
    if (startsPair(h, j))
      std::ranges::copy(eigenvaluesOfPencil(h.from(j, j), t.from(j, j)), values + j);
  }
}

#define INSTANTIATE(T)            \
  template struct Equivalence<T>; \
  template std::array<Ratio<Real<T>>, 2> eigenvaluesOfPencil(const Block<T>&, const Block<T>&);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::kernels
