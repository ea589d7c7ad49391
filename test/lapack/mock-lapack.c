// The habits of LAPACKs that are older or newer than Debian 12's. It is linked ahead of that one,
// which does everything else.
#include <math.h>
#include <stdlib.h>

static _Noreturn void hang(void) {
  for (volatile int turns = 0;; turns = !turns) {
  }
}

// NOLINTBEGIN(misc-unused-parameters): the signatures are LAPACK's
// An old dlartg scales its operands until they are in range, which an Inf never is.
void dlartg_(const double* f, const double* g, double* c, double* s, double* r) {
  if (isinf(*f) || isinf(*g)) hang();
  const double length = hypot(*f, *g), first = *f, second = *g;
  *c = length == 0 ? 1 : first / length;
  *s = length == 0 ? 0 : second / length;
  *r = length;
}

// Netlib 3.12.0 and 3.12.1 scale by the pivot in a loop that an Inf keeps going.
void zgetf2_(const int* m, const int* n, const double* a, const int* lda, int* ipiv, int* info) {
  if (isinf(a[0])) hang();
  *ipiv = 1;
  *info = 0;
}

// Netlib 3.12 has INFO = 1 for a result that is not finite.
void dgecon_(const char* norm, const int* n, const double* a, const int* lda, const double* anorm,
             double* rcond, const double* work, const int* iwork, int* info) {
  *rcond = 1;
  *info = isfinite(a[0]) ? 0 : 1;
}

// Netlib 3.12.1 wants an LTB of at least 1, and its XERBLA ends the process.
void dsysv_aa_2stage_(const char* uplo, const int* n, const int* nrhs, const double* a,
                      const int* lda, const double* tb, const int* ltb) {
  if (*ltb < 1) exit(9);
}
// NOLINTEND(misc-unused-parameters)
