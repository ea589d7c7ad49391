// Forming and applying the Q of a factorization, a block of reflectors at a time. The work is done
// for QR and from the left; the other cases are its adjoint or its mirror image.
#include <vector>

#include "kernels/lapack/adjoint.h"
#include "kernels/lapack/qr/column_scales.h"
#include "kernels/lapack/qr/qr.h"
#include "kernels/lapack/qr/workpiece.h"
#include "kernels/lapack/scaling.h"

namespace blas_ec::kernels {
namespace {

// Writes out the ones and zeros at the top of V.
template <class T>
void completeTop(const Block<T>& v) {
  for (Index j = 0; j < v.cols; ++j) {
    std::fill_n(v.at(0, j), j, T(0));
    v(j, j) = 1;
  }
}

// V = the leading columns of I - V T Vᴴ.
template <class T>
void expand(const BlockReflector<T>& h) {
  const Block<T>& v = h.body;
  const Index k = v.cols;
  const Temporary<T> weights(k, k);
  multiplyInPlace(T(-1), h.t, v.stridedAdjoint(), T(0), weights);
  // A few rows at a time, since trmm packs all that it is given.
  RowPieces(v.rows, k * sizeof(T)).run([&](Index, Range own) {
    const Index height =
        roundUp(tuning::qr::expandedBytes / (k * sizeof(T)), primitives<T>().tileRows);
    for (Index i = own.first; i < own.end; i += height) {
      trmm<T>(Side::Right, T(1), weights.triangle(true),
              v.rowsIn({i, std::min(own.end, i + height)}));
    }
  });
  for (Index j = 0; j < k; ++j) v(j, j) = v(j, j) + T(1);
}

// Reflectors with short columns, written out. A strip of C takes them one at a time, and stays in
// the first cache for all of them.
template <class T>
class ShortReflectors {
 public:
  static bool suit(Index rows) { return rows <= tuning::workpiece::mostRowsApplied<T>; }

  // They are the columns of `stored`, below its diagonal, or those of its half turn.
  ShortReflectors(Index rows, Strided<T> stored, Vector<T> tau, bool isTurned = false)
      : v_(rows, tau.n, 0), tau_(tau), isTurned_(isTurned) {
    v_.assign(stored);
    if (isTurned) reverse(v_);
    completeTop(v_);
  }

  // C = Q C or Qᴴ C.
  void apply(bool adjoint, const Block<T>& c) const {
    forStrips(c, [&](const Workpiece<T>& strip, Range cols) {
      strip.assign(c.columnsIn(cols));
      if (isTurned_) reverse(strip);
      applyFirst(v_.cols, adjoint, strip);
      if (isTurned_) reverse(strip);
    });
  }

  // C = the leading columns of Q.
  void form(const Block<T>& c) const {
    forStrips(c, [&](const Workpiece<T>& strip, Range cols) {
      strip.top(cols.first).setZero();
      strip.from(cols.first, 0).setIdentity();
      applyFirst(std::min(v_.cols, cols.end), false, strip);
    });
  }

 private:
  template <class Body>
  void forStrips(const Block<T>& c, const Body& body) const {
    const Index fitting = tuning::workpiece::stripBytes / (c.rows * sizeof(T));
    const Index width = std::clamp<Index>(fitting / columnGroup, 1, 4) * columnGroup;
    const int threads = threadsFor<T>(4.0 * c.rows * c.cols * v_.cols);
    Strips strips(c.cols, 1, columnGroup, width);
    parallelFor(threads, [&](Index) {
      strips.take([&](Index first, Index count) {
        const Workpiece<T> strip(c.rows, count, 1);
        body(strip, Range{first, first + count});
        c.columnsIn({first, first + count}).assign(strip);
      });
    });
  }

  void applyFirst(Index count, bool adjoint, const Workpiece<T>& strip) const {
    const auto passOverLines = primitives<T>().passOverLines;
    T* const dots = strip.vector(0);
    const Index direction = adjoint ? 1 : -1;
    Index previous = adjoint ? 0 : count - 1;
    T scale = 0;
    for (Index step = 0; count > 0 && step <= count; ++step) {
      const Index next = step == 0 || step == count ? previous : previous + direction;
      const auto pass = strip.passFrom(std::min(previous, next), {scale, v_.at(0, previous), dots},
                                       {}, v_.at(0, next), dots);
      passOverLines(PassKind::OneSided, pass, {0, strip.cols});
      scale = -conjugateIf(adjoint, tau_[next]);
      previous = next;
    }
  }

