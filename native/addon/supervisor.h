// Stands between a vendor's LAPACK and the routines that it calls, for the length of one call.
#pragma once

#include <napi.h>

#include <cstdint>
#include <exception>

#include "consistent/routines.h"
#include "platform/jump.h"
#include "vendor/hooks.h"

namespace blas_ec::addon {

// These mirror lib/backend/vendors.ts.
enum class Route : std::uint8_t {
  Bare,     // as the vendor would run by itself
  Vendor,   // but for XERBLA
  Kernels,  // its BLAS calls and factorizations go to the kernels, too
};
enum class Event : std::uint8_t { Enter, Exit, Xerbla };
enum class Reply : std::uint8_t { Watch, Skip, Abandon };

struct Treatment;

class Supervisor final : public vendor::Interceptor {
 public:
  // `listener` hears of XERBLA and, if `watching`, of every hooked routine with an INFO.
  Supervisor(const vendor::Vendor& vendor, Route route, Napi::Value listener, bool watching);

  // Runs `call`, and returns false if it was abandoned. `predicate` serves a SELECT argument.
  // What the kernels throw beneath the vendor is thrown from here.
  bool run(const std::function<void()>& call, Napi::Function predicate);

  // Whether the kernels' form of a routine, if they have one, is to run in place of the vendor's.
  bool prefers(const consistent::Routine* kernel) const;

  // Only during run().
  consistent::Outcome runOnKernels(const consistent::Routine& kernel,
                                   const vendor::FortranArguments& arguments);

  // Stands for a SELECT argument: it hands the addresses of its parameters to the predicate.
  static std::int64_t select(const void* first, const void* second, const void* third) noexcept;

  // Those of the routine whose event the listener is being told.
  static const vendor::FortranArguments& currentArguments();
  static int integerBytes();

 private:
  template <class Work>
  auto abandonIfThrown(const Work& work) -> decltype(work());
  const Treatment& treatmentOf(const vendor::Hook& hook);
  void* bypass(const vendor::Hook& hook) noexcept override;
  void* intercept(const vendor::Hook& hook, vendor::FortranArguments& arguments,
                  vendor::ReturnRegisters& result) noexcept override;
  Reply tell(Event event, const vendor::FortranArguments& arguments, std::int64_t number);
  [[noreturn]] void illegalArgument(std::string_view routine, std::int64_t position);
  [[noreturn]] void abandon();

  const vendor::Vendor& vendor_;
  const Route route_;
  const Napi::Value listener_;
  const bool watching_;
  Treatment* treatments_ = nullptr;  // by hook
  Napi::Function predicate_;
  const vendor::FortranArguments* arguments_ = nullptr;
  std::exception_ptr thrown_;
  platform::JumpTarget exit_;
};

}  // namespace blas_ec::addon
