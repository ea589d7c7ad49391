// The parts of the addon. Each adds its functions to the module's exports, once per JavaScript
// thread.
#pragma once

#include <napi.h>

namespace blas_ec::addon {

void exportArithmetic(Napi::Env env, Napi::Object exports);
void exportBlas(Napi::Env env, Napi::Object exports);
void exportTranspose(Napi::Env env, Napi::Object exports);
void exportFortran(Napi::Env env, Napi::Object exports);
void exportScan(Napi::Env env, Napi::Object exports);
void exportVendors(Napi::Env env, Napi::Object exports);

}  // namespace blas_ec::addon