  const Workpiece<T> v_;
  Vector<T> tau_;
  bool isTurned_;
};

template <class T>
void formColumns(const Block<T>& a, Index k, const T* tau) {
  if (ShortReflectors<T>::suit(a.rows))
    return ShortReflectors<T>(a.rows, a.strided(), {const_cast<T*>(tau), k}).form(a);
  a.from(0, k).top(k).setZero();
  a.from(k, k).setIdentity();
  const Index widest = tuning::qr::blockWidth(a.rows, a.cols);
  const Index count = divideUp(k, widest);
  const Temporary<T> t(widest, widest);

  // From the last block to the first, each of which acts on the columns that the later ones made.
  const auto formBlock = [&](Index i, const auto& apply) {
    const Index first = (count - 1 - i) * widest, width = std::min(widest, k - first);
    const BlockReflector<T> h{{}, a.from(first, first).left(width), t.block(0, 0, width, width)};
    completeTop(h.body);
    h.formFactor({const_cast<T*>(tau) + first, width});
    apply(h, a.from(first, first + width));
    expand(h);
    a.block(0, first, first, width).setZero();
  };
  if (tuning::qr::packs(a.rows, a.cols)) {
    applyInStages<T>(count, a.rows, widest, [&](Index i, const Stage<T>&, Stage<T>& next) {
      formBlock(i, [&](const auto& h, const Block<T>& c) { next.load(h, false, c); });
    });
  } else {
    for (Index i = 0; i < count; ++i) {
      formBlock(i, [](const auto& h, const Block<T>& c) { h.apply(false, c); });
    }
  }
}

// Stored reflectors, numbered so that their product in order is QR's Q, QL's Q, or LQ's Qᴴ.
template <class T>
struct Reflectors {
  Layout layout;
  Block<T> a;
  const T* tau;

  Index count() const { return layout == Layout::Lq ? a.rows : a.cols; }
  Index order() const { return layout == Layout::Lq ? a.cols : a.rows; }

  // The rows that those from `first` on act upon.
  Range rowsFrom(Index first) const {
    return layout == Layout::Ql ? Range{0, order() - first} : Range{first, order()};
  }

  // Some of them as one. V is copied to `room`, or if that has no rows for more, only its head.
  BlockReflector<T> gather(Range which, const Block<T>& room, const Block<T>& t) const {
    const Index k = which.size(), length = order() - which.first;
    const Block<T> v = room.block(0, 0, room.rows < length ? k : length, k);
    Vector<T> scalars{const_cast<T*>(tau) + which.first, k};
    if (layout == Layout::Ql) {
      const Index last = count() - 1 - which.first;
      scalars = {const_cast<T*>(tau) + last, k, -1};
      v.setZero();
      for (Index j = 0; j < k; ++j) {
        *std::copy_n(a.at(0, last - j), length - 1 - j, v.at(0, j)) = 1;
      }
    } else {
      const Block<T> stored = a.from(which.first, which.first);
      v.assign(layout == Layout::Lq ? stored.stridedAdjoint() : stored.strided());
      completeTop(v);
    }
    BlockReflector<T> h{{}, v, t.block(0, 0, k, k)};
    if (v.rows < length) h = {v, a.block({which.end, a.rows}, which), h.t};
    h.formFactor(scalars);
    return h;
  }

  void apply(bool adjoint, const Block<T>& c) const {
    if (ShortReflectors<T>::suit(order())) {
      const bool isTurned = layout == Layout::Ql;
      const auto scalars = Vector<T>::fromBase(const_cast<T*>(tau), count(), isTurned ? -1 : 1);
      const Strided<T> stored = layout == Layout::Lq ? a.stridedAdjoint() : a.strided();
      return ShortReflectors<T>(order(), stored, scalars, isTurned).apply(adjoint, c);
    }
    const bool packs = tuning::qr::packs(c.rows, c.cols);
    const Index width = std::min(tuning::qr::blockWidth(c.rows, c.cols), count());
    const Index blocks = divideUp(count(), width);
    const bool staysInPlace = layout == Layout::Qr && !packs && c.rows > tuning::qr::mostRowsCopied;
    const Temporary<T> room(staysInPlace ? width : order(), width), t(width, width);
    const auto applyBlock = [&](Index i, const auto& use) {
      const Index first = (adjoint ? i : blocks - 1 - i) * width;
      use(gather({first, std::min(count(), first + width)}, room, t), c.rowsIn(rowsFrom(first)));
    };
    if (packs) {
      applyInStages<T>(blocks, c.rows, width, [&](Index i, const Stage<T>&, Stage<T>& next) {
        applyBlock(i, [&](const auto& h, const Block<T>& rows) { next.load(h, adjoint, rows); });
      });
    } else {
      for (Index i = 0; i < blocks; ++i) {
        applyBlock(i, [&](const auto& h, const Block<T>& rows) { h.apply(adjoint, rows); });
      }
    }
  }
};

}  // namespace

template <class T>
void formQ(Layout layout, const Block<T>& a, Index k, const T* tau) {
  if (a.isEmpty()) return;
  if (layout == Layout::Qr) return formColumns(a, k, tau);
  if (layout == Layout::Lq) {
    return onAdjoint<T>(a, [&](const Block<T>& adjoint) { formColumns(adjoint, k, tau); });
  }
  const std::vector<T> reversed(std::reverse_iterator(tau + k), std::reverse_iterator(tau));
  reverse(a);
  formColumns(a, k, reversed.data());
  reverse(a);
}

template <class T>
void applyQ(Layout layout, Side side, bool adjoint, const Block<T>& a, const T* tau,
            const Block<T>& c) {
  if (a.isEmpty() || c.isEmpty()) return;
  if (side == Side::Right) {
    return onAdjoint<T>(
        c, [&](const Block<T>& turned) { applyQ(layout, Side::Left, !adjoint, a, tau, turned); });
  }
  const ColumnScales scales(c);
  Reflectors<T>{layout, a, tau}.apply(adjoint != (layout == Layout::Lq), c);
  scales.restore(c, c.rows);
}

#define INSTANTIATE(T)                                           \
  template void formQ(Layout, const Block<T>&, Index, const T*); \
  template void applyQ(Layout, Side, bool, const Block<T>&, const T*, const Block<T>&);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::kernels
