// laswp, whose arguments the catalog cannot describe to a reader.
#pragma once

#include "consistent/lapack/arguments.h"
#include "consistent/lapack/formulas.h"
#include "kernels/blas/auxiliary.h"

namespace blas_ec::consistent::lapack {

// No argument gives the number of rows: the pivots, which come later, say how many are touched.
template <class T>
void laswp(Reader& in) {
  const Index n = in.integer();
  T* a = in.address<T>();
  const Index lda = in.integer();
  const Index k1 = in.integer();
  const Index k2 = in.integer();
  const Index inc = in.integerAt(7);
  if (n <= 0 || k2 < k1 || inc == 0) return;
  if (k1 < 1) Reader::reject(4, "at least 1", k1);
  if (k2 > std::numeric_limits<std::int32_t>::max()) Reader::reject(5, "below 2³¹", k2);
  if (lda < k2) Reader::reject(3, "at least " + std::to_string(k2), lda);

  const Index step = std::abs(inc);
  const double span = static_cast<double>(k2 - k1) * static_cast<double>(step);
  LapackReader rest(in);
  const auto* pivots = rest.integers(k1 + countOf(span), Intent::In);
  const Index rows = std::max(k2, requireWithin(6, pivots + (k1 - 1), k2 - k1 + 1, 1, lda, step));
  const double lastColumn = static_cast<double>(n - 1) * static_cast<double>(lda);
  in.requireElements<T>(2, lastColumn + static_cast<double>(rows));
  const Index ld = n == 1 ? rows : lda;
  if (in.call().bytes) reach(2, {0, rows * Index{sizeof(T)}, n, ld * Index{sizeof(T)}});
  kernels::laswp(rows, n, a, ld, k1, k2, pivots, inc);
}

}  // namespace blas_ec::consistent::lapack
