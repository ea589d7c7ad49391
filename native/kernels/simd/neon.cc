#if defined(__aarch64__)

#include <arm_neon.h>

#define BLAS_EC_LEVEL neon

#include "kernels/simd/emulated_mask.h"

namespace blas_ec::kernels::neon {

constexpr int tileVectors = 4;
constexpr int tileCols = 5;

// To GCC these are not quite the types of arm_neon.h.
using Floats = Mask<float>::V;
using Doubles = Mask<double>::V;

inline float fused(float a, float b, float c) { return __builtin_fmaf(a, b, c); }
inline double fused(double a, double b, double c) { return __builtin_fma(a, b, c); }
inline Floats fused(Floats a, Floats b, Floats c) { return vfmaq_f32(c, a, b); }
inline Doubles fused(Doubles a, Doubles b, Doubles c) { return vfmaq_f64(c, a, b); }

}  // namespace blas_ec::kernels::neon

#include "kernels/simd/tables.h"

constinit const blas_ec::kernels::PrimitiveTables blas_ec::kernels::neonTables = neon::tables;

#endif
