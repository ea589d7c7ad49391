// The passes over the poles of a secular equation. They work in double precision whatever the
// matrix's, and their speed is that of division.
#pragma once

#include "kernels/simd/lanes.h"

namespace blas_ec::kernels::BLAS_EC_LEVEL {

// SecularRoot::gapTo, on a vector of poles.
struct Gaps {
  Vec<double> pole, offset, slope, intercept;

  BLAS_EC_INLINE explicit Gaps(const SecularRoot& root)
      : pole(broadcast(root.pole)),
        offset(broadcast(root.offset)),
        slope(broadcast(root.squared ? 1.0 : 0.0)),
        intercept(broadcast(root.squared ? root.pole : 1.0)) {}

  BLAS_EC_INLINE Vec<double> to(Vec<double> d) const {
    return (d - pole) * fused(d, slope, intercept) - offset;
  }
};

inline SecularSums secularSums(Index n, const double* d, const double* z, const SecularRoot& root) {
  const Gaps gaps(root);
  Vec<double> values[slotsFor<64>] = {}, slopes[slotsFor<64>] = {};
  sweep<slotsFor<64>>(n, d, [&](int slot, Index i, auto access) BLAS_EC_INLINE {
    const Vec<double> weight = access.load(z + i);
    const Vec<double> ratio = access.keep(weight / gaps.to(access.load(d + i)));
    values[slot] = fused(weight, ratio, values[slot]);
    slopes[slot] = fused(ratio, ratio, slopes[slot]);
  });
  return {fold<1>(values, Add{})[0], fold<1>(slopes, Add{})[0]};
}

inline void secularVector(Index n, const double* d, const double* z, const SecularRoot& root,
                          double* vector) {
  const Gaps gaps(root);
  sweep<1>(n, vector, [&](int, Index i, auto access) BLAS_EC_INLINE {
    access.store(vector + i, access.load(z + i) / gaps.to(access.load(d + i)));
  });
}

inline void multiplyByGaps(Index n, const double* d, const SecularRoot& root, double pole,
                           double* products) {
  const Gaps ofRoot(root), ofPole({pole, 0, root.squared});
  sweep<1>(n, products, [&](int, Index i, auto access) BLAS_EC_INLINE {
    const Vec<double> poles = access.load(d + i);
    access.store(products + i, access.load(products + i) * (ofRoot.to(poles) / ofPole.to(poles)));
  });
}

}  // namespace blas_ec::kernels::BLAS_EC_LEVEL
