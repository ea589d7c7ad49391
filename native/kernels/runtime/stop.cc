#include "kernels/runtime/stop.h"

#include <utility>

#include "platform/system.h"

namespace blas_ec::kernels {
namespace {

thread_local StopFlag watchedFlag = nullptr;

bool isUp(StopFlag flag) {
  if constexpr (platform::kIsSandboxed) return platform::hostWantsStop();
  return __atomic_load_n(flag, __ATOMIC_RELAXED) != 0;
}

}  // namespace

Stoppable::Stoppable(StopFlag flag) : outer_(std::exchange(watchedFlag, flag)) {}
Stoppable::~Stoppable() { watchedFlag = outer_; }

StopFlag Stoppable::current() { return watchedFlag; }

void checkpoint() {
  if (watchedFlag && isUp(watchedFlag)) throw Stopped();
}

}  // namespace blas_ec::kernels
