// The symmetric eigenvalue problem and the singular value decomposition under LAPACK's argument
// lists.
#include "consistent/lapack/arguments.h"
#include "kernels/blas/auxiliary.h"
#include "kernels/lapack/svd/svd.h"
#include "kernels/lapack/symmetric/symmetric.h"

namespace blas_ec::consistent {
namespace {

// D and E.
template <class T>
struct DiagonalArrays {
  Real<T>*d, *e;

  DiagonalArrays(const LapackReader& in, Index n)
      : d(in.array<Real<T>>(n)), e(in.array<Real<T>>(n - 1)) {}
};

template <class T>
void sytrd(LapackReader in) {
  const bool upper = in->upper();
  const Index n = in->size();
  const auto a = in.block<T>(n, n);
  const DiagonalArrays<T> t(in, n);
  T* tau = in.array<T>(n - 1);
  in.workspace<T>(1);
  in.finish([&] { kernels::sytrd(upper, a, t.d, t.e, tau); });
}

template <class R>
void sterf(LapackReader in) {
  const Index n = in->size();
  const DiagonalArrays<R> t(in, n);
  in.finish([&] { return kernels::steqr<R>(n, t.d, t.e, {}); });
}

// steqr, or stedc.
template <class T, bool divides>
void tridiagonal(LapackReader in) {
  const char job = in->letter("NVI");
  const Index n = in->size();
  const DiagonalArrays<T> t(in, n);
  const auto z = in.block<T>(n, n, job != 'N');
  if constexpr (divides) {
    if constexpr (isComplex<T>) in.workspace<T>(1);
    in.workspace<Real<T>>(job == 'N' ? 1 : 2 * (n - 1));
    in.workspace<std::int32_t>(1);
  } else {
    in.skip(1);
  }
  in.finish([&] {
    if (divides && !z.isEmpty()) return kernels::stedc(t.d, t.e, z, job == 'V');
    if (job == 'I') z.setIdentity();
    return kernels::steqr(n, t.d, t.e, z);
  });
}

// Under stemr's arguments. It promises no relative accuracy, so only our own drivers call it.
template <class T>
void selectEigenpairs(LapackReader in) {
  const bool wantsVectors = in->letter("NV") == 'V';
  const char range = in->letter("AVI");
  const Index n = in->atLeast(1);
  const DiagonalArrays<T> t(in, n);
  const kernels::Selection selection = in.selection<Real<T>>(range, n);
  auto* count = in.array<std::int32_t>(1);
  auto* w = in.array<Real<T>>(n);
  const auto z = in.block<T>(n, selection.ranks.size(), wantsVectors);
  in.skip(1);
  auto* support = in.array<std::int32_t>(2 * z.cols);
  in.skip(5);
  in.finish([&] {
    Index found = 0;
    const Index info = kernels::selectEigenpairs(n, t.d, t.e, selection, found, w, z);
    *count = static_cast<std::int32_t>(found);
    for (Index j = 0; wantsVectors && j < found; ++j) {
      support[2 * j] = static_cast<std::int32_t>(kernels::firstNonzero(z.column(j)));
      support[2 * j + 1] = static_cast<std::int32_t>(kernels::lastNonzero(z.column(j)));
    }
    return info;
  });
}

template <class T>
void sygst(LapackReader in) {
  const bool inverts = in.within(1, 3) == 1, upper = in->upper();
  const Index n = in->size();
  const auto a = in.block<T>(n, n), b = in.block<T>(n, n);
  in.finish([&] { kernels::sygst(inverts, upper, a, b); });
}

template <class T>
void gebrd(LapackReader in) {
  const Index m = in->size(), n = in->size(), k = std::min(m, n);
  const auto a = in.block<T>(m, n);
  const DiagonalArrays<T> b(in, k);
  T *tauq = in.array<T>(k), *taup = in.array<T>(k);
  in.workspace<T>(k == 0 ? 1 : std::max(m, n));
  in.finish([&] { kernels::gebrd(a, b.d, b.e, tauq, taup); });
}

template <class T>
void bdsqr(LapackReader in) {
  const bool upper = in->upper();
  const Index n = in->size(), ofVt = in->size(), ofU = in->size(), ofC = in->size();
  const DiagonalArrays<T> b(in, n);
  const auto vt = in.block<T>(n, ofVt, ofVt > 0), u = in.block<T>(ofU, n),
             c = in.block<T>(n, ofC, ofC > 0);
  in.skip(1);
  in.finish([&] { return kernels::bdsqr(upper, n, b.d, b.e, vt, u, c); });
}

template <class R>
void bdsdc(LapackReader in) {
  const bool upper = in->upper();
  const char job = in->letter("NPI");
  // The compact form of the vectors is Netlib's own.
  if (job == 'P') return in->decline();
  const Index n = in->size();
  const DiagonalArrays<R> b(in, n);
  const auto u = in.block<R>(n, n, job == 'I'), vt = in.block<R>(n, n, job == 'I');
  in.skip(4);
  in.finish([&] {
    return u.isEmpty() ? kernels::bdsqr<R>(upper, n, b.d, b.e, {}, {}, {})
                       : kernels::bdsdc(upper, b.d, b.e, u, vt);
  });
}

template <class R>
void bdsvdx(LapackReader in) {
  const bool upper = in->upper(), wantsVectors = in->letter("NV") == 'V';
  const char range = in->letter("AVI");
  const Index n = in->atLeast(1);
  const DiagonalArrays<R> b(in, n);
  const kernels::Selection selection = in.selection<R>(range, n);
  auto* count = in.array<std::int32_t>(1);
  R* s = in.array<R>(n);
  const auto z = in.block<R>(2 * n, selection.ranks.size(), wantsVectors);
  in.skip(2);
  in.finish([&] {
    Index found = 0;
    const Index half = z.rows / 2;
    const Index info = kernels::selectTriplets(upper, n, b.d, b.e, selection, found, s, z.top(half),
                                               z.from(half, 0));
    *count = static_cast<std::int32_t>(found);
    return info;
  });
}

template <class T>
void lalsd(LapackReader in) {
  const bool upper = in->upper();
  in.skip(1);
  const Index n = in->size(), nrhs = in->atLeast(1);
  const DiagonalArrays<T> b(in, n);
  const auto x = in.block<T>(n, nrhs);
  const Real<T> given = in->scalar<Real<T>>(),
                cutoff = given > Real<T>(0) && given < Real<T>(1) ? given : epsilon<T> / 2;
  auto* count = in.array<std::int32_t>(1);
  in.skip(2 + isComplex<T>);
  in.finish([&] {
    Index rank = 0;
    const Index info = n == 0 ? 0 : kernels::solveBidiagonal(upper, b.d, b.e, x, cutoff, rank);
    *count = static_cast<std::int32_t>(rank);
    return info;
  });
}

}  // namespace

template <class T>
void addSpectra(Table& table) {
  add<T, sytrd<T>>(table, isComplex<T> ? "?hetrd" : "?sytrd", 10);
  add<T, tridiagonal<T, false>>(table, "?steqr", 8);
  add<T, tridiagonal<T, true>>(table, "?stedc", isComplex<T> ? 13 : 11);
  add<T, selectEigenpairs<T>>(table, "?stemr", 21);
  add<T, sygst<T>>(table, isComplex<T> ? "?hegst" : "?sygst", 8);
  add<T, gebrd<T>>(table, "?gebrd", 11);
  add<T, bdsqr<T>>(table, "?bdsqr", 15);
  add<T, lalsd<T>>(table, "?lalsd", 13 + isComplex<T>);
  if constexpr (!isComplex<T>) {
    add<T, sterf<T>>(table, "?sterf", 4);
    add<T, bdsdc<T>>(table, "?bdsdc", 14);
    add<T, bdsvdx<T>>(table, "?bdsvdx", 17);
  }
}

#define INSTANTIATE(T) template void addSpectra<T>(Table&);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::consistent
