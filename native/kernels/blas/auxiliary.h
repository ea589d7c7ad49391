// Row interchanges, and the searches that let a caller trim zeros from a problem.
#pragma once

#include <cstdint>

#include "kernels/views.h"

namespace blas_ec::kernels {

// For k = k1, …, k2 (backwards if inc < 0; not at all if inc = 0), swaps row k of the rows × cols
// matrix with row pivots[k1 - 1 + (k - k1) |inc|]. Rows count from 1, as in LAPACK. A row outside
// 1..rows is skipped, so pivots that change under the call cannot lead it out of bounds.
template <class T>
void laswp(Index rows, Index cols, T* a, Index lda, Index k1, Index k2, const std::int32_t* pivots,
           Index inc);

// These count from 1, and give 0 when everything is zero. NaN is nonzero.
template <class T>
Index firstNonzero(Vector<T> x);
template <class T>
Index lastNonzero(Vector<T> x);
// The first row with a nonzero, or the last. For columns, give it the transpose.
template <class T>
Index outermostRow(const Matrix<T>& a, bool last);

}  // namespace blas_ec::kernels
