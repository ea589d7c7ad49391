// The implicit QR iteration on a bidiagonal matrix, with the zero shift and the tests for
// convergence of Demmel and Kahan, "Accurate singular values of bidiagonal matrices", SIAM J. Sci.
// Stat. Comput. 11 (1990). As in LAPACK's bdsqr, which is theirs, a block is chased from its larger
// end, is tested by their recurrence for the least singular value, and takes the zero shift when
// that value is too small beside the largest.
#include "kernels/lapack/svd/svd.h"
#include "kernels/runtime/sweeps.h"
#include "kernels/tuning.h"

namespace blas_ec::kernels {
namespace {

// A block that is chased from entry 0. Read backwards it is the transpose, so its sides change.
struct Chase {
  Chain b;
  RotationLog &left, &right;

  void log(Index i, const Givens& ofColumns, const Givens& ofRows) const {
    right.add(b.rowOf(i), b.rowOf(i + 1), ofColumns.c, ofColumns.s);
    left.add(b.rowOf(i), b.rowOf(i + 1), ofRows.c, ofRows.s);
  }

  void sweep(double shift) const {
    const auto& [d, e, origin] = b;
    double pivot = (std::abs(d[0]) - shift) * (std::copysign(1.0, d[0]) + shift / d[0]);
    double bulge = e[0];
    for (Index i = 0; i < e.n; ++i) {
      const Givens g(pivot, bulge);
      if (i > 0) e[i - 1] = g.r;
      const double beside = g.c * e[i] - g.s * d[i], next = g.c * d[i + 1];
      const Givens h(g.c * d[i] + g.s * e[i], g.s * d[i + 1]);
      d[i] = h.r;
      pivot = h.c * beside + h.s * next;
      d[i + 1] = h.c * next - h.s * beside;
      if (i + 1 < e.n) {
        bulge = h.s * e[i + 1];
        e[i + 1] *= h.c;
      }
      log(i, g, h);
    }
    e[e.n - 1] = pivot;
  }

  // It subtracts nothing, and so changes every entry by only a few of its own rounding errors.
  void sweepWithoutShift() const {
    const auto& [d, e, origin] = b;
    Givens g(1, 0), h(1, 0);
    for (Index i = 0; i < e.n; ++i) {
      g = Givens(d[i] * g.c, e[i]);
      if (i > 0) e[i - 1] = h.s * g.r;
      h = Givens(h.c * g.r, d[i + 1] * g.s);
      d[i] = h.r;
      log(i, g, h);
    }
    const double last = d[e.n] * g.c;
    d[e.n] = last * h.c;
    e[e.n - 1] = last * h.s;
  }

  struct Survey {
    double* negligible = nullptr;  // an entry of e that no singular value would miss
    double least = 0;              // if there is none, an estimate of the least singular value
  };

  Survey survey(double tolerance) const {
    const auto& [d, e, origin] = b;
    if (std::abs(e[e.n - 1]) <= tolerance * std::abs(d[e.n])) return {.negligible = &e[e.n - 1]};
    // The recurrence runs on the estimate's reciprocal, so that no step waits for a division.
    double inverse = 1 / std::abs(d[0]);
    double most = inverse;
    for (Index i = 0; i < e.n; ++i) {
      const double share = std::abs(e[i]) * inverse;
      if (share <= tolerance) return {.negligible = &e[i]};
      inverse = (1 + share) * (1 / std::abs(d[i + 1]));
      most = std::max(most, inverse);
    }
    return {.least = 1 / most};
  }

