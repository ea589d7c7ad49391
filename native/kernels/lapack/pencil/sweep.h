// The sweeps of the QZ iteration, on an unreduced block of a Hessenberg-triangular pencil.
#pragma once

#include <span>

#include "kernels/lapack/pencil/rotations.h"
#include "kernels/lapack/schur/shifts.h"

namespace blas_ec::kernels {

template <class T>
class Sweeper {
 public:
  // Chases a bulge for each pair of shifts. One bulge may have a `single` shift, the second.
  void sweep(const Equivalence<T>& form, Range block, std::span<const Shifts<T>> shifts,
             bool single = false);

  // Moves a zero on T's diagonal to the end of the block, and splits it off there.
  void deflateInfinite(const Equivalence<T>& form, Range block, Index row);

 private:
  struct Bulge {
    Shifts<T> shifts;
    bool single;
  };

  void chase(const Equivalence<T>& form, Range block, Range steps, const Bulge& bulge,
             Window<T>* outer);

  // They are kept for their memory.
  Window<T> inner_, outer_;
};

// The first two columns of H T⁻¹, as far as they go in a block of order 2 or 3.
template <class T>
std::array<T, 6> leadingQuotient(const Block<T>& h, const Block<T>& t);

}  // namespace blas_ec::kernels
