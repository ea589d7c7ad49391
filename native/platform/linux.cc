#if defined(__linux__)

#include <pthread.h>
#include <sched.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <thread>

#include "platform/system.h"

namespace blas_ec::platform {
namespace {

std::vector<std::string> linesOf(const std::string& path) {
  std::vector<std::string> lines;
  std::FILE* file = std::fopen(path.c_str(), "re");
  if (!file) return lines;
  for (char line[4096]; std::fgets(line, sizeof line, file);) {
    const std::string text = line;
    lines.push_back(text.substr(0, text.find('\n')));
  }
  std::fclose(file);
  return lines;
}

// In cores; not positive if the group has none. Version 2 has "quota period" in one file, with
// "max" for no quota. Version 1 has a file for each, and -1.
double quotaOfGroup(const std::string& folder) {
  std::string text;
  for (const char* file : {"/cpu.max", "/cpu.cfs_quota_us", "/cpu.cfs_period_us"}) {
    for (const std::string& line : linesOf(folder + file)) text += line + ' ';
  }
  char* rest = nullptr;
  const double quota = std::strtod(text.c_str(), &rest), period = std::strtod(rest, nullptr);
  return period > 0 ? quota / period : 0;
}

}  // namespace

int usableCores() {
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) == 0) return CPU_COUNT(&cores);
  return static_cast<int>(std::thread::hardware_concurrency());
}

int currentCore() { return sched_getcpu(); }

void leaveCore(int core) {
  // A service's system call filter may end the process for setting an affinity.
  if (prctl(PR_GET_SECCOMP) != 0) return;
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) != 0) return;
  cpu_set_t others = allowed;
  CPU_CLR(core, &others);
  if (sched_setaffinity(0, sizeof others, &others) == 0) {
    sched_setaffinity(0, sizeof allowed, &allowed);
  }
}

// Every group from ours up to the root has its say. A container may see only its own, as the root.
int coreQuota() {
  constexpr double kNoLimit = 1 << 20;
  double least = kNoLimit;
  for (const std::string& line : linesOf("/proc/self/cgroup")) {
    // Each line is "number:controllers:path", and version 2 names no controllers.
    const std::size_t first = line.find(':'), second = line.find(':', first + 1);
    if (second == std::string::npos) continue;
    const std::string controllers = ',' + line.substr(first + 1, second - first - 1) + ',';
    const bool unified = controllers == ",,";
    if (!unified && controllers.find(",cpu,") == std::string::npos) continue;
    const std::string root = unified ? "/sys/fs/cgroup" : "/sys/fs/cgroup/cpu";
    for (std::string path = line.substr(second + 1);; path.erase(path.rfind('/'))) {
      if (const double quota = quotaOfGroup(root + path); quota > 0) least = std::min(least, quota);
      if (path.find('/') == std::string::npos) break;
    }
  }
  return least < kNoLimit ? static_cast<int>(std::ceil(least)) : 0;
}

std::uintptr_t stackFloor() {
  pthread_attr_t attributes;
  if (pthread_getattr_np(pthread_self(), &attributes) != 0) return 0;
  void* floor = nullptr;
  std::size_t size = 0;
  pthread_attr_getstack(&attributes, &floor, &size);
  pthread_attr_destroy(&attributes);
  const std::uintptr_t top = reinterpret_cast<std::uintptr_t>(floor) + size;

  // Of the main thread's stack, musl tells only what has been mapped so far. It can grow to its
  // limit, of which the arguments and the environment take at most a quarter.
  if (rlimit limit; syscall(SYS_gettid) == getpid() && getrlimit(RLIMIT_STACK, &limit) == 0) {
    size = std::max<std::size_t>(size, std::min<rlim_t>(limit.rlim_cur, 8 << 20) / 4 * 3);
  }
  return top - size;
}

void preferHugePages(void* memory, std::size_t bytes) { madvise(memory, bytes, MADV_HUGEPAGE); }

std::vector<std::string> libraryFolders() {
#if defined(__aarch64__)
  constexpr const char* kMultiarch = "/usr/lib/aarch64-linux-gnu";
#else
  constexpr const char* kMultiarch = "/usr/lib/x86_64-linux-gnu";
#endif
  return {kMultiarch,       "/usr/lib64",        "/usr/lib",
          "/usr/local/lib", "/opt/OpenBLAS/lib", "/opt/intel/oneapi/mkl/latest/lib"};
}

const char* const kSystemBlas = nullptr;

}  // namespace blas_ec::platform

#endif
