#if defined(__APPLE__)

#include <pthread.h>

#include <thread>

#include "platform/system.h"

namespace blas_ec::platform {

int usableCores() { return static_cast<int>(std::thread::hardware_concurrency()); }

std::uintptr_t stackFloor() {
  return reinterpret_cast<std::uintptr_t>(pthread_get_stackaddr_np(pthread_self())) -
         pthread_get_stacksize_np(pthread_self());
}

void preferHugePages(void*, std::size_t) {}

}  // namespace blas_ec::platform

#endif
