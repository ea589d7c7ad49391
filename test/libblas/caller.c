// A program that uses the BLAS as any other would, with an XERBLA of its own. Its argument names
// what to try.
#include <complex.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

void dgemm_(const char*, const char*, const int*, const int*, const int*, const double*,
            const double*, const int*, const double*, const int*, const double*, double*,
            const int*);
void dtrsv_(const char*, const char*, const char*, const int*, const double*, const int*, double*,
            const int*);
float complex cdotc_(const int*, const float complex*, const int*, const float complex*,
                     const int*);
void dtrtrs_(const char*, const char*, const char*, const int*, const int*, const double*,
             const int*, double*, const int*, int*);
void dbdsdc_(const char*, const char*, const int*, double*, double*, double*, const int*, double*,
             const int*, double*, int*, double*, int*, int*, size_t, size_t);
void cblas_dscal(int, double, double*, int);
size_t cblas_idamax(int, const double*, int);
void cblas_dger(int, int, int, double, const double*, int, const double*, int, double*, int);

void xerbla_(const char* name, const int* position, size_t length) {
  printf("mine: %.*s%d\n", (int)length, name, *position);
}

// The first entry of the square of a matrix of ones.
static double square(int n, int ld) {
  const double one = 1, zero = 0;
  double* a = malloc(2 * sizeof(double) * n * n);
  for (int i = 0; i < 2 * n * n; ++i) a[i] = 1;
  dgemm_("N", "N", &n, &n, &n, &one, a, &ld, a, &n, &zero, a + n * n, &n);
  const double first = a[n * n];
  free(a);
  return first;
}

static void exceptions(void) {
  const int one = 1, two = 2;
  double u[] = {1, 0, NAN, NAN}, b[] = {1, 0}, x[] = {NAN}, y[] = {1, INFINITY, NAN};
  dtrsv_("U", "N", "N", &two, u, &two, b, &one);
  cblas_dscal(1, 0, x, 1);
  const float complex z = 1 + 2 * I, w = 3, product = cdotc_(&one, &z, &one, &w, &one);
  printf("%d %d %zu %g %g\n", !!isnan(b[0]), !!isnan(x[0]), cblas_idamax(3, y, 1), crealf(product),
         cimagf(product));
}

// The second solve comes after the back end has been loaded.
static void throughLapack(void) {
  const int one = 1, two = 2;
  for (int i = 0, info; i < 2; ++i) {
    double u[] = {1, 0, NAN, NAN}, b[] = {1, 0};
    dtrtrs_("U", "N", "N", &two, &one, u, &two, b, &two, &info);
    printf("%d", !!isnan(b[0]));
  }
}

// INFO and the singular values of [3 4; 0 0], with the vectors in compact form.
static void compactSvd(void) {
  const int two = 2;
  double d[] = {3, 0}, e[] = {4}, unused[4], q[200], work[200];
  int iq[200], iwork[200], info = -1;
  dbdsdc_("U", "P", &two, d, e, unused, &two, unused, &two, q, iq, work, iwork, &info, 1, 1);
  printf("%d %g %g\n", info, d[0], d[1]);
}

static void afterFork(void) {
  square(400, 400);
  int status = 0;
  if (fork() == 0) exit(square(400, 400) == 400 ? 0 : 1);
  wait(&status);
  printf("%d\n", status);
}

// After a large product: how many threads the process has, and whether it has loaded OpenBLAS.
static void footprint(void) {
  square(400, 400);
  char line[1000];
  int threads = 0, vendor = 0;
  FILE* file = fopen("/proc/self/status", "r");
  while (fgets(line, sizeof line, file)) sscanf(line, "Threads: %d", &threads);
  file = freopen("/proc/self/maps", "r", file);
  while (fgets(line, sizeof line, file)) vendor |= strstr(line, "libopenblas") != NULL;
  printf("%d %d\n", threads, vendor);
}

int main(int count, char** arguments) {
  const char* what = arguments[count - 1];
  if (!strcmp(what, "exceptions")) exceptions();
  if (!strcmp(what, "product")) printf("%g\n", square(300, 300));
  if (!strcmp(what, "illegal")) printf("%g\n", square(2, 1));
  if (!strcmp(what, "cblas")) cblas_dger(101, 1, 2, 1, NULL, 1, NULL, 1, NULL, 1);
  if (!strcmp(what, "lapack")) throughLapack();
  if (!strcmp(what, "compact")) compactSvd();
  if (!strcmp(what, "fork")) afterFork();
  if (!strcmp(what, "footprint")) footprint();
  return 0;
}
