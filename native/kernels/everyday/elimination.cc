#include "kernels/everyday/elimination.h"

#include "kernels/everyday/steps.h"
#include "kernels/items.h"

namespace blas_ec::kernels {
namespace {

template <class T>
bool isLarger(T x, T y) {
  return largerPart(x) > largerPart(y);
}

template <class Number>
Position largestEntryOf(const Block<Number>& a) {
  Position position{0, 0};
  Number largest = a(0, 0);
  for (Index j = 0; j < a.cols; ++j) {
    for (Index i = 0; i < a.rows; ++i) {
      if (!isLarger(a(i, j), largest)) continue;
      largest = a(i, j);
      position = {i, j};
    }
  }
  return position;
}

}  // namespace

template <class T>
double harmfulGrowth(const Matrix<T>& u, Real<T> norm) {
  const double growth = static_cast<double>(largestPart(u.data, u.shape)) / norm;
  return growth > harmlessGrowth(u.shape.cols) && std::isfinite(growth) ? growth : 0;
}

template <class T>
bool mayHaveUnderflowed(const Block<T>& factors, Real<T> norm, Real<T> smallest) {
  // A multiplier that underflows takes with it its share of the pivot's row.
  const double leastSound = leastSafe<T> / epsilon<T> * std::max<double>(1, norm);
  bool hasSmallPivot = false;
  for (Index k = 0; k < std::min(factors.rows, factors.cols); ++k) {
    hasSmallPivot = hasSmallPivot || largerPart(factors(k, k)) < leastSound;
  }
  if (!hasSmallPivot) return false;
  const double least = std::min<double>(smallest, normOfEntries<T>('S', factors));
  return least < std::max<double>(leastSound, std::sqrt(leastSafe<T>));
}

template <class Number>
Index eliminateCompletely(const Block<Number>& a, std::int32_t* rows, std::int32_t* columns) {
  const Index n = a.rows;
  Index zeroPivot = 0;
  for (Index k = 0; k < n; ++k) {
    checkpoint();
    const auto [down, across] = largestEntryOf(a.from(k, k));
    rows[k] = static_cast<std::int32_t>(k + down + 1);
    columns[k] = static_cast<std::int32_t>(k + across + 1);
    for (Index j = 0; j < n; ++j) std::swap(a(k, j), a(k + down, j));
    for (Index i = 0; i < n; ++i) std::swap(a(i, k), a(i, k + across));
    if (isZero(a(k, k))) {
      if (zeroPivot == 0) zeroPivot = k + 1;
      continue;
    }
    for (Index i = k + 1; i < n; ++i) a(i, k) = a(i, k) / a(k, k);
    for (Index j = k + 1; j < n; ++j) {
      const Number weight = a(k, j);
      for (Index i = k + 1; i < n; ++i) a(i, j) = a(i, j) - a(i, k) * weight;
    }
  }
  return zeroPivot;
}

template <class T>
Extended<T> safeDeterminant(const Block<T>& a) {
  const ExtendedCopy<T> factors(a);
  std::vector<std::int32_t> rows(a.rows);
  std::vector<std::int32_t> columns(a.rows);
  eliminateCompletely<Extended<T>>(factors, rows.data(), columns.data());
  Extended<T> product = T(1);
  for (Index k = 0; k < a.rows; ++k) {
    const bool changesSign = (rows[k] == k + 1) != (columns[k] == k + 1);
    product = product * (changesSign ? -factors(k, k) : factors(k, k));
  }
  return product;
}

#define INSTANTIATE(T)                                                               \
  template double harmfulGrowth(const Matrix<T>&, Real<T>);                          \
  template bool mayHaveUnderflowed(const Block<T>&, Real<T>, Real<T>);               \
  template Index eliminateCompletely(const Block<T>&, std::int32_t*, std::int32_t*); \
  template Extended<T> safeDeterminant(const Block<T>&);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::kernels
