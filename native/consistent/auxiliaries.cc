// Routines on scalars, and the searches for nonzero entries.
#include "consistent/reader.h"
#include "consistent/table.h"
#include "kernels/blas/auxiliary.h"
#include "kernels/blas/rotations.h"

namespace blas_ec::consistent {
namespace {

template <class T>
void rotg(Reader& in) {
  const T x = in.scalar<T>();
  const T y = in.scalar<T>();
  const auto rotation = kernels::rotg(x, y);
  in.store(1, rotation.r);
  if constexpr (!isComplex<T>) in.store(2, rotation.z);
  in.store(3, rotation.c);
  in.store(4, rotation.s);
}

template <class T, kernels::Rotation<T> (*kernel)(T, T)>
void lartg(Reader& in) {
  const T f = in.scalar<T>();
  const T g = in.scalar<T>();
  const auto rotation = kernel(f, g);
  in.store(3, rotation.c);
  in.store(4, rotation.s);
  in.store(5, rotation.r);
}

template <class R>
void rotmg(Reader& in) {
  R d1 = in.scalar<R>();
  R d2 = in.scalar<R>();
  R x1 = in.scalar<R>();
  const R y1 = in.scalar<R>();
  kernels::rotmg(d1, d2, x1, y1, in.array<R>(5));
  in.store(1, d1);
  in.store(2, d2);
  in.store(3, x1);
}

template <class T>
void ladiv(Reader& in) {
  if constexpr (isComplex<T>) {
    const T x = in.scalar<T>();
    in.give(x / in.scalar<T>());
  } else {
    const Complex<T> x{in.scalar<T>(), in.scalar<T>()};
    const Complex<T> y{in.scalar<T>(), in.scalar<T>()};
    const Complex<T> quotient = x / y;
    in.store(5, quotient.re);
    in.store(6, quotient.im);
  }
}

template <class T>
void cabs1(Reader& in) {
  const T z = in.scalar<T>();
  in.give(std::abs(z.re) + std::abs(z.im));
}

template <class T, Index (*search)(Vector<T>)>
void searchVector(Reader& in) {
  const Index n = in.integer();
  in.give(search(in.vector<T>(n)));
}

template <class T, bool forColumn, bool last>
void searchMatrix(Reader& in) {
  const Index m = in.size();
  const Index n = in.size();
  const auto a = in.general<T>(m, n);
  in.give(isEmpty(a) ? 0 : kernels::outermostRow(forColumn ? a.transpose() : a, last));
}

}  // namespace

template <class T>
void addAuxiliaries(Table& table) {
  table.add<T>("?rotg", rotg<T>);
  table.add<T>("?lartg", lartg<T, kernels::lartg<T>>);
  table.add<T>("?ladiv", ladiv<T>);
  table.add<T>("ila?fv", searchVector<T, kernels::firstNonzero<T>>);
  table.add<T>("ila?lv", searchVector<T, kernels::lastNonzero<T>>);
  table.add<T>("ila?fr", searchMatrix<T, false, false>);
  table.add<T>("ila?lr", searchMatrix<T, false, true>);
  table.add<T>("ila?fc", searchMatrix<T, true, false>);
  table.add<T>("ila?lc", searchMatrix<T, true, true>);
  if constexpr (isComplex<T>) {
    table.add<T>("#cabs1", cabs1<T>);
  } else {
    table.add<T>("?rotmg", rotmg<T>);
    table.add<T>("?lartgp", lartg<T, kernels::lartgp<T>>);
  }
}

#define INSTANTIATE(T) template void addAuxiliaries<T>(Table&);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::consistent
