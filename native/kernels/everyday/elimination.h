// When partial pivoting cannot be trusted, and what takes its place.
#pragma once

#include <cstdint>

#include "kernels/lapack/extended.h"

namespace blas_ec::kernels {

// The largest part of U over ‖A‖₁, if it is harmful and finite; else 0.
template <class T>
double harmfulGrowth(const Matrix<T>& u, Real<T> norm);

// Whether a pivot is so small, among entries so small, that it may be the work of underflow.
// `smallest` is the smallest part of A that is not zero.
template <class T>
bool mayHaveUnderflowed(const Block<T>& factors, Real<T> norm, Real<T> smallest);

// P A Q = L U by complete pivoting, a column at a time. The interchanges count from 1, as getrf's
// do. Returns the position of the first zero pivot, or 0.
template <class T>
Index eliminateCompletely(const Block<T>& a, std::int32_t* rows, std::int32_t* columns);

// By complete pivoting on extended numbers, so that neither growth nor the range can spoil it.
template <class T>
Extended<T> safeDeterminant(const Block<T>& a);

}  // namespace blas_ec::kernels
