// The addon's exports. lib/backend/addon.ts makes an Engine of them.
#include "addon/exports.h"
#include "addon/state.h"
#include "consistent/delegate.h"
#include "kernels/runtime/simd.h"
#include "kernels/runtime/threads.h"

namespace blas_ec::addon {
namespace {

Napi::Object simdPart(Napi::Env env) {
  auto simd = Napi::Object::New(env);
  simd["level"] = kernels::simdLevel();
  simd["levels"] = arrayOf(env, kernels::availableSimdLevels());
  simd["settingError"] = kernels::simdSettingError();
  return simd;
}

Napi::Object threadsPart(Napi::Env env) {
  consistent::shareThreadSetting();
  const kernels::ThreadSetting& setting = kernels::threadSetting();
  auto threads = Napi::Object::New(env);
  threads["most"] = kernels::maxThreads;
  threads["usableCores"] = setting.cores;
  threads["source"] = setting.source;
  threads["settingError"] = setting.error;
  threads["count"] = Napi::Function::New(env, [](const Napi::CallbackInfo& info) {
    return Napi::Number::New(info.Env(), kernels::threadCount());
  });
  threads["setCount"] = Napi::Function::New(env, [](const Napi::CallbackInfo& info) {
    const int count = info[0].As<Napi::Number>();
    kernels::setThreadCount(count);
    vendor::limitThreads(count);
  });
  return threads;
}

Napi::Object initialize(Napi::Env env, Napi::Object exports) {
  env.SetInstanceData(new State);
  exports["threads"] = threadsPart(env);
  exports["simd"] = simdPart(env);
  exportBlas(env, exports);
  auto vendors = Napi::Object::New(env);
  exportVendors(env, vendors);
  exportFortran(env, vendors);
  exports["vendors"] = vendors;
  return exports;
}

}  // namespace

NODE_API_MODULE(blas_ec, initialize)

}  // namespace blas_ec::addon
