#include "addon/supervisor.h"

#include <algorithm>
#include <cstring>
#include <initializer_list>
#include <map>
#include <utility>
#include <vector>

#include "vendor/padded_gemv.h"

namespace blas_ec::addon {

// What can be done with a hooked routine, on one vendor.
struct Treatment {
  void* target = nullptr;
  const consistent::Routine* kernel = nullptr;
  bool hasInfo = false;
  bool isXerbla = false;
  bool readsPastX = false;
};

namespace {

thread_local Supervisor* current = nullptr;

Treatment resolveTreatment(const vendor::Vendor& vendor, const vendor::Hook& hook) {
  if (hook.routine == "xerbla") return {.target = hook.target, .isXerbla = true};
  const consistent::Routine* kernel = consistent::findStandIn(hook.routine);
  void* own = vendor.borrowsLapack ? vendor.find(hook.routine) : nullptr;
  return {.target = own ? own : hook.target,
          .kernel = kernel,
          .hasInfo = !kernel || kernel->infoPosition != 0,
          .readsPastX = vendor::readsPastX(hook.routine)};
}

// A float fills the low half of a register. Of a pair, x86-64 looks for the second in the high
// half, and aarch64 in the next register.
void storeResult(const consistent::Outcome& outcome, vendor::ReturnRegisters& result) {
  using consistent::Returns;
  result = {0, {outcome.re, outcome.im}};
  if (outcome.kind == Returns::Integer) result.integer = static_cast<std::int64_t>(outcome.re);
  if (outcome.kind == Returns::Single || outcome.kind == Returns::ComplexSingle) {
    const float re = static_cast<float>(outcome.re), im = static_cast<float>(outcome.im);
    const float parts[] = {re, im, im};
    std::memcpy(result.floating, parts, sizeof parts);
  }
}

// Calls JavaScript with numbers and at most one string after them. Returns the result as an
// integer, or -1 with the exception left pending. It throws nothing, as Fortran is on the stack.
std::int64_t callScript(Napi::Value function, std::initializer_list<std::int64_t> numbers,
                        std::string_view text = {}) {
  napi_env env = function.Env();
  napi_handle_scope scope = nullptr;
  if (napi_open_handle_scope(env, &scope) != napi_ok) return -1;
  napi_value values[4];
  std::size_t count = 0;
  for (const std::int64_t number : numbers) napi_create_int64(env, number, &values[count++]);
  if (!text.empty()) napi_create_string_latin1(env, text.data(), text.size(), &values[count++]);
  napi_value returned = nullptr;
  std::int64_t result = -1;
  if (napi_call_function(env, function, function, count, values, &returned) == napi_ok) {
    napi_get_value_int64(env, returned, &result);
  }
  napi_close_handle_scope(env, scope);
  return result;
}

}  // namespace

Supervisor::Supervisor(const vendor::Vendor& vendor, Route route, Napi::Value listener,
                       bool watching)
    : vendor_(vendor), route_(route), listener_(listener), watching_(watching) {}

// An exception must not cross Fortran's frames, so it is carried over them.
template <class Work>
auto Supervisor::abandonIfThrown(const Work& work) -> decltype(work()) {
  try {
    return work();
  } catch (...) {
    thrown_ = std::current_exception();
  }
  abandon();
}

bool Supervisor::run(const std::function<void()>& call, Napi::Function predicate) {
  predicate_ = predicate;
  const vendor::Interception interception(
      *this, watching_ || route_ == Route::Kernels || vendor_.borrowsLapack);
  Supervisor* const outer = std::exchange(current, this);
  if (BLAS_EC_SET_JUMP(exit_) == 0) {
    call();
    current = outer;
    return true;
  }
  current = outer;
  if (thrown_) std::rethrow_exception(thrown_);
  return false;
}

// Between here and run() there are only Fortran's frames and ours, and none needs unwinding.
[[gnu::noinline]] void Supervisor::abandon() { BLAS_EC_JUMP(exit_); }

void Supervisor::illegalArgument(std::string_view routine, std::int64_t position) {
  callScript(listener_, {static_cast<int>(Event::Xerbla), position}, routine);
  abandon();
}

Reply Supervisor::tell(Event event, const vendor::FortranArguments& arguments,
                       std::int64_t number) {
  arguments_ = &arguments;
  const std::int64_t reply = callScript(listener_, {static_cast<int>(event), number});
  if (reply < 0 || static_cast<Reply>(reply) == Reply::Abandon) abandon();
  return static_cast<Reply>(reply);
}

bool Supervisor::prefers(const consistent::Routine* kernel) const {
  if (!kernel || route_ == Route::Bare) return false;
  return route_ == Route::Kernels || kernel->vendorIsUnsafe || vendor_.straysIn(kernel->name);
}

consistent::Outcome Supervisor::runOnKernels(const consistent::Routine& kernel,
                                             const vendor::FortranArguments& arguments) {
  const consistent::Outcome outcome = abandonIfThrown(
      [&] { return consistent::runOnKernels(kernel, arguments.data(), vendor_.abi.integerBytes); });
  if (outcome.illegal != 0) illegalArgument(kernel.name, outcome.illegal);
  return outcome;
}

const Treatment& Supervisor::treatmentOf(const vendor::Hook& hook) {
  if (treatments_ && treatments_[hook.number].target) return treatments_[hook.number];
  abandonIfThrown([&] {
    thread_local std::map<const vendor::Vendor*, std::vector<Treatment>> tables;
    treatments_ = tables.try_emplace(&vendor_, vendor::kMaxHooks).first->second.data();
    if (!treatments_[hook.number].target)
      treatments_[hook.number] = resolveTreatment(vendor_, hook);
  });
  return treatments_[hook.number];
}

void* Supervisor::bypass(const vendor::Hook& hook) noexcept {
  const Treatment& treatment = treatmentOf(hook);
  const bool guarded = route_ != Route::Bare && (treatment.isXerbla || treatment.readsPastX);
  const bool matters = guarded || (watching_ && treatment.hasInfo) || prefers(treatment.kernel);
  return matters ? nullptr : treatment.target;
}

void* Supervisor::intercept(const vendor::Hook& hook, vendor::FortranArguments& arguments,
                            vendor::ReturnRegisters& result) noexcept {
  const Treatment& treatment = treatmentOf(hook);
  if (treatment.isXerbla) {
    // A caller in C passes the name's length in 32 bits.
    const auto length = static_cast<std::uint32_t>(reinterpret_cast<std::uintptr_t>(arguments[2]));
    const auto* name = static_cast<const char*>(arguments[0]);
    illegalArgument({name, strnlen(name, std::min(length, 32U))},
                    *static_cast<const std::int32_t*>(arguments[1]));
  }

  const bool watched =
      watching_ && treatment.hasInfo && tell(Event::Enter, arguments, hook.number) == Reply::Watch;
  if (prefers(treatment.kernel)) {
    storeResult(runOnKernels(*treatment.kernel, arguments), result);
  } else if (route_ != Route::Bare && treatment.readsPastX) {
    abandonIfThrown([&] { vendor::padX(hook.routine, arguments, vendor_.abi.integerBytes); });
    arguments.call(treatment.target);
  } else if (watched) {
    arguments.call(treatment.target);
  } else {
    return treatment.target;
  }
  if (watched) tell(Event::Exit, arguments, hook.number);
  return nullptr;
}

std::int64_t Supervisor::select(const void* first, const void* second, const void* third) noexcept {
  const auto number = [](const void* address) { return reinterpret_cast<std::int64_t>(address); };
  const std::int64_t selected =
      callScript(current->predicate_, {number(first), number(second), number(third)});
  if (selected < 0) current->abandon();
  return selected;
}

const vendor::FortranArguments& Supervisor::currentArguments() { return *current->arguments_; }

int Supervisor::integerBytes() { return current->vendor_.abi.integerBytes; }

}  // namespace blas_ec::addon
