// Balancing can make an eigenvalue accurate and yet spoil its vector: the vector's errors are small
// in the balanced matrix, and scaling back magnifies them. See Watkins, "A case where balancing is
// harmful", Electron. Trans. Numer. Anal. 23 (2006). So the vectors are checked against the matrix
// as it was given, and a poor one is replaced by inverse iteration with (A - λ)ᴴ (A - λ), which
// converges to the vector whose residual is least.
#include "kernels/blas/level2.h"
#include "kernels/blas/rotations.h"
#include "kernels/lapack/qr/qr.h"
#include "kernels/lapack/scaling.h"
#include "kernels/lapack/schur/schur.h"
#include "kernels/tuning.h"

namespace blas_ec::kernels {
namespace {

template <class T>
class Refinement {
 public:
  using R = Real<T>;
  using C = Complex<R>;

  // A's largest entry is near 1, and the eigenvalues have been scaled with it.
  Refinement(Side side, const Block<T>& a, std::vector<C> values, const Block<T>& v)
      : left_(side == Side::Left), a_(a), values_(std::move(values)), v_(v), n_(a.rows) {
    for (Index j = 0; j < n_; ++j) norm_ = hypotenuse(norm_, nrm2(a.column(j)));
  }

  // The first columns of the vectors whose residuals are more than `slack` times what is usual.
  std::vector<Index> poorVectors(R slack) const {
    constexpr Index width = tuning::eigenvectors::residualColumns;
    const Temporary<T> room(n_, std::min(n_, width) + 1);
    std::vector<Index> poor;
    for (Index j = 0; j < n_;) {
      const Range columns{j, std::min(n_, j + width + 1)};
      const Block<T> products = room.left(columns.size());
      gemm<T>(T(1), left_ ? a_.adjoint() : a_, v_.columnsIn(columns), T(0), products);
      for (; j < std::min(n_, columns.first + width); j += widthAt(j)) {
        R squares = 0;
        for (Index i = 0; i < n_; ++i) {
          const C product = entry(products, i, j - columns.first, widthAt(j));
          squares += squaredModulus(product - valueAt(j) * entry(v_, i, j, widthAt(j)));
        }
        if (!(std::sqrt(squares) <= slack * (n_ + 4) * epsilon<R> * norm_ / 2)) poor.push_back(j);
      }
    }
    return poor;
  }

  void replace(std::span<const Index> poor) const {
    const Index count = std::ssize(poor);
    const Temporary<C> room(n_, n_ + 1 + count);
    const Block<C> h = room.left(n_), x = room.from(0, n_ + 1);
    C* tau = room.at(0, n_);
    for (Index j = 0; j < n_; ++j) {
      checkpoint();
      for (Index i = 0; i < n_; ++i) h(i, j) = left_ ? conjugate(a_(j, i)) : a_(i, j);
    }
    gehrd(h, {0, n_}, tau);
    const Block<C> reflectors = h.block(1, 0, n_ - 1, n_ - 1);

    // The poor vectors are the start, which keeps those of a repeated eigenvalue apart. A little of
    // everything is added, in case one has nothing of the right vector in it.
    for (Index k = 0; k < count; ++k) {
      checkpoint();
      for (Index i = 0; i < n_; ++i) {
        const C given = entry(v_, i, poor[k], widthAt(poor[k]));
        const R irregular = R((i * 7 + k * 3) % 11 + 1) / 11;
        x(i, k) = (isFinite(given) ? given : C(0)) + C(irregular * R(0x1p-12));
      }
    }
    applyQ(Layout::Qr, Side::Left, true, reflectors, tau, x.from(1, 0));
    parallelFor(count, [&](Index k) { iterate(h, valueAt(poor[k]), x.column(k)); });
    applyQ(Layout::Qr, Side::Left, false, reflectors, tau, x.from(1, 0));

    for (Index k = 0; k < count; ++k) {
      const Index j = poor[k];
      for (Index i = 0; i < n_; ++i) {
        if constexpr (isComplex<T>)
          v_(i, j) = x(i, k);
        else
          v_(i, j) = x(i, k).re;
        if (widthAt(j) == 2) v_(i, j + 1) = x(i, k).im;
      }
      normalizeEigenvectors(&values_[j], v_.block(0, j, n_, widthAt(j)));
    }
  }

 private:
  Index widthAt(Index j) const { return !isComplex<T> && values_[j].im != 0 && j + 1 < n_ ? 2 : 1; }
  C valueAt(Index j) const { return conjugateIf(left_, values_[j]); }

  static C entry(const Block<T>& x, Index i, Index j, Index width) {
    return width == 2 ? C(realPart(x(i, j)), realPart(x(i, j + 1))) : C(x(i, j));
  }

  // With H - λ = Q R, the matrix to invert is Rᴴ R.
  void iterate(const Block<C>& h, C value, Vector<C> x) const {
    const Temporary<C> r(n_, n_);
    std::vector<Rotation<C>> rotations(n_);
    for (Index j = 0; j < n_; ++j) {
      std::copy_n(h.at(0, j), j + 1, r.at(0, j));
      r(j, j) = r(j, j) - value;
      for (Index i = 0; i < j; ++i) {
        const Rotation<C>& g = rotations[i];
        const C upper = r(i, j), lower = r(i + 1, j);
        r(i, j) = g.c * upper + g.s * lower;
        r(i + 1, j) = g.c * lower - conjugate(g.s) * upper;
      }
      rotations[j] = lartg(r(j, j), j + 1 < n_ ? h(j + 1, j) : C(0));
      r(j, j) =
          magnitude(rotations[j].r) > epsilon<R> * norm_ ? rotations[j].r : C(epsilon<R> * norm_);
    }
    for (int step = 0; step < tuning::eigenvectors::refinementSteps; ++step) {
      for (const Matrix<C>& factor : {r.triangle(true).adjoint(), r.triangle(true)}) {
        trsv(factor, x);
        scal(1 / nrm2(x), x);
      }
    }
  }

  bool left_;
  Block<T> a_;
  std::vector<C> values_;
  Block<T> v_;
  Index n_;
  R norm_ = 0;
};

}  // namespace

template <class T>
Index refineEigenvectors(Side side, const Block<T>& a, const Complex<Real<T>>* values,
                         const Block<T>& v) {
  const Real<T> largest = largestPart(a.data, Matrix<T>(a).shape);
  if (a.rows < 2 || largest == 0 || !std::isfinite(largest)) return 0;
  const int exponent = std::ilogb(largest);
  const Temporary<T> scaled(a.rows, a.rows);
  scaled.assign(a);
  scaleByPowerOfTwo<T>(scaled, -exponent);
  std::vector<Complex<Real<T>>> shifts(values, values + a.rows);
  for (auto& shift : shifts) {
    const bool isPair = shift.im != 0;
    shift = timesPowerOfTwo(shift, -exponent);
    if (isPair && shift.im == 0) shift.im = leastSafe<T>;
  }

  const Refinement<T> refinement(side, scaled, std::move(shifts), v);
  const std::vector<Index> poor = refinement.poorVectors(1);
  if (poor.empty()) return 0;
  refinement.replace(poor);
  return std::ssize(refinement.poorVectors(2));
}

#define INSTANTIATE(T)                                                              \
  template Index refineEigenvectors(Side, const Block<T>&, const Complex<Real<T>>*, \
                                    const Block<T>&);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::kernels
