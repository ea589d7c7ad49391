#include "addon/exports.h"
#include "addon/state.h"

namespace {

Napi::Object initialize(Napi::Env env, Napi::Object exports) {
  env.SetInstanceData(new blas_ec::addon::State);
  blas_ec::addon::exportVendors(env, exports);
  blas_ec::addon::exportFortran(env, exports);
  blas_ec::addon::exportScan(env, exports);
  blas_ec::addon::exportArithmetic(env, exports);
  blas_ec::addon::exportBlas(env, exports);
  blas_ec::addon::exportTranspose(env, exports);
  return exports;
}

}  // namespace

NODE_API_MODULE(blas_ec, initialize)
