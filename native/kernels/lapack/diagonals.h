// The two diagonals of a symmetric tridiagonal or a bidiagonal matrix, as its solvers work on them.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "kernels/lapack/scaling.h"

namespace blas_ec::kernels {

// A private copy in double precision, which gives single precision all the range that it needs.
struct Diagonals {
  std::vector<double> d, e;
  double epsilon;  // of the caller's precision, and so the accuracy wanted
  double least;    // the least number of that precision
  int exponent;    // the caller's entries are these times 2^exponent
  bool isFinite;

  template <class R>
  Diagonals(Index n, const R* diagonal, const R* beside)
      : d(diagonal, diagonal + n),
        e(beside, beside + std::max<Index>(0, n - 1)),
        epsilon(blas_ec::epsilon<R>),
        least(std::numeric_limits<R>::denorm_min()) {
    e.resize(n);
    normalize();
  }

  Index order() const { return static_cast<Index>(d.size()); }
  // Of the entries' sizes, or a NaN.
  double largest() const;

  double scaled(double value) const { return std::ldexp(value, -exponent); }

  template <class R>
  R unscaled(double value) const {
    return static_cast<R>(exponent == 0 ? value : std::ldexp(value, exponent));
  }

  template <class R>
  void store(R* diagonal, R* beside) const {
    for (Index i = 0; i < order(); ++i) diagonal[i] = unscaled<R>(d[i]);
    for (Index i = 0; i + 1 < order(); ++i) beside[i] = unscaled<R>(e[i]);
  }

  // Whether e[i] is below the rounding errors of both its neighbours on the diagonal. The test is
  // that of LAPACK's steqr.
  bool splitsAfter(Index i) const {
    return std::abs(e[i]) <=
           epsilon / 2 * std::sqrt(std::abs(d[i])) * std::sqrt(std::abs(d[i + 1]));
  }

  // The last of these rows that no zero in e parts from each other.
  Range unreducedBefore(Range rows) const;

  // LAPACK's INFO after an iteration: how many entries of e are left in these rows.
  Index unconverged(Range rows) const;

 private:
  void normalize();
};

// Some rows of the diagonals, which may be read backwards. An iteration chases from entry 0 towards
// the end, where the small values converge, and this lets it start from whichever end is larger.
struct Chain {
  Vector<double> d, e;
  Index origin;  // the matrix's row for entry 0

  Chain(Diagonals& matrix, Range rows, bool backwards)
      : d(Vector<double>::fromBase(&matrix.d[rows.first], rows.size(), backwards ? -1 : 1)),
        e(Vector<double>::fromBase(&matrix.e[rows.first], rows.size() - 1, backwards ? -1 : 1)),
        origin(backwards ? rows.end - 1 : rows.first) {}

  Index rowOf(Index i) const { return origin + i * d.inc; }
  double largest() const;
  void scale(int exponent) const {
    scaleByPowerOfTwo(d, exponent);
    scaleByPowerOfTwo(e, exponent);
  }
};

// The positions of finite values, from the least value to the greatest. Equal ones keep their
// order.
std::vector<Index> ascendingOrder(std::span<const double> values);

// Sorts finite values by at most one exchange(i, j) each, which the caller repeats on its vectors.
void sortByExchanges(std::span<double> values, bool descending,
                     const std::function<void(Index, Index)>& exchange);

// Which eigenvalues or singular values are wanted: those in (low, high], or else those with these
// ranks in LAPACK's order, counted from 0.
struct Selection {
  bool byValue;
  double low, high;
  Range ranks;

  // Counting and computing round differently, so a value may have strayed just out of the interval.
  template <class R>
  R confine(R value) const {
    if (!byValue) return value;
    const R top = static_cast<R>(high);
    return std::min(top, std::max(value, std::nextafter(static_cast<R>(low), top)));
  }
};

}  // namespace blas_ec::kernels
