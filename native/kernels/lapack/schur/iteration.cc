// The QR iteration on a Hessenberg matrix. A small block takes one bulge at a time, as in Francis's
// algorithm. A large one takes many, and aggressive early deflation: Braman, Byers and Mathias,
// "The multishift QR algorithm. Part II", SIAM J. Matrix Anal. Appl. 23 (2002).
//
// The heuristics are LAPACK's. From lahqr come the tests for a negligible entry, and the
// exceptional shifts and their period. From laqr0, laqr3 and iparmq come the window of one and a
// half times the shifts, its widening, the test on the spike, and the rule for skipping a sweep.
// The number of shifts and the order at which windows begin were measured for these kernels, and
// the nudged shifts are our own.
#include "kernels/lapack/qr/householder.h"
#include "kernels/lapack/qr/qr.h"
#include "kernels/lapack/scaling.h"
#include "kernels/lapack/schur/reordering.h"
#include "kernels/lapack/schur/similarity.h"
#include "kernels/runtime/sweeps.h"
#include "kernels/tuning.h"

namespace blas_ec::kernels {
namespace {

template <class T>
class Iteration {
 public:
  using R = Real<T>;
  using C = Complex<R>;

  Iteration(const Block<T>& h, const Block<T>& z, bool wantsSchur)
      : form_{h, z}, h_(h), wantsSchur_(wantsSchur) {}

  // Returns the end of the rows that have not converged, which is `active.first` if all have.
  Index run(Range active) {
    int iterations = 0;
    for (Index end = active.end; end > active.first;) {
      beginSweep();
      const Range block = lastBlock({active.first, end}, iterations);
      if (!wantsSchur_) form_.reach = block;
      Index found = 0;
      if (block.size() <= (isComplex<T> ? 1 : 2)) {
        if (block.size() == 2) form_.standardize(block.first);
        found = block.size();
      } else if (++iterations > tuning::schur::mostIterations) {
        return end;
      } else if (h_.rows <= tuning::schur::smallOrder<T> ||
                 block.size() <= tuning::schur::tinyOrder) {
        sweepOnce(block, iterations);
      } else {
        found = deflateAndSweep(block, iterations);
      }
      end -= found;
      if (found > 0) iterations = 0;
    }
    return active.first;
  }

 private:
  // The test of Ahues and Tisseur, LAPACK Working Note 122 (1997), which spares small eigenvalues.
  bool isNegligible(Index k, Range rows) const {
    const R below = magnitude(h_(k, k - 1));
    if (below <= leastSafe<R>) return true;
    R nearby = magnitude(h_(k - 1, k - 1)) + magnitude(h_(k, k));
    if (nearby == 0 && k - 2 >= rows.first) nearby += magnitude(h_(k - 1, k - 2));
    if (nearby == 0 && k + 1 < rows.end) nearby += magnitude(h_(k + 1, k));
    if (below > epsilon<R> * nearby) return false;

    const auto [lessOff, moreOff] = std::minmax<R>({below, magnitude(h_(k - 1, k))});
    const auto [lessOn, moreOn] =
        std::minmax<R>({magnitude(h_(k, k)), magnitude(h_(k - 1, k - 1) - h_(k, k))});
    const R size = moreOff + moreOn;
    return lessOff * (moreOff / size) <=
           std::max(leastSafe<R>, epsilon<R> * (lessOn * (moreOn / size)));
  }

  // That test waits in vain beside a diagonal of zeros, where the size of the eigenvalues shows
  // only in the next entries of the subdiagonal.
  bool isBelowNeighbours(Index k, Range rows) const {
    const R before = k - 1 > rows.first ? magnitude(h_(k - 1, k - 2)) : 0;
    const R after = k + 1 < rows.end ? magnitude(h_(k + 1, k)) : 0;
    return magnitude(h_(k, k - 1)) <= epsilon<R> * std::max(before, after);
  }

  // Splits off the unreduced block at the end of the rows.
  Range lastBlock(Range rows, int iterations) const {
    const Matrix<T> entries = h_.block(rows, rows).between(1, rows.size());
    // Each sweep adds its rounding errors, so what may be taken for one of them grows too.
    const int roundings = iterations / tuning::schur::patience;
    const R floor =
        roundings > 0 ? roundings * epsilon<R> * largestPart(entries.data, entries.shape) : 0;
    const bool hasTriedEveryShift = iterations > 2 * tuning::schur::exceptionalEvery;
    for (Index k = rows.end - 1; k > rows.first; --k) {
      const bool splits = magnitude(h_(k, k - 1)) <= floor || isNegligible(k, rows) ||
                          (hasTriedEveryShift && isBelowNeighbours(k, rows));
      if (!splits) continue;
      h_(k, k - 1) = 0;
      return {k, rows.end};
    }
    return rows;
  }

