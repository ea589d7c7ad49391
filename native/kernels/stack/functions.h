// The everyday functions, on every problem of a stack. Each fills in the verdicts, and the results
// in the order given here. No size is zero.
#pragma once

#include "kernels/items.h"

namespace blas_ec::kernels {

template <class T>
struct Systems {
  // X. The job is G for LU, P for Cholesky, or F if A is a lower Cholesky factor already. A problem
  // whose reciprocal condition number may be under the threshold is left undecided. Without a B, it
  // inverts.
  static void solve(const Stack<T>& stack);
  // These have the jobs G and F, and leave a singular matrix undecided if the threshold is
  // positive.
  static void det(const Stack<T>& stack);
  // The sign and the logarithm.
  static void slogdet(const Stack<T>& stack);
  // L.
  static void cholesky(const Stack<T>& stack);
};

template <class T>
struct Decompositions {
  // Q and R.
  static void qr(const Stack<T>& stack);
  // The values and, for job V, the vectors.
  static void eigh(const Stack<T>& stack);
  static void eig(const Stack<T>& stack);
  // U, s and Vᴴ. The job is gesdd's: N, S or A.
  static void svd(const Stack<T>& stack);
};

template <class T>
struct Products {
  static void matmul(const Stack<T>& stack);
  static void pinv(const Stack<T>& stack);
  // X, the residuals, the rank and s.
  static void lstsq(const Stack<T>& stack);
  // The job is one of lange's F, 1, I and M, or 2, or N for the nuclear norm.
  static void norm(const Stack<T>& stack);
};

}  // namespace blas_ec::kernels
