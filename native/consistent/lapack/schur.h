// The general eigenvalue problem.
#pragma once

#include "generated/lapack.h"
#include "kernels/lapack/schur/reordering.h"
#include "kernels/lapack/schur/similarity.h"
#include "kernels/lapack/schur/sylvester.h"
#include "kernels/tuning.h"

namespace blas_ec::consistent::lapack {

// From WR and WI, or from a complex routine's W.
template <template <class> class Arguments, class T>
std::vector<Complex<Real<T>>> eigenvaluesOf(const Arguments<T>& in) {
  if constexpr (isComplex<T>) {
    return {in.w, in.w + in.n};
  } else {
    std::vector<Complex<T>> values(in.n);
    for (Index i = 0; i < in.n; ++i) values[i] = {in.wr[i], in.wi[i]};
    return values;
  }
}

template <class T>
void gebal(const Gebal<T>& in) {
  const Range active = kernels::gebal(oneOf(in.job, "PB"), oneOf(in.job, "SB"), in.a, in.scale);
  *in.ilo = static_cast<std::int32_t>(active.first + 1);
  *in.ihi = static_cast<std::int32_t>(active.end);
}

template <class T>
void gebak(const Gebak<T>& in) {
  if (in.n == 0) return;
  kernels::gebak(oneOf(in.job, "PB"), oneOf(in.job, "SB"), sideOf(in.side), {in.ilo - 1, in.ihi},
                 in.scale, in.v);
}

template <class T>
void gehrd(const Gehrd<T>& in) {
  kernels::gehrd(in.a, {in.ilo - 1, in.ihi}, in.tau);
}

template <template <class> class Arguments, class T>
void storeEigenvalues(const Arguments<T>& in, const std::vector<Complex<Real<T>>>& values) {
  for (Index i = 0; i < in.n; ++i) {
    if constexpr (isComplex<T>) {
      in.w[i] = values[i];
    } else {
      in.wr[i] = values[i].re;
      in.wi[i] = values[i].im;
    }
  }
}

template <class T>
Index hseqr(const Hseqr<T>& in) {
  if (in.compz == 'I') in.z.setIdentity();
  std::vector<Complex<Real<T>>> values(in.n);
  const Index info = kernels::hseqr(in.job == 'S', in.h, {in.ilo - 1, in.ihi}, values.data(), in.z);
  storeEigenvalues(in, values);
  return info;
}

// The diagonal blocks whose eigenvectors are wanted. It counts their columns in M.
template <template <class> class Arguments, class T>
std::vector<Range> selectBlocks(const Arguments<T>& in, const Block<T>& t) {
  std::vector<Range> blocks;
  Index count = 0;
  forSelected(in.howmny, in.select, t, [&](Range own) {
    // Shared memory may have changed since MM was checked.
    if (count + own.size() > in.mm) return;
    blocks.push_back(own);
    count += own.size();
  });
  *in.m = static_cast<std::int32_t>(count);
  return blocks;
}

template <template <class> class Arguments, class T>
void findEigenvectors(const Arguments<T>& in, const Block<T>& t, const Block<T>& p,
                      const std::vector<Range>& blocks) {
  Index count = 0;
  for (const Range own : blocks) count += own.size();
  const bool transforms = in.howmny == 'B';
  if (in.side != 'R') kernels::trevc<T>(Side::Left, t, p, blocks, transforms, in.vl.left(count));
  if (in.side != 'L') kernels::trevc<T>(Side::Right, t, p, blocks, transforms, in.vr.left(count));
}

template <class T>
void trevc3(const Trevc3<T>& in) {
  const std::vector<Range> blocks = selectBlocks(in, in.t);
  if constexpr (!isComplex<T>) {
    for (const Range own : blocks) {
      if (in.howmny != 'S' || own.size() == 1) continue;
      in.select[own.first] = 1;
      in.select[own.first + 1] = 0;
    }
  }
  findEigenvectors(in, in.t, {}, blocks);
}

// IFST and ILST are integers, or outputs too. Shared memory may have changed since they were
// checked.
template <class Form, class First, class Last>
Index moveAsAsked(const Form& form, First ifst, Last ilst) {
  if (form.h.rows <= 1) return 0;
  const auto rowOf = [&](auto given) {
    if constexpr (std::is_pointer_v<decltype(given)>)
      return std::clamp<Index>(*given, 1, form.h.rows) - 1;
    else
      return given - 1;
  };
  Index from = rowOf(ifst), to = rowOf(ilst);
  const bool moved = kernels::moveBetweenRows(form, from, to);
  if constexpr (std::is_pointer_v<First>) *ifst = static_cast<std::int32_t>(from + 1);
  if constexpr (std::is_pointer_v<Last>) *ilst = static_cast<std::int32_t>(to + 1);
  return moved ? 0 : 1;
}

template <class T>
Index trexc(const Trexc<T>& in) {
  return moveAsAsked(kernels::Similarity<T>{in.t, in.q}, in.ifst, in.ilst);
}

template <class T>
Index trsen(const Trsen<T>& in) {
  Index count = 0;
  const bool moved = kernels::moveSelected(kernels::Similarity<T>{in.t, in.q}, in.select, count);
  *in.m = static_cast<std::int32_t>(count);
  if (oneOf(in.job, "EB")) *in.s = moved ? kernels::conditionOfCluster(in.t, count) : 0;
  if (oneOf(in.job, "VB")) *in.sep = moved ? kernels::separationOfCluster(in.t, count) : 0;
  std::vector<Complex<Real<T>>> values(in.n);
  kernels::readEigenvalues(in.t, values.data());
  storeEigenvalues(in, values);
  return moved ? 0 : 1;
}

template <class T>
Index trsyl(const Trsyl<T>& in) {
  const kernels::Sylvester<T> equation{in.a, in.b, in.trana != 'N', in.tranb != 'N',
                                       static_cast<Real<T>>(in.isgn)};
  const auto [shrinkage, isPerturbed] = equation.solve(in.c);
  *in.scale = std::ldexp(Real<T>(1), -shrinkage);
  return isPerturbed ? 1 : 0;
}

template <class T>
void geevNormalize(const GeevNormalize<T>& in) {
  kernels::normalizeEigenvectors(eigenvaluesOf(in).data(), in.v);
}

template <class T>
Index geevRefine(const GeevRefine<T>& in) {
  return kernels::refineEigenvectors(sideOf(in.side), in.a, eigenvaluesOf(in).data(), in.v);
}

template <class T>
Index geevUneven(const GeevUneven<T>& in) {
  const auto [least, most] = std::minmax_element(in.scale, in.scale + in.n);
  return in.n > 0 && *most > kernels::tuning::balancing::unevenRatio * *least;
}

}  // namespace blas_ec::consistent::lapack
