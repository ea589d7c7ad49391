// The habit of LAPACKs that are older than Debian 12's. It is linked ahead of that one, which does
// everything else.
#include <math.h>

static _Noreturn void hang(void) {
  for (volatile int turns = 0;; turns = !turns) {
  }
}

// An old dlartg scales its operands until they are in range, which an Inf never is.
void dlartg_(const double* f, const double* g, double* c, double* s, double* r) {
  if (isinf(*f) || isinf(*g)) hang();
  const double length = hypot(*f, *g), first = *f, second = *g;
  *c = length == 0 ? 1 : first / length;
  *s = length == 0 ? 0 : second / length;
  *r = length;
}
