// Added to mock-blas.c, the marks and habits of the vendor that a macro names. Each one's dptsv
// answers with a number that tells what it saw, as its INFO.
#include <stdlib.h>

// NOLINTBEGIN(misc-unused-parameters): the signatures are the vendors'
#define DPTSV(name, answer)                                                            \
  void name(int* n, int* nrhs, double* d, double* e, double* b, int* ldb, int* info) { \
    *info = (answer);                                                                  \
  }

// What shows that a library has a LAPACK.
void dgeev_(void) {}

#if defined(ACCELERATE)

void appleblas_dgeadd(void) {}
DPTSV(dptsv_, 321)
#ifdef NEWLAPACK
double ddot_();
double ddot$NEWLAPACK(int* n, double* x, int* incx, double* y, int* incy) {
  return ddot_(n, x, incx, y, incy);
}
void dgeev$NEWLAPACK(void) {}
DPTSV(dptsv$NEWLAPACK, 391)
#endif

#elif defined(GREEDY)

// Calls the BLAS on more than any memory holds: gemv needs a padded copy of x, and the kernels'
// trsv a contiguous one. With n = 1 it asks for nothing.
void zgemv_() {}
void ztrsv_() {}
void dptsv_(long* n, long* nrhs, double* d, double* e, double* b, long* ldb, long* info) {
  const long one = 1, two = 2, huge = 1L << 50;
  if (*n == 2) zgemv_("N", &one, &huge, d, b, &one, b, &one, d, b, &one, 1L);
  if (*n == 3) ztrsv_("U", "N", "N", &huge, b, &huge, b, &two, 1L, 1L, 1L);
  *info = 0;
}

#elif defined(FLEXIBLAS)

void flexiblas_get_version(int* major, int* minor, int* patch) {}
DPTSV(dptsv_, 0)

#else

void xerbla_(const char* name, const int* position, size_t length) { _Exit(3); }
void dhseqr_(void) {}
static int complain(void) {
  const int position = 2;
  dhseqr_();
  xerbla_("DPTTRS", &position, 6);
  return 0;
}
DPTSV(dptsv_, complain())

#endif
// NOLINTEND(misc-unused-parameters)
