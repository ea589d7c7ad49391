// Goes ahead of a LAPACK, and counts the calls that it passes on to each routine in the macro
// ROUTINES. At exit it prints each count, with the file that the calls went to.
#define _GNU_SOURCE  // NOLINT(bugprone-reserved-identifier)
#include <dlfcn.h>
#include <stdio.h>

// Fortran passes only addresses and lengths, and passing too many of them does no harm.
#define EIGHT(type, x) \
  type x##0, type x##1, type x##2, type x##3, type x##4, type x##5, type x##6, type x##7
#define ALL(type) EIGHT(type, a), EIGHT(type, b), EIGHT(type, c)

static void report(const char* name, long calls, void* routine) {
  Dl_info info;
  if (calls > 0 && dladdr(routine, &info))
    fprintf(stderr, "%s %ld %s\n", name, calls, info.dli_fname);
}

#define ROUTINE(name)                                             \
  static long name##calls;                                        \
  static void (*name##next)(ALL(void*));                          \
  void name(ALL(void*)) {                                         \
    if (name##calls++ == 0) name##next = dlsym(RTLD_NEXT, #name); \
    name##next(ALL());                                            \
  }                                                               \
  __attribute__((destructor)) static void name##report(void) {    \
    report(#name, name##calls, name##next);                       \
  }

#ifndef ROUTINES
#define ROUTINES ROUTINE(dgeqrf_)
#endif
ROUTINES
