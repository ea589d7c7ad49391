// Some of a symmetric tridiagonal matrix's eigenvalues and vectors, in time and memory that follow
// how many are wanted. Values are in the units of the `Diagonals`, and selections in the caller's.
#pragma once

#include "kernels/lapack/block.h"
#include "kernels/lapack/diagonals.h"

namespace blas_ec::kernels {

// Zeroes the negligible entries beside the diagonal, and returns the blocks that remain.
std::vector<Range> splitIntoBlocks(Diagonals& matrix);

// An interval that holds the eigenvalues of some rows, by Gershgorin's circles.
struct Spectrum {
  double low, high;

  Spectrum(const Diagonals& matrix, Range rows);
  double radius() const { return std::max(-low, high); }
};

// The ranks of the selected eigenvalues, in ascending order.
Range ranksOf(const Diagonals& matrix, const Selection& selection);

struct BlockEigenvalue {
  double value;
  Index block;
};

// Finds each selected eigenvalue to within `tolerance` or its own last digit. A tolerance that is
// not positive stands for a rounding error of the block, in double precision. They come block by
// block, ascending in each.
std::vector<BlockEigenvalue> bisect(const Diagonals& matrix, std::span<const Range> blocks,
                                    const Selection& selection, double tolerance);

// Sets Z to orthonormal eigenvectors for values in that order. Returns the columns whose residuals
// are too large.
std::vector<Index> iterateInversely(const Diagonals& matrix, std::span<const Range> blocks,
                                    std::span<const BlockEigenvalue> values,
                                    const Block<double>& z);

// Eigenvalues that are further apart than this share of the spectrum's radius get orthogonal
// vectors without help.
double clusterWidth(Index order, double epsilon);

}  // namespace blas_ec::kernels
