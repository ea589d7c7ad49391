// Loading and choosing vendors; lib/backend/vendors.ts is the other side.
#include "addon/exports.h"
#include "addon/state.h"
#include "consistent/delegate.h"
#include "vendor/hooks.h"
#include "vendor/identity.h"
#include "vendor/locate.h"

namespace blas_ec::addon {
namespace {

Napi::Value describe(Napi::Env env, const vendor::Vendor& vendor) {
  auto result = Napi::Object::New(env);
  result["handle"] = Napi::External<vendor::Vendor>::New(env, const_cast<vendor::Vendor*>(&vendor));
  result["name"] = vendor.name;
  result["path"] = vendor.blasPath;
  result["lapackPath"] = vendor.lapackPath;
  result["blasBehindLapack"] = vendor::blasBehindLapack(vendor);
  result["version"] = vendor.version();
  result["kernel"] = vendor.kernel();
  result["integerBits"] = 8 * vendor.abi.integerBytes;
  result["watchable"] = vendor::isWatchable(vendor);
  result["outrunsKernels"] = consistent::outrunsKernels(vendor);
  return result;
}

Napi::Value describeAbi(Napi::Env env, const vendor::Abi& abi) {
  auto result = Napi::Object::New(env);
  result["prefix"] = abi.prefix;
  result["suffix"] = abi.suffix;
  result["floatReturnedAsDouble"] = abi.floatReturnedAsDouble;
  result["complexReturnedByPointer"] = abi.complexReturnedByPointer;
  result["singleComplexReturnedByPointer"] = abi.singleComplexReturnedByPointer;
  return result;
}

// With no argument, the best one installed, or undefined.
Napi::Value openVendor(const Napi::CallbackInfo& info) {
  try {
    const vendor::Vendor* vendor =
        info[0].IsString() ? &vendor::open(info[0].As<Napi::String>()) : vendor::openBest();
    if (!vendor) return info.Env().Undefined();
    return describe(info.Env(), *vendor);
  } catch (const vendor::LoadError& error) {
    throw Napi::Error::New(info.Env(), error.what());
  }
}

void selectVendor(const Napi::CallbackInfo& info) {
  State& state = stateOf(info.Env());
  state.vendor = info[0].IsExternal() ? &vendorOf(info[0]) : nullptr;
  state.named = info[1].ToBoolean();
}

// A release's OpenBLAS is linked against glibc, and musl would take itself for that library.
void setBundleFolder([[maybe_unused]] const Napi::CallbackInfo& info) {
#if defined(__GLIBC__) || !defined(__linux__)
  vendor::setBundleFolder(info[0].As<Napi::String>());
#endif
}

}  // namespace

void exportVendors(Napi::Env env, Napi::Object vendors) {
  vendor::rehearseLoads();
  using Info = const Napi::CallbackInfo&;
  const auto add = [&](const char* name, auto function) {
    vendors[name] = Napi::Function::New(env, function, name);
  };
  add("open", openVendor);
  add("select", selectVendor);
  add("setBundleFolder", setBundleFolder);
  add("libraryPaths", [](Info info) { return arrayOf(info.Env(), vendor::candidateFiles()); });
  add("abi", [](Info info) { return describeAbi(info.Env(), vendorOf(info[0]).abi); });
  add("fileHolding", [](Info info) {
    const void* routine = vendorOf(info[0]).find(info[1].As<Napi::String>().Utf8Value());
    return Napi::String::New(info.Env(), vendor::fileOf(routine));
  });
  add("threads",
      [](Info info) { return Napi::Number::New(info.Env(), vendorOf(info[0]).threads()); });
  auto hints = Napi::Object::New(env);
  for (const auto& known : vendor::knownVendors()) hints[known.name] = known.howToInstall;
  vendors["installHints"] = hints;
}

}  // namespace blas_ec::addon
