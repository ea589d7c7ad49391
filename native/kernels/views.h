// The operands of the kernels. A view owns nothing, and the kernels trust its sizes.
#pragma once

#include "kernels/scalar.h"
#include "kernels/shape.h"

namespace blas_ec {

// Element i is data[i * inc]. The increment may be negative or zero.
template <class T>
struct Vector {
  T* data;
  Index n;
  Index inc = 1;

  // From the lowest address, which is what the BLAS passes whatever the sign of the increment.
  static Vector fromBase(T* base, Index n, Index inc) {
    return {inc < 0 && n > 0 ? base - (n - 1) * inc : base, n, inc};
  }

  T& operator[](Index i) const { return data[i * inc]; }
  Vector slice(Index first, Index count) const { return {data + first * inc, count, inc}; }
};

// Whether the stored triangle also stands for its mirror image.
enum class Symmetry { None, Symmetric, Hermitian };

// `data` and `shape` say what is stored, column-major. The matrix meant is that one, completed by
// `unitDiagonal` or `symmetry`, then transposed and conjugated as flagged. An output may be
// transposed (so row-major is only a flag), but not conjugated.
template <class T>
struct Matrix {
  T* data;
  Shape shape;
  bool transposed = false;
  bool conjugated = false;
  bool unitDiagonal = false;  // the diagonal is not read, whether or not `shape` includes it
  Symmetry symmetry = Symmetry::None;  // Hermitian implies shape.realDiagonal

  static Matrix general(T* data, Index rows, Index cols, Index ld) {
    return {data, {rows, cols, ld}};
  }
  static Matrix triangle(T* data, Index n, Index ld, bool upper) {
    return {data, {n, n, ld, upper ? 0 : n, upper ? n : 0}};
  }

  Index rows() const { return transposed ? shape.cols : shape.rows; }
  Index cols() const { return transposed ? shape.rows : shape.cols; }

  // For a triangular, symmetric or Hermitian matrix.
  bool storesUpper() const { return shape.below <= 0 && shape.above >= 0; }

  // By its stored position, ignoring the flags.
  T* at(Index i, Index j) const { return data + shape.offset(i, j); }

  Matrix transpose() const {
    Matrix result = *this;
    result.transposed = !transposed;
    return result;
  }
  Matrix adjoint() const {
    Matrix result = transpose();
    result.conjugated = !conjugated;
    return result;
  }
};

}  // namespace blas_ec
