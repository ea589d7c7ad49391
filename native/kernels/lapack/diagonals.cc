#include "kernels/lapack/diagonals.h"

#include <numeric>
#include <utility>

#include "kernels/runtime/stop.h"

namespace blas_ec::kernels {

double Diagonals::largest() const {
  const Shape column{order(), 1, order()};
  const double ofD = largestPart(d.data(), column), ofE = largestPart(e.data(), column);
  return std::isnan(ofE) ? ofE : std::max(ofD, ofE);
}

void Diagonals::normalize() {
  const double size = largest();
  isFinite = std::isfinite(size);
  exponent = excessExponent(size, Forms::Sums);
  // The solvers' sums have few terms, and scaling further down would cost small values digits.
  constexpr int most = std::numeric_limits<double>::max_exponent - 6;
  if (exponent > 0) exponent = std::max(0, std::ilogb(size) - most);
  for (auto* entries : {&d, &e})
    scaleByPowerOfTwo(Vector<double>{entries->data(), order()}, -exponent);
}

Range Diagonals::unreducedBefore(Range rows) const {
  Index first = rows.end - 1;
  while (first > rows.first && e[first - 1] != 0) --first;
  return {first, rows.end};
}

Index Diagonals::unconverged(Range rows) const {
  return std::count_if(&e[rows.first], &e[rows.end - 1], [](double x) { return x != 0; });
}

double Chain::largest() const {
  double size = 0;
  for (const Vector<double>& entries : {d, e}) {
    for (Index i = 0; i < entries.n; ++i) size = std::max(size, std::abs(entries[i]));
  }
  return size;
}

std::vector<Index> ascendingOrder(std::span<const double> values) {
  std::vector<Index> order(values.size());
  std::iota(order.begin(), order.end(), 0);
  // A stable sort also stays inside its array should a NaN get in.
  std::stable_sort(order.begin(), order.end(),
                   [&](Index i, Index j) { return values[i] < values[j]; });
  return order;
}

void sortByExchanges(std::span<double> values, bool descending,
                     const std::function<void(Index, Index)>& exchange) {
  const auto negate = [&] {
    for (double& value : values) value = descending ? -value : value;
  };
  negate();
  std::vector<Index> source = ascendingOrder(values);
  negate();
  for (Index start = 0; start < std::ssize(source); ++start) {
    Index i = start;
    for (; source[i] != start; i = std::exchange(source[i], i)) {
      checkpoint();
      std::swap(values[i], values[source[i]]);
      exchange(i, source[i]);
    }
    source[i] = i;
  }
}

}  // namespace blas_ec::kernels
