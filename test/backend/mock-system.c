// Preloaded, it gives the answers of other systems. With MOCK_ROOT set, the files of control groups
// are read from under that folder. With MOCK_MUSL, the main thread's stack is as short as musl
// says. With MOCK_CROWDED, every thread seems to be on core 0, and changes of affinity are counted
// in the file of that name.
#define _GNU_SOURCE  // NOLINT(bugprone-reserved-identifier)
#include <dlfcn.h>
#include <pthread.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static FILE* openMocked(const char* path, const char* mode) {
  FILE* (*real)(const char*, const char*) = dlsym(RTLD_NEXT, "fopen64");
  const char* root = getenv("MOCK_ROOT");
  if (!root || !strstr(path, "cgroup")) return real(path, mode);
  char moved[4096];
  snprintf(moved, sizeof moved, "%s%s", root, path);  // NOLINT(*DeprecatedOrUnsafeBufferHandling)
  return real(moved, mode);
}

FILE* fopen(const char* path, const char* mode) { return openMocked(path, mode); }
FILE* fopen64(const char* path, const char* mode) { return openMocked(path, mode); }

int pthread_getattr_np(pthread_t thread, pthread_attr_t* attributes) {
  int (*real)(pthread_t, pthread_attr_t*) = dlsym(RTLD_NEXT, "pthread_getattr_np");
  const int status = real(thread, attributes);
  if (status != 0 || !getenv("MOCK_MUSL") || gettid() != getpid()) return status;
  void* floor;
  size_t size;
  const size_t mapped = (size_t)120 << 10;
  pthread_attr_getstack(attributes, &floor, &size);
  return pthread_attr_setstack(attributes, (char*)floor + size - mapped, mapped);
}

int sched_getcpu(void) {
  int (*real)(void) = dlsym(RTLD_NEXT, "sched_getcpu");
  return getenv("MOCK_CROWDED") ? 0 : real();
}

int sched_setaffinity(pid_t thread, size_t size, const cpu_set_t* cores) {
  int (*real)(pid_t, size_t, const cpu_set_t*) = dlsym(RTLD_NEXT, "sched_setaffinity");
  const char* path = getenv("MOCK_CROWDED");
  FILE* log = path ? fopen(path, "a") : NULL;
  if (log) {
    fputc('.', log);
    fclose(log);
  }
  return real(thread, size, cores);
}
