// __builtin_cpu_supports reads a table that the compiler's run-time library fills, and zig's lacks
// it. This one has the features that the kernels ask about. Any other is taken to be absent.
#if defined(BLAS_EC_ZIG) && defined(__x86_64__)

#include <cpuid.h>

#include <cstdint>

namespace blas_ec::platform {
namespace {

// The places of the features' bits, on which GCC and Clang agree.
enum Feature {
  kAvx2 = 10,
  kFma = 14,
  kAvx512F = 15,
  kAvx512Vl = 20,
  kAvx512Bw = 21,
  kAvx512Dq = 22
};

// Bits of XCR0, which says which registers the system saves when it switches threads.
constexpr unsigned kAvxRegisters = 0x06;
constexpr unsigned kAvx512Registers = 0xe6;

bool systemSaves(unsigned registers) {
  unsigned low = 0, high = 0;
  asm volatile("xgetbv" : "=a"(low), "=d"(high) : "c"(0));
  return (low & registers) == registers;
}

std::uint32_t usableFeatures() {
  unsigned basic = 0, extended = 0, unused = 0;
  __get_cpuid(1, &unused, &unused, &basic, &unused);
  __get_cpuid_count(7, 0, &unused, &extended, &unused, &unused);
  if (!(basic & bit_OSXSAVE) || !(basic & bit_AVX) || !systemSaves(kAvxRegisters)) return 0;

  std::uint32_t features = 0;
  if (basic & bit_FMA) features |= 1U << kFma;
  if (extended & bit_AVX2) features |= 1U << kAvx2;
  if (!systemSaves(kAvx512Registers)) return features;

  if (extended & bit_AVX512F) features |= 1U << kAvx512F;
  if (extended & bit_AVX512VL) features |= 1U << kAvx512Vl;
  if (extended & bit_AVX512BW) features |= 1U << kAvx512Bw;
  if (extended & bit_AVX512DQ) features |= 1U << kAvx512Dq;
  return features;
}

}  // namespace

extern "C" {

struct CpuModel {
  std::uint32_t vendor, type, subtype, features;
} __cpu_model = {};

// Threads may call this together, so only the first writes.
void __cpu_indicator_init() {
  [[maybe_unused]] static const std::uint32_t written = __cpu_model.features = usableFeatures();
}
}

}  // namespace blas_ec::platform

#endif
