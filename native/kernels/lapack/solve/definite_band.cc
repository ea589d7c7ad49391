// Cholesky's factorization in band storage. Seen with a leading dimension one less than its own, a
// band is an ordinary triangle of which only the entries near the diagonal exist.
#include "kernels/blas/level3.h"
#include "kernels/lapack/solve/band.h"

namespace blas_ec::kernels {
namespace {

// The transpose of an upper triangle is a lower one, whose factor is Uᵀ.
template <class T>
Index factorByColumns(const Strided<T>& l, Index n, Index kd) {
  for (Index j = 0; j < n; ++j) {
    if (j % 1024 == 0) checkpoint();
    const Real<T> pivot = realPart(l(j, j)), root = std::sqrt(pivot);
    *l.at(j, j) = pivot > 0 ? root : pivot;
    if (!(pivot > 0)) return j + 1;
    const Index end = std::min(n, j + kd + 1);
    for (Index i = j + 1; i < end; ++i) *l.at(i, j) = *l.at(i, j) / root;
    for (Index k = j + 1; k < end; ++k) {
      const T weight = conjugate(*l.at(k, j));
      for (Index i = k; i < end; ++i) *l.at(i, k) = *l.at(i, k) - *l.at(i, j) * weight;
    }
  }
  return 0;
}

// The border of a panel runs out of the band, so the work on it is done on a copy with zeros there.
template <class T>
Index factorByPanels(bool upper, const Block<T>& a, const Strided<T>& l, Index kd) {
  constexpr Index width = tuning::solve::bandPanel;
  const Temporary<T> room(kd, width);
  for (Index j = 0; j < a.rows; j += width) {
    checkpoint();
    const Range own{j, std::min(a.rows, j + width)}, rest{own.end, std::min(a.rows, own.end + kd)};
    if (const Index failed = potrf(upper, own.size(), a.at(j, j), a.ld)) return j + failed;
    if (rest.size() == 0) break;

    const Block<T> border = room.top(rest.size());
    const auto forBand = [&](const auto& visit) {
      for (Index k = 0; k < width; ++k) {
        for (Index i = rest.first; i < std::min(rest.end, j + k + kd + 1); ++i)
          visit(*l.at(i, j + k), border(i - rest.first, k));
      }
    };
    border.setZero();
    forBand([&](const T& entry, T& copy) { copy = conjugateIf(upper, entry); });
    const Matrix<T> factor = a.block(own, own).triangle(upper);
    trsm<T>(Side::Right, T(1), upper ? factor : factor.adjoint(), border);
    syrk<T>(T(-1), border, T(1), a.block(rest, rest).hermitian(upper));
    forBand([&](T& entry, const T& copy) { entry = conjugateIf(upper, copy); });
  }
  return 0;
}

}  // namespace

template <class T>
Index pbtrf(bool upper, Index n, Index kd, T* ab, Index ldab) {
  const Block<T> a{upper ? ab + kd : ab, n, n, ldab - 1};
  const Strided<T> l = upper ? a.strided().transpose() : a.strided();
  kd = std::min(kd, n);
  return kd < tuning::solve::bandPanel ? factorByColumns(l, n, kd)
                                       : factorByPanels(upper, a, l, kd);
}

#define INSTANTIATE(T) template Index pbtrf(bool, Index, Index, T*, Index);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::kernels
