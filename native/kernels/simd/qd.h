// A sweep of dqds. Each step waits for the division in the last, and in that time it adds up the
// sums from which the next shift is found.
#pragma once

#include "kernels/simd/lanes.h"

namespace blas_ec::kernels::BLAS_EC_LEVEL {

inline Index sweepQd(Index n, const QdRow* b, QdRow* c, const QdSweep& sweep) {
  const auto [shift, tolerance, negligible] = sweep;
  const double leastPivot = shift == 0 ? negligible : 0;
  const double leastBeside = tolerance * negligible, leastShare = tolerance * tolerance;
  Index parts = 1;
  InverseSums sums{};
  double pivot = b[0].q - shift, beside = 0;
  for (Index i = 0; i + 1 < n; ++i) {
    if (pivot <= leastPivot) [[unlikely]] {
      if (shift > 0) return 0;
      pivot = 0;
    }
    const double q = pivot + b[i].e, ratio = b[i + 1].q / q;
    // Taken from a rounded product, the shift would err the same way in row after row. So this is
    // fused at every level, if need be by the C library.
    pivot = __builtin_fma(pivot, ratio, -shift);
    sums.extend(beside, 1 / q);
    beside = b[i].e * ratio;
    c[i] = {q, beside, sums};
    if (beside <= leastBeside || beside * sums.column <= leastShare) [[unlikely]] {
      c[i].e = beside = 0;
      sums = {};
      ++parts;
    }
  }
  const double corner = pivot + b[n - 1].e;
  sums.extend(beside, 1 / corner);
  c[n - 1] = {corner, 0, sums};
  return corner < 0 ? 0 : parts;
}

}  // namespace blas_ec::kernels::BLAS_EC_LEVEL
