// Which instruction set the kernels use, by a name such as "avx2".
#pragma once

#include <string>
#include <vector>

namespace blas_ec::kernels {

// The best level that the processor has and BLAS_EC_SIMD allows. Chosen once.
const char* simdLevel();

// The levels that this processor can run, best first, whatever BLAS_EC_SIMD says.
std::vector<const char*> availableSimdLevels();

// What is wrong with BLAS_EC_SIMD, or an empty string. A wrong value caps nothing.
std::string simdSettingError();

}  // namespace blas_ec::kernels
