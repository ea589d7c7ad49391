#if defined(__linux__)

#include <pthread.h>
#include <sched.h>
#include <sys/mman.h>

#include <thread>

#include "platform/system.h"

namespace blas_ec::platform {

int usableCores() {
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) == 0) return CPU_COUNT(&cores);
  return static_cast<int>(std::thread::hardware_concurrency());
}

std::uintptr_t stackFloor() {
  pthread_attr_t attributes;
  if (pthread_getattr_np(pthread_self(), &attributes) != 0) return 0;
  void* floor = nullptr;
  std::size_t size = 0;
  pthread_attr_getstack(&attributes, &floor, &size);
  pthread_attr_destroy(&attributes);
  return reinterpret_cast<std::uintptr_t>(floor);
}

void preferHugePages(void* memory, std::size_t bytes) { madvise(memory, bytes, MADV_HUGEPAGE); }

}  // namespace blas_ec::platform

#endif
