// Tridiagonal systems. Each step waits for the last, so a value is carried in a register from one
// to the next.
#include "kernels/lapack/scaling.h"
#include "kernels/lapack/solve/band.h"

namespace blas_ec::kernels {
namespace {

// Eliminates with partial pivoting, and calls record(i, multiplier, interchanged, U(i, i + 2)) for
// each row but the last. Gives the position of the first zero pivot.
template <class T, class Record>
Index eliminateTridiagonal(const Tridiagonal<T>& a, const Record& record) {
  if (a.n == 0) return 0;
  Index zeroPivot = 0;
  T pivot = a.diagonal[0];
  for (Index i = 0; i + 1 < a.n; ++i) {
    const T below = a.below[i], above = a.above[i], next = a.diagonal[i + 1];
    const bool interchanged = magnitude(pivot) < magnitude(below);
    T multiplier = 0, beyond = 0;
    if (interchanged) {
      multiplier = pivot / below;
      a.diagonal[i] = below;
      a.above[i] = next;
      pivot = above - multiplier * next;
      if (i + 2 < a.n) {
        beyond = a.above[i + 1];
        a.above[i + 1] = -multiplier * beyond;
      }
    } else {
      const bool isSingular = isZero(pivot) && isZero(below);
      if (isSingular && zeroPivot == 0) zeroPivot = i + 1;
      if (!isSingular) multiplier = below / pivot;
      a.diagonal[i] = pivot;
      pivot = next - multiplier * above;
    }
    record(i, multiplier, interchanged, beyond);
  }
  a.diagonal[a.n - 1] = pivot;
  return zeroPivot == 0 && isZero(pivot) ? a.n : zeroPivot;
}

template <class T>
void solveWithU(const Tridiagonal<T>& a, T* x) {
  T next = 0, last = 0;
  for (Index i = a.n - 1; i >= 0; --i) {
    T sum = x[i];
    if (i + 2 < a.n) sum = sum - a.beyond[i] * last;
    if (i + 1 < a.n) sum = sum - a.above[i] * next;
    last = next;
    // The reciprocal need not wait for the last step.
    const auto reciprocal = safeReciprocal(a.diagonal[i]);
    x[i] = next = reciprocal ? sum * *reciprocal : sum / a.diagonal[i];
  }
}

template <class T>
void solveWithL(const Tridiagonal<T>& a, T* x) {
  T carried = x[0];
  for (Index i = 0; i + 1 < a.n; ++i) {
    const bool interchanged = a.pivots[i] != i + 1;
    const T top = interchanged ? x[i + 1] : carried, bottom = interchanged ? carried : x[i + 1];
    x[i] = top;
    carried = bottom - a.below[i] * top;
  }
  x[a.n - 1] = carried;
}

template <class T>
void solveTransposed(const Tridiagonal<T>& a, bool conjugated, T* x) {
  for (Index i = 0; i < a.n; ++i) {
    T sum = x[i];
    if (i > 1) sum = sum - conjugateIf(conjugated, a.beyond[i - 2]) * x[i - 2];
    if (i > 0) sum = sum - conjugateIf(conjugated, a.above[i - 1]) * x[i - 1];
    x[i] = sum / conjugateIf(conjugated, a.diagonal[i]);
  }
  for (Index i = a.n - 2; i >= 0; --i) {
    x[i] = x[i] - conjugateIf(conjugated, a.below[i]) * x[i + 1];
    if (a.pivots[i] != i + 1) std::swap(x[i], x[i + 1]);
  }
}

// Elimination without pivoting from one end, as far as some row j. With that from the other end it
// gives column j of A⁻¹: Dhillon, "Reliable computation of the condition number of a tridiagonal
// matrix in O(n) time", SIAM J. Matrix Anal. Appl. 19 (1998).
template <class T>
struct Sweep {
  // What it has taken from A(j, j).
  T taken = 0;
  // Of that column's entries on this side of the diagonal, over the one on it.
  Real<T> sum = 0;

