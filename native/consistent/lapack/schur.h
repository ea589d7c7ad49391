// The general eigenvalue problem.
#pragma once

#include "generated/lapack.h"
#include "kernels/lapack/schur/schur.h"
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

template <class T>
Index hseqr(const Hseqr<T>& in) {
  if (in.compz == 'I') in.z.setIdentity();
  std::vector<Complex<Real<T>>> values(in.n);
  const Index info = kernels::hseqr(in.job == 'S', in.h, {in.ilo - 1, in.ihi}, values.data(), in.z);
  for (Index i = 0; i < in.n; ++i) {
    if constexpr (isComplex<T>) {
      in.w[i] = values[i];
    } else {
      in.wr[i] = values[i].re;
      in.wi[i] = values[i].im;
    }
  }
  return info;
}

template <class T>
void trevc3(const Trevc3<T>& in) {
  std::vector<Range> blocks;
  Index count = 0;
  forSelected(in.howmny, in.select, in.t, [&](Range own) {
    // Shared memory may have changed since MM was checked.
    if (count + own.size() > in.mm) return;
    blocks.push_back(own);
    count += own.size();
  });
  *in.m = static_cast<std::int32_t>(count);
  if constexpr (!isComplex<T>) {
    for (const Range own : blocks) {
      if (in.howmny != 'S' || own.size() == 1) continue;
      in.select[own.first] = 1;
      in.select[own.first + 1] = 0;
    }
  }
  const bool transforms = in.howmny == 'B';
  if (in.side != 'R') kernels::trevc<T>(Side::Left, in.t, blocks, transforms, in.vl.left(count));
  if (in.side != 'L') kernels::trevc<T>(Side::Right, in.t, blocks, transforms, in.vr.left(count));
}

template <class T>
Index trexc(const Trexc<T>& in) {
  if (in.n <= 1) return 0;
  if constexpr (isComplex<T>) {
    Index from = in.ifst - 1;
    Index to = in.ilst - 1;
    return kernels::trexc(in.t, in.q, from, to) ? 0 : 1;
  } else {
    // Shared memory may have changed since the rows were checked.
    Index from = std::clamp<Index>(*in.ifst, 1, in.n) - 1;
    Index to = std::clamp<Index>(*in.ilst, 1, in.n) - 1;
    const bool moved = kernels::trexc(in.t, in.q, from, to);
    *in.ifst = static_cast<std::int32_t>(from + 1);
    *in.ilst = static_cast<std::int32_t>(to + 1);
    return moved ? 0 : 1;
  }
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
