// What the library's TypeScript asks of the kernels besides the BLAS and LAPACK.
#include <algorithm>
#include <complex>
#include <optional>

#include "consistent/reader.h"
#include "consistent/table.h"
#include "kernels/blas/scan.h"
#include "kernels/lapack/adjoint.h"
#include "kernels/runtime/threads.h"

namespace blas_ec::consistent {
namespace {

// These scans mostly come just before or after a vendor's work.
constexpr Index kLeastBytesToShare = 4 << 20;

// One past the last element that a shape touches. Its last columns may be empty.
Index extentOf(const Shape& shape) {
  for (Index j = std::min(shape.cols, shape.rows + shape.above) - 1; j >= 0; --j) {
    if (shape.firstRow(j) < shape.endRow(j)) return shape.offset(shape.endRow(j) - 1, j) + 1;
  }
  return 0;
}

// (a, offset, a Shape's fields, row, column) gives the largest real or imaginary part. If that is
// not finite, the last two receive the place of the first exception.
template <class T>
BLAS_EC_READ_INLINE void scanShape(Reader& in) {
  const T* array = in.address<T>();
  const Index offset = in.integer();
  const Shape shape{in.integer(), in.integer(),     in.integer(),
                    in.integer(), in.integer(),     static_cast<Storage>(in.size()),
                    in.integer(), in.integer() != 0};
  const Index extent = extentOf(shape);
  if (extent == 0) return;
  if (offset < 0) Reader::reject(2, "at least 0", offset);
  in.requireElements<T>(1, static_cast<double>(offset + extent));
  reach(1, {offset * Index{sizeof(T)}, extent * Index{sizeof(T)}});

  std::optional<kernels::Alone> alone;
  if (shape.rows * shape.cols * Index{sizeof(T)} < kLeastBytesToShare) alone.emplace();
  const Real<T> largest = kernels::largestPart(array + offset, shape);
  in.give(largest);
  if (std::isfinite(largest)) return;
  // Shared memory may have changed in between.
  const auto first = kernels::firstExceptional(array + offset, shape).value_or(kernels::Position{});
  in.storeInteger(in.position() + 1, first.row);
  in.storeInteger(in.position() + 2, first.column);
}

// (m, n, a, lda, b, ldb). A square matrix may be its own target.
template <class T>
void transposeMatrix(Reader& in) {
  const Index m = in.size();
  const Index n = in.size();
  const Matrix<T> a = in.general<T>(m, n);
  const Matrix<T> b = in.general<T>(n, m);
  kernels::transpose<T>({a.data, m, n, a.shape.ld}, {b.data, n, m, b.shape.ld});
}

template <class R>
std::complex<R> evaluate(char operation, std::complex<R> x, std::complex<R> y) {
  if (operation == '/') return x / y;
  if (operation == '1') return R(1) / x;
  if (operation == '*') return x * y;
  if (operation == '|') return std::abs(x);
  return {std::min(x.real(), y.real()), std::max(x.real(), y.real())};
}

// (operation, x, y) in the toolchain's own arithmetic, for `blas-ec compare` to probe.
template <class T>
void toolchainArithmetic(Reader& in) {
  const char operation = in.letter("/1*|<");
  const T x = in.scalar<T>();
  const T y = in.scalar<T>();
  const auto value = evaluate<Real<T>>(operation, {x.re, x.im}, {y.re, y.im});
  in.give(T{value.real(), value.imag()});
}

}  // namespace

template <class T>
void addHelpers(Table& table) {
  table.add<T>("?scan", scanShape<T>);
  table.add<T>("?transpose", transposeMatrix<T>);
  if constexpr (isComplex<T>) table.add<T>("?arithmetic", toolchainArithmetic<T>);
}

#define INSTANTIATE(T) template void addHelpers<T>(Table&);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::consistent
