// dgesv on a system small enough to be copied into memory that both sides share, which costs less
// than fetching its three arrays; lib/lapack/own/tiny-gesv.ts is the other side.
#include <algorithm>
#include <cmath>
#include <cstdint>

#include "addon/exports.h"
#include "kernels/lapack/solve/factor.h"

namespace blas_ec::addon {
namespace {

constexpr Index kLargestOrder = 6;

struct System {
  double entries[kLargestOrder * (kLargestOrder + 1)];  // A, with b as one more column
  std::int32_t pivots[kLargestOrder];
  std::int32_t order;  // set to 0 unless the solve is a clean success
};

napi_value solve(napi_env env, napi_callback_info info) {
  void* context = nullptr;
  napi_get_cb_info(env, info, nullptr, nullptr, nullptr, &context);
  auto& [a, pivots, order] = *static_cast<System*>(context);
  const Index n = std::clamp<Index>(order, 1, kLargestOrder);
  double* x = a + n * n;
  bool clean = kernels::getrf(n, n, a, n, pivots) == 0;
  kernels::getrs(kernels::Transpose::None, n, 1, a, n, pivots, x, n);
  // An Inf or NaN in the factors reaches a pivot.
  for (Index i = 0; i < n; ++i) clean = clean && std::isfinite(a[i + i * n]) && std::isfinite(x[i]);
  if (!clean) order = 0;
  return nullptr;
}

}  // namespace

void exportTinyGesv(Napi::Env env, Napi::Object exports) {
  exports["tinyGesv"] =
      functionOver(Napi::ArrayBuffer::New(env, sizeof(System)), "tinyGesv", solve);
}

}  // namespace blas_ec::addon
