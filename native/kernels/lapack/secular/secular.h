// The eigenvalues of D + rho z zᵀ are the roots λ of 1 / rho + Σ z² / (d - λ). With d² - σ² for
// d - λ and rho = 1, the roots are the singular values of a diagonal matrix whose first row is z.
#pragma once

#include <vector>

#include "kernels/simd/primitives.h"

namespace blas_ec::kernels {

// The poles ascend strictly, no weight is zero, rho is positive, and the largest of them all is
// near 1.
struct SecularEquation {
  std::vector<double> poles, weights;
  double rho;
  bool squared;
  std::vector<SecularRoot> roots;

  Index size() const { return static_cast<Index>(poles.size()); }

  // Finds the roots, and replaces the weights by those for which they are exact. The vectors
  // z / (d - λ) are then orthogonal, however close the roots are.
  void solve(double epsilon);

  double valueOf(Index root) const;
};

}  // namespace blas_ec::kernels
