#include <dlfcn.h>

#include "platform/system.h"

namespace blas_ec::platform {

void* loadLibrary(const std::string& path) { return dlopen(path.c_str(), RTLD_NOW | RTLD_LOCAL); }

std::string loadFailure() {
  const char* text = dlerror();
  return text ? text : "";
}

void* findSymbol(void* library, const std::string& name) { return dlsym(library, name.c_str()); }

void* findNextSymbol(const std::string& name) { return dlsym(RTLD_NEXT, name.c_str()); }

std::string libraryHolding(const void* address) {
  Dl_info info;
  return address && dladdr(address, &info) ? info.dli_fname : "";
}

}  // namespace blas_ec::platform
