// What every processor can run: 16-byte vectors, and a product rounded before it is added.
#define BLAS_EC_LEVEL baseline

#include "kernels/simd/emulated_mask.h"

namespace blas_ec::kernels::baseline {

constexpr int tileVectors = 2;
constexpr int tileCols = 4;

template <class V>
V fused(V a, V b, V c) {
  return a * b + c;
}

}  // namespace blas_ec::kernels::baseline

#include "kernels/simd/tables.h"

constinit const blas_ec::kernels::PrimitiveTables blas_ec::kernels::baselineTables =
    baseline::tables;
