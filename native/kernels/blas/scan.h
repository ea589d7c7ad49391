// Finding Inf and NaN among the entries of a shape. A strided vector is the shape {1, n, |inc|}.
#pragma once

#include <optional>

#include "kernels/scalar.h"
#include "kernels/shape.h"

namespace blas_ec::kernels {

// The largest max(|re|, |im|), or NaN if there is one: finite exactly when every entry is.
template <class T>
Real<T> largestPart(const T* data, const Shape& shape);

// The same for `count` elements in a row.
template <class T>
Real<T> largestPart(const T* data, Index count);

// Counted from 0.
struct Position {
  Index row;
  Index column;
};

// The first entry, in column-major order, with an Inf or a NaN.
template <class T>
std::optional<Position> firstExceptional(const T* data, const Shape& shape);

}  // namespace blas_ec::kernels
