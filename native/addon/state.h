#pragma once

#include <napi.h>

#include "kernels/runtime/stop.h"
#include "vendor/vendor.h"

namespace blas_ec::addon {

// What belongs to one JavaScript thread. It lives as long as that thread's environment.
struct State {
  const vendor::Vendor* vendor = nullptr;  // null for the built-in back end
  bool named = false;                      // chosen by the user, not by default
  kernels::StopFlag stop = nullptr;        // in a worker of blas-ec/promises
  Napi::Reference<Napi::Int32Array> stopOwner;
};

inline State& stateOf(Napi::Env env) { return *env.GetInstanceData<State>(); }

// JavaScript holds a vendor as an external value.
inline const vendor::Vendor& vendorOf(Napi::Value handle) {
  return *handle.As<Napi::External<vendor::Vendor>>().Data();
}

}  // namespace blas_ec::addon
