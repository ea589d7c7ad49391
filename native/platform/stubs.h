// The machine code that a hooked import slot leads to. One stub serves every signature, because
// Fortran passes only addresses and lengths: a few in registers and the rest on the stack, which is
// left as it is. While nobody listens, a stub costs a comparison and a jump.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>

namespace blas_ec::platform {

inline constexpr int kStubCount = 8192;

// The registers in which a Fortran function returns its value.
struct ReturnRegisters {
  std::int64_t integer;
  double floating[2];
};

// Returns the code to go on with, or null to return `result` to the stub's caller.
using Dispatch = void* (*)(int stub, void* const* registers, void* const* stack,
                           ReturnRegisters* result);

struct Stubs {
  char* first;  // null if this system has none
  std::size_t bytesEach;
  std::size_t registerArguments;
  void* gate;  // a shortcut that leads to the dispatcher after all
};

Stubs stubs();

}  // namespace blas_ec::platform

// What the stubs refer to.
extern "C" {
extern std::atomic<int> blas_ec_listeners;  // threads that want to see every hooked call
extern void* blas_ec_shortcuts[blas_ec::platform::kStubCount];  // where to go when none does
extern blas_ec::platform::Dispatch blas_ec_dispatch;
}
