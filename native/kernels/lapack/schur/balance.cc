// Parlett and Reinsch, "Balancing a matrix for calculation of eigenvalues and eigenvectors", Numer.
// Math. 13 (1969), with the 2-norms, diagonal included, of James, Langou and Lowery, "On matrix
// balancing and eigenvector computation" (2014). The least gain worth a scaling is LAPACK's.
#include "kernels/lapack/scaling.h"
#include "kernels/lapack/schur/schur.h"
#include "kernels/tuning.h"

namespace blas_ec::kernels {
namespace {

// Moves out of the active rows each eigenvalue that has a row or a column to itself. Each row and
// column keeps count of its active entries off the diagonal that are not zero, so none is searched
// twice.
template <class T>
Range isolate(const Block<T>& a, Real<T>* record) {
  Range active{0, a.rows};
  const Scratch<Index> counts(2 * a.rows);
  Index *inRow = counts.data(), *inColumn = inRow + a.rows;
  std::fill_n(counts.data(), 2 * a.rows, 0);
  for (Index j = 0; j < a.cols; ++j) {
    checkpoint();
    Index total = 0;
    for (Index i = 0; i < a.rows; ++i) {
      const bool counted = i != j && !isZero(a(i, j));
      inRow[i] += counted;
      total += counted;
    }
    inColumn[j] = total;
  }
  const auto move = [&](Index from, Index to) {
    checkpoint();
    record[to] = static_cast<Real<T>>(from + 1);
    if (from == to) return;
    swap(a.top(active.end).column(from), a.top(active.end).column(to));
    swap(a.from(0, active.first).row(from), a.from(0, active.first).row(to));
    std::swap(inRow[from], inRow[to]);
    std::swap(inColumn[from], inColumn[to]);
  };
  const auto discount = [&](Vector<T> line, Index* crossing) {
    for (Index i = active.first; i < active.end; ++i) crossing[i] -= !isZero(line[i]);
  };
  for (Index i = active.end - 1; i >= 0 && active.size() > 1; --i) {
    if (inRow[i] > 0) continue;
    move(i, active.end - 1);
    --active.end;
    i = active.end;  // A row that was passed may stand alone now.
    discount(a.column(i), inRow);
  }
  for (Index j = 0; j < active.end && active.size() > 1; ++j) {
    if (inColumn[j] > 0) continue;
    move(j, active.first);
    j = active.first;
    ++active.first;
    discount(a.row(j), inColumn);
  }
  return active;
}

// The exponent by which to scale up column i and scale down row i; 0 if that would gain little.
template <class T>
int balancingExponent(const Block<T>& a, Range active, Index i, Real<T> soFar) {
  using R = Real<T>;
  const Block<T> square = a.block(active, active);
  const auto normOf = [](Vector<T> line) {
    return std::min(nrm2(line), std::numeric_limits<R>::max());
  };
  const R column = normOf(square.column(i - active.first));
  const R row = normOf(square.row(i - active.first));
  if (!(column > 0 && row > 0) || (column >= row / 2 && column / 2 < row)) return 0;

  // The least shift that leaves the two within a factor of 2.
  int exponent = (std::ilogb(row) - std::ilogb(column)) / 2;
  if (std::ldexp(column, exponent) < std::ldexp(row, -exponent - 1)) ++exponent;
  if (std::ldexp(column, exponent - 1) >= std::ldexp(row, -exponent)) --exponent;

  // Neither D nor an entry outside the active rows may leave the range.
  const int limit = -std::ilogb(leastSafe<R>) - 1, sign = exponent > 0 ? 1 : -1;
  const Block<T> growing = sign > 0 ? a.block(0, i, active.end, 1) : a.from(i, active.first).top(1);
  const R largest = largestPart(growing.data, Matrix<T>(growing).shape);
  if (!std::isfinite(largest) || largest == 0) return 0;
  const int room = std::min(limit - sign * std::ilogb(soFar), limit - std::ilogb(largest));
  exponent = sign * std::max(0, std::min(sign * exponent, room));
  const R after = std::ldexp(column, exponent - 1) + std::ldexp(row, -exponent - 1);
  return after < R(tuning::balancing::worthwhileShare) * (column / 2 + row / 2) ? exponent : 0;
}

}  // namespace

template <class T>
Range gebal(bool permutes, bool scales, const Block<T>& a, Real<T>* record) {
  const Range active = permutes ? isolate(a, record) : Range{0, a.rows};
  std::vector<Real<T>> factors(a.rows, 1);
  for (int sweep = 0; scales && sweep < tuning::balancing::mostSweeps; ++sweep) {
    scales = false;
    for (Index i = active.first; i < active.end; ++i) {
      checkpoint();
      const int exponent = balancingExponent(a, active, i, factors[i]);
      if (exponent == 0) continue;
      const T diagonal = a(i, i);
      scaleByPowerOfTwo(a.top(active.end).column(i), exponent);
      scaleByPowerOfTwo(a.from(0, active.first).row(i), -exponent);
      a(i, i) = diagonal;
      factors[i] = std::ldexp(factors[i], exponent);
      scales = true;
    }
  }
  std::copy_n(factors.begin() + active.first, active.size(), record + active.first);
  return active;
}

template <class T>
void gebak(bool permutes, bool scales, Side side, Range active, const Real<T>* record,
           const Block<T>& v) {
  const auto isOne = [](Real<T> factor) { return factor == 1; };
  scales = scales && active.size() > 1 &&
           !std::all_of(record + active.first, record + active.end, isOne);
  for (Index j = 0; j < v.cols; ++j) {
    checkpoint();
    const Vector<T> x = v.column(j);
    for (Index i = active.first; scales && i < active.end; ++i) {
      x[i] = side == Side::Right ? x[i] * record[i] : x[i] / record[i];
    }
    const auto interchange = [&](Index i) {
      const Real<T> row = record[i];
      if (row >= 1 && static_cast<double>(row) <= x.n)
        std::swap(x[i], x[static_cast<Index>(row) - 1]);
    };
    for (Index i = active.first - 1; permutes && i >= 0; --i) interchange(i);
    for (Index i = active.end; permutes && i < x.n; ++i) interchange(i);
  }
}

#define INSTANTIATE(T)                                         \
  template Range gebal(bool, bool, const Block<T>&, Real<T>*); \
  template void gebak(bool, bool, Side, Range, const Real<T>*, const Block<T>&);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::kernels
