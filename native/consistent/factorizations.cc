// The steps of LU and Cholesky whose arguments the catalog cannot describe to a reader.
#include <algorithm>

#include "consistent/lapack/arguments.h"
#include "consistent/lapack/formulas.h"
#include "kernels/blas/auxiliary.h"
#include "kernels/lapack/solve/attempt.h"
#include "kernels/lapack/solve/factor.h"

namespace blas_ec::consistent {
namespace {

// No argument gives the number of rows: the pivots, which come later, say how many are touched.
template <class T>
void laswp(Reader& in) {
  const Index n = in.integer();
  T* a = in.address<T>();
  const Index lda = in.integer();
  const Index k1 = in.integer();
  const Index k2 = in.integer();
  const Index inc = in.integerAt(7);
  if (n <= 0 || k2 < k1 || inc == 0) return;
  if (k1 < 1) Reader::reject(4, "at least 1", k1);
  if (k2 > std::numeric_limits<std::int32_t>::max()) Reader::reject(5, "below 2³¹", k2);
  if (lda < k2) Reader::reject(3, "at least " + std::to_string(k2), lda);

  const Index step = std::abs(inc);
  const double span = static_cast<double>(k2 - k1) * static_cast<double>(step);
  lapack::LapackReader rest(in);
  const auto* pivots = rest.integers(k1 + lapack::countOf(span), lapack::Intent::In);
  const Index rows =
      std::max(k2, lapack::requireWithin(6, pivots + (k1 - 1), k2 - k1 + 1, 1, lda, step));
  const double lastColumn = static_cast<double>(n - 1) * static_cast<double>(lda);
  in.requireElements<T>(2, lastColumn + static_cast<double>(rows));
  kernels::laswp(rows, n, a, n == 1 ? rows : lda, k1, k2, pivots, inc);
}

template <class T>
void getrfTentative(Reader& in) {
  const Index m = in.size();
  const Index n = in.size();
  const auto a = in.general<T>(m, n);
  auto* pivots = in.array<std::int32_t>(std::min(m, n));
  const auto work = [&] {
    return isEmpty(a) ? 0 : kernels::getrf(m, n, a.data, a.shape.ld, pivots);
  };
  in.storeInteger(6, kernels::attempt<true>(work, a));
}

// (m, n, a, lda, ipiv, width, columns done).
template <class T>
void getrfWhileClean(Reader& in) {
  const Index m = in.size();
  const Index n = in.size();
  const auto a = in.general<T>(m, n);
  auto* pivots = in.array<std::int32_t>(std::min(m, n));
  const Index width = in.atLeast(1);
  const bool fits = m >= n && n > width;
  in.storeInteger(7, fits ? kernels::getrfWhileClean(m, n, a.data, a.shape.ld, pivots, width) : 0);
}

template <class T>
void potrfTentative(Reader& in) {
  const bool upper = in.upper();
  const Index n = in.size();
  const auto a = in.symmetric<T>({Format::Full, upper, n}, kSelfAdjoint<T>);
  const auto work = [&] { return n == 0 ? 0 : kernels::potrf(upper, n, a.data, a.shape.ld); };
  in.storeInteger(5, kernels::attempt<true>(work, a));
}

}  // namespace

template <class T>
void addFactorizations(Table& table) {
  table.add<T>("?laswp", laswp<T>);
  table.add<T>("?getrf_tentative", getrfTentative<T>, 6);
  table.add<T>("?getrf_while_clean", getrfWhileClean<T>, 7);
  table.add<T>("?potrf_tentative", potrfTentative<T>, 5);
}

#define INSTANTIATE(T) template void addFactorizations<T>(Table&);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::consistent
