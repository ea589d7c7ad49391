#include "kernels/runtime/simd.h"

#include <cstdlib>
#include <string_view>

#include "kernels/simd/primitives.h"

namespace blas_ec::kernels {
namespace {

struct Level {
  const char* name;
  const PrimitiveTables* tables;  // null if this processor cannot run it
};

// Best first.
std::vector<Level> allLevels() {
  const PrimitiveTables *avx512 = nullptr, *avx2 = nullptr, *neon = nullptr;
#if defined(__x86_64__)
  __builtin_cpu_init();
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) avx2 = &avx2Tables;
  if (avx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
      __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512bw")) {
    avx512 = &avx512Tables;
  }
#elif defined(__aarch64__)
  neon = &neonTables;
#endif
  return {{"avx512", avx512}, {"avx2", avx2}, {"neon", neon}, {"baseline", &baselineTables}};
}

std::string namesOf(const std::vector<Level>& levels) {
  std::string names = levels.front().name;
  for (size_t i = 1; i + 1 < levels.size(); i++) names += std::string(", ") + levels[i].name;
  return names + " or " + levels.back().name;
}

struct Choice {
  Level level;
  std::string error;
};

Choice choose() {
  const char* setting = std::getenv("BLAS_EC_SIMD");
  const std::string_view cap = setting ? setting : "";
  const std::vector<Level> levels = allLevels();
  auto from = std::find_if(levels.begin(), levels.end(), [&](Level l) { return l.name == cap; });
  std::string error;
  if (from == levels.end()) {
    from = levels.begin();
    if (!cap.empty()) {
      error = "BLAS_EC_SIMD must be " + namesOf(levels) + ", not '" + std::string(cap) + "'";
    }
  }
  return {*std::find_if(from, levels.end(), [](Level l) { return l.tables != nullptr; }), error};
}

const Choice& choice() {
  static const Choice chosen = choose();
  return chosen;
}

}  // namespace

const PrimitiveTables& chosenTables() { return *choice().level.tables; }

const char* simdLevel() { return choice().level.name; }

std::string simdSettingError() { return choice().error; }

std::vector<const char*> availableSimdLevels() {
  std::vector<const char*> names;
  for (const Level& level : allLevels()) {
    if (level.tables) names.push_back(level.name);
  }
  return names;
}

}  // namespace blas_ec::kernels