  // `outward` is in the row that is passed, and `inward` in its column.
  void pass(T diagonal, T outward, T inward) {
    constexpr Real<T> least = epsilon<T> * epsilon<T>;
    const T pivot = diagonal - taken;
    const T ratio = outward / (magnitude(pivot) < least ? T(least) : pivot);
    taken = ratio * inward;
    sum = modulus(ratio) * (sum + 1);
  }
};

// The largest sum of a column, the least by which the diagonal exceeds the rest of one, and the sum
// of all, which keeps a NaN.
template <class R>
struct Dominance {
  R norm = 0, margin = std::numeric_limits<R>::infinity(), total = 0;

  static Dominance merged(const Dominance& x, const Dominance& y) {
    return {std::max(x.norm, y.norm), std::min(x.margin, y.margin), x.total + y.total};
  }
};

template <class T>
Dominance<Real<T>> dominanceOf(Index n, const T* below, const T* diagonal, const T* above) {
  using R = Real<T>;
  const auto ofColumns = [&](Index first, Index count) {
    Dominance<R> found;
    for (Index j = first; j < first + count; ++j) {
      const R own = modulus(diagonal[j]);
      const R beside = (j > 0 ? modulus(above[j - 1]) : 0) + (j + 1 < n ? modulus(below[j]) : 0);
      found = Dominance<R>::merged(found, {own + beside, own - beside, own + beside});
    }
    return found;
  };
  return reducePieces(n, 3 * sizeof(T), ofColumns, Dominance<R>::merged);
}

template <class T, class Solve>
void forEachColumn(const Block<T>& b, const Solve& solve) {
  if (b.isEmpty()) return;
  forPieces(b.cols, 4 * b.rows * sizeof(T), [&](Index first, Index count) {
    for (Index j = first; j < first + count; ++j) {
      checkpoint();
      solve(b.at(0, j));
    }
  });
}

}  // namespace

template <class T>
Index gttrf(const Tridiagonal<T>& a) {
  if (a.n > 0) a.pivots[a.n - 1] = static_cast<std::int32_t>(a.n);
  return eliminateTridiagonal(a, [&](Index i, T multiplier, bool interchanged, T beyond) {
    a.below[i] = multiplier;
    a.pivots[i] = static_cast<std::int32_t>(i + 1 + interchanged);
    if (i + 2 < a.n) a.beyond[i] = beyond;
  });
}

template <class T>
void gttrs(Transpose op, const Tridiagonal<T>& factors, const Block<T>& b) {
  forEachColumn(b, [&](T* x) {
    if (op != Transpose::None) return solveTransposed(factors, op == Transpose::Conjugate, x);
    solveWithL(factors, x);
    solveWithU(factors, x);
  });
}

template <class T>
Real<T> tridiagonalCondition(Index n, const T* below, const T* diagonal, const T* above) {
  using R = Real<T>;
  const auto [norm, margin, total] = dominanceOf(n, below, diagonal, above);
  if (std::isnan(total) || std::isinf(norm)) return std::numeric_limits<R>::quiet_NaN();
  if (n == 0 || norm == 0) return n == 0;
  // By Varah's bound, ‖A⁻¹‖₁ is at most 1 / margin if the diagonal dominates.
  if (margin > 8 * epsilon<T> * norm) return margin / norm;

  const R unit = std::ldexp(R(1), -std::ilogb(std::max(norm, leastSafe<R>)));
  // Each end waits for its own divisions, so the two take their steps together.
  Sweep<T> down, up;
  const Scratch<Sweep<T>> memory(n);
  Sweep<T>* kept = memory.data();
  R largest = 0;
  const auto meet = [&](Index j, const Sweep<T>& one, const Sweep<T>& other) {
    const R sum = (one.sum + other.sum + 1) / modulus(unit * diagonal[j] - one.taken - other.taken);
    largest = std::isnan(sum) ? std::numeric_limits<R>::infinity() : std::max(largest, sum);
  };
  for (Index i = 0, j = n - 1; i < n; ++i, --j) {
    if (i < j) {
      kept[i] = down;
      kept[j] = up;
    } else {
      meet(i, down, i == j ? up : kept[i]);
      meet(j, up, i == j ? down : kept[j]);
    }
    if (j == 0) break;
    down.pass(unit * diagonal[i], unit * above[i], unit * below[i]);
    up.pass(unit * diagonal[j], unit * below[j - 1], unit * above[j - 1]);
  }
  return 1 / (largest * (unit * norm));
}

template <class T>
Index gtsv(const Tridiagonal<T>& a, const Block<T>& b) {
  const Index zeroPivot =
      eliminateTridiagonal(a, [&](Index i, T multiplier, bool interchanged, T beyond) {
        if (i + 2 < a.n) a.beyond[i] = beyond;
        if (i % 4096 == 0) checkpoint();
        for (Index j = 0; j < b.cols; ++j) {
          if (interchanged) std::swap(b(i, j), b(i + 1, j));
          b(i + 1, j) = b(i + 1, j) - multiplier * b(i, j);
        }
      });
  if (zeroPivot == 0) forEachColumn(b, [&](T* x) { solveWithU(a, x); });
  return zeroPivot;
}

template <class T>
Index pttrf(Index n, Real<T>* d, T* e) {
  Real<T> taken = 0;
  for (Index i = 0; i < n; ++i) {
    const Real<T> pivot = d[i] = d[i] - taken;
    if (!(pivot > 0)) return i + 1;
    if (i + 1 == n) break;
    const T beside = e[i], multiplier = beside / pivot;
    e[i] = multiplier;
    taken = realPart(multiplier * conjugate(beside));
  }
  return 0;
}

template <class T>
void pttrs(bool upper, const Real<T>* d, const T* e, const Block<T>& b) {
  const Index n = b.rows;
  forEachColumn(b, [&](T* x) {
    T carried = x[0];
    for (Index i = 1; i < n; ++i) x[i] = carried = x[i] - conjugateIf(upper, e[i - 1]) * carried;
    x[n - 1] = carried = carried / d[n - 1];
    for (Index i = n - 2; i >= 0; --i)
      x[i] = carried = x[i] / d[i] - conjugateIf(!upper, e[i]) * carried;
  });
}

// Signs can be chosen so that A⁻¹ has no negative entry, and its norm then takes one solve: Higham,
// "Efficient algorithms for computing the condition number of a tridiagonal matrix", SIAM J. Sci.
// Stat. Comput. 7 (1986).
template <class T>
Real<T> ptcon(Index n, const Real<T>* d, const T* e, Real<T> norm) {
  using R = Real<T>;
  if (n == 0) return 1;
  if (norm == 0 || std::any_of(d, d + n, [](R pivot) { return pivot <= 0; })) return 0;
  const Scratch<R> memory(n);
  R* x = memory.data();
  R carried = x[0] = 1, largest = 0;
  for (Index i = 1; i < n; ++i) x[i] = carried = 1 + modulus(e[i - 1]) * carried;
  for (Index i = n - 1; i >= 0; --i) {
    carried = x[i] * (norm / d[i]) + (i + 1 < n ? modulus(e[i]) * carried : 0);
    if (std::isnan(carried)) return carried;
    if (std::isinf(carried)) return 0;
    largest = std::max(largest, carried);
  }
  return 1 / largest;
}

#define INSTANTIATE(T)                                                        \
  template Real<T> ptcon(Index, const Real<T>*, const T*, Real<T>);           \
  template Real<T> tridiagonalCondition(Index, const T*, const T*, const T*); \
  template Index gttrf(const Tridiagonal<T>&);                                \
  template void gttrs(Transpose, const Tridiagonal<T>&, const Block<T>&);     \
  template Index gtsv(const Tridiagonal<T>&, const Block<T>&);                \
  template Index pttrf(Index, Real<T>*, T*);                                  \
  template void pttrs(bool, const Real<T>*, const T*, const Block<T>&);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::kernels
