// The implicit QR iteration with Wilkinson's shift, and for eigenvalues alone the form of Pal,
// Walker and Kahan. Both are in chapter 8 of Parlett, "The Symmetric Eigenvalue Problem" (1980).
// As in LAPACK's steqr and sterf, which use the same shift, each block is scaled by itself, is
// chased from its larger end, and splits where an entry is small beside the product of its
// neighbours.
#include "kernels/lapack/symmetric/symmetric.h"
#include "kernels/runtime/sweeps.h"

namespace blas_ec::kernels {
namespace {

// The t for which c + t b and a - t b are the eigenvalues of [a b; b c], the first nearer to c.
double tangentFor(double a, double b, double c) {
  const double ratio = (c - a) / (2 * b);
  return 1 / (ratio + std::copysign(hypotenuse(ratio, 1.0), ratio));
}

void sweep(const Chain& t, Index first, Index last, RotationLog& log) {
  const auto& [d, e, origin] = t;
  double pivot = (d[first] - d[last]) - tangentFor(d[last - 1], e[last - 1], d[last]) * e[last - 1];
  double c = 1, s = 1, moved = 0;
  for (Index i = first; i < last; ++i) {
    const double beside = c * e[i], diagonal = d[i] - moved;
    const Givens g(pivot, s * e[i]);
    if (i > first) e[i - 1] = g.r;
    c = g.c;
    s = g.s;
    const double mixed = (d[i + 1] - diagonal) * s + 2 * c * beside;
    moved = s * mixed;
    d[i] = diagonal + moved;
    pivot = c * mixed - beside;
    log.add(t.rowOf(i), t.rowOf(i + 1), c, s);
  }
  d[last] -= moved;
  e[last - 1] = pivot;
}

// Here e holds squares, and so do c and s.
void sweepWithoutRoots(const Chain& t, Index first, Index last) {
  const auto& [d, e, origin] = t;
  const double corner = std::sqrt(e[last - 1]);
  const double shift = d[last] + tangentFor(d[last - 1], corner, d[last]) * corner;
  double gamma = d[first] - shift, pivot = gamma * gamma, c = 1, s = 0;
  for (Index i = first; i < last; ++i) {
    const double sum = pivot + e[i], previousC = c, previousGamma = gamma, inverseOfC = sum / pivot;
    if (i > first) e[i - 1] = s * sum;
    c = pivot / sum;
    s = e[i] / sum;
    gamma = c * (d[i + 1] - shift) - s * previousGamma;
    d[i] = previousGamma + (d[i + 1] - gamma);
    if (c > leastSafe<double>) [[likely]] {
      pivot = gamma * (gamma * inverseOfC);
    } else {
      pivot = previousC * e[i];
    }
  }
  e[last - 1] = s * pivot;
  d[last] = shift + gamma;
}

void solvePair(const Chain& t, Index i, RotationLog* log) {
  const double beside = log ? t.e[i] : std::sqrt(t.e[i]);
  const double tangent = tangentFor(t.d[i], beside, t.d[i + 1]), c = 1 / hypotenuse(tangent, 1.0);
  t.d[i] -= tangent * beside;
  t.d[i + 1] += tangent * beside;
  t.e[i] = 0;
  if (log) log->add(t.rowOf(i), t.rowOf(i + 1), c, -tangent * c);
}

// For a block whose largest entry is near 1. Returns whether it converged.
bool iterate(const Chain& t, double epsilon, RotationLog* log) {
  using namespace tuning::tridiagonal;
  const double tolerance = epsilon * epsilon / 4;
  for (Index i = 0; !log && i < t.e.n; ++i) t.e[i] *= t.e[i];
  int sweeps = 0;
  for (Index last = t.d.n - 1; last > 0;) {
    beginSweep();
    const double floor = sweeps < patience ? std::numeric_limits<double>::min() : tolerance;
    Index first = last;
    for (; first > 0; --first) {
      const double beside = t.e[first - 1], square = log ? beside * beside : beside;
      if (square <= tolerance * std::abs(t.d[first - 1] * t.d[first]) + floor) break;
    }
    if (first > 0) t.e[first - 1] = 0;

    if (last - first <= 1) {
      if (first < last) solvePair(t, first, log);
      last = first - 1;
      sweeps = 0;
    } else if (++sweeps > mostSweeps) {
      return false;
    } else if (log) {
      sweep(t, first, last, *log);
    } else {
      sweepWithoutRoots(t, first, last);
    }
  }
  return true;
}

}  // namespace

Index diagonalizeTridiagonal(Diagonals& matrix, Range rows, RotationLog* log) {
  bool converged = true;
  for (Index first = rows.first, last = first; converged && last < rows.end; ++last) {
    if (last + 1 < rows.end) {
      if (!matrix.splitsAfter(last)) continue;
      matrix.e[last] = 0;
    }
    const Chain block(matrix, {first, last + 1},
                      std::abs(matrix.d[first]) < std::abs(matrix.d[last]));
    if (first < last) {
      const int exponent = std::ilogb(block.largest());
      block.scale(-exponent);
      converged = iterate(block, matrix.epsilon, log);
      block.scale(exponent);
    }
    first = last + 1;
  }
  if (log) log->flush();
  return converged ? 0 : matrix.unconverged(rows);
}

template <class T>
Index steqr(Index n, Real<T>* d, Real<T>* e, const Block<T>& z) {
  Diagonals matrix(n, d, e);
  if (!matrix.isFinite) return giveUp<T>({d, n}, {z});
  RotatedVectors<T> vectors(z, {});
  const Index info =
      z.isEmpty() ? findEigenvalues(matrix) : diagonalizeTridiagonal(matrix, {0, n}, &vectors);
  if (info == 0)
    sortByExchanges(matrix.d, false, [&](Index i, Index j) { vectors.exchange(i, j); });
  matrix.store(d, e);
  return info;
}

#define INSTANTIATE(T) template Index steqr(Index, Real<T>*, Real<T>*, const Block<T>&);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::kernels
