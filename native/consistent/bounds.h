// Proofs, from O(n²) scans, that a level 3 operation meets no Inf or NaN. Every bound is a product
// of factors of at least 1, so it also covers each partial product that a vendor might form first.
// A NaN in the data makes a bound NaN, which fails the comparison like an Inf.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

#include "kernels/blas/scan.h"
#include "kernels/runtime/threads.h"
#include "kernels/views.h"

namespace blas_ec::consistent {

template <class T>
double largestPartAlone(const T* data, const Shape& shape) {
  const kernels::Alone alone;
  return kernels::largestPart(data, shape);
}

// Bounds the modulus, given the larger of the two parts.
template <class T>
double modulusBound(double largestPart) {
  return partsOf<T> * largestPart;
}

inline double atLeastOne(double x) { return x < 1 ? 1 : x; }

template <class T>
double factorBound(T x) {
  return atLeastOne(std::abs(double{realPart(x)}) + std::abs(double{imagPart(x)}));
}

template <class T>
double factorBound(const T* data, const Shape& shape) {
  return atLeastOne(modulusBound<T>(largestPartAlone(data, shape)));
}

// The margin covers rounding, and the two products of syr2k.
template <class T>
bool isSafe(double bound) {
  return bound < std::numeric_limits<Real<T>>::max() / 16;
}

// Vendors differ on whether they read the imaginary part of a Hermitian diagonal.
template <class T>
bool hasPlainDiagonal(const Matrix<T>& a) {
  if (a.symmetry != Symmetry::Hermitian) return true;
  for (Index i = 0; i < a.shape.rows; ++i) {
    if (imagPart(*a.at(i, i)) != 0) return false;
  }
  return true;
}

// C = alpha A B + beta C, where A has k columns. B may be A itself.
template <class T>
bool isSafeProduct(T alpha, const Matrix<T>& a, const Matrix<T>& b, T beta, const Matrix<T>& c) {
  if (!hasPlainDiagonal(a) || !hasPlainDiagonal(b)) return false;
  const double ofA = factorBound(a.data, a.shape);
  double bound = factorBound(alpha) * ofA * static_cast<double>(a.cols());
  if (!isSafe<T>(bound)) return false;
  bound *= &b == &a ? ofA : factorBound(b.data, b.shape);
  if (isZero(beta)) return isSafe<T>(bound);
  return isSafe<T>(bound) && hasPlainDiagonal(c) &&
         isSafe<T>(bound + factorBound(beta) * factorBound(c.data, c.shape));
}

// B = alpha A B or alpha B A, for triangular A.
template <class T>
bool isSafeTriangularProduct(T alpha, const Matrix<T>& a, const Matrix<T>& b) {
  const Shape read = a.unitDiagonal ? a.shape.withoutDiagonal() : a.shape;
  const double bound =
      factorBound(alpha) * factorBound(a.data, read) * static_cast<double>(a.cols());
  return isSafe<T>(bound) && isSafe<T>(bound * factorBound(b.data, b.shape));
}

// The same with A's inverse. Each step of substitution grows the solution by at most 1 + (largest
// off-diagonal) / (least diagonal). That is pessimistic, but a failed proof only means the kernels,
// and one that holds saves keeping a copy of B.
template <class T>
bool isSafeSolve(T alpha, const Matrix<T>& a, const Matrix<T>& b) {
  const auto n = static_cast<double>(a.cols());
  double least = 1;
  double largest = 1;
  for (Index i = 0; i < a.cols() && !a.unitDiagonal; ++i) {
    const T pivot = *a.at(i, i);
    if (!isFinite(pivot)) return false;
    const double size = std::max(std::abs(realPart(pivot)), std::abs(imagPart(pivot)));
    least = i == 0 ? size : std::min(least, size);
    largest = std::max(largest, size);
  }
  const double off = modulusBound<T>(largestPartAlone(a.data, a.shape.withoutDiagonal()));

  // A vendor may divide by way of a reciprocal, or of the squared modulus.
  const double division = std::pow(largest * atLeastOne(1 / least), 2);
  const double growth = std::pow(1 + off / least, n);
  const double bound = factorBound(alpha) * atLeastOne(off) * n * n * growth * division;
  return isSafe<T>(bound) && isSafe<T>(bound * factorBound(b.data, b.shape));
}

}  // namespace blas_ec::consistent
