// The steps of the generalized eigenvalue problem A v = λ B v, whose eigenvalues are α / β.
//
// In a generalized Schur form B is upper triangular, and so is A but for a 2 × 2 block for each
// pair of conjugate eigenvalues of a real pencil. B's block there is diagonal.
#pragma once

#include <cstdint>

#include "kernels/lapack/schur/schur.h"

namespace blas_ec::kernels {

template <class R>
struct Ratio {
  Complex<R> alpha;
  R beta;
};

// A pencil (H, T) that is being transformed to Uᴴ (H, T) V, as Q becomes Q U and Z becomes Z V.
// Either of those may be empty.
template <class T>
struct Equivalence {
  Block<T> h, t, q, z;
  // The rows and columns that are kept up to date.
  Range reach{0, h.rows};

  // Exchanges the blocks of these orders that start at row i. False if that would be inaccurate.
  bool exchange(Index i, Index firstOrder, Index secondOrder) const;

  // Makes the real 2 × 2 block at row i triangular, or else a standard pair.
  void standardize(Index i) const;

  // Makes T's diagonal real and not negative from row `first` on, and reads the eigenvalues there.
  void readEigenvalues(Index first, Ratio<Real<T>>* values) const;
};

// The eigenvalues of a pencil of order 2 whose B is upper triangular. If they are not real, the
// first has the positive imaginary part.
template <class T>
std::array<Ratio<Real<T>>, 2> eigenvaluesOfPencil(const Block<T>& a, const Block<T>& b);

// Permutes the rows and the columns so that the pencil is triangular outside the rows returned.
// Row k was swapped with rowSwaps[k], counted from 1, for each k in turn; and so for the columns.
template <class T>
Range isolateEigenvalues(const Block<T>& a, const Block<T>& b, std::int32_t* rowSwaps,
                         std::int32_t* columnSwaps);

// Makes H upper Hessenberg, and keeps T upper triangular.
template <class T>
void gghrd(const Equivalence<T>& form, Range active);

// The eigenvalues of such a pencil, by QZ iteration. If `wantsSchur`, it becomes a generalized
// Schur form. Returns how many leading eigenvalues were not found.
template <class T>
Index hgeqz(bool wantsSchur, const Equivalence<T>& form, Range active, Ratio<Real<T>>* values);

}  // namespace blas_ec::kernels
