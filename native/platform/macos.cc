#if defined(__APPLE__)

#include <dlfcn.h>
#include <pthread.h>

#include <thread>

#include "platform/system.h"

namespace blas_ec::platform {
namespace {

// Worker threads unload addons, but our threads outlive them. Apple's linker has no -z nodelete.
[[gnu::constructor]] void pinThisLibrary() {
  Dl_info self;
  if (dladdr(&kSystemBlas, &self)) {
    dlopen(self.dli_fname, RTLD_LAZY | RTLD_LOCAL | RTLD_NOLOAD | RTLD_NODELETE);
  }
}

}  // namespace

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
