#if defined(__wasm__)

#include <cstdlib>
#include <ctime>

#include "platform/system.h"

// There is no environment and no clock, so the module asks nothing of a system.
extern "C" char* getenv(const char*) { return nullptr; }

extern "C" int clock_gettime(clockid_t, timespec* time) {
  *time = {};
  return 0;
}

namespace blas_ec::platform {

[[clang::import_module("host"), clang::import_name("wantsStop")]] int askWhetherToStop();

bool hostWantsStop() { return askWhetherToStop() != 0; }

int usableCores() { return 1; }
int coreQuota() { return 0; }
int currentCore() { return -1; }
void leaveCore(int) {}

bool startThread(void (*)(void*), void*) { return false; }
void atThreadExit(void (*)()) {}
void inForkedChild(void (*)()) {}

void* allocateAligned(std::size_t bytes, std::size_t alignment) {
  return std::aligned_alloc(alignment, bytes);
}

void freeAligned(void* memory) { std::free(memory); }

void preferHugePages(void*, std::size_t) {}

}  // namespace blas_ec::platform

#endif
