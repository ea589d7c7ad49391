// The everyday functions that need no driver: small real problems, which take a lane of a vector
// each, and products and norms of entries, which are one step at any size.
#pragma once

#include "kernels/items.h"

namespace blas_ec::kernels {

// In the order of `Lane` in lib/linalg/engine/stack-form.ts. Beside each are its results.
enum class Function {
  None,
  // X. The job is G for LU or P for Cholesky. A problem whose reciprocal condition number may be
  // under the threshold is left undecided. Without a B, it inverts.
  Solve,
  Det,
  Slogdet,   // the sign and the logarithm
  Cholesky,  // L
  Qr,        // Q and R
  Eigh,      // the values and, for job V, the vectors
  Svd,       // U, s and Vᴴ, for gesdd's job N, S or A
  Matmul,
  Pinv,
  Lstsq,  // X, the residuals, the rank and s
  Norm,   // for the job F, 1, I or M of lange, or 2, or N for the nuclear norm
};

// Marks the problems that it has done, which may be none. Their results are still to be checked.
// No size is zero.
template <class T>
void solveInLanes(Function function, const Stack<T>& stack);

}  // namespace blas_ec::kernels
