// Numbers that cannot overflow or underflow, for the rare matrix that no scaling brings into range.
#pragma once

#include <numbers>
#include <vector>

#include "kernels/lapack/block.h"
#include "kernels/lapack/scaling.h"

namespace blas_ec::kernels {

// fraction × 2^exponent, where the fraction is in double precision and always ordinary.
template <class T>
class Extended {
 public:
  using Fraction = std::conditional_t<isComplex<T>, Complex<double>, double>;

  Extended(T x = 0) : Extended(widen(x), 0) {}
  Extended(Fraction fraction, Index exponent) : fraction_(fraction), exponent_(exponent) {
    if (isOrdinary(largerPart(fraction)) || !isFinite(fraction)) return;
    const int shift = std::ilogb(largerPart(fraction));
    fraction_ = timesPowerOfTwo(fraction, -shift);
    exponent_ += shift;
  }

  friend Extended operator-(Extended x) { return {-x.fraction_, x.exponent_}; }
  friend Extended operator*(Extended x, Extended y) {
    return {x.fraction_ * y.fraction_, x.exponent_ + y.exponent_};
  }
  friend Extended operator/(Extended x, Extended y) {
    return {x.fraction_ / y.fraction_, x.exponent_ - y.exponent_};
  }
  friend Extended operator+(Extended x, Extended y) {
    const Index exponent = commonExponent(x, y);
    return {x.inUnitsOf(exponent) + y.inUnitsOf(exponent), exponent};
  }
  friend Extended operator-(Extended x, Extended y) { return x + -y; }

  friend bool isZero(Extended x) { return x.fraction_ == Fraction(0); }
  friend bool isLarger(Extended x, Extended y) {
    const Index exponent = commonExponent(x, y);
    return largerPart(x.inUnitsOf(exponent)) > largerPart(y.inUnitsOf(exponent));
  }

  T value() const { return narrow(inUnitsOf(0)); }
  T sign() const { return isZero(*this) ? T(0) : narrow(fraction_ / modulus(fraction_)); }
  Real<T> logarithm() const {
    return static_cast<Real<T>>(std::log(modulus(fraction_)) + exponent_ * std::numbers::ln2);
  }

 private:
  static Fraction widen(T x) {
    if constexpr (isComplex<T>) {
      return {x.re, x.im};
    } else {
      return x;
    }
  }

  // Adding 0 drops the sign of a zero.
  static T narrow(Fraction x) {
    if constexpr (isComplex<T>) {
      return {static_cast<Real<T>>(x.re + 0), static_cast<Real<T>>(x.im + 0)};
    } else {
      return static_cast<T>(x + 0);
    }
  }

  static Index commonExponent(Extended x, Extended y) {
    if (isZero(x)) return y.exponent_;
    return isZero(y) ? x.exponent_ : std::max(x.exponent_, y.exponent_);
  }

  Fraction inUnitsOf(Index exponent) const {
    if (exponent == exponent_) return fraction_;
    constexpr Index farOutOfRange = 1 << 20;
    const Index shift = std::clamp(exponent_ - exponent, -farOutOfRange, farOutOfRange);
    return timesPowerOfTwo(fraction_, static_cast<int>(shift));
  }

  Fraction fraction_;
  Index exponent_;
};

// The stored entries of a matrix, with zeros for the rest.
template <class T>
class ExtendedCopy : public Block<Extended<T>> {
 public:
  explicit ExtendedCopy(const Matrix<T>& a)
      : Block<Extended<T>>{nullptr, a.shape.rows, a.shape.cols, a.shape.rows},
        memory_(a.shape.rows * a.shape.cols) {
    this->data = memory_.data();
    for (Index j = 0; j < a.shape.cols; ++j) {
      for (Index i = a.shape.firstRow(j); i < a.shape.endRow(j); ++i) (*this)(i, j) = *a.at(i, j);
    }
  }
  ExtendedCopy(const ExtendedCopy&) = delete;
  ExtendedCopy& operator=(const ExtendedCopy&) = delete;

 private:
  std::vector<Extended<T>> memory_;
};

}  // namespace blas_ec::kernels
