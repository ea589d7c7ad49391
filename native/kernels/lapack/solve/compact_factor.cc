#include "kernels/lapack/solve/compact_factor.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "kernels/blas/level1.h"

namespace blas_ec::kernels {
namespace {

// Eliminates in a packed lower triangle. An upper one is a lower one with both indices reversed.
template <class T>
class BunchKaufman {
 public:
  BunchKaufman(Symmetry symmetry, bool upper, Index n, T* ap)
      : hermitian_(symmetry == Symmetry::Hermitian),
        upper_(upper),
        n_(n),
        ap_(ap),
        shape_{n, n, 0, n, n, upper ? Storage::PackedUpper : Storage::PackedLower} {}

  Index factor(std::int32_t* pivots) {
    for (Index j = 0; j < n_; ++j) keepReal(j);
    Index zeroPivot = 0;
    for (Index k = 0; k < n_;) {
      const auto [row, order] = choosePivot(k);
      interchange(k, k + order - 1, row);
      if (order == 2) {
        eliminatePair(k);
      } else if (!isZero(at(k, k)) || !isZero(largestBelow(k))) {
        eliminate(k);
      } else if (zeroPivot == 0) {
        zeroPivot = stored(k) + 1;
      }
      const auto pivot = static_cast<std::int32_t>(stored(row) + 1);
      for (const Index end = k + order; k < end; ++k)
        pivots[stored(k)] = order == 1 ? pivot : -pivot;
    }
    return zeroPivot;
  }

 private:
  struct Pivot {
    Index row;
    Index order;
  };

  Index stored(Index i) const { return upper_ ? n_ - 1 - i : i; }
  T& at(Index i, Index j) const { return ap_[shape_.offset(stored(i), stored(j))]; }
  T mirror(T x) const { return conjugateIf(hermitian_, x); }

  // Column j from row i down, in the order of memory.
  Vector<T> tail(Index i, Index j) const { return {&at(upper_ ? n_ - 1 : i, j), n_ - i}; }

  void keepReal(Index j) const {
    if (hermitian_) at(j, j) = realPart(at(j, j));
  }

  Index rowOfLargestBelow(Index j) const {
    const Index position = iamax(tail(j + 1, j));
    return upper_ ? n_ - position : j + position;
  }

  T largestBelow(Index j) const { return j + 1 < n_ ? at(rowOfLargestBelow(j), j) : T(0); }

  // Bunch and Kaufman's choice, as LAPACK's sptrf makes it.
  // Every comparison fails on a NaN, which leads to a 1 × 1 pivot.
  Pivot choosePivot(Index k) const {
    constexpr auto alpha = static_cast<Real<T>>(0.6403882032022076);  // (1 + √17) / 8
    const Real<T> diagonal = magnitude(at(k, k));
    const Real<T> inColumn = magnitude(largestBelow(k));
    if (!(diagonal < alpha * inColumn)) return {k, 1};

    const Index row = rowOfLargestBelow(k);
    Real<T> inRow = magnitude(largestBelow(row));
    for (Index j = k; j < row; ++j) {
      if (magnitude(at(row, j)) > inRow) inRow = magnitude(at(row, j));
    }
    // The product may underflow, and a zero must not pass for large enough.
    if (diagonal != 0 && !(diagonal < alpha * inColumn * (inColumn / inRow))) return {k, 1};
    return {row, magnitude(at(row, row)) < alpha * inRow ? 2 : 1};
  }

  // Swaps rows and columns p <= q of the trailing matrix that starts at k.
  void interchange(Index k, Index p, Index q) const {
    if (p == q) return;
    for (Index j = k; j < p; ++j) std::swap(at(p, j), at(q, j));
    std::swap(at(p, p), at(q, q));
    for (Index j = p + 1; j < q; ++j) at(j, p) = mirror(std::exchange(at(q, j), mirror(at(j, p))));
    at(q, p) = mirror(at(q, p));
    if (q + 1 < n_) kernels::swap(tail(q + 1, p), tail(q + 1, q));
  }

  // Takes column k's share out of column j, and leaves the multiplier at (j, k).
  void update(Index j, Index k, T multiplier) const {
    axpy(-mirror(multiplier), tail(j, k), tail(j, j));
    keepReal(j);
    at(j, k) = multiplier;
  }

  void eliminate(Index k) const {
    for (Index j = k + 1; j < n_; ++j) update(j, k, at(j, k) / at(k, k));
  }

  // The block is scaled by its off-diagonal entry, which keeps its determinant near -1.
  void eliminatePair(Index k) const {
    const T off = at(k + 1, k);
    const T first = at(k, k) / mirror(off);
    const T second = at(k + 1, k + 1) / off;
    const T determinant = first * second - T(1);
    for (Index j = k + 2; j < n_; ++j) {
      const T x = at(j, k);
      const T y = at(j, k + 1);
      update(j, k, (x * second - y) / mirror(off) / determinant);
      update(j, k + 1, (y * first - x) / off / determinant);
    }
  }

  const bool hermitian_;
  const bool upper_;
  const Index n_;
  T* const ap_;
  const Shape shape_;
};

}  // namespace

template <class T>
Index gtsv(Index n, Index nrhs, T* dl, T* d, T* du, T* b, Index ldb) {
  for (Index i = 0; i + 1 < n; ++i) {
    const bool interchanged = magnitude(d[i]) < magnitude(dl[i]);
    if (interchanged) {
      std::swap(d[i], dl[i]);
      std::swap(du[i], d[i + 1]);
    } else if (isZero(d[i]) && isZero(dl[i])) {
      return i + 1;
    }
    const T multiplier = dl[i] / d[i];
    d[i + 1] = d[i + 1] - multiplier * du[i];
    if (i + 2 < n) {
      dl[i] = interchanged ? du[i + 1] : T(0);
      if (interchanged) du[i + 1] = -multiplier * dl[i];
    }
    for (Index j = 0; j < nrhs; ++j) {
      T* x = b + j * ldb;
      if (interchanged) std::swap(x[i], x[i + 1]);
      x[i + 1] = x[i + 1] - multiplier * x[i];
    }
  }
  if (n > 0 && isZero(d[n - 1])) return n;

  for (Index j = 0; j < nrhs; ++j) {
    T* x = b + j * ldb;
    for (Index i = n - 1; i >= 0; --i) {
      if (i + 1 < n) x[i] = x[i] - du[i] * x[i + 1];
      if (i + 2 < n) x[i] = x[i] - dl[i] * x[i + 2];
      x[i] = x[i] / d[i];
    }
  }
  return 0;
}

template <class T>
Index sptrf(Symmetry symmetry, bool upper, Index n, T* ap, std::int32_t* pivots) {
  return BunchKaufman<T>(symmetry, upper, n, ap).factor(pivots);
}

#define INSTANTIATE(T)                                      \
  template Index gtsv(Index, Index, T*, T*, T*, T*, Index); \
  template Index sptrf(Symmetry, bool, Index, T*, std::int32_t*);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::kernels
