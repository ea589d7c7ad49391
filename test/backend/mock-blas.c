// Just enough of a BLAS to be probed, in the ABI that the macros choose.
#include <stdint.h>

#ifndef INTEGER
#define INTEGER int32_t
#endif
#ifndef SUFFIX
#define SUFFIX _
#endif
#define JOIN(name, suffix) name##suffix
#define EXPAND(name, suffix) JOIN(name, suffix)
#define NAME(name) EXPAND(name, SUFFIX)

#define DOT(Result, name, Real)                                                          \
  Result NAME(name)(const INTEGER* n, const Real* x, const INTEGER* incx, const Real* y, \
                    const INTEGER* incy) {                                               \
    Real sum = 0;                                                                        \
    for (INTEGER i = 0; i < *n; i++) sum += x[i * *incx] * y[i * *incy];                 \
    return sum;                                                                          \
  }

DOT(double, ddot, double)

#ifdef F2C
DOT(double, sdot, float)

void NAME(zdotc)(double _Complex* sum, const INTEGER* n, const double _Complex* x,
                 const INTEGER* incx, const double _Complex* y, const INTEGER* incy) {
  *sum = 0;
  for (INTEGER i = 0; i < *n; i++) *sum += ~x[i * *incx] * y[i * *incy];
}
#else
DOT(float, sdot, float)

double _Complex NAME(zdotc)(const INTEGER* n, const double _Complex* x, const INTEGER* incx,
                            const double _Complex* y, const INTEGER* incy) {
  double _Complex sum = 0;
  for (INTEGER i = 0; i < *n; i++) sum += ~x[i * *incx] * y[i * *incy];
  return sum;
}
#endif
