// One step of divide and conquer. Two halves are solved; in their vectors' basis the whole is a
// diagonal matrix that one vector z disturbs. A Join is the orthogonal matrix M that finishes the
// job, kept as the few numbers from which any of its columns can be made.
#pragma once

#include <span>

#include "kernels/lapack/block.h"
#include "kernels/lapack/secular/secular.h"

namespace blas_ec::kernels {

// An SVD has an M for each side. Eigenvectors count as right vectors.
enum class Vectors { Left, Right };

class Join {
 public:
  // Of diag(values) + rho z zᵀ. The eigenvalues replace `values`, each at its column of M.
  static Join ofEigenvalues(std::span<double> values, std::vector<double> z, double rho,
                            double epsilon);

  // The same for diag(values) with z in place of row `middle`. If z has one entry more than
  // `values`, the matrix has one more column, and the right M's last column spans its null space.
  static Join ofSingularValues(std::span<double> values, std::vector<double> z, Index middle,
                               double epsilon);

  // Q = Q M, for a Q whose two diagonal blocks meet at this row and column and are all that it has.
  template <class R>
  void multiplyFromRight(Vectors side, const Block<R>& q, Index splitRow, Index splitColumn) const;

  // Y = M Y, or Mᵀ Y.
  template <class R>
  void multiplyFromLeft(Vectors side, bool transposed, const Block<R>& y) const;

 private:
  class Columns;

  // Sets aside the columns that are solved already, to within the tolerance, and solves the rest.
  void deflateAndSolve(std::span<double> values, std::vector<double>& z, double unit,
                       double tolerance, double epsilon);

  std::span<const PlaneRotation> rotationsOf(Vectors side) const {
    return std::span(rotations_).subspan(side == Vectors::Left ? rightOnly_ : 0);
  }

  // M is these rotations, followed by the secular equation's vectors on the columns kept. Those
  // results take the first columns, and the columns that were there move to the places left free.
  std::vector<PlaneRotation> rotations_;
  std::size_t rightOnly_ = 0;  // how many of the first rotations
  std::vector<Index> kept_;    // in the order of the poles
  std::vector<std::pair<Index, Index>> moves_;
  SecularEquation equation_{};
};

}  // namespace blas_ec::kernels
