// Lets another thread stop a long call. The call's outputs are then left in no particular state.
#pragma once

#include <cstdint>
#include <stdexcept>

namespace blas_ec::kernels {

struct Stopped : std::runtime_error {
  Stopped() : runtime_error("the call was stopped") {}
};

// Not 0 once the work should stop.
using StopFlag = const std::int32_t*;

// While one exists, its thread's checkpoints look at the flag, and so do those of its tasks.
class Stoppable {
 public:
  explicit Stoppable(StopFlag flag);
  ~Stoppable();
  Stoppable(const Stoppable&) = delete;
  Stoppable& operator=(const Stoppable&) = delete;

  // Null if this thread's work cannot be stopped.
  static StopFlag current();

 private:
  StopFlag outer_;
};

// Throws Stopped if the flag is up. Every task begins with one, so only a loop that can run long
// without sharing out any work needs its own.
void checkpoint();

}  // namespace blas_ec::kernels
