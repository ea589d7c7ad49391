// The functions that the catalog's formulas call, as lib/catalog has them.
#pragma once

#include <algorithm>
#include <string_view>

#include "kernels/lapack/schur/schur.h"

namespace blas_ec::consistent::lapack {

template <class X, class Y>
auto min(X x, Y y) {
  return std::min<std::common_type_t<X, Y>>(x, y);
}

template <class X, class Y>
auto max(X x, Y y) {
  return std::max<std::common_type_t<X, Y>>(x, y);
}

// A formula's value as a size. No array is as long as the upper limit.
template <class Number>
Index countOf(Number value, bool isUsed = true) {
  return isUsed ? static_cast<Index>(max(0, min(value, Index{1} << 62))) : 0;
}

inline bool oneOf(char letter, std::string_view letters) {
  return letters.find(letter) != std::string_view::npos;
}

inline Index mostFound(char range, Index n, Index il, Index iu) {
  return range == 'I' ? iu - il + 1 : n;
}

// Visits the diagonal blocks of a Schur form whose eigenvectors are wanted.
template <class T, class Visit>
void forSelected(char howmny, const std::int32_t* select, const kernels::Block<T>& t,
                 const Visit& visit) {
  for (Index i = 0; i < t.rows;) {
    const Range own{i, i + 1 + kernels::startsPair(t, i)};
    if (howmny != 'S' || select[own.first] || select[own.end - 1]) visit(own);
    i = own.end;
  }
}

template <class T>
Index selectedColumns(char howmny, const std::int32_t* select, Index /*n*/,
                      const kernels::Block<T>& t, Index /*ldt*/, bool /*complex*/) {
  Index count = 0;
  forSelected(howmny, select, t, [&](Range own) { count += own.size(); });
  return count;
}

// The entries of T that couple the selected eigenvalues to the others; or the most, in a query.
template <class T>
Index couplings(bool isQuery, const std::int32_t* select, const kernels::Block<T>& t) {
  const Index m = isQuery ? t.rows / 2 : selectedColumns('S', select, t.rows, t, t.ld, false);
  return m * (t.rows - m);
}

}  // namespace blas_ec::consistent::lapack
