#if defined(__x86_64__)

#include <immintrin.h>

#include "kernels/simd/primitives.h"

// Shared headers come first, so that none of their inline functions is compiled for this target.
#if defined(__clang__)
#pragma clang attribute push(__attribute__((target("avx512f,avx512dq,avx512vl,avx512bw,fma"))), \
                             apply_to = function)
#else
#pragma GCC push_options
#pragma GCC target("avx512f,avx512dq,avx512vl,avx512bw,fma")
#endif

#define BLAS_EC_LEVEL avx512

namespace blas_ec::kernels::avx512 {

constexpr int vectorBytes = 64;
constexpr int tileVectors = 3;
constexpr int tileCols = 8;

inline float fused(float a, float b, float c) { return __builtin_fmaf(a, b, c); }
inline double fused(double a, double b, double c) { return __builtin_fma(a, b, c); }
inline __m512 fused(__m512 a, __m512 b, __m512 c) { return _mm512_fmadd_ps(a, b, c); }
inline __m512d fused(__m512d a, __m512d b, __m512d c) { return _mm512_fmadd_pd(a, b, c); }

template <class R>
struct Mask {
  __mmask16 bits;

  Mask(int first, int end) : bits((1U << end) - (1U << first)) {}
  __m512 load(const float* p) const { return _mm512_maskz_loadu_ps(bits, p); }
  __m512d load(const double* p) const { return _mm512_maskz_loadu_pd(bits, p); }
  __m512 keep(__m512 v) const { return _mm512_maskz_mov_ps(bits, v); }
  __m512d keep(__m512d v) const { return _mm512_maskz_mov_pd(bits, v); }
  void store(float* p, __m512 v) const { _mm512_mask_storeu_ps(p, bits, v); }
  void store(double* p, __m512d v) const { _mm512_mask_storeu_pd(p, bits, v); }
};

}  // namespace blas_ec::kernels::avx512

#include "kernels/simd/tables.h"

#if defined(__clang__)
#pragma clang attribute pop
#else
#pragma GCC pop_options
#endif

constinit const blas_ec::kernels::PrimitiveTables blas_ec::kernels::avx512Tables = avx512::tables;

#endif
