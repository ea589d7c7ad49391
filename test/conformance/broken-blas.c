/* A few BLAS and LAPACK routines with deliberate faults. With SOUND defined, dscal has none. */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static int start(const int* n, const int* inc) { return *inc < 0 ? (1 - *n) * *inc : 0; }

/* Correct: it is how the library is recognised. */
double ddot_(const int* n, const double* x, const int* incx, const double* y, const int* incy) {
  double sum = 0;
  for (int i = 0; i < *n; i++) sum += x[start(n, incx) + i * *incx] * y[start(n, incy) + i * *incy];
  return sum;
}

/* Loses exceptions. */
void dscal_(const int* n, const double* factor, double* x, const int* incx) {
  for (int i = 0; *incx > 0 && i < *n; i++) {
#ifndef SOUND
    if (*factor == 0) x[i * *incx] = 0;
#endif
    x[i * *incx] *= *factor;
  }
}

/* Leaks them, by reading x when alpha is 0. */
void daxpy_(const int* n, const double* alpha, const double* x, const int* incx, double* y,
            const int* incy) {
  for (int i = 0; i < *n; i++) {
    y[start(n, incy) + i * *incy] += *alpha * x[start(n, incx) + i * *incx];
  }
}

/* Writes past the end. */
void dcopy_(const int* n, const double* x, const int* incx, double* y, const int* incy) {
  for (int i = 0; i < *n; i++) y[start(n, incy) + i * *incy] = x[start(n, incx) + i * *incx];
  if (*incy == 1) y[*n] = 0;
}

/* Has the accuracy of single precision. */
double dasum_(const int* n, const double* x, const int* incx) {
  float sum = 0;
  for (int i = 0; *incx > 0 && i < *n; i++) sum += (float)__builtin_fabs(x[i * *incx]);
  return sum;
}

void srotg_(void) { raise(SIGSEGV); }

void drotg_(void) {
  puts("<b>giving up</b>");
  exit(0);
}

void srotmg_(void) {
  for (volatile int spin = 1; spin;) continue;
}

/* Is busy for ever, far beyond its arguments. */
void dlartgp_(const double* f, const double* g, double* c, double* s, volatile double* r) {
  *c = *s = *f + *g;
  for (int i = 0;; i = (i + 1) % 1000) r[i] = 0;
}

/* Takes one element too many of its workspace. */
void dgeql2_(const int* m, const int* n, double* a, const int* lda, double* tau, double* work,
             int* info) {
  for (int j = 0; j <= *n; j++) work[j] = a[*m % *lda];
  *tau = 0;
  *info = 0;
}

void slartgp_(const float* f, const float* g) {
  if (*f != *f || *g != *g) pause();
}
