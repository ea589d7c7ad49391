// Householder QR by panels, each factored by halves: Elmroth and Gustavson, "Applying recursion to
// serial and parallel QR factorization leads to better performance", IBM J. Res. Dev. 44 (2000).
//
// A matrix of ordinary shape gives one thread the next panel while the others update strips of
// columns. A tall one has too few columns for that, so every pass over it is shared out by rows.
#include "kernels/lapack/qr/qr.h"

#include "kernels/blas/level1.h"
#include "kernels/lapack/adjoint.h"
#include "kernels/lapack/qr/column_scales.h"
#include "kernels/lapack/qr/workpiece.h"
#include "kernels/reflector.h"

namespace blas_ec::kernels {
namespace {

template <class T>
using Dots = std::array<T, reflectorLeaf>;

// Sums pass(rows, dots) over pieces of the rows.
template <class T, class Pass>
Dots<T> sumOverRows(Index rows, const Pass& pass) {
  const RowPieces pieces(rows, reflectorLeaf * sizeof(T));
  Dots<T> partials[tuning::pieces::most];
  pieces.run([&](Index i, Range own) {
    partials[i] = {};
    pass(own, partials[i].data());
  });
  for (Index i = 1; i < pieces.count(); ++i) {
    for (int k = 0; k < reflectorLeaf; ++k) partials[0][k] = partials[0][k] + partials[i][k];
  }
  return partials[0];
}

// Of the first column with each.
template <class T>
Dots<T> dotsOf(const Block<T>& a) {
  return sumOverRows<T>(a.rows, [&](Range rows, T* dots) {
    const T* first = a.at(rows.first, 0);
    primitives<T>().addInnerProducts(rows.size(), 1, a.cols, first, a.ld, first, a.ld, dots, 1);
  });
}

// One pass per column. It applies a reflector, and takes the dot products that give the next one
// and its effect on the other columns. If those have left the range, the column is done the long
// way.
template <class T>
void factorLeaf(const Block<T>& a, T* tau, bool positive) {
  Dots<T> dots = dotsOf(a.from(1, 0));
  for (Index j = 0; j < a.cols; ++j) {
    const Block<T> below = a.from(j + 1, j);
    const int others = static_cast<int>(below.cols) - 1;
    bool safe = !positive && isSafeSum(squaredModulus(a(j, j)) + realPart(dots[0]));
    for (int k = 0; k <= others; ++k) safe = safe && isSafeSum(magnitude(dots[k]));

    T scale = 1;
    if (safe) {
      const Reflector<T> h(a(j, j), realPart(dots[0]));
      a(j, j) = h.beta;
      tau[j] = h.tau;
      scale = h.scale;
    } else {
      tau[j] = makeReflector(a(j, j), below.column(0), positive);
      dots = dotsOf(below);
    }
    if (others == 0) return scal(scale, below.column(0));

    // The next diagonal's row takes no part in the next dot products.
    T weights[reflectorLeaf];
    below(0, 0) = below(0, 0) * scale;
    for (int k = 0; k < others; ++k) {
      T& top = a(j, j + 1 + k);
      weights[k] = -conjugate(tau[j]) * (top + conjugate(scale) * dots[k + 1]);
      top = top + weights[k];
      below(0, k + 1) = below(0, k + 1) + below(0, 0) * weights[k];
    }
    dots = sumOverRows<T>(below.rows - 1, [&](Range rows, T* sums) {
      primitives<T>().reflectAndDot(rows.size(), others, below.at(rows.first + 1, 0), scale,
                                    weights, below.at(rows.first + 1, 1), a.ld, sums);
    });
  }
}

// A panel with no more columns than rows. While this lives, its R is kept aside and V has its ones
// and zeros written out.
template <class T>
class Panel {
 public:
  Panel(const Block<T>& a, T* tau, bool positive, bool needsFactor)
      : a_(a), tau_(tau), positive_(positive), both_(a.cols, 2 * a.cols) {
    factor({0, a.cols}, needsFactor);
  }
  Panel(const Panel&) = delete;
  Panel& operator=(const Panel&) = delete;

  ~Panel() {
    for (Index j = 0; j < a_.cols; ++j) std::copy_n(r().at(0, j), j + 1, a_.at(0, j));
  }

  BlockReflector<T> reflector() const { return reflectorOf({0, a_.cols}); }

