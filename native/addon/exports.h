// The parts of the addon. Each adds its functions to the module's exports, once per JavaScript
// thread.
#pragma once

#include <napi.h>

namespace blas_ec::addon {

void exportArithmetic(Napi::Env env, Napi::Object exports);
void exportBlas(Napi::Env env, Napi::Object exports);
void exportFortran(Napi::Env env, Napi::Object exports);
void exportScan(Napi::Env env, Napi::Object exports);
void exportTranspose(Napi::Env env, Napi::Object exports);
void exportVendors(Napi::Env env, Napi::Object exports);

// A function whose callback's data is the buffer's memory, which the function keeps alive.
inline Napi::Function functionOver(Napi::ArrayBuffer buffer, const char* name, napi_callback call) {
  const Napi::Env env = buffer.Env();
  napi_value created = nullptr;
  NAPI_THROW_IF_FAILED(
      env, napi_create_function(env, name, NAPI_AUTO_LENGTH, call, buffer.Data(), &created), {});
  Napi::Function function(env, created);
  function.DefineProperty(Napi::PropertyDescriptor::Value("buffer", buffer));
  return function;
}

}  // namespace blas_ec::addon
