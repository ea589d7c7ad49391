#include "kernels/runtime/stop.h"

#include <utility>

namespace blas_ec::kernels {
namespace {

thread_local StopFlag watchedFlag = nullptr;

}  // namespace

Stoppable::Stoppable(StopFlag flag) : outer_(std::exchange(watchedFlag, flag)) {}
Stoppable::~Stoppable() { watchedFlag = outer_; }

StopFlag Stoppable::current() { return watchedFlag; }

void checkpoint() {
  if (watchedFlag && __atomic_load_n(watchedFlag, __ATOMIC_RELAXED) != 0) throw Stopped();
}

}  // namespace blas_ec::kernels
