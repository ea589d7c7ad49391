// What the everyday functions do before and after their calls of LAPACK.
#pragma once

#include "kernels/lapack/block.h"
#include "kernels/lapack/scaling.h"

namespace blas_ec::kernels {

// Of the stored entries, by lange's letter 1, I, M or F. It is exceptional whenever an entry is.
// The letter S gives the smallest part that is not zero, or Inf.
template <class T>
double normOfEntries(char norm, const Matrix<T>& a);

// The first entry of the lower triangle that differs from its mirror image by more than √ε times
// the pair's own size, which includes √|aᵢᵢ aⱼⱼ|. Unless A is to be `definite`, a difference that
// is mere noise beside A's largest entry passes too. If there is an Inf or NaN, it is the first
// entry that is one or has one for its image.
template <class T>
std::optional<Position> firstAsymmetry(const Block<T>& a, bool definite);

// Makes the other triangle the conjugate transpose of this one.
template <class T>
void mirror(bool upper, const Block<T>& a);

// Divides each column of U by its singular value, or zeroes it if that is at most `cutoff` times
// the largest. Returns how many were divided.
template <class T>
Index divideBySingularValues(const Strided<T>& u, Index rows, Index cols, const Real<T>* s,
                             double cutoff) {
  Index rank = 0;
  while (rank < cols && !(s[rank] <= cutoff * s[0])) ++rank;
  for (Index j = 0; j < cols; ++j) {
    for (Index i = 0; i < rows; ++i) *u.at(i, j) = j < rank ? *u.at(i, j) / s[j] : T(0);
  }
  return rank;
}

// Whether scaling the columns to one size could gain digits in a least squares solution. The
// singular values spare a look at most matrices.
template <class T>
bool hasUnevenColumns(const Strided<T>& a, Index rows, Index cols, const Real<T>* s);

// The length of each column of B - A X. It overflows only if the length does.
template <class T>
void measureResiduals(const Block<T>& a, const Block<T>& x, const Block<T>& b, Real<T>* lengths);

}  // namespace blas_ec::kernels
