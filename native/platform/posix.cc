#if !defined(_WIN32) && !defined(__wasm__)

#include <dlfcn.h>
#include <pthread.h>
#include <sys/mman.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <memory>

#include "platform/guards.h"
#include "platform/system.h"

namespace blas_ec::platform {

// musl would give it 128 KiB, and macOS 512.
bool startThread(void (*run)(void*), void* argument) {
  using Start = std::pair<void (*)(void*), void*>;
  auto start = std::make_unique<Start>(run, argument);
  const auto enter = [](void* given) -> void* {
    const auto [function, context] = *std::unique_ptr<Start>(static_cast<Start*>(given));
    function(context);
    return nullptr;
  };
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, std::size_t{4} << 20);
  pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
  pthread_t thread;
  const bool started = pthread_create(&thread, &attributes, enter, start.get()) == 0;
  pthread_attr_destroy(&attributes);
  return started && start.release();
}

void atThreadExit(void (*finish)()) {
  struct Finisher {
    void (*function)();
    ~Finisher() { function(); }
  };
  thread_local const Finisher finisher{finish};
}

void inForkedChild(void (*restart)()) { pthread_atfork(nullptr, nullptr, restart); }

void* allocateAligned(std::size_t bytes, std::size_t alignment) {
  void* memory = nullptr;
  return posix_memalign(&memory, alignment, bytes) == 0 ? memory : nullptr;
}

void freeAligned(void* memory) { std::free(memory); }

std::size_t pageBytes() { return static_cast<std::size_t>(sysconf(_SC_PAGESIZE)); }

void* mapWithGuard(std::size_t bytes) {
  void* memory = mmap(nullptr, bytes + kGuardBytes, PROT_READ | PROT_WRITE,
                      MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (memory == MAP_FAILED) return nullptr;
  mprotect(static_cast<char*>(memory) + bytes, kGuardBytes, PROT_NONE);
  return memory;
}

void unmapWithGuard(void* memory, std::size_t bytes) { munmap(memory, bytes + kGuardBytes); }

bool openGuard(void* guard, bool writable) {
  return mprotect(guard, kGuardBytes, writable ? PROT_READ | PROT_WRITE : PROT_READ) == 0;
}

void trapFaults(bool (*mend)(const void* address)) {
  // macOS raises the second for a page that is mapped but closed.
  constexpr int kSignals[] = {SIGSEGV, SIGBUS};
  static struct sigaction former[std::size(kSignals)];
  static bool (*mender)(const void*) = nullptr;
  mender = mend;
  struct sigaction action = {};
  action.sa_flags = SA_SIGINFO;
  action.sa_sigaction = [](int number, siginfo_t* fault, void*) {
    if (mender(fault->si_addr)) return;
    std::signal(number, SIG_DFL);
    std::raise(number);
  };
  for (std::size_t i = 0; i < std::size(kSignals); ++i) {
    if (mend) {
      sigaction(kSignals[i], &action, &former[i]);
    } else {
      sigaction(kSignals[i], &former[i], nullptr);
    }
  }
}

void* loadLibrary(const std::string& path, bool shared) {
  return dlopen(path.c_str(), RTLD_NOW | (shared ? RTLD_GLOBAL : RTLD_LOCAL));
}

std::string loadFailure() {
  const char* text = dlerror();
  return text ? text : "";
}

void* findSymbol(void* library, const std::string& name) { return dlsym(library, name.c_str()); }

void* findNextSymbol(const std::string& name) { return dlsym(RTLD_NEXT, name.c_str()); }

void* findSharedSymbol(const std::string& name) { return dlsym(RTLD_DEFAULT, name.c_str()); }

bool startsSymbol(const void* address) {
  Dl_info info;
  return dladdr(address, &info) && info.dli_saddr == address;
}

std::string libraryHolding(const void* address) {
  Dl_info info;
  return address && dladdr(address, &info) ? info.dli_fname : "";
}

const char kListSeparator = ':';

}  // namespace blas_ec::platform

#endif
