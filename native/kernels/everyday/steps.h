// What the everyday functions do before and after their calls of LAPACK.
#pragma once

#include <cstdint>
#include <numbers>

#include "kernels/lapack/block.h"
#include "kernels/lapack/scaling.h"

namespace blas_ec::kernels {

// By lange's letter 1, I, M or F. It is exceptional whenever an entry is.
template <class T>
double normOfEntries(char norm, const Block<T>& a);

// The first entry of the lower triangle that does not mirror its image, to within √ε of the largest
// entry. If there is an Inf or NaN, the first entry that is one or has one for its image.
template <class T>
std::optional<Position> firstAsymmetry(const Block<T>& a);

// Makes the other triangle the conjugate transpose of this one.
template <class T>
void mirror(bool upper, const Block<T>& a);

// As reciprocalCondition, but 1 where a single solve shows that it is far above ε.
template <class T>
Real<T> screenedCondition(const Matrix<T>& first, const Matrix<T>& second, Real<T> norm);

// Divides each column of U by its singular value, or zeroes it if that is at most `cutoff` times
// the largest. Returns how many were divided.
template <class T>
Index divideBySingularValues(const Strided<T>& u, Index rows, Index cols, const Real<T>* s,
                             double cutoff) {
  Index rank = 0;
  while (rank < cols && !(s[rank] <= cutoff * s[0])) ++rank;
  for (Index j = 0; j < cols; ++j) {
    for (Index i = 0; i < rows; ++i) *u.at(i, j) = j < rank ? *u.at(i, j) / s[j] : T(0);
  }
  return rank;
}

// A product kept as fraction × 2^exponent, in double precision, so that it cannot leave the range.
template <class T>
class Determinant {
 public:
  void multiplyBy(T pivot) {
    if constexpr (isComplex<T>) {
      fraction_ = moderate(fraction_ * moderate({pivot.re, pivot.im}));
    } else {
      fraction_ = moderate(fraction_ * moderate(pivot));
    }
  }

  T value() const {
    if (exponent_ == 0) return narrow(fraction_);
    constexpr Index farOutOfRange = 1 << 20;
    const Index exponent = std::clamp(exponent_, -farOutOfRange, farOutOfRange);
    return narrow(timesPowerOfTwo(fraction_, static_cast<int>(exponent)));
  }

  T sign() const { return isZero(fraction_) ? T(0) : narrow(fraction_ / modulus(fraction_)); }

  Real<T> logarithm() const {
    return static_cast<Real<T>>(std::log(modulus(fraction_)) + exponent_ * std::numbers::ln2);
  }

 private:
  using Wide = std::conditional_t<isComplex<T>, Complex<double>, double>;

  // Adding 0 drops the sign of a zero.
  static T narrow(Wide x) {
    if constexpr (isComplex<T>) {
      return {static_cast<Real<T>>(x.re + 0), static_cast<Real<T>>(x.im + 0)};
    } else {
      return static_cast<T>(x + 0);
    }
  }

  Wide moderate(Wide x) {
    if (isOrdinary(largerPart(x)) || !isFinite(x)) return x;
    const int shift = std::ilogb(largerPart(x));
    exponent_ += shift;
    return timesPowerOfTwo(x, -shift);
  }

  Wide fraction_ = 1;
  Index exponent_ = 0;
};

}  // namespace blas_ec::kernels
