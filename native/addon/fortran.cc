// Calls into a vendor; lib/backend/vendors.ts is the other side, and checks the arguments.
#include <functional>
#include <new>
#include <optional>
#include <unordered_set>

#include "addon/exports.h"
#include "addon/marshal.h"
#include "addon/scrutiny.h"
#include "addon/state.h"
#include "addon/supervisor.h"
#include "consistent/routines.h"
#include "vendor/padded_gemv.h"
#include "vendor/stack.h"

namespace blas_ec::addon {
namespace {

using consistent::Returns;

template <class R>
struct Pair {
  R re;
  R im;
};

template <class R>
Pair<double> callComplex(void* routine, const vendor::FortranArguments& arguments,
                         const vendor::Abi& abi) {
  Pair<R> value{};
  if (sizeof(R) == sizeof(float) ? abi.singleComplexReturnedByPointer
                                 : abi.complexReturnedByPointer) {
    vendor::FortranArguments shifted;
    shifted.push(&value);
    for (std::size_t i = 0; i + 1 < vendor::kMaxArguments; ++i) shifted.push(arguments.data()[i]);
    shifted.call(routine);
  } else {
    value = arguments.call<Pair<R>>(routine);
  }
  return {value.re, value.im};
}

Pair<double> callReturning(Returns kind, void* routine, const vendor::FortranArguments& arguments,
                           const vendor::Abi& abi) {
  switch (kind) {
    case Returns::Nothing:
      arguments.call(routine);
      return {};
    case Returns::Integer:
      return {static_cast<double>(arguments.call<std::int32_t>(routine)), 0};
    case Returns::Single:
      if (!abi.floatReturnedAsDouble) return {arguments.call<float>(routine), 0};
      [[fallthrough]];
    case Returns::Double:
      return {arguments.call<double>(routine), 0};
    case Returns::ComplexSingle:
      return callComplex<float>(routine, arguments, abi);
    default:
      return callComplex<double>(routine, arguments, abi);
  }
}

// Converting a value through Node-API costs more than a small problem does, so a call's numbers
// travel in memory that both sides share. They are all read before a listener can make another
// call.
struct Request {
  double address;
  double standIn;
  double returns;
  double info;
  double route;
  double watching;
  double guarded;
  double scrutiny;
  double count;
  Slot slots[vendor::kMaxArguments];
};

template <class T>
T* pointerTo(double address) {
  return reinterpret_cast<T*>(static_cast<std::uintptr_t>(address));
}

// (vendor, listener, ...the arrays and the predicate that the request names)
// Returns a function's value or a subroutine's INFO, or undefined if the call was abandoned.
Napi::Value fortranCall(const Napi::CallbackInfo& info) try {
  const Napi::Env env = info.Env();
  Request& request = *static_cast<Request*>(info.Data());
  if (request.count > vendor::kMaxArguments) throw Napi::RangeError::New(env, "too many arguments");
  const vendor::Vendor& vendor = vendorOf(info[0]);
  auto* routine = pointerTo<void>(request.address);
  const auto* standIn = pointerTo<const consistent::Routine>(request.standIn);
  const auto returns = static_cast<Returns>(request.returns);
  const auto infoPosition = static_cast<std::size_t>(request.info);
  auto route = static_cast<Route>(request.route);
  const auto scrutiny = static_cast<Scrutiny>(request.scrutiny);
  const bool watchesGuards = scrutiny >= Scrutiny::ForgivenReads;

  const std::size_t stack = vendor::stackLeft();
  if (stack < vendor::kStackForLapack)
    throw Napi::RangeError::New(env, "Maximum call stack size exceeded");
  if (stack < vendor::kStackForVendorBlas && route == Route::Vendor) route = Route::Kernels;

  vendor.prepareThread();
  Marshalled marshalled({request.slots, static_cast<std::size_t>(request.count)}, info,
                        vendor.abi.integerBytes, request.guarded != 0 || watchesGuards,
                        reinterpret_cast<void*>(&Supervisor::select));
  Supervisor supervisor(vendor, route, info[1], request.watching != 0);
  std::optional<GuardWatch> guardWatch;
  if (watchesGuards) guardWatch.emplace(marshalled, scrutiny);
  Pair<double> value{};
  const auto call = [&] {
    if (scrutiny != Scrutiny::None) soilStack();
    if (supervisor.prefers(standIn))
      supervisor.runOnKernels(*standIn, marshalled.arguments());
    else
      value = callReturning(returns, routine, marshalled.arguments(), vendor.abi);
  };
  // By reference, which spares an allocation.
  const bool finished = supervisor.run(std::cref(call), marshalled.function());
  marshalled.copyBack();
  marshalled.answer(request.slots);
  if (!finished) return {};
  if (infoPosition != 0) value.re = marshalled.integerAt(infoPosition - 1);

  if (returns != Returns::ComplexSingle && returns != Returns::ComplexDouble) {
    return Napi::Number::New(env, value.re);
  }
  auto pair = Napi::Array::New(env, 2);
  pair[0U] = value.re;
  pair[1U] = value.im;
  return pair;
} catch (const std::bad_alloc&) {
  throw Napi::RangeError::New(info.Env(), "out of memory");
}

Napi::Value lastOverruns(const Napi::CallbackInfo& info) {
  auto list = Napi::Array::New(info.Env());
  for (const auto& [argument, bytesWritten] : GuardWatch::overruns()) {
    auto overrun = Napi::Object::New(info.Env());
    overrun["argument"] = static_cast<double>(argument);
    overrun["bytesWritten"] = static_cast<double>(bytesWritten);
    list[list.Length()] = overrun;
  }
  return list;
}

// An address fits a double exactly.
Napi::Value numberOf(Napi::Env env, const void* address) {
  return Napi::Number::New(env, static_cast<double>(reinterpret_cast<std::uintptr_t>(address)));
}

// (vendor, name). 0 when the vendor has no such routine.
Napi::Value findRoutine(const Napi::CallbackInfo& info) {
  return numberOf(info.Env(), vendorOf(info[0]).find(info[1].As<Napi::String>().Utf8Value()));
}

// (name): the same for the kernels' own form of a subroutine.
Napi::Value findStandIn(const Napi::CallbackInfo& info) {
  return numberOf(info.Env(), consistent::findStandIn(info[0].As<Napi::String>().Utf8Value()));
}

// (vendor, names): hooks XERBLA, the named routines, and all that the kernels can stand in for.
void installHooks(const Napi::CallbackInfo& info) {
  const vendor::Vendor& vendor = vendorOf(info[0]);
  const auto list = info[1].As<Napi::Array>();
  std::unordered_set<std::string> names;
  for (std::uint32_t i = 0; i < list.Length(); ++i) names.insert(list.Get(i).As<Napi::String>());
  // The kernels return values as gfortran does.
  const bool standIn = !vendor.abi.floatReturnedAsDouble && !vendor.abi.complexReturnedByPointer;
  vendor::installHooks(vendor, [&](const std::string& routine) {
    using enum vendor::Interest;
    const consistent::Routine* kernel = consistent::findStandIn(routine);
    const bool fitsAbi = standIn || routine.find("dot") == std::string::npos;
    if ((kernel && kernel->vendorIsUnsafe && fitsAbi) || vendor::readsPastX(routine)) return Always;
    return names.contains(routine) || (standIn && kernel) ? OnRequest : None;
  });
}

// (kinds, into): reads the arguments of the routine that the listener is being told about. A kind
// is 0 for an address, 1 for a letter and 2 for an integer.
void readArguments(const Napi::CallbackInfo& info) {
  const auto kinds = info[0].As<Napi::Uint8Array>();
  auto values = info[1].As<Napi::Float64Array>();
  void* const* arguments = Supervisor::currentArguments().data();
  const bool wide = Supervisor::integerBytes() == 8;
  for (std::size_t i = 0; i < kinds.ElementLength(); ++i) {
    const void* address = arguments[i];
    if (kinds[i] == 0) {
      values[i] = static_cast<double>(reinterpret_cast<std::uintptr_t>(address));
    } else if (kinds[i] == 1) {
      values[i] = *static_cast<const unsigned char*>(address);
    } else {
      values[i] = wide ? static_cast<double>(*static_cast<const std::int64_t*>(address))
                       : *static_cast<const std::int32_t*>(address);
    }
  }
}

Napi::Value hookName(const Napi::CallbackInfo& info) {
  return Napi::String::New(info.Env(), vendor::hookNumbered(info[0].As<Napi::Number>()).routine);
}

// (address, isSingle)
Napi::Value readReal(const Napi::CallbackInfo& info) {
  const double address = info[0].As<Napi::Number>();
  return Napi::Number::New(
      info.Env(), info[1].ToBoolean() ? *pointerTo<float>(address) : *pointerTo<double>(address));
}

// (address, isSingle, value)
void writeReal(const Napi::CallbackInfo& info) {
  const double address = info[0].As<Napi::Number>();
  const double value = info[2].As<Napi::Number>();
  if (info[1].ToBoolean()) {
    *pointerTo<float>(address) = static_cast<float>(value);
  } else {
    *pointerTo<double>(address) = value;
  }
}

}  // namespace

void exportFortran(Napi::Env env, Napi::Object vendors) {
  auto request = Napi::Float64Array::New(env, sizeof(Request) / sizeof(double));
  auto call = Napi::Function::New<fortranCall>(env, "call", request.Data());
  call["request"] = request;  // which so lives as long as the function
  vendors["call"] = call;
  vendors["lastOverruns"] = Napi::Function::New(env, lastOverruns);
  vendors["findRoutine"] = Napi::Function::New(env, findRoutine);
  vendors["findStandIn"] = Napi::Function::New(env, findStandIn);
  vendors["installHooks"] = Napi::Function::New(env, installHooks);
  vendors["readArguments"] = Napi::Function::New(env, readArguments);
  vendors["hookName"] = Napi::Function::New(env, hookName);
  vendors["readReal"] = Napi::Function::New(env, readReal);
  vendors["writeReal"] = Napi::Function::New(env, writeReal);
}

}  // namespace blas_ec::addon
