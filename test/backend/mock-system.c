// Preloaded, it gives the answers of other systems. With MOCK_ROOT set, the files of control groups
// are read from under that folder. With MOCK_MUSL, the main thread's stack is as short as musl
// says.
#define _GNU_SOURCE  // NOLINT(bugprone-reserved-identifier)
#include <dlfcn.h>
#include <pthread.h>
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
