// One problem of a stack at a time: for those that are too large for the lanes, or complex, or that
// the lanes have left undone.
#pragma once

#include "kernels/blas/scan.h"
#include "kernels/items.h"
#include "kernels/lapack/block.h"

namespace blas_ec::kernels {

// A problem's matrix as it lies in memory.
template <class T>
Matrix<T> rowMajor(T* data, Index rows, Index cols) {
  return Matrix<T>::general(data, cols, rows, cols).transpose();
}

template <class T>
void storeRows(const Block<T>& a, T* to) {
  Block<T>{to, a.cols, a.rows, a.cols}.assign(a.strided().transpose());
}

template <class T>
bool allFinite(const T* data, Index count) {
  return std::isfinite(largestPart(data, count));
}

// The next step may be taken only if this is Done.
template <class R>
Verdict screen(R largest, Verdict ifNonFinite) {
  if (isOrdinary(largest)) return Verdict::Done;
  return std::isfinite(largest) ? Verdict::Undecided : ifNonFinite;
}

// A column-major copy of a problem's A or B, and whether it is fit to work on.
template <class T>
struct Loaded : Temporary<T> {
  Verdict verdict;

  Loaded(const Items<T>& items, Index k, Verdict ifNonFinite = Verdict::NonFiniteA)
      : Temporary<T>(items.rows, items.cols),
        verdict(screen(largestPart(items[k], items.size()), ifNonFinite)) {
    this->assign(Strided<T>{items[k], items.cols, 1});
  }

  // Completes a Hermitian matrix from the triangle that is read, and judges it anew.
  void mirror(char triangle) {
    if (triangle == 'B' && verdict != Verdict::Done) return;
    const Strided<T> read = triangle == 'U' ? this->strided().transpose() : this->strided();
    Real<T> asymmetry = 0;
    for (Index j = 0; j < this->cols; ++j) {
      for (Index i = j; i < this->rows; ++i) {
        const T image = conjugate(read(i, j));
        asymmetry = std::max(asymmetry, largerPart(read(j, i) - image));
        *read.at(j, i) = i == j ? T(realPart(image)) : image;
      }
    }
    const Real<T> largest = largestPart(this->data, Matrix<T>(*this).shape);
    const bool agree = triangle != 'B' || asymmetry <= plainAsymmetry<Real<T>> * largest;
    verdict = agree ? screen(largest, Verdict::NonFiniteA) : Verdict::Undecided;
  }
};

// Runs the problems across the lanes if no side of theirs is longer than `most`, and then gives
// those that are not done to `alone`.
template <class T>
void solveEach(const Stack<T>& stack, Index most,
               typename AcrossLanes<Real<T>>::Function AcrossLanes<Real<T>>::*across,
               Verdict (*alone)(const Stack<T>&, Index)) {
  const bool fits = !isComplex<T> && std::max({stack.a.rows, stack.a.cols, stack.b.cols}) <= most;
  if constexpr (!isComplex<T>) {
    if (fits) (primitives<T>().across.*across)(stack);
  }
  for (Index k = 0; k < stack.count; ++k) {
    if (!fits || stack.verdicts[k] != Verdict::Done) stack.verdicts[k] = alone(stack, k);
  }
}

// For a function that builds on another. `first` fills temporary results of these shapes, a few
// problems at a time, and finish(those problems as given, the same with those results, k) ends one.
template <class T, class Finish>
void buildOn(const Stack<T>& stack, void (*first)(const Stack<T>&), char job,
             std::initializer_list<Items<Real<T>>> shapes, const Finish& finish) {
  Index each = 0;
  for (const auto& shape : shapes) each += shape.size();
  const Index batch = std::min<Index>(stack.count, each <= 256 ? 16 : 1);
  const Scratch<Real<T>> memory(batch * each);
  for (Index start = 0; start < stack.count; start += batch) {
    const Stack<T> given = stack.part(start, std::min(batch, stack.count - start));
    Stack<T> inner{given.count, job, given.triangle, 0, given.a, {}, {}, given.verdicts};
    Real<T>* free = memory.data();
    for (int i = 0; const auto& shape : shapes) {
      inner.results[i++] = {free, shape.rows, shape.cols};
      free += batch * shape.size();
    }
    first(inner);
    for (Index k = 0; k < given.count; ++k) {
      if (given.verdicts[k] == Verdict::Done) given.verdicts[k] = finish(given, inner, k);
    }
  }
}

}  // namespace blas_ec::kernels
