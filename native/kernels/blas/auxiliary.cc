#include "kernels/blas/auxiliary.h"

#include <utility>

#include "kernels/runtime/pieces.h"

namespace blas_ec::kernels {
namespace {

struct Interchange {
  std::int32_t row;
  std::int32_t other;
};

template <class T>
void interchange(const Interchange* list, Index count, T* a, Index lda, Index cols) {
  for (Index j = 0; j < cols; ++j, a += lda) {
    // The rows are scattered, so only we know which lines the next column needs.
    const T* next = j + 1 < cols ? a + lda : a;
    for (Index k = 0; k < count; ++k) {
      const auto [row, other] = list[k];
      __builtin_prefetch(next + other, 1);
      std::swap(a[row], a[other]);
    }
  }
}

// Each column is searched only as far as could improve on the ones before it.
template <class T>
Index outermostStoredRow(const Matrix<T>& a, bool last) {
  const Index rows = a.shape.rows;
  Index margin = rows;  // how many rows at that end are zero so far
  for (Index j = 0; j < a.shape.cols && margin > 0; ++j) {
    const Vector<T> inward = Vector<T>::fromBase(a.at(0, j), rows, last ? -1 : 1);
    if (const Index found = firstNonzero(inward.slice(0, margin))) margin = found - 1;
  }
  if (margin == rows) return 0;
  return last ? rows - margin : margin + 1;
}

template <class T>
Index outermostStoredColumn(const Matrix<T>& a, bool last) {
  for (Index k = 0; k < a.shape.cols && a.shape.rows > 0; ++k) {
    const Index j = last ? a.shape.cols - 1 - k : k;
    if (firstNonzero(Vector<T>{a.at(0, j), a.shape.rows})) return j + 1;
  }
  return 0;
}

}  // namespace

template <class T>
void laswp(Index rows, Index cols, T* a, Index lda, Index k1, Index k2, const std::int32_t* pivots,
           Index inc) {
  if (inc == 0 || cols <= 0) return;
  constexpr Index batch = tuning::level1::interchanges;
  Interchange list[batch];
  const Index lastRow = std::min<Index>(rows, std::numeric_limits<std::int32_t>::max());
  for (Index done = 0; done <= k2 - k1;) {
    Index count = 0;
    for (; done <= k2 - k1 && count < batch; ++done) {
      const Index k = inc > 0 ? k1 + done : k2 - done;
      // Read once: the caller's array may be shared with another thread.
      const std::int32_t other =
          __atomic_load_n(pivots + k1 - 1 + (k - k1) * std::abs(inc), __ATOMIC_RELAXED);
      if (other == k || other < 1 || other > lastRow || k < 1 || k > lastRow) continue;
      list[count++] = {static_cast<std::int32_t>(k - 1), other - 1};
    }
    if (count == 0) return;
    constexpr Index cacheLine = 64;
    forPieces(cols, count * cacheLine, [&](Index first, Index width) {
      interchange(list, count, a + first * lda, lda, width);
    });
  }
}

template <class T>
Index firstNonzero(Vector<T> x) {
  for (Index i = 0; i < x.n; ++i) {
    if (!isZero(x[i])) return i + 1;
  }
  return 0;
}

template <class T>
Index lastNonzero(Vector<T> x) {
  for (Index i = x.n; i > 0; --i) {
    if (!isZero(x[i - 1])) return i;
  }
  return 0;
}

template <class T>
Index outermostRow(const Matrix<T>& a, bool last) {
  return a.transposed ? outermostStoredColumn(a, last) : outermostStoredRow(a, last);
}

#define INSTANTIATE(T)                                                                    \
  template void laswp(Index, Index, T*, Index, Index, Index, const std::int32_t*, Index); \
  template Index firstNonzero(Vector<T>);                                                 \
  template Index lastNonzero(Vector<T>);                                                  \
  template Index outermostRow(const Matrix<T>&, bool);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::kernels
