#include "kernels/everyday/steps.h"

#include <vector>

#include "kernels/blas/level1.h"
#include "kernels/blas/level2.h"
#include "kernels/blas/level3.h"
#include "kernels/tuning.h"

namespace blas_ec::kernels {
namespace {

double largerOrNaN(double x, double y) { return y > x || std::isnan(y) ? y : x; }

template <class T>
double sumOfModuli(Vector<T> x) {
  if (!isComplex<T> && x.n >= tuning::everyday::leastForVectorSum) return asum(x);
  double sum = 0;
  for (Index i = 0; i < x.n; ++i) sum += modulus(x[i]);
  return sum;
}

template <class T>
Vector<T> storedColumn(const Matrix<T>& a, Index j) {
  const Index first = std::min(a.shape.firstRow(j), a.shape.rows);
  return {a.at(first, j), std::max<Index>(0, a.shape.endRow(j) - first)};
}

template <class T>
double smallestPart(const Matrix<T>& a) {
  using R = Real<T>;
  // Several minima side by side, which the compiler makes vectors of.
  constexpr int width = 64 / sizeof(R);
  constexpr R infinity = std::numeric_limits<R>::infinity();
  const auto lesser = [](R least, R part) {
    const R size = part == 0 ? infinity : std::abs(part);
    return size < least ? size : least;
  };
  R least[width];
  std::fill_n(least, width, infinity);
  for (Index j = 0; j < a.shape.cols; ++j) {
    const Vector<T> column = storedColumn(a, j);
    const R* parts = reinterpret_cast<const R*>(column.data);
    Index left = column.n * partsOf<T>;
    for (; left >= width; left -= width, parts += width) {
#pragma GCC unroll 1
      for (int k = 0; k < width; ++k) least[k] = lesser(least[k], parts[k]);
    }
    for (int k = 0; k < left; ++k) least[k] = lesser(least[k], parts[k]);
  }
  return *std::min_element(least, least + width);
}

// Visits the lower triangle by tiles, so that the mirror images stay in the cache, until `stops`.
template <class Visit>
std::optional<Position> visitLower(Index n, const Visit& stops) {
  for (Index top = 0; top < n; top += tuning::everyday::mirrorRows) {
    const Index bottom = std::min(n, top + tuning::everyday::mirrorRows);
    for (Index j = 0; j < bottom; ++j) {
      for (Index i = std::max(top, j); i < bottom; ++i) {
        if (stops(i, j)) return Position{i, j};
      }
    }
  }
  return std::nullopt;
}

}  // namespace

template <class T>
double normOfEntries(char norm, const Matrix<T>& a) {
  const Shape& shape = a.shape;
  if (norm == 'S') return smallestPart(a);
  if (shape.rows <= 0 || shape.cols <= 0) return 0;
  if (norm == 'F' && shape.isWhole() && shape.ld == shape.rows) {
    return nrm2(Vector<T>{a.data, shape.rows * shape.cols});
  }
  double size = 0;
  if (norm == 'F' || norm == '1') {
    for (Index j = 0; j < shape.cols; ++j) {
      const Vector<T> column = storedColumn(a, j);
      size = norm == 'F' ? hypotenuse<double>(size, nrm2(column))
                         : largerOrNaN(size, sumOfModuli(column));
    }
    return size;
  }
  const Scratch<double> memory(shape.rows);
  double* ofRows = memory.data();
  std::fill_n(ofRows, shape.rows, 0);
  for (Index j = 0; j < shape.cols; ++j) {
    const Vector<T> column = storedColumn(a, j);
    double* sums = ofRows + shape.firstRow(j);
    for (Index i = 0; i < column.n; ++i) {
      const double entry = modulus(column.data[i]);
      sums[i] = norm == 'I' ? sums[i] + entry : largerOrNaN(sums[i], entry);
    }
  }
  for (Index i = 0; i < shape.rows; ++i) size = largerOrNaN(size, ofRows[i]);
  return size;
}

template <class T>
std::optional<Position> firstAsymmetry(const Block<T>& a, bool definite) {
  const auto gap = [&](Index i, Index j) { return a(i, j) - conjugate(a(j, i)); };
  if (!visitLower(a.rows, [&](Index i, Index j) { return !isZero(gap(i, j)); })) return {};
  if (!std::isfinite(largestPart(a.data, Matrix<T>(a).shape))) {
    return visitLower(a.rows,
                      [&](Index i, Index j) { return !isFinite(a(i, j)) || !isFinite(a(j, i)); });
  }
  // Quarters have a modulus and a difference that are in range.
  const auto quarter = [&](Index i, Index j) { return Real<T>(0.25) * a(i, j); };
  const double tolerance = std::sqrt(epsilon<T>);
  const double noise =
      tolerance * std::sqrt(tolerance) / 4 * largestPart(a.data, Matrix<T>(a).shape);
  std::vector<double> roots(a.rows);
  for (Index k = 0; k < a.rows; ++k) {
    roots[k] = std::sqrt(std::abs(realPart(quarter(k, k))));
    // Cholesky's complaint about such a matrix says more.
    definite = definite && realPart(a(k, k)) > 0;
  }
  return visitLower(a.rows, [&](Index i, Index j) {
    const double difference = modulus(quarter(i, j) - conjugate(quarter(j, i)));
    if (difference <= tolerance * roots[i] * roots[j]) return false;
    return difference > tolerance * modulus(quarter(i, j)) && (definite || difference > noise);
  });
}

template <class T>
void mirror(bool upper, const Block<T>& a) {
  const Strided<T> lower = upper ? a.strided().transpose() : a.strided();
  visitLower(a.rows, [&](Index i, Index j) {
    *lower.at(j, i) = i == j ? T(realPart(a(i, i))) : conjugate(lower(i, j));
    return false;
  });
}

template <class T>
bool hasUnevenColumns(const Strided<T>& a, Index rows, Index cols, const Real<T>* s) {
  // At worst, this much costs a quarter of the digits.
  const double harmless = 1 / std::sqrt(std::sqrt(epsilon<T>));
  if (rows < cols || cols < 2 || !(s[0] > harmless * s[cols - 1])) return false;
  double least = std::numeric_limits<double>::infinity();
  double most = 0;
  for (Index j = 0; j < cols; ++j) {
    const double length = nrm2(Vector<T>{a.at(0, j), rows, a.rowStep});
    least = std::min(least, length);
    most = std::max(most, length);
  }
  return least > 0 && most > harmless * least;
}

template <class T>
void measureResiduals(const Block<T>& a, const Block<T>& x, const Block<T>& b, Real<T>* lengths) {
  const Temporary<T> residual(b.rows, b.cols);
  residual.assign(b);
  gemm<T>(T(-1), a, x, T(1), residual);
  for (Index j = 0; j < b.cols; ++j) {
    const Vector<T> r = residual.column(j);
    lengths[j] = nrm2(r);
    if (std::isfinite(lengths[j])) continue;

    // Terms that cancel may have overflowed, so x and b are scaled down to where none can.
    const Real<T> largest = largestPart(x.at(0, j), x.rows);
    if (!std::isfinite(largest) || largest == 0) continue;
    const int exponent = std::max(0, std::ilogb(largest)) + std::ilogb(x.rows) + 4;
    const Temporary<T> small(x.rows, 1);
    copy(x.column(j), small.column(0));
    copy(b.column(j), r);
    scaleByPowerOfTwo(small.column(0), -exponent);
    scaleByPowerOfTwo(r, -exponent);
    gemv<T>(T(-1), a, small.column(0), T(1), r);
    lengths[j] = std::ldexp(nrm2(r), exponent);
  }
}

#define INSTANTIATE(T)                                                             \
  template double normOfEntries(char, const Matrix<T>&);                           \
  template std::optional<Position> firstAsymmetry(const Block<T>&, bool);          \
  template void mirror(bool, const Block<T>&);                                     \
  template bool hasUnevenColumns(const Strided<T>&, Index, Index, const Real<T>*); \
  template void measureResiduals(const Block<T>&, const Block<T>&, const Block<T>&, Real<T>*);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::kernels
