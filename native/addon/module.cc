#include "addon/exports.h"

namespace {

Napi::Object initialize(Napi::Env env, Napi::Object exports) {
  blas_ec::addon::exportBlas(env, exports);
  blas_ec::addon::exportTranspose(env, exports);
  return exports;
}

}  // namespace

NODE_API_MODULE(blas_ec, initialize)
