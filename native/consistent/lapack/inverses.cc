// Inverses, condition numbers and the band solve under LAPACK's argument lists, and the copies that
// the drivers make between their steps.
#include "consistent/lapack/arguments.h"
#include "kernels/lapack/solve/compact_factor.h"
#include "kernels/lapack/solve/inverse.h"

namespace blas_ec::consistent {
namespace {

template <class T>
Index invertTriangle(bool upper, bool unit, const Block<T>& a) {
  const Index zero = unit ? 0 : kernels::firstZeroOnDiagonal(a);
  if (zero == 0) kernels::trtri(upper, unit, a);
  return zero;
}

template <class T>
void trtri(LapackReader in) {
  const bool upper = in->upper(), unit = in->unit();
  const Index n = in->size();
  const auto a = in.block<T>(n, n);
  in.finish([&] { return invertTriangle(upper, unit, a); });
}

template <class T>
void lauum(LapackReader in) {
  const bool upper = in->upper();
  const Index n = in->size();
  const auto a = in.block<T>(n, n);
  in.finish([&] { kernels::lauum(upper, a); });
}

// The driver in TypeScript inverts U as a call of its own, and then wants only the rest.
template <class T, bool whole>
void getri(LapackReader in) {
  const Index n = in->size();
  const auto a = in.block<T>(n, n);
  const auto* pivots = in.array<std::int32_t>(n);
  if (!whole) return kernels::finishInverse(a, pivots);
  in.workspace<T>(n);
  in.finish([&] {
    const Index zero = invertTriangle(true, false, a);
    if (zero == 0) kernels::finishInverse(a, pivots);
    return zero;
  });
}

// gecon, or pocon.
template <class T, bool cholesky>
void condition(LapackReader in) {
  const char option = in->letter(cholesky ? "UL" : "1OI");
  const Index n = in->size();
  const auto a = in.block<T>(n, n);
  const auto norm = in->scalar<Real<T>>();
  if (norm < 0) throw IllegalArgument{in->position(), "must not be negative"};
  auto* result = in.array<Real<T>>(1);
  in.skip(2);
  in.finish([&] {
    const Matrix<T> l = a.triangle(false, !cholesky), u = a.triangle(true);
    const bool turned = option == 'U' || option == 'I';
    const Matrix<T> first = turned ? u.adjoint() : l;
    const Matrix<T> second = cholesky ? first.adjoint() : turned ? l.adjoint() : u;
    *result = kernels::reciprocalCondition(first, second, norm);
  });
}

template <class T>
void gbtrs(LapackReader in) {
  using enum kernels::Transpose;
  const char trans = in->letter("NTC");
  const Index n = in->size(), kl = in->size(), ku = in->size(), nrhs = in->size();
  const auto a = in->band<T>(n, n, kl, kl + ku);
  const auto* pivots = in.array<std::int32_t>(n);
  const auto b = in.block<T>(n, nrhs);
  in.finish([&] {
    if (b.isEmpty()) return;
    kernels::gbtrs(trans == 'N'   ? None
                   : trans == 'T' ? Plain
                                  : Conjugate,
                   n, kl, ku, a.data, a.shape.ld, pivots, nrhs, b.data, b.ld);
  });
}

// B = a part of A, which may be real where B is complex. The rest of B is left alone.
template <class T, class Source>
void lacpy(LapackReader in) {
  const char part = in->letter("ULA");
  const Index m = in->size(), n = in->size();
  const auto a = in.block<Source>(m, n);
  const auto b = in.block<T>(m, n);
  const Shape shape = b.between(part == 'U' ? 0 : m, part == 'L' ? 0 : n).shape;
  if (b.isEmpty()) return;
  kernels::forPieces(n, 2 * m * sizeof(T), [&](Index first, Index count) {
    for (Index j = first; j < first + count; ++j) {
      const Index top = std::min(m, shape.firstRow(j));
      std::copy(a.at(top, j), a.at(shape.endRow(j), j), b.at(top, j));
    }
  });
}

// B = Aᴴ, for an m × n A.
template <class T>
void copyAdjoint(LapackReader in) {
  const Index m = in->size(), n = in->size();
  const auto a = in.block<T>(m, n);
  in.block<T>(n, m).assign(a.stridedAdjoint());
}

// A = 0, or the identity.
template <class T>
void clear(LapackReader in) {
  const Index m = in->size(), n = in->size();
  const bool identity = in->integer() != 0;
  const auto a = in.block<T>(m, n);
  if (a.isEmpty()) return;
  kernels::forPieces(m, n * sizeof(T),
                     [&](Index i, Index count) { a.block(i, 0, count, n).setZero(); });
  for (Index j = 0; identity && j < std::min(m, n); ++j) a(j, j) = 1;
}

}  // namespace

template <class T>
void addInverses(Table& table) {
  add<T, trtri<T>>(table, "?trtri", 6);
  add<T, lauum<T>>(table, "?lauum", 5);
  // OpenBLAS's complex lauum reads up to a column past the matrix.
  table.routines.back().standsIn = table.routines.back().vendorIsUnsafe = isComplex<T>;
  add<T, getri<T, true>>(table, "?getri", 7);
  add<T, getri<T, false>>(table, "?getri_finish", 0);
  add<T, condition<T, false>>(table, "?gecon", 9);
  add<T, condition<T, true>>(table, "?pocon", 9);
  add<T, gbtrs<T>>(table, "?gbtrs", 11);
  add<T, lacpy<T, T>>(table, "?copy_part", 0);
  add<T, lacpy<T, Real<T>>>(table, "?copy_real", 0);
  add<T, copyAdjoint<T>>(table, "?copy_adjoint", 0);
  add<T, clear<T>>(table, "?clear", 0);
}

#define INSTANTIATE(T) template void addInverses<T>(Table&);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::consistent
