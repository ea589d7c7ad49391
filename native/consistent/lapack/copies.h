// The copies that the drivers make between their steps, and their questions about the data.
#pragma once

#include "generated/lapack.h"
#include "kernels/lapack/scaling.h"
#include "kernels/runtime/pieces.h"

namespace blas_ec::consistent::lapack {

// The rest of B is left alone. A single column may overlap its copy.
template <class Source, class T>
void copyTrapezoid(char part, const Block<Source>& a, const Block<T>& b) {
  if (b.isEmpty()) return;
  const Shape shape = b.between(part == 'U' ? 0 : b.rows, part == 'L' ? 0 : b.cols).shape;
  kernels::forPieces(b.cols, 2 * b.rows * sizeof(T), [&](Index first, Index count) {
    for (Index j = first; j < first + count; ++j) {
      const Index top = std::min(b.rows, shape.firstRow(j));
      const Index length = shape.endRow(j) - top;
      if constexpr (std::is_same_v<Source, T>) {
        std::memmove(b.at(top, j), a.at(top, j), length * sizeof(T));
      } else {
        std::copy_n(a.at(top, j), length, b.at(top, j));
      }
    }
  });
}

template <class T>
void copyPart(const CopyPart<T>& in) {
  copyTrapezoid(in.part, in.a, in.b);
}

template <class T>
void copyReal(const CopyReal<T>& in) {
  copyTrapezoid(in.part, in.a, in.b);
}

template <class T>
void copyAdjoint(const CopyAdjoint<T>& in) {
  in.b.assign(in.a.stridedAdjoint());
}

template <class T>
void clear(const Clear<T>& in) {
  if (in.a.isEmpty()) return;
  kernels::forPieces(in.m, in.n * sizeof(T),
                     [&](Index i, Index count) { in.a.block(i, 0, count, in.n).setZero(); });
  for (Index j = 0; in.identity && j < std::min(in.m, in.n); ++j) in.a(j, j) = 1;
}

template <class T>
Index excessExponent(const ExcessExponent<T>& in) {
  return kernels::excessExponent(in.largest, kernels::Forms::Sums);
}

template <class T>
void columnExponents(const ColumnExponents<T>& in) {
  constexpr int ofZeros = -(1 << 20);
  for (Index j = 0; j < in.n; ++j) {
    const Real<T> largest = in.m == 0 ? 0 : kernels::largestPart(in.a.at(0, j), in.m);
    in.exponents[j] = largest > 0 && std::isfinite(largest) ? std::ilogb(largest) : ofZeros;
  }
}

template <class T>
void scaleLines(const ScaleLines<T>& in) {
  const Shape shape = in.a.between(in.part == 'U' ? 0 : in.m, in.part == 'L' ? 0 : in.n).shape;
  for (Index j = 0; j < in.n && in.m > 0; ++j) {
    kernels::checkpoint();
    int known = 0;
    Real<T> factor = 1;
    for (Index i = shape.firstRow(j); i < shape.endRow(j); ++i) {
      constexpr Index farOutOfRange = 1 << 20;
      const Index sum = Index{in.rows[i]} + in.columns[j];
      const int exponent = static_cast<int>(std::clamp(sum, -farOutOfRange, farOutOfRange));
      if (exponent != known) factor = std::ldexp(Real<T>(1), exponent);
      known = exponent;
      T& entry = in.a(i, j);
      entry = std::isnormal(factor) ? factor * entry : timesPowerOfTwo(entry, exponent);
    }
  }
}

template <class T>
Index isExtraordinary(const IsExtraordinary<T>& in) {
  const Matrix<T> a = in.part == 'A' ? Matrix<T>(in.a) : in.a.hermitian(in.part == 'U');
  return !isOrdinary(kernels::largestPart(a.data, a.shape));
}

template <class T>
Index differs(const Differs<T>& in) {
  return *in.value != in.usual;
}

}  // namespace blas_ec::consistent::lapack
