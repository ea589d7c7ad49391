// The parts of the addon. Each adds its functions to the module's exports, once per JavaScript
// thread.
#pragma once

#include <napi.h>

namespace blas_ec::addon {

void exportBlas(Napi::Env env, Napi::Object exports);
void exportFortran(Napi::Env env, Napi::Object vendors);
void exportVendors(Napi::Env env, Napi::Object vendors);

template <class Strings>
Napi::Array arrayOf(Napi::Env env, const Strings& strings) {
  auto array = Napi::Array::New(env);
  for (const auto& string : strings) array[array.Length()] = Napi::String::New(env, string);
  return array;
}

}  // namespace blas_ec::addon
