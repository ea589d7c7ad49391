// Some singular values and vectors of a bidiagonal matrix. The values and their negatives are the
// eigenvalues of a tridiagonal matrix with zeros on its diagonal, and d and e by turns beside it.
// Its eigenvectors hold those of both sides by turns: Golub and Kahan, "Calculating the singular
// values and pseudo-inverse of a matrix", SIAM J. Numer. Anal. 2 (1965).
#include "kernels/lapack/symmetric/subset.h"

#include "kernels/lapack/svd/svd.h"

namespace blas_ec::kernels {
namespace {

Diagonals doubled(const Diagonals& bidiagonal) {
  const Index n = bidiagonal.order();
  Diagonals matrix = bidiagonal;
  matrix.d.assign(2 * n, 0);
  matrix.e.resize(2 * n);
  for (Index i = 0; i < 2 * n; ++i) matrix.e[i] = (i % 2 == 0 ? bidiagonal.d : bidiagonal.e)[i / 2];
  return matrix;
}

// Whether the halves of the eigenvectors are orthogonal too. They are not for values that are in
// one cluster with their negatives.
bool haveSoundHalves(const Diagonals& matrix, std::span<const double> values) {
  const double width = clusterWidth(matrix.order(), matrix.epsilon);
  return *std::ranges::min_element(values) > width * Spectrum(matrix, {0, matrix.order()}).radius();
}

// Finds the triplets with these ranks, unless their vectors would be poor.
template <class R>
bool findByBisection(const Diagonals& bidiagonal, bool upper, Range ranks, R* s, const Block<R>& u,
                     const Block<R>& v) {
  Diagonals matrix = doubled(bidiagonal);
  const Index order = matrix.order(), count = ranks.size();
  const std::vector<Range> blocks = splitIntoBlocks(matrix);
  const Selection wanted{false, 0, 0, {order - ranks.end, order - ranks.first}};
  const auto found = bisect(matrix, blocks, wanted, std::numeric_limits<double>::denorm_min());
  std::vector<double> values(count);
  for (Index j = 0; j < count; ++j) values[j] = std::abs(found[j].value);

  const Temporary<double> z(order, u.isEmpty() ? 0 : count);
  if (!z.isEmpty() && !haveSoundHalves(matrix, values)) return false;
  if (!z.isEmpty() && !iterateInversely(matrix, blocks, found, z).empty()) return false;
  const std::vector<Index> ascending = ascendingOrder(values);
  for (Index j = 0; j < count; ++j) {
    const Index source = ascending[count - 1 - j];
    s[j] = matrix.unscaled<R>(values[source]);
    for (Index side = 0; side < 2 && !z.isEmpty(); ++side) {
      const Vector<double> half{z.at(side, source), order / 2, 2};
      const Block<R>& target = (side == 0) == upper ? v : u;
      const double length = nrm2(half);
      for (Index i = 0; i < half.n; ++i) target(i, j) = static_cast<R>(half[i] / length);
    }
  }
  return true;
}

Range descendingRanks(const Diagonals& bidiagonal, const Selection& selection) {
  if (!selection.byValue) return selection.ranks;
  const Index n = bidiagonal.order();
  const Range ranks = ranksOf(doubled(bidiagonal), selection);
  return {std::min(2 * n - ranks.end, n), std::min(2 * n - ranks.first, n)};
}

}  // namespace

template <class R>
Index selectTriplets(bool upper, Index n, const R* d, const R* e, const Selection& selection,
                     Index& found, R* s, const Block<R>& u, const Block<R>& v) {
  Diagonals matrix(n, d, e);
  found = 0;
  if (!matrix.isFinite) return giveUp<R>({s, n}, {u, v});
  const Range ranks = descendingRanks(matrix, selection);
  if (ranks.size() <= 0) return 0;
  found = ranks.size();

  Index info = 0;
  const bool isFew = tuning::subset::isFew(found, n, !u.isEmpty());
  if (!isFew || !findByBisection(matrix, upper, ranks, s, u, v)) {
    info = pickTriplets(matrix, upper, ranks, u, v);
    for (Index i = 0; i < found; ++i) s[i] = matrix.unscaled<R>(matrix.d[ranks.first + i]);
  }
  for (Index i = 0; i < found; ++i) s[i] = selection.confine(s[i]);
  return info;
}

#define INSTANTIATE(R)                                                                         \
  template Index selectTriplets(bool, Index, const R*, const R*, const Selection&, Index&, R*, \
                                const Block<R>&, const Block<R>&);
INSTANTIATE(float)
INSTANTIATE(double)
#undef INSTANTIATE

}  // namespace blas_ec::kernels
