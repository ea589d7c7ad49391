// Factorizations under LAPACK's argument lists, column-major and always on the kernels.
#include <algorithm>
#include <vector>

#include "consistent/reader.h"
#include "consistent/table.h"
#include "kernels/blas/auxiliary.h"
#include "kernels/blas/level3.h"
#include "kernels/lapack/solve/attempt.h"
#include "kernels/lapack/solve/compact_factor.h"
#include "kernels/lapack/solve/factor.h"

namespace blas_ec::consistent {
namespace {

using kernels::attempt;
using kernels::Transpose;

// An IPIV argument, as the 32-bit integers that the kernels take.
class Pivots {
 public:
  explicit Pivots(Reader& in) : in_(in), given_(in.address<void>()), position_(in.position()) {}

  // Room for the kernel to write `count` pivots, which `publish` then hands to the caller.
  std::int32_t* output(Index count) {
    in_.requireElements<std::int32_t>(position_, static_cast<double>(count));
    if (!isWide()) return static_cast<std::int32_t*>(given_);
    narrow_.resize(count);
    return narrow_.data();
  }

  void publish() const {
    std::copy(narrow_.begin(), narrow_.end(), static_cast<std::int64_t*>(given_));
  }

  // The caller's pivots, of which `count` are used, `step` apart from index `first` on.
  const std::int32_t* input(Index first, Index count, Index step, Index rows) {
    const double span = static_cast<double>(count - 1) * static_cast<double>(step);
    in_.requireElements<std::int32_t>(position_, static_cast<double>(first) + span + 1);
    std::int32_t* pivots = output(first + (count - 1) * step + 1);
    for (Index i = first; count > 0; i += step, --count) {
      const Index row = isWide() ? static_cast<const std::int64_t*>(given_)[i] : pivots[i];
      if (row < 1 || row > rows) {
        Reader::reject(position_,
                       "from 1 to " + std::to_string(rows) + " at index " + std::to_string(i), row);
      }
      if (isWide()) pivots[i] = static_cast<std::int32_t>(row);
      largest_ = std::max(largest_, row);
    }
    return pivots;
  }

  Index largest() const { return largest_; }

 private:
  bool isWide() const { return in_.call().encoding == Encoding::Int64; }