 private:
  Block<T> r() const { return both_.from(0, a_.cols); }

  BlockReflector<T> reflectorOf(Range cols) const {
    return {{}, a_.block({cols.first, a_.rows}, cols), both_.block(cols, cols)};
  }

  void factor(Range cols, bool needsFactor) {
    const BlockReflector<T> h = reflectorOf(cols);
    if (cols.size() <= reflectorLeaf) {
      factorLeaf(h.body, tau_ + cols.first, positive_);
      for (Index j = cols.first; j < cols.end; ++j) {
        for (Index i = 0; i <= j; ++i) r()(i, j) = std::exchange(a_(i, j), T(i == j));
      }
      if (needsFactor) h.formFactor({tau_ + cols.first, cols.size()});
      return;
    }
    const Index k = roundUp(cols.size() / 2, reflectorLeaf), middle = cols.first + k;
    factor({cols.first, middle}, true);
    reflectorOf({cols.first, middle}).apply(true, h.body.from(0, k));
    factor({middle, cols.end}, needsFactor);
    if (!needsFactor) return;

    const Block<T> corner = h.t.from(0, k).top(k);
    corner.setZero();
    addInnerProducts(h.body.from(k, 0).left(k), h.body.from(k, k), corner);
    joinFactors(h.t, k);
  }

  Block<T> a_;
  T* tau_;
  bool positive_;
  Temporary<T> both_;  // T, and then R
};

template <class T>
void factorInCache(const Block<T>& block, T* tau) {
  const Workpiece<T> a(block.rows, block.cols, 3);
  a.assign(block);
  T *previous = a.vector(0), *v = a.vector(1), *dots = a.vector(2);
  const auto passOverLines = primitives<T>().passOverLines;
  const Index steps = std::min(a.rows, a.cols);
  for (Index j = 0; j <= steps; ++j, std::swap(previous, v)) {
    const T scale = j == 0 ? T(0) : -conjugate(tau[j - 1]);
    const auto pass = a.passFrom(std::max<Index>(0, j - 1), {scale, previous, dots}, {}, v, dots);
    if (j < steps) {
      a.update(PassKind::OneSided, pass, j);
      tau[j] = a.reflect(j, j, v);
    }
    passOverLines(PassKind::OneSided, pass, {std::min(j + 1, steps), a.cols});
  }
  block.assign(a);
}

}  // namespace

template <class T>
void geqrf(const Block<T>& a, T* tau, bool positive) {
  if (a.isEmpty()) return;
  const ColumnScales scales(a);
  const Index steps = std::min(a.rows, a.cols);
  const Index width = tuning::qr::blockWidth(a.rows, a.cols);
  const auto columnsFrom = [&](Index j) { return Range{j, std::min(steps, j + width)}; };

  if (!positive && a.rows * a.cols <= tuning::workpiece::mostEntriesFactored) {
    factorInCache(a, tau);
  } else if (tuning::qr::packs(a.rows, a.cols)) {
    const auto prepare = [&](Index i, const Stage<T>& previous, Stage<T>& next) {
      const Range cols = columnsFrom(i * width), rows{cols.first, a.rows};
      if (i > 0) previous.apply(a.block({cols.first - width, a.rows}, cols));
      const Panel<T> panel(a.block(rows, cols), tau + cols.first, positive, true);
      // The next panel's columns are left to the thread that will factor them.
      next.load(panel.reflector(), true, a.block(rows, {columnsFrom(cols.end).end, a.cols}));
    };
    applyInStages<T>(divideUp(steps, width), a.rows, width, prepare);
  } else {
    for (Index j = 0; j < steps; j += width) {
      const Range cols = columnsFrom(j);
      const Block<T> rest = a.from(j, cols.end);
      const Panel<T> panel(a.block({j, a.rows}, cols), tau + j, positive, !rest.isEmpty());
      panel.reflector().apply(true, rest);
    }
  }
  scales.restore(a, 0);
}

template <class T>
void gelqf(const Block<T>& a, T* tau) {
  onAdjoint<T>(a, [&](const Block<T>& adjoint) { geqrf(adjoint, tau); });
}

#define INSTANTIATE(T)                            \
  template void geqrf(const Block<T>&, T*, bool); \
  template void gelqf(const Block<T>&, T*);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::kernels
