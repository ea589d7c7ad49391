// Level 3 is offered to the route's vendor, and runs on the kernels if that does not take it.
#include "kernels/blas/level3.h"

#include "consistent/delegate.h"
#include "consistent/reader.h"
#include "consistent/table.h"

namespace blas_ec::consistent {
namespace {

using kernels::Side;

Side readSide(Reader& in) { return in.letter("LR") == 'L' ? Side::Left : Side::Right; }

template <class T>
void multiply(const Route& route, T alpha, const Matrix<T>& a, const Matrix<T>& b, T beta,
              const Matrix<T>& c) {
  const Delegate<T> vendor(route);
  if (isEmpty(c) || (vendor.mayTake(c) && vendor.multiply(alpha, a, b, beta, c))) return;
  kernels::gemm(alpha, a, b, beta, c);
}

template <class T>
BLAS_EC_READ_INLINE void gemm(Reader& in) {
  const char transa = in.letter("NTC");
  const char transb = in.letter("NTC");
  const Index m = in.size();
  const Index n = in.size();
  const Index k = in.size();
  const T alpha = in.scalar<T>();
  const auto a = in.operand<T>(transa, m, k);
  const auto b = in.operand<T>(transb, k, n);
  const T beta = in.scalar<T>();
  multiply(in.call().route, alpha, a, b, beta, in.general<T>(m, n));
}

// Too new for most vendors to have, so never delegated.
template <class T>
void gemmtr(Reader& in) {
  const bool upper = in.upper();
  const char transa = in.letter("NTC");
  const char transb = in.letter("NTC");
  const Index n = in.size();
  const Index k = in.size();
  const T alpha = in.scalar<T>();
  const auto a = in.operand<T>(transa, n, k);
  const auto b = in.operand<T>(transb, k, n);
  const T beta = in.scalar<T>();
  multiply({}, alpha, a, b, beta, in.triangular<T>({Format::Full, upper, n}));
}

template <class T, Symmetry symmetry>
void symm(Reader& in) {
  const bool left = readSide(in) == Side::Left;
  const bool upper = in.upper();
  const Index m = in.size();
  const Index n = in.size();
  const T alpha = in.scalar<T>();
  const auto a = in.symmetric<T>({Format::Full, upper, left ? m : n}, symmetry);
  const auto b = in.general<T>(m, n);
  const T beta = in.scalar<T>();
  multiply(in.call().route, alpha, left ? a : b, left ? b : a, beta, in.general<T>(m, n));
}

// syrk and herk, or with `twoOperands` syr2k and her2k.
template <class T, Symmetry symmetry, bool twoOperands>
void update(Reader& in) {
  constexpr bool hermitian = symmetry == Symmetry::Hermitian;
  const bool upper = in.upper();
  constexpr const char* ofSymmetric = isComplex<T> ? "NT" : "NTC";
  const char trans = in.letter(hermitian ? "NC" : ofSymmetric);
  const Index n = in.size();
  const Index k = in.size();
  const T alpha = in.scalar<std::conditional_t<hermitian && !twoOperands, Real<T>, T>>();
  const auto a = in.operand<T>(trans, n, k);
  const auto b = twoOperands ? in.operand<T>(trans, n, k) : a;
  const T beta = in.scalar<std::conditional_t<hermitian, Real<T>, T>>();
  const auto c = in.symmetric<T>({Format::Full, upper, n}, symmetry);

  const Route& route = in.call().route;
  if (n == 0) return;
  if (const Delegate<T> vendor(route);
      vendor.mayTake(c) && vendor.update(alpha, a, twoOperands ? &b : nullptr, beta, c)) {
    return;
  }
  if constexpr (twoOperands) {
    kernels::syr2k(alpha, a, b, beta, c);
  } else {
    kernels::syrk(alpha, a, beta, c);
  }
}

// trmm, or trsm.
template <class T, bool solves>
void triangular(Reader& in) {
  const Side side = readSide(in);
  const bool upper = in.upper();
  const char trans = in.letter("NTC");
  const bool unit = in.unit();
  const Index m = in.size();
  const Index n = in.size();
  const T alpha = in.scalar<T>();
  const auto a =
      op(trans, in.triangular<T>({Format::Full, upper, side == Side::Left ? m : n}, unit));
  const auto b = in.general<T>(m, n);

  const Route& route = in.call().route;
  if (isEmpty(b)) return;
  if (const Delegate<T> vendor(route);
      vendor.mayTake(b) && vendor.triangular(solves, side, alpha, a, b))
    return;
  (solves ? kernels::trsm<T> : kernels::trmm<T>)(side, alpha, a, b);
}

}  // namespace

template <class T>
void addLevel3(Table& table) {
  using enum Symmetry;
  table.add<T>("?gemm", gemm<T>);
  table.add<T>("?gemmtr", gemmtr<T>);
  table.add<T>("?symm", symm<T, Symmetric>);
  table.add<T>("?syrk", update<T, Symmetric, false>);
  table.add<T>("?syr2k", update<T, Symmetric, true>);
  table.add<T>("?trmm", triangular<T, false>);
  table.add<T>("?trsm", triangular<T, true>);
  if constexpr (isComplex<T>) {
    table.add<T>("?hemm", symm<T, Hermitian>);
    table.add<T>("?herk", update<T, Hermitian, false>);
    table.add<T>("?her2k", update<T, Hermitian, true>);
  }
}

#define INSTANTIATE(T) template void addLevel3<T>(Table&);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::consistent
