// A Hessenberg or Schur form that is being transformed, and the operations on its diagonal.
#pragma once

#include "kernels/lapack/schur/schur.h"
#include "kernels/lapack/schur/shifts.h"

namespace blas_ec::kernels {

template <class T>
struct Similarity {
  Block<T> h;
  // Takes each transformation from the right. It may be empty.
  Block<T> z;
  // The rows and columns of H that are kept up to date.
  Range reach{0, h.rows};

  // The parts of H that a transformation of these rows and columns changes outside them.
  Block<T> above(Range span) const { return h.block({reach.first, span.first}, span); }
  Block<T> beside(Range span) const { return h.block(span, {span.end, reach.end}); }
  Block<T> columnsOfZ(Range span) const { return z.isEmpty() ? z : z.columnsIn(span); }

  // Makes the real 2 × 2 block at row i triangular, or else a standard pair.
  void standardize(Index i) const;

  // Exchanges the blocks of these orders that start at row i. False if that would be inaccurate.
  bool exchange(Index i, Index firstOrder, Index secondOrder) const;

  // Chases a bulge for each pair of shifts down an unreduced block. A complex matrix may be given
  // `single` shifts, the second of each pair.
  void sweep(Range block, std::span<const Shifts<T>> shifts, bool single = false) const;
};

}  // namespace blas_ec::kernels
