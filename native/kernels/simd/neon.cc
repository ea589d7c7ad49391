#if defined(__aarch64__)

#include <arm_neon.h>

#define BLAS_EC_LEVEL neon

#include "kernels/simd/emulated_mask.h"

namespace blas_ec::kernels::neon {

constexpr int tileVectors = 4;
constexpr int tileCols = 5;

inline float fused(float a, float b, float c) { return __builtin_fmaf(a, b, c); }
inline double fused(double a, double b, double c) { return __builtin_fma(a, b, c); }
inline float32x4_t fused(float32x4_t a, float32x4_t b, float32x4_t c) { return vfmaq_f32(c, a, b); }
inline float64x2_t fused(float64x2_t a, float64x2_t b, float64x2_t c) { return vfmaq_f64(c, a, b); }

}  // namespace blas_ec::kernels::neon

#include "kernels/simd/tables.h"

constinit const blas_ec::kernels::PrimitiveTables blas_ec::kernels::neonTables = neon::tables;

#endif