  const Reader& in_;
  void* given_;
  int position_;
  std::vector<std::int32_t> narrow_;
  Index largest_ = 0;
};

void storeInfo(const Reader& in, Index info) { in.storeInteger(in.position() + 1, info); }

template <class T>
void laswp(Reader& in) {
  const Index n = in.integer();
  T* a = in.address<T>();
  const Index lda = in.integer();
  const Index k1 = in.integer();
  const Index k2 = in.integer();
  Pivots ipiv(in);
  const Index inc = in.integer();
  if (n <= 0 || k2 < k1 || inc == 0) return;

  // No argument gives the number of rows; the pivots say how many are touched.
  if (k1 < 1) Reader::reject(4, "at least 1", k1);
  if (lda < k2) Reader::reject(3, "at least " + std::to_string(k2), lda);
  const std::int32_t* pivots = ipiv.input(k1 - 1, k2 - k1 + 1, std::abs(inc), lda);
  const Index rows = std::max(k2, ipiv.largest());
  const double lastColumn = static_cast<double>(n - 1) * static_cast<double>(lda);
  in.requireElements<T>(2, lastColumn + static_cast<double>(rows));
  kernels::laswp(rows, n, a, n == 1 ? rows : lda, k1, k2, pivots, inc);
}

// (n, x, pivot): the scaling step of getrf2.
template <class T>
void divideByPivot(Reader& in) {
  const Index n = in.size();
  T* x = in.array<T>(n);
  kernels::divideByPivot(n, x, *in.array<T>(1));
}

template <class T>
Index factorLu(const Matrix<T>& a, std::int32_t* pivots) {
  return isEmpty(a) ? 0 : kernels::getrf(a.rows(), a.cols(), a.data, a.shape.ld, pivots);
}

template <class T>
void solveLu(Transpose op, const Matrix<T>& a, const std::int32_t* pivots, const Matrix<T>& b) {
  if (isEmpty(b)) return;
  kernels::getrs(op, b.rows(), b.cols(), a.data, a.shape.ld, pivots, b.data, b.shape.ld);
}

template <class T, bool tentative = false>
void getrf(Reader& in) {
  const Index m = in.size();
  const Index n = in.size();
  const auto a = in.general<T>(m, n);
  Pivots ipiv(in);
  std::int32_t* pivots = ipiv.output(std::min(m, n));
  storeInfo(in, attempt<tentative>([&] { return factorLu(a, pivots); }, a));
  ipiv.publish();
}

// (m, n, a, lda, ipiv, width, columns done).
template <class T>
void getrfWhileClean(Reader& in) {
  const Index m = in.size();
  const Index n = in.size();
  const auto a = in.general<T>(m, n);
  Pivots ipiv(in);
  std::int32_t* pivots = ipiv.output(std::min(m, n));
  const Index width = in.atLeast(1);
  const bool fits = m >= n && n > width;
  storeInfo(in, fits ? kernels::getrfWhileClean(m, n, a.data, a.shape.ld, pivots, width) : 0);
  ipiv.publish();
}

template <class T>
void getrs(Reader& in) {
  const char trans = in.letter("NTC");
  const Index n = in.size();
  const Index nrhs = in.size();
  const auto a = in.general<T>(n, n);
  Pivots ipiv(in);
  const auto b = in.general<T>(n, nrhs);
  using enum Transpose;
  solveLu(trans == 'N' ? None : trans == 'T' ? Plain : Conjugate, a, ipiv.input(0, n, 1, n), b);
  storeInfo(in, 0);
}

template <class T>
void gesv(Reader& in) {
  const Index n = in.size();
  const Index nrhs = in.size();
  const auto a = in.general<T>(n, n);
  Pivots ipiv(in);
  std::int32_t* pivots = ipiv.output(n);
  const auto b = in.general<T>(n, nrhs);
  const Index info = factorLu(a, pivots);
  if (info == 0) solveLu(Transpose::None, a, pivots, b);
  storeInfo(in, info);
  ipiv.publish();
}

// potrf factors, potrs solves, and posv does both.
template <class T, bool factors, bool solves, bool tentative = false>
void cholesky(Reader& in) {
  const bool upper = in.upper();
  const Index n = in.size();
  const Index nrhs = solves ? in.size() : 0;
  const auto a = in.symmetric<T>({Format::Full, upper, n}, kSelfAdjoint<T>);
  const auto b = solves ? in.general<T>(n, nrhs) : Matrix<T>::general(a.data, 0, 0, 1);
  const auto work = [&] {
    const Index info = factors && n > 0 ? kernels::potrf(upper, n, a.data, a.shape.ld) : 0;
    if (info == 0 && !isEmpty(b))
      kernels::potrs(upper, n, nrhs, a.data, a.shape.ld, b.data, b.shape.ld);
    return info;
  };
  storeInfo(in, attempt<tentative>(work, a));
}

template <class T>
void trtrs(Reader& in) {
  const bool upper = in.upper();
  const char trans = in.letter("NTC");
  const bool unit = in.unit();
  const Index n = in.size();
  const Index nrhs = in.size();
  const auto a = in.triangular<T>({Format::Full, upper, n}, unit);
  const auto b = in.general<T>(n, nrhs);
  for (Index i = 0; i < n && !unit; ++i) {
    if (isZero(*a.at(i, i))) return storeInfo(in, i + 1);
  }
  if (!isEmpty(b)) kernels::trsm(kernels::Side::Left, T(1), op(trans, a), b);
  storeInfo(in, 0);
}

template <class T>
void gbtrf(Reader& in) {
  const Index m = in.size();
  const Index n = in.size();
  const Index kl = in.size();
  const Index ku = in.size();
  const auto a = in.band<T>(m, n, kl, kl + ku);
  Pivots ipiv(in);
  std::int32_t* pivots = ipiv.output(std::min(m, n));
  storeInfo(in, isEmpty(a) ? 0 : kernels::gbtrf(m, n, kl, ku, a.data, a.shape.ld, pivots));
  ipiv.publish();
}

template <class T>
void gtsv(Reader& in) {
  const Index n = in.size();
  const Index nrhs = in.size();
  T* dl = in.array<T>(std::max<Index>(0, n - 1));
  T* d = in.array<T>(n);
  T* du = in.array<T>(std::max<Index>(0, n - 1));
  const auto b = in.general<T>(n, nrhs);
  storeInfo(in, kernels::gtsv(n, nrhs, dl, d, du, b.data, b.shape.ld));
}

template <class T, Symmetry symmetry>
void sptrf(Reader& in) {
  const bool upper = in.upper();
  const Index n = in.size();
  const auto a = in.triangular<T>({Format::Packed, upper, n});
  Pivots ipiv(in);
  storeInfo(in, kernels::sptrf(symmetry, upper, n, a.data, ipiv.output(n)));
  ipiv.publish();
}

}  // namespace

template <class T>
void addFactorizations(Table& table) {
  table.add<T>("?laswp", laswp<T>);
  table.add<T>("?divpiv", divideByPivot<T>);
  table.add<T>("?getrf", getrf<T>, 6);
  // For one right-hand side, OpenBLAS's getrs and trtrs call its trsv by a path that has no hook.
  table.add<T>("?getrs", getrs<T>, 9).vendorIsUnsafe = isComplex<T>;
  table.add<T>("?trtrs", trtrs<T>, 10).vendorIsUnsafe = isComplex<T>;
  table.add<T>("?gesv", gesv<T>, 8);
  // ATLAS's complex potrf reads the imaginary parts of the diagonal, which may hold anything.
  table.add<T>("?potrf", cholesky<T, true, false>, 5).vendorIsUnsafe = isComplex<T>;
  table.add<T>("?potrs", cholesky<T, false, true>, 8);
  table.add<T>("?posv", cholesky<T, true, true>, 8);
  table.add<T>("?getf2", getrf<T>, 6).standsIn = false;
  table.add<T>("?potf2", cholesky<T, true, false>, 5).standsIn = false;
  table.add<T>("?getrf_tentative", getrf<T, true>, 6);
  table.add<T>("?getrf_while_clean", getrfWhileClean<T>, 7);
  table.add<T>("?potrf_tentative", cholesky<T, true, false, true>, 5);
  table.add<T>("?gbtrf", gbtrf<T>, 8);

  // Netlib's sptrf and hptrf run past their arrays when the last pivot is NaN, which overflow can
  // bring about from finite input.
  table.add<T>("?sptrf", sptrf<T, Symmetry::Symmetric>, 5).vendorIsUnsafe = true;
  if constexpr (isComplex<T>)
    table.add<T>("?hptrf", sptrf<T, Symmetry::Hermitian>, 5).vendorIsUnsafe = true;
  // Its real gtsv writes a first column of B even when there are none.
  table.add<T>("?gtsv", gtsv<T>, 8).vendorIsUnsafe = true;
}

#define INSTANTIATE(T) template void addFactorizations<T>(Table&);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::consistent
