// A chain of small bulges, which moves a window at a time: Kågström and Kressner, "Multishift
// variants of the QZ algorithm with aggressive early deflation", SIAM J. Matrix Anal. Appl. 29
// (2006). Each entry of a bulge is zeroed by a turn of two rows, and what that puts below T's
// diagonal by a turn of two columns.
#include "kernels/lapack/pencil/sweep.h"

namespace blas_ec::kernels {

template <class T>
std::array<T, 6> leadingQuotient(const Block<T>& h, const Block<T>& t) {
  // An infinite eigenvalue may rise to the top in the course of a sweep.
  constexpr Real<T> least = epsilon<T> * epsilon<T>;
  const auto divisor = [&](Index k) { return magnitude(t(k, k)) < least ? T(least) : t(k, k); };
  const T top = h(0, 0) / divisor(0), below = h(1, 0) / divisor(0);
  return {top,
          below,
          T(0),
          (h(0, 1) - top * t(0, 1)) / divisor(1),
          (h(1, 1) - below * t(0, 1)) / divisor(1),
          h.rows > 2 ? h(2, 1) / divisor(1) : T(0)};
}

// Step k moves the bulge from column k - 1 to column k.
template <class T>
void Sweeper<T>::chase(const Equivalence<T>& form, Range block, Range steps, const Bulge& bulge,
                       Window<T>* outer) {
  const Block<T>&h = form.h, &t = form.t;
  const Index height = bulge.single ? 2 : 3;
  for (Index first = steps.first; first < steps.end; first += tuning::pencil::stepsPerChase) {
    const Index end = std::min(steps.end, first + tuning::pencil::stepsPerChase);
    inner_.open(form, {first, std::min(block.end, end + height - 1)});
    for (Index k = first; k < end; ++k) {
      std::array<T, 3> start;
      if (k == block.first) {
        auto quotient = leadingQuotient(h.block(block, block), t.block(block, block));
        start = firstColumn<T>({quotient.data(), 3, 2, 3}, bulge.shifts, bulge.single);
      }
      T* column = k == block.first ? start.data() : h.at(k, k - 1);
      for (Index i = std::min(height, block.end - k) - 2; i >= 0; --i) {
        const Index row = k + i;
        const auto left = Turn<T>::ontoFirst(column[i], column[i + 1]);
        left(column[i], column[i + 1]);
        column[i + 1] = 0;
        inner_.turnRows(row, left, k, row);
        const auto right = Turn<T>::ontoSecond(t(row + 1, row), t(row + 1, row + 1));
        inner_.turnColumns(row, right, std::min(block.end, k + height + 1), row + 2);
        t(row + 1, row) = 0;
      }
    }
    inner_.close();
    if (outer) outer->inherit(inner_);
  }
}

template <class T>
void Sweeper<T>::sweep(const Equivalence<T>& form, Range block, std::span<const Shifts<T>> shifts,
                       bool single) {
  using tuning::schur::stepsPerWindow;
  const Index bulges = std::ssize(shifts), endOfSteps = block.end - 1;
  if (bulges == 1)
    return chase(form, block, {block.first, endOfSteps}, {shifts[0], single}, nullptr);

  // Each bulge is three rows behind the one before it.
  for (Index lead = block.first; lead - 3 * (bulges - 1) < endOfSteps; lead += stepsPerWindow) {
    const Range span{std::max(block.first, lead - 3 * (bulges - 1)),
                     std::min(block.end, lead + stepsPerWindow + 2)};
    outer_.open(form, span);
    for (Index b = 0; b < bulges; ++b) {
      const Range steps{std::max(block.first, lead - 3 * b),
                        std::min(endOfSteps, lead - 3 * b + stepsPerWindow)};
      chase({form.h, form.t, {}, {}, span}, block, steps, {shifts[b], false}, &outer_);
    }
    outer_.close();
  }
}

template <class T>
void Sweeper<T>::deflateInfinite(const Equivalence<T>& form, Range block, Index row) {
  const Block<T>&h = form.h, &t = form.t;
  const Index last = block.end - 1;
  // Zeroes H(i, j) by way of H(i, j + 1). T has zeros in both columns from row j + 1 down.
  const auto clearToTheLeft = [&](Index i, Index j) {
    inner_.turnColumns(j, Turn<T>::ontoSecond(h(i, j), h(i, j + 1)), i + 1, j + 1);
    h(i, j) = 0;
  };
  inner_.open(form, {std::max(block.first, row - 1), block.end});
  t(row, row) = 0;
  if (row == block.first) {
    // At the top it splits off where it is.
    inner_.turnRows(row, Turn<T>::ontoFirst(h(row, row), h(row + 1, row)), row, row + 1);
    h(row + 1, row) = 0;
    return inner_.close();
  }
  for (Index k = row; k < last; ++k) {
    inner_.turnRows(k, Turn<T>::ontoFirst(t(k, k + 1), t(k + 1, k + 1)), k - 1, k + 1);
    t(k + 1, k + 1) = 0;
    clearToTheLeft(k + 1, k - 1);
  }
  clearToTheLeft(last, last - 1);
  inner_.close();
}

#define INSTANTIATE(T)       \
  template class Sweeper<T>; \
  template std::array<T, 6> leadingQuotient(const Block<T>&, const Block<T>&);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::kernels
