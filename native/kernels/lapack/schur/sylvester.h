// Equations in Schur forms, and what rests on them.
#pragma once

#include "kernels/lapack/schur/schur.h"
#include "kernels/lapack/solve/condition.h"

namespace blas_ec::kernels {

// op(A) X + sign X op(B) = C, or if it is `discrete`, op(A) X op(B) + sign X = C.
template <class T>
struct Sylvester {
  Block<T> a, b;
  bool adjointA = false, adjointB = false;
  Real<T> sign = 1;
  bool discrete = false;
  // A smaller divisor is raised to this share of the largest entry of A and B.
  Real<T> leastShare = epsilon<T>;

  struct Outcome {
    // The solution is that for 2^-shrinkage C, and its products with A and B are in range.
    int shrinkage = 0;
    bool isPerturbed = false;
  };

  // X replaces C.
  Outcome solve(const Block<T>& c) const;

  // As a linear system in the entries of X.
  Solver<T> asSolver() const;
};

// For the leading `count` eigenvalues of a Schur form: the reciprocal condition number of their
// mean, and an estimate of their separation from the others.
template <class T>
Real<T> conditionOfCluster(const Block<T>& t, Index count);
template <class T>
Real<T> separationOfCluster(const Block<T>& t, Index count);

// Replaces a Schur form by its principal square root. A real one has no negative eigenvalue.
template <class T>
void takeSquareRoot(const Block<T>& t);

}  // namespace blas_ec::kernels
