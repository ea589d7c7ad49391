// Moving the diagonal blocks of a Schur form, or of a generalized one. A `Form` has the
// quasi-triangle `h`, and `exchange(i, firstOrder, secondOrder)` for the blocks that start at row
// i, which is false if that would be inaccurate. So then are these.
#pragma once

#include <cstdint>

#include "kernels/lapack/schur/schur.h"

namespace blas_ec::kernels {

// Moves the block that starts at `row` to `target`, and leaves in `row` where it came to rest.
template <class Form>
bool moveBlock(const Form& form, Index& row, Index target) {
  // A pair that splits on the way still moves as one: the exchange does not mind the zero.
  const Index order = orderAt(form.h, row);
  if (row > target) {
    while (row > target) {
      const Index other = startsPair(form.h, row - 2) ? 2 : 1;
      if (!form.exchange(row - other, other, order)) return false;
      row -= other;
    }
    return true;
  }
  while (row < target && row + order < form.h.rows) {
    const Index other = orderAt(form.h, row + order);
    if (!form.exchange(row, order, other)) return false;
    row += other;
  }
  return true;
}

// Moves the block at row `from` to row `to`, as near as the other blocks allow, and updates both to
// first rows.
template <class Form>
bool moveBetweenRows(const Form& form, Index& from, Index& to) {
  from -= startsPair(form.h, from - 1);
  to -= startsPair(form.h, to - 1);
  // Going down, the block ends up behind the one that is at `to` now.
  const Index target = to > from ? to + orderAt(form.h, to) - orderAt(form.h, from) : to;
  to = from;
  return moveBlock(form, to, target);
}

// Brings the selected blocks to the top, in their order, and counts their rows. Selecting either
// row of a pair selects both.
template <class Form>
bool moveSelected(const Form& form, const std::int32_t* select, Index& count) {
  bool isMoving = true;
  count = 0;
  for (Index first = 0, order = 0; first < form.h.rows; first += order) {
    order = orderAt(form.h, first);
    if (!select[first] && !select[first + order - 1]) continue;
    Index row = first;
    isMoving = isMoving && moveBlock(form, row, count);
    count += order;
  }
  return isMoving;
}

}  // namespace blas_ec::kernels
