// A library that ends the process, in the way that a macro names.
#include <stdio.h>
#include <stdlib.h>

#ifdef DIES_LOADING
__attribute__((constructor)) static void refuse(void) {
  puts("no licence.");
  exit(1);
}
#endif

double ddot_(void) {
#ifdef DIES_CRASHING
  abort();
#else
  _Exit(0);
#endif
}
