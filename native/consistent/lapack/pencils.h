// The generalized eigenvalue problem.
#pragma once

#include "consistent/lapack/schur.h"
#include "kernels/lapack/pencil/pencil.h"

namespace blas_ec::consistent::lapack {

template <class T>
void pencilIsolate(const PencilIsolate<T>& in) {
  const Range active = kernels::isolateEigenvalues(in.a, in.b, in.ipiv, in.jpiv);
  *in.ilo = static_cast<std::int32_t>(active.first + 1);
  *in.ihi = static_cast<std::int32_t>(active.end);
}

template <template <class> class Arguments, class T>
kernels::Equivalence<T> startEquivalence(const Arguments<T>& in, const Block<T>& h,
                                         const Block<T>& t) {
  if (in.compq == 'I') in.q.setIdentity();
  if (in.compz == 'I') in.z.setIdentity();
  return {h, t, in.q, in.z};
}

template <template <class> class Arguments, class T>
void gghrd(const Arguments<T>& in) {
  kernels::gghrd(startEquivalence(in, in.a, in.b), {in.ilo - 1, in.ihi});
}

template <class T>
void gghd3(const Gghd3<T>& in) {
  lapack::gghrd(in);
}

template <template <class> class Arguments, class T>
void storeRatios(const Arguments<T>& in, const std::vector<kernels::Ratio<Real<T>>>& values) {
  for (Index i = 0; i < in.n; ++i) {
    in.beta[i] = values[i].beta;
    if constexpr (isComplex<T>) {
      in.alpha[i] = values[i].alpha;
    } else {
      in.alphar[i] = values[i].alpha.re;
      in.alphai[i] = values[i].alpha.im;
    }
  }
}

template <template <class> class Arguments, class T>
Index iterateOnPencil(const Arguments<T>& in, const Block<T>& h, const Block<T>& t) {
  std::vector<kernels::Ratio<Real<T>>> values(in.n);
  const Index info = kernels::hgeqz(in.job == 'S', startEquivalence(in, h, t), {in.ilo - 1, in.ihi},
                                    values.data());
  storeRatios(in, values);
  return info;
}

template <class T>
Index hgeqz(const Hgeqz<T>& in) {
  return iterateOnPencil(in, in.h, in.t);
}

template <class T>
Index laqz0(const Laqz0<T>& in) {
  return iterateOnPencil(in, in.a, in.b);
}

template <class T>
Index tgevc(const Tgevc<T>& in) {
  const std::vector<Range> blocks = selectBlocks(in, in.s);
  for (const auto [first, end] : blocks) {
    if (end == first + 1) continue;
    const auto values =
        kernels::eigenvaluesOfPencil(in.s.from(first, first), in.p.from(first, first));
    if (values[0].alpha.im == 0) return first + 1;
  }
  findEigenvectors(in, in.s, in.p, blocks);
  return 0;
}

template <class T>
Index tgexc(const Tgexc<T>& in) {
  return moveAsAsked(kernels::Equivalence<T>{in.a, in.b, in.q, in.z}, in.ifst, in.ilst);
}

template <class T>
Index pencilReorder(const PencilReorder<T>& in) {
  Index count = 0;
  const bool moved =
      kernels::moveSelected(kernels::Equivalence<T>{in.a, in.b, in.q, in.z}, in.select, count);
  *in.m = static_cast<std::int32_t>(count);
  return moved ? 0 : 1;
}

template <class T>
void pencilValues(const PencilValues<T>& in) {
  std::vector<kernels::Ratio<Real<T>>> values(in.n);
  kernels::Equivalence<T>{in.a, in.b, {}, in.z}.readEigenvalues(0, values.data());
  storeRatios(in, values);
}

}  // namespace blas_ec::consistent::lapack
