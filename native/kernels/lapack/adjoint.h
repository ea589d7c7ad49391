// An algorithm for columns serves rows too, if it is given the conjugate transpose.
#pragma once

#include <functional>

#include "kernels/lapack/block.h"

namespace blas_ec::kernels {

// B = Aᵀ, or Aᴴ. A square A may be B itself.
template <class T>
void transpose(const Block<T>& a, const Block<T>& b, bool conjugated = false);

template <class T>
void adjointInPlace(const Block<T>& a) {
  transpose(a, a, isComplex<T>);
}

// Calls work(Aᴴ), and leaves the adjoint of its result in A. A matrix that is square, or large and
// without gaps between its columns, is rearranged where it lies. Any other is copied.
template <class T>
void onAdjoint(const Block<T>& a, const std::function<void(const Block<T>&)>& work);

// Calls work(strip) for copies of strips of the rows of A, or of Aᴴ, and writes each back. A strip
// is as high as the primitives like, and contiguous. `passes` is how often work visits each entry.
template <class T>
void throughStrips(const Block<T>& a, bool adjoint, double passes,
                   const std::function<void(const Block<T>&)>& work);

}  // namespace blas_ec::kernels
