// The shifts of the QR and QZ iterations.
#pragma once

#include <array>
#include <vector>

#include "kernels/lapack/block.h"

namespace blas_ec::kernels {

// Two shifts: both real or else conjugate, if the matrix is real.
template <class T>
struct Shifts {
  Complex<Real<T>> first, second;
};

// The eigenvalues of a 2 × 2 block. The second is the nearer to its last entry, or else has the
// negative imaginary part.
template <class T>
Shifts<T> eigenvaluesOfPair(const Block<T>& block);

// The value, which is real if the matrix is.
template <class T>
T asEntry(Complex<Real<T>> x) {
  if constexpr (isComplex<T>)
    return x;
  else
    return x.re;
}

// A multiple of the first column of (H - s₁)(H - s₂), for an H of order 3 or more, or of H - s₂.
template <class T>
std::array<T, 3> firstColumn(const Block<T>& h, const Shifts<T>& shifts, bool single) {
  using C = Complex<Real<T>>;
  const C first = C(h(0, 0)) - shifts.first, second = C(h(0, 0)) - shifts.second;
  if (single) return {asEntry<T>(second), h(1, 0), T(0)};
  const Real<T> size = magnitude(second) + magnitude(h(1, 0));
  if (size == 0) return {};
  const T below = h(1, 0) / size;
  return {asEntry<T>(first * (second / size)) + h(0, 1) * below,
          below * asEntry<T>(first + (C(h(1, 1)) - shifts.second)), below * h(2, 1)};
}

// The smallest values are taken, as they would be found first.
template <class T>
std::vector<Shifts<T>> pairUp(std::vector<Complex<Real<T>>>& values, Index most) {
  using C = Complex<Real<T>>;
  std::stable_sort(values.begin(), values.end(),
                   [](C x, C y) { return magnitude(x) < magnitude(y); });
  std::vector<Shifts<T>> shifts;
  std::optional<C> waiting;
  for (const C value : values) {
    if (std::ssize(shifts) == most) break;
    if (!isComplex<T> && value.im != 0) {
      if (value.im > 0) shifts.push_back({value, conjugate(value)});
    } else if (waiting) {
      shifts.push_back({*std::exchange(waiting, std::nullopt), value});
    } else {
      waiting = value;
    }
  }
  return shifts;
}

// Two like parts that are weakly coupled have eigenvalues to either side of the usual shift, which
// then favours neither. Nor does a distant one. These are off centre by a given distance, at each
// iteration in a new direction.
template <class T>
Shifts<T> nudged(Complex<Real<T>> usual, Real<T> distance, Index iteration) {
  using R = Real<T>;
  const Complex<R> turn(R(0.6), R(0.8));  // by an angle of which no multiple is a whole turn
  Complex<R> offset = distance;
  for (Index i = 0; i < iteration; ++i) offset = offset * turn;
  return {conjugate(usual + offset), usual + offset};
}

}  // namespace blas_ec::kernels
