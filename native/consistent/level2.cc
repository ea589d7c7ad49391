// Level 2 always runs on the kernels: a scan to clear a vendor would cost as much as the work.
#include "kernels/blas/level2.h"

#include "consistent/reader.h"
#include "consistent/table.h"

namespace blas_ec::consistent {
namespace {

template <class T>
Vector<T> readVector(Reader& in, Index n) {
  return in.vector<T>(n, Increments::Nonzero);
}

// The order, and for a band the number of off-diagonals.
Triangle readOrder(Reader& in, Format format, bool upper) {
  const Index n = in.size();
  return {format, upper, n, format == Format::Band ? in.size() : 0};
}

template <class T, Format format>
BLAS_EC_READ_INLINE void gemv(Reader& in) {
  constexpr bool banded = format == Format::Band;
  const char trans = in.letter("NTC");
  const Index m = in.size();
  const Index n = in.size();
  const Index kl = banded ? in.size() : 0;
  const Index ku = banded ? in.size() : 0;
  const T alpha = in.scalar<T>();
  auto a = banded ? in.band<T>(m, n, kl, ku) : in.general<T>(m, n);
  applyOp(trans, a);
  const auto x = readVector<T>(in, a.cols());
  const T beta = in.scalar<T>();
  const auto y = readVector<T>(in, a.rows());
  kernels::gemv(alpha, a, x, beta, y);
}

template <class T, Format format>
void symv(Reader& in) {
  const Triangle triangle = readOrder(in, format, in.upper());
  const T alpha = in.scalar<T>();
  const auto a = in.symmetric<T>(triangle, kSelfAdjoint<T>);
  const auto x = readVector<T>(in, triangle.n);
  const T beta = in.scalar<T>();
  const auto y = readVector<T>(in, triangle.n);
  kernels::symv(alpha, a, x, beta, y);
}

template <class T, Format format, void (*kernel)(const Matrix<T>&, Vector<T>)>
void triangular(Reader& in) {
  const bool upper = in.upper();
  const char trans = in.letter("NTC");
  const bool unit = in.unit();
  const Triangle triangle = readOrder(in, format, upper);
  const auto a = op(trans, in.triangular<T>(triangle, unit));
  kernel(a, readVector<T>(in, triangle.n));
}

template <class T, bool conjugateY>
void ger(Reader& in) {
  const Index m = in.size();
  const Index n = in.size();
  const T alpha = in.scalar<T>();
  const auto x = readVector<T>(in, m);
  const auto y = readVector<T>(in, n);
  kernels::ger(alpha, x, y, in.general<T>(m, n), conjugateY);
}

template <class T, Format format>
void syr(Reader& in) {
  const Triangle triangle = readOrder(in, format, in.upper());
  const T alpha = in.scalar<Real<T>>();
  const auto x = readVector<T>(in, triangle.n);
  kernels::syr(alpha, x, in.symmetric<T>(triangle, kSelfAdjoint<T>));
}

template <class T, Format format>
void syr2(Reader& in) {
  const Triangle triangle = readOrder(in, format, in.upper());
  const T alpha = in.scalar<T>();
  const auto x = readVector<T>(in, triangle.n);
  const auto y = readVector<T>(in, triangle.n);
  kernels::syr2(alpha, x, y, in.symmetric<T>(triangle, kSelfAdjoint<T>));
}

}  // namespace

template <class T>
void addLevel2(Table& table) {
  using enum Format;
  constexpr bool complex = isComplex<T>;
  table.add<T>("?gemv", gemv<T, Full>);
  table.add<T>("?gbmv", gemv<T, Band>);
  table.add<T>(complex ? "?hemv" : "?symv", symv<T, Full>);
  table.add<T>(complex ? "?hbmv" : "?sbmv", symv<T, Band>);
  table.add<T>(complex ? "?hpmv" : "?spmv", symv<T, Packed>);
  table.add<T>("?trmv", triangular<T, Full, kernels::trmv<T>>);
  table.add<T>("?tbmv", triangular<T, Band, kernels::trmv<T>>);
  table.add<T>("?tpmv", triangular<T, Packed, kernels::trmv<T>>);
  // OpenBLAS's complex trsv reads the element after the last of x.
  table.add<T>("?trsv", triangular<T, Full, kernels::trsv<T>>).vendorIsUnsafe = complex;
  table.add<T>("?tbsv", triangular<T, Band, kernels::trsv<T>>);
  table.add<T>("?tpsv", triangular<T, Packed, kernels::trsv<T>>);
  table.add<T>(complex ? "?geru" : "?ger", ger<T, false>);
  if constexpr (complex) table.add<T>("?gerc", ger<T, true>);
  table.add<T>(complex ? "?her" : "?syr", syr<T, Full>);
  table.add<T>(complex ? "?hpr" : "?spr", syr<T, Packed>);
  table.add<T>(complex ? "?her2" : "?syr2", syr2<T, Full>);
  table.add<T>(complex ? "?hpr2" : "?spr2", syr2<T, Packed>);
}

#define INSTANTIATE(T) template void addLevel2<T>(Table&);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::consistent
