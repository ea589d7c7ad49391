// Selected eigenvalues and singular values.
#pragma once

#include "generated/lapack.h"
#include "kernels/blas/auxiliary.h"
#include "kernels/lapack/svd/svd.h"
#include "kernels/lapack/symmetric/subset.h"
#include "kernels/lapack/symmetric/symmetric.h"

namespace blas_ec::consistent::lapack {

template <class Arguments>
kernels::Selection selectionOf(const Arguments& in) {
  const Range ranks = in.range == 'I' ? Range{in.il - 1, in.iu} : Range{0, in.n};
  return {in.range == 'V', in.vl, in.vu, ranks};
}

template <class R>
void spectrumRanks(const SpectrumRanks<R>& in) {
  kernels::Diagonals matrix(in.n, in.d, in.e);
  kernels::splitIntoBlocks(matrix);
  const Range ranks = kernels::ranksOf(matrix, {true, in.vl, in.vu, {}});
  in.ranks[0] = static_cast<std::int32_t>(ranks.first);
  in.ranks[1] = static_cast<std::int32_t>(ranks.end);
}

template <class R>
Index isFew(const IsFew<R>& in) {
  return kernels::tuning::subset::isFew(in.count, in.n, in.vectors);
}

template <class R>
Index stebz(const Stebz<R>& in) {
  *in.m = *in.nsplit = 0;
  if (in.n == 0) return 0;
  kernels::Diagonals matrix(in.n, in.d, in.e);
  if (!matrix.isFinite) return kernels::giveUp<R>({in.w, in.n}, {});
  const std::vector<Range> blocks = kernels::splitIntoBlocks(matrix);
  const kernels::Selection selection = selectionOf(in);
  auto found = kernels::bisect(matrix, blocks, selection, in.abstol);
  if (in.order == 'E') std::ranges::stable_sort(found, {}, &kernels::BlockEigenvalue::value);
  *in.m = static_cast<std::int32_t>(found.size());
  *in.nsplit = static_cast<std::int32_t>(blocks.size());
  for (Index k = 0; k < std::ssize(found); ++k) {
    in.w[k] = selection.confine(matrix.unscaled<R>(found[k].value));
    in.iblock[k] = static_cast<std::int32_t>(found[k].block + 1);
  }
  for (Index k = 0; k < std::ssize(blocks); ++k)
    in.isplit[k] = static_cast<std::int32_t>(blocks[k].end);
  return 0;
}

template <class T>
Index stein(const Stein<T>& in) {
  if (in.m == 0) return 0;
  const kernels::Diagonals matrix(in.n, in.d, in.e);
  std::fill_n(in.ifail, in.m, 0);
  if (!matrix.isFinite) return kernels::giveUp<T>({nullptr, 0}, {in.z});
  // Each integer is read once, and checked: the arrays may be shared with another thread.
  std::vector<kernels::BlockEigenvalue> values(in.m);
  std::vector<Range> blocks;
  for (Index j = 0; j < in.m; ++j) {
    values[j] = {matrix.scaled(in.w[j]), Index{in.iblock[j]} - 1};
    if (values[j].block < max(0, std::ssize(blocks) - 1) || values[j].block >= in.n) return -6;
    while (std::ssize(blocks) <= values[j].block) {
      const Range rows{blocks.empty() ? 0 : blocks.back().end, in.isplit[blocks.size()]};
      if (rows.size() <= 0 || rows.end > in.n) return -7;
      blocks.push_back(rows);
    }
  }

  std::vector<Index> failures;
  if constexpr (std::is_same_v<T, double>) {
    failures = kernels::iterateInversely(matrix, blocks, values, in.z);
  } else {
    const kernels::Temporary<double> z(in.n, in.m);
    failures = kernels::iterateInversely(matrix, blocks, values, z);
    for (Index j = 0; j < in.m; ++j)
      std::transform(z.at(0, j), z.at(in.n, j), in.z.at(0, j), converted<T, double>);
  }
  for (Index k = 0; k < std::ssize(failures); ++k)
    in.ifail[k] = static_cast<std::int32_t>(failures[k] + 1);
  return std::ssize(failures);
}

template <class T>
void storeSupports(const Block<T>& z, std::int32_t* isuppz) {
  for (Index j = 0; j < z.cols; ++j) {
    isuppz[2 * j] = static_cast<std::int32_t>(kernels::firstNonzero(z.column(j)));
    isuppz[2 * j + 1] = static_cast<std::int32_t>(kernels::lastNonzero(z.column(j)));
  }
}

template <class T>
void sortPairs(const SortPairs<T>& in) {
  std::vector<double> values(in.w, in.w + in.m);
  kernels::sortByExchanges(
      values, false, [&](Index i, Index j) { kernels::swap(in.z.column(i), in.z.column(j)); });
  std::ranges::transform(values, in.w, converted<Real<T>, double>);
  storeSupports(in.z, in.isuppz);
}

// It picks from the whole spectrum, and promises no relative accuracy.
template <class T>
Index stemr(const Stemr<T>& in) {
  Index found = 0;
  const Index info =
      in.n == 0 ? 0
                : kernels::selectEigenpairs(in.n, in.d, in.e, selectionOf(in), found, in.w, in.z);
  *in.m = static_cast<std::int32_t>(found);
  if (in.jobz == 'V') storeSupports(in.z.left(found), in.isuppz);
  return info;
}

template <class R>
Index bdsvdx(const Bdsvdx<R>& in) {
  Index found = 0;
  const Index half = in.z.rows / 2;
  const Index info =
      in.n == 0 ? 0
                : kernels::selectTriplets(in.uplo == 'U', in.n, in.d, in.e, selectionOf(in), found,
                                          in.s, in.z.top(half), in.z.from(half, 0));
  *in.ns = static_cast<std::int32_t>(found);
  return info;
}

}  // namespace blas_ec::consistent::lapack
