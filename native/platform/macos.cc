#if defined(__APPLE__)

#include <pthread.h>

#include <thread>

#include "platform/system.h"

namespace blas_ec::platform {

int usableCores() { return static_cast<int>(std::thread::hardware_concurrency()); }

int coreQuota() { return 0; }

int currentCore() { return -1; }
void leaveCore(int) {}

std::uintptr_t stackFloor() {
  return reinterpret_cast<std::uintptr_t>(pthread_get_stackaddr_np(pthread_self())) -
         pthread_get_stacksize_np(pthread_self());
}

void preferHugePages(void*, std::size_t) {}

std::vector<std::string> libraryFolders() {
  return {"/opt/homebrew/opt/openblas/lib", "/usr/local/opt/openblas/lib", "/usr/local/lib",
          "/opt/OpenBLAS/lib", "/opt/intel/oneapi/mkl/latest/lib"};
}

const char* const kSystemBlas = "/System/Library/Frameworks/Accelerate.framework/Accelerate";

}  // namespace blas_ec::platform

#endif
