// Level 1 always runs on the kernels: a scan to clear a vendor would cost as much as the work.
#include "kernels/blas/level1.h"

#include "consistent/reader.h"
#include "consistent/table.h"

namespace blas_ec::consistent {
namespace {

template <class T, void (*kernel)(Vector<T>, Vector<T>)>
void move(Reader& in) {
  const Index n = in.integer();
  const auto x = in.vector<T>(n);
  const auto y = in.vector<T>(n);
  kernel(x, y);
}

template <class T, auto kernel, Increments rule>
void reduce(Reader& in) {
  const Index n = in.integer();
  in.give(kernel(in.vector<T>(n, rule)));
}

template <class S, class T>
void scal(Reader& in) {
  const Index n = in.integer();
  const S alpha = in.scalar<S>();
  kernels::scal(alpha, in.vector<T>(n, Increments::Positive));
}

template <class T>
BLAS_EC_READ_INLINE void axpy(Reader& in) {
  const Index n = in.integer();
  const T alpha = in.scalar<T>();
  const auto x = in.vector<T>(n);
  const auto y = in.vector<T>(n);
  kernels::axpy(alpha, x, y);
}

template <class T>
void axpby(Reader& in) {
  const Index n = in.integer();
  const T alpha = in.scalar<T>();
  const auto x = in.vector<T>(n);
  const T beta = in.scalar<T>();
  const auto y = in.vector<T>(n);
  kernels::axpby(alpha, x, beta, y);
}

template <class T, bool conjugateX>
BLAS_EC_READ_INLINE void dot(Reader& in) {
  const Index n = in.integer();
  const auto x = in.vector<T>(n);
  const auto y = in.vector<T>(n);
  in.give(kernels::dot(x, y, conjugateX));
}

double dotInDouble(Reader& in, Index n) {
  const auto x = in.vector<float>(n);
  const auto y = in.vector<float>(n);
  return kernels::dotInDouble(x, y);
}

void dsdot(Reader& in) { in.give(dotInDouble(in, in.integer())); }

void sdsdot(Reader& in) {
  const Index n = in.integer();
  const auto start = in.scalar<float>();
  in.give(static_cast<float>(start + dotInDouble(in, n)));
}

template <class T>
void rot(Reader& in) {
  const Index n = in.integer();
  const auto x = in.vector<T>(n);
  const auto y = in.vector<T>(n);
  const auto c = in.scalar<Real<T>>();
  const auto s = in.scalar<Real<T>>();
  kernels::rot(x, y, c, s);
}

template <class R>
void rotm(Reader& in) {
  const Index n = in.integer();
  const auto x = in.vector<R>(n);
  const auto y = in.vector<R>(n);
  kernels::rotm(x, y, in.array<R>(5));
}

template <class T>
void lassq(Reader& in) {
  const Index n = in.integer();
  const auto x = in.vector<T>(n);
  auto scale = in.scalar<Real<T>>();
  auto sumsq = in.scalar<Real<T>>();
  kernels::lassq(x, scale, sumsq);
  in.store(4, scale);
  in.store(5, sumsq);
}

}  // namespace

template <class T>
void addLevel1(Table& table) {
  constexpr bool complex = isComplex<T>;
  table.add<T>("?copy", move<T, kernels::copy<T>>);
  table.add<T>("?swap", move<T, kernels::swap<T>>);
  table.add<T>("?scal", scal<T, T>);
  table.add<T>("?axpy", axpy<T>);
  table.add<T>("?axpby", axpby<T>);
  table.add<T>(complex ? "#?nrm2" : "?nrm2", reduce<T, kernels::nrm2<T>, Increments::Any>);
  table.add<T>(complex ? "#?asum" : "?asum", reduce<T, kernels::asum<T>, Increments::Positive>);
  table.add<T>("i?amax", reduce<T, kernels::iamax<T>, Increments::Positive>);
  table.add<T>(complex ? "?#rot" : "?rot", rot<T>);
  table.add<T>("?lassq", lassq<T>);
  if constexpr (complex) {
    table.add<T>("?#scal", scal<Real<T>, T>);
    // OpenBLAS 0.3.21 reads one stride past the vectors, which in LAPACK are often a matrix's rows.
    table.add<T>("?dotu", dot<T, false>).vendorIsUnsafe = true;
    table.add<T>("?dotc", dot<T, true>).vendorIsUnsafe = true;
    table.add<T>("i?max1", reduce<T, kernels::imax1<T>, Increments::Positive>);
  } else {
    table.add<T>("?dot", dot<T, false>);
    table.add<T>("?rotm", rotm<T>);
  }
  if constexpr (std::is_same_v<T, float>) {
    table.add<T>("dsdot", dsdot);
    table.add<T>("sdsdot", sdsdot);
  }
}

#define INSTANTIATE(T) template void addLevel1<T>(Table&);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::consistent
