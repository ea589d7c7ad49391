// The QZ iteration. A small block takes one bulge at a time, as in Moler and Stewart's algorithm. A
// large one takes many, and aggressive early deflation: Kågström and Kressner, "Multishift variants
// of the QZ algorithm with aggressive early deflation", SIAM J. Matrix Anal. Appl. 29 (2006).
//
// The tests for a negligible entry of H and of T are those of LAPACK's hgeqz. The rules for the
// window are those of our QR iteration.
#include "kernels/lapack/pencil/sweep.h"
#include "kernels/lapack/scaling.h"
#include "kernels/lapack/schur/reordering.h"
#include "kernels/runtime/sweeps.h"

namespace blas_ec::kernels {
namespace {

// For a pencil whose matrices have their largest entries near 1.
template <class T>
class QzIteration {
 public:
  using R = Real<T>;
  using C = Complex<R>;

  // Up to `roundingOfT`, an entry of T's diagonal is taken for zero.
  QzIteration(const Equivalence<T>& form, bool wantsSchur, R roundingOfT)
      : form_(form), h_(form.h), t_(form.t), wantsSchur_(wantsSchur), roundingOfT_(roundingOfT) {}

  // Returns the end of the rows that have not converged, which is `active.first` if all have.
  Index run(Range active) {
    int iterations = 0;
    for (Index end = active.end; end > active.first;) {
      beginSweep();
      const Range block = lastBlock({active.first, end}, iterations);
      if (!wantsSchur_) form_.reach = block;
      const Index infinite = lastInfinite(block);
      Index found = 0;
      if (block.size() == 1) {
        if (infinite >= 0) t_(infinite, infinite) = 0;
        found = 1;
      } else if (infinite >= 0) {
        sweeper_.deflateInfinite(form_, block, infinite);
      } else if (!isComplex<T> && block.size() == 2) {
        form_.standardize(block.first);
        found = startsPair(h_, block.first) ? 2 : 0;
      } else if (++iterations > tuning::schur::mostIterations) {
        return end;
      } else if (h_.rows <= tuning::pencil::smallOrder ||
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
  // Splits off the unreduced block at the end of the rows. The longer it has taken, the more of
  // the matrix an entry is measured against.
  Range lastBlock(Range rows, int iterations) const {
    const bool looksAround = iterations > 2 * tuning::schur::exceptionalEvery;
    const int roundings = iterations / tuning::schur::patience;
    const R floor = std::max<R>(leastSafe<R>, roundings * epsilon<R>);
    for (Index k = rows.end - 1; k > rows.first; --k) {
      R nearby = magnitude(h_(k - 1, k - 1)) + magnitude(h_(k, k));
      if (nearby == 0 || looksAround) {
        if (k - 1 > rows.first) nearby += magnitude(h_(k - 1, k - 2));
        if (k + 1 < rows.end) nearby += magnitude(h_(k + 1, k));
      }
      if (magnitude(h_(k, k - 1)) > std::max(floor, epsilon<R> * nearby)) continue;
      h_(k, k - 1) = 0;
      return {k, rows.end};
    }
    return rows;
  }

  // The row, or -1.
  Index lastInfinite(Range block) const {
    for (Index k = block.end - 1; k >= block.first; --k) {
      if (magnitude(t_(k, k)) <= roundingOfT_) return k;
    }
    return -1;
  }

  // How strongly row k is coupled to the one before, as an entry of H T⁻¹.
  R couplingAt(Index k) const { return magnitude(h_(k, k - 1)) / magnitude(t_(k - 1, k - 1)); }

  Shifts<T> exceptionalShifts(Index k, Index turns) const {
    return nudged<T>(h_(k, k) / t_(k, k), couplingAt(k), turns);
  }

  void sweepOnce(Range block, int iterations) {
    using tuning::schur::exceptionalEvery;
    const Index last = block.end - 1;
    const Range corner{last - 1, block.end};
    auto quotient = leadingQuotient(h_.block(corner, corner), t_.block(corner, corner));
    Shifts<T> shifts = eigenvaluesOfPair<T>({quotient.data(), 2, 2, 3});
    const int step = iterations % exceptionalEvery;
    if (step == 0) {
      shifts = exceptionalShifts(last, iterations / exceptionalEvery);
    } else if (iterations > exceptionalEvery && step == exceptionalEvery / 2) {
      shifts = nudged<T>(shifts.second, couplingAt(isComplex<T> ? last : last - 1) / 2, iterations);
    } else if (shifts.second.im == 0) {
      shifts.first = shifts.second;
    }
    sweeper_.sweep(form_, block, {&shifts, 1}, isComplex<T>);
  }

  // Returns how many eigenvalues it has found at the end of the block.
  Index deflateAndSweep(Range block, int iterations) {
    using namespace tuning::pencil;
    namespace schur = tuning::schur;
    const Index n = block.size();
    const Index bulges = std::clamp(n / rowsPerBulge, fewestBulges, schur::mostBulges);
    Index window = schur::windowPerBulge * bulges;
    if (iterations > schur::widenAfter) window *= 2;
    // The window and its spike are solved by this same code, so they must be smaller than H.
    window = n < wholeWindow ? n : std::min(window, n - 2);
    std::vector<C> values;
    const Index found = deflateEarly(block, window, values);

    block.end -= found;
    const bool didWell = 100 * found > schur::skipSweepPercent * window;
    const bool fitsOneWindow = found > 0 && block.size() < wholeWindow;
    if (didWell || fitsOneWindow || block.size() <= schur::tinyOrder) return found;
    if (lastInfinite(block) >= 0) return found;
    std::vector<Shifts<T>> shifts = pairUp<T>(values, bulges);
    if (shifts.empty() || iterations % schur::exceptionalChainEvery == 0) {
      shifts.clear();
      for (Index k = block.end - 1; k > block.first && std::ssize(shifts) < bulges; k -= 2)
        shifts.push_back(exceptionalShifts(k, iterations + std::ssize(shifts)));
    }
    sweeper_.sweep(form_, block, shifts);
    return found;
  }

  // Takes the window at the end of the block to Schur form, which turns the one entry to its left
  // into a spike. Eigenvalues whose part of the spike is negligible are found: returns how many,
  // and gives the others as shifts.
  Index deflateEarly(Range block, Index order, std::vector<C>& shifts) const {
    const Range window{block.end - order, block.end}, own{1, order + 1};
    const T coupling = window.first == block.first ? T(0) : h_(window.first, window.first - 1);
    // The copy has a row and a column more, for the spike.
    const Temporary<T> room(own.end, 4 * own.end);
    const auto part = [&](Index k) { return room.block(0, k * own.end, own.end, own.end); };
    const Equivalence<T> copy{part(0), part(1), part(2), part(3)};
    for (const Index k : {0, 1, 2, 3}) part(k).setIdentity();
    copy.h.block(own, own).assign(h_.block(window, window));
    copy.t.block(own, own).assign(t_.block(window, window));
    const Index unsolved = QzIteration(copy, true, roundingOfT_).run(own);

    const Index kept = moveUndeflatedUp(copy, {unsolved, own.end}, magnitude(coupling));
    readShifts(copy, {unsolved, kept}, shifts);
    if (kept == own.end) return 0;

    for (Index i = 1; i < kept; ++i) copy.h(i, 0) = coupling * conjugate(copy.q(1, i));
    gghrd(copy, {0, kept});
    if (window.first > block.first) h_(window.first, window.first - 1) = copy.h(1, 0);
    h_.block(window, window).assign(copy.h.block(own, own));
    t_.block(window, window).assign(copy.t.block(own, own));
    applyOutside(window, copy.q.block(own, own), copy.z.block(own, own));
    return own.end - kept;
  }

  // Returns the end of the rows that the spike still reaches.
  static Index moveUndeflatedUp(const Equivalence<T>& copy, Range rows, R coupling) {
    while (rows.size() > 0) {
      const Index size = rows.size() > 1 && startsPair(copy.h, rows.end - 2) ? 2 : 1;
      Index row = rows.end - size;
      R nearby = 0, spike = 0;
      for (Index j = row; j < rows.end; ++j) {
        spike = std::max(spike, magnitude(copy.q(1, j)));
        for (Index i = row; i < rows.end; ++i) nearby = std::max(nearby, magnitude(copy.h(i, j)));
      }
      if (nearby == 0) nearby = coupling;
      if (coupling * spike <= std::max(leastSafe<R>, epsilon<R> * nearby)) {
        rows.end = row;
      } else {
        moveBlock(copy, row, rows.first);
        rows.first = row + size;
      }
    }
    return rows.end;
  }

  void readShifts(const Equivalence<T>& copy, Range rows, std::vector<C>& shifts) const {
    for (Index k = rows.first; k < rows.end; k += orderAt(copy.h, k)) {
      if (startsPair(copy.h, k)) {
        for (const auto& [alpha, beta] : eigenvaluesOfPencil(copy.h.from(k, k), copy.t.from(k, k)))
          shifts.push_back(alpha / beta);
      } else if (magnitude(copy.t(k, k)) > roundingOfT_) {
        shifts.push_back(copy.h(k, k) / copy.t(k, k));
      }
    }
  }

  // Transforms the rest of the form by the window's U and V.
  void applyOutside(Range window, const Block<T>& u, const Block<T>& v) const {
    const Range before{form_.reach.first, window.first}, after{window.end, form_.reach.end};
    for (const Block<T>& a : {h_, t_}) {
      multiplyByAdjointOf(u, a.block(window, after));
      multiplyOnRight(a.block(before, window), v);
    }
    if (!form_.q.isEmpty()) multiplyOnRight(form_.q.columnsIn(window), u);
    if (!form_.z.isEmpty()) multiplyOnRight(form_.z.columnsIn(window), v);
  }

  Equivalence<T> form_;
  Block<T> h_, t_;
  bool wantsSchur_;
  R roundingOfT_;
  Sweeper<T> sweeper_;
};

// Brings the largest entry near 1, and returns the exponent that takes it back.
template <class T>
int normalize(const Matrix<T>& a) {
  const Real<T> largest = largestPart(a.data, a.shape);
  const int exponent = largest > 0 ? std::ilogb(largest) : 0;
  scaleByPowerOfTwo(a, -exponent);
  return exponent;
}

template <class T>
Real<T> normOfTriangle(const Block<T>& t) {
  Real<T> norm = 0;
  for (Index j = 0; j < t.cols; ++j) norm = hypotenuse(norm, nrm2(t.top(j + 1).column(j)));
  return norm;
}

}  // namespace

template <class T>
Index hgeqz(bool wantsSchur, const Equivalence<T>& form, Range active, Ratio<Real<T>>* values) {
  const Index n = form.h.rows;
  zeroBelow(form.h, 1);
  zeroBelow(form.t, 0);
  for (const Matrix<T>& whole : {form.h.between(1, n), form.t.between(0, n)}) {
    if (std::isfinite(largestPart(whole.data, whole.shape))) continue;
    constexpr Real<T> nan = std::numeric_limits<Real<T>>::quiet_NaN();
    std::fill_n(values, n, Ratio<Real<T>>{{nan, nan}, nan});
    giveUp<T>({nullptr, 0}, {form.h, form.t, form.q, form.z});
    return n;
  }
  for (Index k = 1; k < n; ++k) {
    if (k <= active.first || k >= active.end) form.h(k, k - 1) = 0;
  }

  // The rest of the pencil is only multiplied by unitary matrices, so it need not share the scale.
  const Block<T> h = form.h.block(active, active), t = form.t.block(active, active);
  const int ofH = normalize(h.between(1, n)), ofT = normalize(t.between(0, n));
  const Index unsolved =
      QzIteration<T>(form, wantsSchur, epsilon<T> * normOfTriangle(t)).run(active);
  scaleByPowerOfTwo(h.between(1, n), ofH);
  scaleByPowerOfTwo(t.between(0, n), ofT);
  // Scaling back may have rounded a pair, and so made its eigenvalues real.
  const bool mayHaveRounded = std::min(ofH, ofT) < std::numeric_limits<Real<T>>::min_exponent / 2;
  for (Index k = unsolved; mayHaveRounded && k < active.end; ++k) {
    if (startsPair(form.h, k)) form.standardize(k);
  }
  const Index missing = unsolved == active.first ? 0 : unsolved;
  form.readEigenvalues(missing, values);
  return missing;
}

#define INSTANTIATE(T) template Index hgeqz(bool, const Equivalence<T>&, Range, Ratio<Real<T>>*);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::kernels