  // Wilkinson's ad hoc shifts, near H(i, i) at one end of a block. With LAPACK's constants, a small
  // matrix's eigenvalues nearly always come in the order that LAPACK gives them.
  Shifts<T> exceptionalShifts(Range block, Index i) const {
    const auto below = [&](Index k) { return k > block.first ? modulus(h_(k, k - 1)) : R(0); };
    constexpr R along = 0.75, acrossSquared = 0.4375;
    const bool isTop = i == block.first;
    R size = below(isTop ? i + 1 : i);
    if (!isComplex<T>) size += below(isTop ? i + 2 : i - 1);
    const C centre = C(h_(i, i)) + C(along * size);
    const C offset(0, isComplex<T> ? 0 : std::sqrt(acrossSquared) * size);
    return {centre + offset, centre - offset};
  }

  void sweepOnce(Range block, int iterations) const {
    using namespace tuning::schur;
    const int round = iterations / exceptionalEvery, step = iterations % exceptionalEvery;
    Shifts<T> shifts = eigenvaluesOfPair(h_.from(block.end - 2, block.end - 2));
    // A complex sweep costs as much with one shift as with two, but one is the surer.
    const bool takesBoth =
        isComplex<T> && block.size() >= leastForTwoShifts && iterations < exceptionalEvery;
    if (takesBoth) return form_.sweep(block, {&shifts, 1});
    if (step == 0) {
      shifts = exceptionalShifts(block, round % 2 == 1 ? block.first : block.end - 1);
    } else if (round > 0 && step == exceptionalEvery / 2) {
      const Index k = block.end - (isComplex<T> ? 1 : 2);
      shifts = nudged<T>(shifts.second, magnitude(h_(k, k - 1)) / 2, iterations);
    } else if (shifts.second.im == 0) {
      shifts.first = shifts.second;
    }
    form_.sweep(block, {&shifts, 1}, isComplex<T>);
  }

  // Returns how many eigenvalues it has found at the end of the block.
  Index deflateAndSweep(Range block, int iterations) const {
    using namespace tuning::schur;
    const Index n = block.size();
    const Index bulges = std::clamp(n / rowsPerBulge, fewestBulges, mostBulges);
    Index window = windowPerBulge * bulges;
    if (iterations > widenAfter) window *= 2;
    // The window is solved by this same code, so it must be smaller than H.
    window = n <= smallOrder<T> ? n : std::min(window, n - 1);
    std::vector<C> values;
    const Index found = deflateEarly(block, window, values);

    block.end -= found;
    const bool didWell = 100 * found > skipSweepPercent * window;
    const bool fitsOneWindow = found > 0 && block.size() <= smallOrder<T>;
    if (didWell || fitsOneWindow || block.size() <= tinyOrder) return found;
    std::vector<Shifts<T>> shifts = pairUp<T>(values, bulges);
    if (shifts.empty() || iterations % exceptionalChainEvery == 0) {
      shifts.clear();
      for (Index i = block.end - 1; i > block.first && std::ssize(shifts) < bulges; i -= 2) {
        shifts.push_back(exceptionalShifts(block, i));
      }
    }
    form_.sweep(block, shifts);
    return found;
  }

  // Takes the window at the end of the block to Schur form, which turns the one entry to its left
  // into a spike. Eigenvalues whose part of the spike is negligible are found: returns how many,
  // and gives the others as shifts.
  Index deflateEarly(Range block, Index order, std::vector<C>& shifts) const {
    const Range window{block.end - order, block.end};
    const T coupling = window.first == block.first ? T(0) : h_(window.first, window.first - 1);
    const Temporary<T> both(order, 2 * order + 2);
    const Block<T> t = both.left(order), v = both.block(0, order, order, order);
    t.assign(h_.block(window, window));
    v.setIdentity();
    const Index unsolved = Iteration(t, v, true).run({0, order});

    const Similarity<T> schur{t, v};
    Index kept = order;
    for (Index settled = unsolved; settled < kept;) {
      const Index size = kept - 2 >= settled && startsPair(t, kept - 2) ? 2 : 1;
      Index row = kept - size;
      R eigenvalue = magnitude(t(row, row)), spike = magnitude(v(0, row));
      if (size == 2) {
        eigenvalue += std::sqrt(magnitude(t(row, row + 1))) * std::sqrt(magnitude(t(row + 1, row)));
        spike = std::max(spike, magnitude(v(0, row + 1)));
      }
      if (eigenvalue == 0) eigenvalue = magnitude(coupling);
      if (magnitude(coupling) * spike <= std::max(leastSafe<R>, epsilon<R> * eigenvalue)) {
        kept = row;
      } else {
        moveBlock(schur, row, settled);
        settled = row + size;
      }
    }
    shifts.resize(kept - unsolved);
    readEigenvalues(t.block({unsolved, kept}, {unsolved, kept}), shifts.data());
    if (kept == order) return 0;

    const Vector<T> spike = both.top(kept).column(2 * order);
    for (Index j = 0; j < kept; ++j) spike[j] = coupling * conjugate(v(0, j));
    if (kept > 1) restoreHessenberg(t.top(kept), v.left(kept), spike, both.at(0, 2 * order + 1));
    if (window.first > block.first) h_(window.first, window.first - 1) = kept > 0 ? spike[0] : T(0);
    h_.block(window, window).assign(t);
    applyOutside(window, v);
    return order - kept;
  }