  // The smaller singular value of the last 2 × 2 block.
  double shift() const {
    const Index last = b.e.n;
    const double f = std::abs(b.d[last - 1]), g = b.e[last - 1], h = std::abs(b.d[last]);
    const double larger = (hypotenuse(f + h, g) + hypotenuse(f - h, g)) / 2;
    return std::max(f, h) / larger * std::min(f, h);
  }
};

// Returns whether the rows converged.
bool iterate(Diagonals& matrix, Range rows, RotationLog& left, RotationLog& right) {
  const auto& d = matrix.d;
  auto& e = matrix.e;
  const double tolerance = 2 * matrix.epsilon;
  Range previous{0, 0};
  bool backwards = false;
  Index sweeps = 0;
  for (Index end = rows.end; end > rows.first + 1;) {
    beginSweep();
    const Range block = matrix.unreducedBefore({rows.first, end});
    if (block.size() == 1) {
      --end;
      continue;
    }
    // A part of the last block keeps its direction.
    if (block.end <= previous.first || block.first >= previous.end) {
      backwards = std::abs(d[block.first]) < std::abs(d[end - 1]);
    }
    if (block.size() != previous.size() || block.end != previous.end) sweeps = 0;
    previous = block;
    ++sweeps;
    const Index patience = tuning::bidiagonal::patience(block.size());
    if (sweeps > 2 * patience) return false;
    // Once patience runs out, entries are measured against the whole block, and sweeps shift.
    const bool sparesSmallValues = sweeps <= patience;

    const Chase chase{Chain(matrix, block, backwards), backwards ? right : left,
                      backwards ? left : right};
    const double largest = chase.b.largest();
    const double floor = sparesSmallValues ? leastSafe<double> : tolerance * largest;
    const auto tiny =
        std::find_if(&e[block.first], &e[end - 1], [&](double x) { return std::abs(x) <= floor; });
    if (tiny != &e[end - 1]) {
      *tiny = 0;
      continue;
    }
    const double condition = tuning::bidiagonal::shiftingCondition * rows.size();
    const double leastForShift = (sparesSmallValues ? 1 / condition : tolerance) * largest;
    const auto [negligible, least] = chase.survey(tolerance);
    if (negligible) {
      *negligible = 0;
    } else if (least > leastForShift) {
      chase.sweep(chase.shift());
    } else {
      chase.sweepWithoutShift();
    }
  }
  return true;
}

}  // namespace

Index diagonalizeBidiagonal(Diagonals& matrix, Range rows, RotationLog& left, RotationLog& right) {
  const Chain whole(matrix, rows, false);
  const int exponent = excessExponent(whole.largest(), Forms::Sums);
  whole.scale(-exponent);
  const bool converged = iterate(matrix, rows, left, right);
  whole.scale(exponent);
  left.flush();
  right.flush();
  if (!converged) return matrix.unconverged(rows);
  for (Index i = rows.first; i < rows.end; ++i) {
    if (matrix.d[i] < 0) right.negate(i);
    matrix.d[i] = std::abs(matrix.d[i]);
  }
  return 0;
}

template <class T>
Index bdsqr(bool upper, Index n, Real<T>* d, Real<T>* e, const Block<T>& vt, const Block<T>& u,
            const Block<T>& c) {
  if (n == 0) return 0;
  Diagonals matrix(n, d, e);
  if (!matrix.isFinite) return giveUp<T>({d, n}, {vt, u, c});
  if (vt.isEmpty() && u.isEmpty() && c.isEmpty()) {
    const Index info = findSingularValues(matrix);
    matrix.store(d, e);
    if (info == 0) std::sort(d, d + n, std::greater());
    return info;
  }
  RotatedVectors<T> left(u, c), right({}, vt);
  const Index info =
      diagonalizeBidiagonal(matrix, {0, n}, upper ? left : right, upper ? right : left);
  if (info == 0) {
    sortByExchanges(matrix.d, true, [&](Index i, Index j) {
      left.exchange(i, j);
      right.exchange(i, j);
    });
  }
  matrix.store(d, e);
  return info;
}

#define INSTANTIATE(T)                                                                    \
  template Index bdsqr(bool, Index, Real<T>*, Real<T>*, const Block<T>&, const Block<T>&, \
                       const Block<T>&);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::kernels
