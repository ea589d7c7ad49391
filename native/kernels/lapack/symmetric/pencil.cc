// Reducing a symmetric-definite pencil to one matrix, by halves. The two half-updates around each
// rank-2k update are from Sears, Stanley and Henry, "Application of a high performance parallel
// eigensolver to electronic structure calculations", SC '98.
#include "kernels/blas/level3.h"
#include "kernels/lapack/symmetric/symmetric.h"

namespace blas_ec::kernels {
namespace {

// Upper triangles, transposed, are the lower triangles of the conjugate problem.
template <class T>
struct Halves {
  Matrix<T> first, border, second;

  Halves(const Block<T>& a, Index k, bool upper, bool hermitian) {
    const auto triangleOf = [=](const Block<T>& part) {
      return hermitian ? part.hermitian(upper) : part.triangle(upper);
    };
    first = triangleOf(a.block(0, 0, k, k));
    border = upper ? a.from(0, k).top(k) : a.from(k, 0).left(k);
    second = triangleOf(a.from(k, k));
    first.transposed = border.transposed = second.transposed = upper;
  }
};

}  // namespace

template <class T>
void sygst(bool inverts, bool upper, const Block<T>& a, const Block<T>& factor) {
  if (a.rows == 1) {
    const Real<T> entry = realPart(a(0, 0)), root = realPart(factor(0, 0));
    a(0, 0) = inverts ? entry / root / root : entry * root * root;
  }
  if (a.rows <= 1) return;

  const Index k = a.rows / 2;
  const Halves<T> h(a, k, upper, true), l(factor, k, upper, false);
  sygst(inverts, upper, a.block(0, 0, k, k), factor.block(0, 0, k, k));
  if (inverts) {
    trsm(Side::Right, T(1), l.first.adjoint(), h.border);
    gemm(T(-0.5), l.border, h.first, T(1), h.border);
    syr2k(T(-1), h.border, l.border, T(1), h.second);
    gemm(T(-0.5), l.border, h.first, T(1), h.border);
    trsm(Side::Left, T(1), l.second, h.border);
  } else {
    trmm(Side::Right, T(1), l.first, h.border);
    gemm(T(0.5), h.second, l.border, T(1), h.border);
    syr2k(T(1), h.border.adjoint(), l.border.adjoint(), T(1), h.first);
    gemm(T(0.5), h.second, l.border, T(1), h.border);
    trmm(Side::Left, T(1), l.second.adjoint(), h.border);
  }
  sygst(inverts, upper, a.from(k, k), factor.from(k, k));
}

#define INSTANTIATE(T) template void sygst(bool, bool, const Block<T>&, const Block<T>&);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::kernels
