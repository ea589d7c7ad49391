// What every processor can run: 16-byte vectors, and a product rounded before it is added.
#define BLAS_EC_LEVEL baseline

#include "kernels/simd/emulated_mask.h"

namespace blas_ec::kernels::baseline {

#if defined(__wasm__)
// The largest tile that V8 keeps in x86's registers, of which it reserves two.
constexpr int tileVectors = 3;
constexpr int tileCols = 3;
#else
constexpr int tileVectors = 2;
constexpr int tileCols = 4;
#endif

template <class V>
V fused(V a, V b, V c) {
  return a * b + c;
}

}  // namespace blas_ec::kernels::baseline

#include "kernels/simd/tables.h"

constinit const blas_ec::kernels::PrimitiveTables blas_ec::kernels::baselineTables =
    baseline::tables;
