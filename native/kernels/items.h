// A stack of problems of one shape, as the everyday functions hand it over.
#pragma once

#include <cstdint>

#include "kernels/scalar.h"
#include "kernels/shape.h"
#include "kernels/tuning.h"

namespace blas_ec::kernels {

// Row-major matrices without gaps.
template <class T>
struct Items {
  T* data = nullptr;
  Index rows = 0;
  Index cols = 0;
  Index step = rows * cols;             // 0 if one matrix serves every problem
  const std::int32_t* picks = nullptr;  // which matrix each problem takes, if not its own

  Index size() const { return rows * cols; }
  T* operator[](Index k) const { return data + (picks ? picks[k] : k) * step; }
  Items from(Index k) const {
    return picks ? Items{data, rows, cols, step, picks + k}
                 : Items{data + k * step, rows, cols, step};
  }
};

// What became of a problem. Unless it is done, its results may hold anything. An undecided one is
// for a call with all the checks. A plan may name other verdicts, for the ways in which it can
// fail.
enum class Verdict : std::int32_t { Done, Undecided = 100 };

template <class T>
struct Stack {
  Index count;
  char job;          // each function has its own letters
  char triangle;     // of a Hermitian A: L, U, or B for both, which must then agree
  double threshold;  // on a reciprocal condition number, or a singular value over the largest
  Items<T> a, b;
  Items<Real<T>> results[4];  // a complex element takes two columns
  Verdict* verdicts;

  template <class Element = T>
  Element* result(int which, Index k) const {
    return reinterpret_cast<Element*>(results[which][k]);
  }

  Stack part(Index first, Index length) const {
    Stack part = *this;
    part.count = length;
    part.a = a.from(first);
    part.b = b.from(first);
    for (Items<Real<T>>& items : part.results) items = items.from(first);
    part.verdicts += first;
    return part;
  }
};

// U may outgrow ‖A‖₁ by this much before a solution's backward error is more than a few times n ε.
// Random matrices stay far below it, and those of order 4 or less cannot pass it.
constexpr Index harmlessGrowth(Index n) { return std::max<Index>(n, 8); }

// An entry and its mirror image agree if they differ by no more than this times the lesser of
// their diagonal entries, or times the entry. That is within what the checks allow.
template <class R>
constexpr R plainAsymmetry = sizeof(R) == sizeof(float) ? 0x1p-13 : 0x1p-27;

using tuning::routes::mostAcross;
using tuning::routes::mostForJacobi;

// Each of these gives every real problem of a stack a lane, and marks the ones that it has done.
// Their results are those of the functions in everyday/lanes.h.
template <class R>
struct AcrossLanes {
  using Function = void (*)(const Stack<R>&);
  Function solve;   // without a B, it inverts
  Function pivots;  // U's diagonal, negated at each interchange
  Function cholesky, multiply, qr, eigh, svd;
};

}  // namespace blas_ec::kernels
