#if defined(__x86_64__)

#include <immintrin.h>

#include "kernels/simd/primitives.h"

// Shared headers come first, so that none of their inline functions is compiled for this target.
#if defined(__clang__)
#pragma clang attribute push(__attribute__((target("avx2,fma"))), apply_to = function)
#else
#pragma GCC push_options
#pragma GCC target("avx2,fma")
#endif

#define BLAS_EC_LEVEL avx2

namespace blas_ec::kernels::avx2 {

constexpr int vectorBytes = 32;
constexpr int tileVectors = 2;
constexpr int tileCols = 6;

inline float fused(float a, float b, float c) { return __builtin_fmaf(a, b, c); }
inline double fused(double a, double b, double c) { return __builtin_fma(a, b, c); }
inline __m256 fused(__m256 a, __m256 b, __m256 c) { return _mm256_fmadd_ps(a, b, c); }
inline __m256d fused(__m256d a, __m256d b, __m256d c) { return _mm256_fmadd_pd(a, b, c); }

template <class R>
struct Mask {
  __m256i bits;

  Mask(int first, int end) {
    constexpr int words = sizeof(R) / 4;
    const __m256i word = _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7);
    bits = _mm256_andnot_si256(_mm256_cmpgt_epi32(_mm256_set1_epi32(first * words), word),
                               _mm256_cmpgt_epi32(_mm256_set1_epi32(end * words), word));
  }
  __m256 load(const float* p) const { return _mm256_maskload_ps(p, bits); }
  __m256d load(const double* p) const { return _mm256_maskload_pd(p, bits); }
  __m256 keep(__m256 v) const { return _mm256_and_ps(v, _mm256_castsi256_ps(bits)); }
  __m256d keep(__m256d v) const { return _mm256_and_pd(v, _mm256_castsi256_pd(bits)); }
  void store(float* p, __m256 v) const { _mm256_maskstore_ps(p, bits, v); }
  void store(double* p, __m256d v) const { _mm256_maskstore_pd(p, bits, v); }
};

}  // namespace blas_ec::kernels::avx2

#include "kernels/simd/tables.h"

#if defined(__clang__)
#pragma clang attribute pop
#else
#pragma GCC pop_options
#endif

constinit const blas_ec::kernels::PrimitiveTables blas_ec::kernels::avx2Tables = avx2::tables;

#endif