  // Reflects the spike onto its first entry, and reduces the rows of T that this has filled.
  static void restoreHessenberg(const Block<T>& t, const Block<T>& v, Vector<T> spike, T* tau) {
    const Index n = t.rows;
    const Block<T> reflector{spike.data, n, 1, n};
    tau[0] = makeReflector(spike[0], spike.slice(1, n - 1));
    applyQ(Layout::Qr, Side::Left, true, reflector, tau, t);
    for (const Block<T>& c : {t.left(n), v})
      applyQ(Layout::Qr, Side::Right, false, reflector, tau, c);

    gehrd(t.left(n), {0, n}, tau);
    const Block<T> reflectors = t.block(1, 0, n - 1, n - 1);
    applyQ(Layout::Qr, Side::Left, true, reflectors, tau, t.from(1, n));
    applyQ(Layout::Qr, Side::Right, false, reflectors, tau, v.from(0, 1));
    zeroBelow(t, 1);
  }

  // Transforms the rest of the form by the window's V.
  void applyOutside(Range window, const Block<T>& v) const {
    multiplyOnRight(form_.above(window), v);
    multiplyOnRight(form_.columnsOfZ(window), v);
    multiplyByAdjointOf(v, form_.beside(window));
  }

  Similarity<T> form_;
  Block<T> h_;
  bool wantsSchur_;
};

}  // namespace

template <class T>
void readEigenvalues(const Block<T>& t, Complex<Real<T>>* values) {
  for (Index i = 0; i < t.rows; ++i) {
    values[i] = t(i, i);
    if (!startsPair(t, i)) continue;
    const Real<T> above = magnitude(t(i, i + 1)), below = magnitude(t(i + 1, i));
    values[i].im =
        isSafeSum(above * below) ? std::sqrt(above * below) : std::sqrt(above) * std::sqrt(below);
    values[i + 1] = conjugate(values[i]);
    ++i;
  }
}

template <class T>
Index hseqr(bool wantsSchur, const Block<T>& h, Range active, Complex<Real<T>>* values,
            const Block<T>& z) {
  const Index n = h.rows;
  zeroBelow(h, 1);
  const Matrix<T> whole = h.between(1, n), square = h.block(active, active).between(1, n);
  if (!std::isfinite(largestPart(whole.data, whole.shape))) {
    giveUp<T, Complex<Real<T>>>({values, n}, {h, z});
    return n;
  }

  // The rest of H is only multiplied by unitary matrices, so it need not share the scale.
  const int exponent = bringIntoRange(square, Forms::Products);
  const Index unsolved = Iteration<T>(h, z, wantsSchur).run(active);
  for (Index i = 0; i < n; ++i) values[i] = h(i, i);
  const Range solved{unsolved, active.end};
  readEigenvalues(h.block(solved, solved), values + unsolved);
  scaleByPowerOfTwo(Vector<Complex<Real<T>>>{values + active.first, active.size()}, exponent);
  scaleByPowerOfTwo(square, exponent);

  // Scaling back may have rounded an entry of a pair, and so moved its eigenvalues or made them
  // real.
  for (Index i = unsolved; exponent < 0 && !isComplex<T> && i + 1 < active.end; ++i) {
    if (values[i].im == 0 && !startsPair(h, i)) continue;
    if (!std::isnormal(std::min(magnitude(h(i, i + 1)), magnitude(h(i + 1, i))))) {
      Similarity<T>{h, z}.standardize(i);
      readEigenvalues(h.block(i, i, 2, 2), values + i);
    }
    ++i;
  }
  return unsolved == active.first ? 0 : unsolved;
}

#define INSTANTIATE(T)                                               \
  template void readEigenvalues(const Block<T>&, Complex<Real<T>>*); \
  template Index hseqr(bool, const Block<T>&, Range, Complex<Real<T>>*, const Block<T>&);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::kernels
