// QR and the symmetric eigenvalue problem across the lanes: Householder's reflectors, and then the
// implicit QR iteration with Wilkinson's shift. See Golub and Van Loan, "Matrix Computations", 4th
// edition, sections 5.2 and 8.3.
#pragma once

#include "kernels/simd/across.h"

namespace blas_ec::kernels::BLAS_EC_LEVEL {

// The reflectors that clear A's columns below the diagonal, kept there, with the signs of
// kernels/reflector.h.
template <class R>
struct ReflectorsAcross {
  SideBySide<R> a;
  Vec<R> taus[mostAcross];

  // Tells where the column's squares were safe to sum.
  BitVec<R> make(Index k) {
    const Vec<R> alpha = a(k, k);
    Vec<R> squares = alpha * alpha;
    BitVec<R> reflects{};
    for (Index i = k + 1; i < a.rows; ++i) {
      squares = fused(a(i, k), a(i, k), squares);
      reflects |= a(i, k) != 0;
    }
    const Vec<R> norm = squareRoot<R>(squares), beta = (BitVec<R>)alpha < 0 ? norm : -norm;
    const Vec<R> scale = reflects ? 1 / (alpha - beta) : Vec<R>{};
    taus[k] = reflects ? (beta - alpha) / beta : Vec<R>{};
    a(k, k) = reflects ? beta : alpha;
    for (Index i = k + 1; i < a.rows; ++i) a(i, k) *= scale;
    return ~reflects | (squares >= leastSafe<R>);
  }

  // To the columns of C from `first` on.
  [[gnu::noinline]] void apply(Index k, const SideBySide<R>& target, Index first) const {
    const SideBySide<R> v = a, c = target;
    for (Index j = first; j < c.cols; ++j) {
      Vec<R> dot = c(k, j);
      for (Index i = k + 1; i < v.rows; ++i) dot = fused(v(i, k), c(i, j), dot);
      const Vec<R> weight = -taus[k] * dot;
      c(k, j) += weight;
      for (Index i = k + 1; i < v.rows; ++i) c(i, j) = fused(v(i, k), weight, c(i, j));
    }
  }

  // Turns the identity into the product of the first `count`.
  void form(Index count, const SideBySide<R>& q) const {
    for (Index k = count - 1; k >= 0; --k) apply(k, q, k);
  }
};

template <class R>
void qrAcross(const Stack<R>& stack) {
  Room<R> ofA, ofQ, ofR;
  forGroups(stack, [&](const Group<R>& group) BLAS_EC_INLINE {
    const auto a = group.load(stack.a, ofA.entries);
    const Index steps = std::min(a.rows - 1, a.cols);
    BitVec<R> done = whereOrdinary<R>(largestOf(a));
    ReflectorsAcross<R> reflectors;
    reflectors.a = a;
    for (Index k = 0; k < steps; ++k) {
      done &= reflectors.make(k);
      reflectors.apply(k, a, k + 1);
    }

    const auto q = ofQ.matrix(a.rows, stack.results[0].cols), r = ofR.matrix(q.cols, a.cols);
    q.setIdentity();
    reflectors.form(steps, q);
    for (Index i = 0; i < r.rows; ++i) {
      for (Index j = 0; j < r.cols; ++j) r(i, j) = i <= j ? a(i, j) : Vec<R>{};
    }
    group.store(q.data, stack.results[0]);
    group.store(r.data, stack.results[1]);
    return done;
  });
}

// A tridiagonal matrix whose largest entry is at least near 1, and the vectors that follow it.
template <class R>
struct TridiagonalAcross {
  Vec<R> d[mostAcross], e[mostAcross];
  SideBySide<R> v;
  BitVec<R> fit;

  BLAS_EC_INLINE BitVec<R> splitsAt(Index i) const {
    constexpr R tolerance = epsilon<R> * epsilon<R> / 4;
    return (e[i] * e[i] <= tolerance * absolute<R>(d[i] * d[i + 1])) |
           (absolute<R>(e[i]) <= tolerance);
  }

  // Chases a bulge down rows 0..last. It starts afresh below each split, so that every lane's
  // unreduced blocks get a step each, wherever they lie.
  BLAS_EC_INLINE void sweep(Index last, BitVec<R> active) {
    const Vec<R> half = (d[last - 1] - d[last]) * R(0.5), square = e[last - 1] * e[last - 1];
    const Vec<R> root = squareRoot<R>(fused(half, half, square));
    const Vec<R> shift = d[last] - square / (half < 0 ? half - root : half + root);
    BitVec<R> splits[mostAcross];
    for (Index i = 0; i < last; ++i) {
      splits[i] = splitsAt(i);
      e[i] = splits[i] & active ? Vec<R>{} : e[i];
    }

    BitVec<R> starts = ~BitVec<R>{};
    Vec<R> above{}, bulge{};
    for (Index i = 0; i < last; starts = splits[i++]) {
      const BitVec<R> rotates = active & ~splits[i];
      const Vec<R> x = starts < 0 ? d[i] - shift : above, z = starts < 0 ? e[i] : bulge;
      const Vec<R> squares = fused(x, x, z * z), length = squareRoot<R>(squares);
      fit &= ~rotates | (squares >= leastSafe<R>);
      const Vec<R> c = rotates < 0 ? x / length : broadcast<R>(1),
                   s = rotates < 0 ? z / length : Vec<R>{};
      if (i > 0) e[i - 1] = (rotates & ~starts) < 0 ? length : above;
      const Vec<R> w = fused(s, d[i + 1] - d[i], c * (e[i] + e[i]));
      d[i] = fused(s, w, d[i]);
      d[i + 1] = fused(-s, w, d[i + 1]);
      above = e[i] = fused(c, w, -e[i]);
      if (i + 1 < last) {
        bulge = s * e[i + 1];
        e[i + 1] *= c;
      }
      rotateAcross<R>(v, i, i + 1, c, -s);
    }
  }

  void diagonalize(Index n) {
    constexpr int mostSweeps = tuning::across::mostQrSweeps;
    for (Index last = n - 1; last > 0; --last) {
      for (int sweeps = 0;; ++sweeps) {
        const BitVec<R> active = fit & ~splitsAt(last - 1);
        if (sweeps == mostSweeps) fit &= ~active;
        if (sweeps == mostSweeps || !inAnyLane<R>(active)) break;
        sweep(last, active);
      }
    }
  }
};

template <class R>
void eighAcross(const Stack<R>& stack) {
  Room<R> ofA, ofV;
  forGroups(stack, [&](const Group<R>& group) BLAS_EC_INLINE {
    const auto a = group.load(stack.a, ofA.entries);
    const Index n = a.rows;
    TridiagonalAcross<R> t;
    t.fit = mirror(a, stack.triangle);
    // Scaling down could lose the smallest entries, and an ordinary matrix does not need it.
    const Vec<R> size = powerOfTwoIn<R>(largestOf(a));
    const Vec<R> unit = ((size > 0) & (size < 1)) ? size : broadcast<R>(1), up = 1 / unit;
    for (Index k = 0; k < n * n; ++k) a.data[k] *= up;

    ReflectorsAcross<R> reflectors;
    reflectors.a = a.from(1, 0);
    for (Index k = 0; k + 2 < n; ++k) {
      t.fit &= reflectors.make(k);
      reflectors.apply(k, a.from(1, 0), k + 1);
      reflectors.apply(k, a.transpose().from(1, 0), k + 1);
    }
    t.v = ofV.matrix(stack.job == 'V' ? n : 0, n);
    t.v.setIdentity();
    if (stack.job == 'V') reflectors.form(n - 2, t.v.from(1, 1));
    for (Index k = 0; k < n; ++k) t.d[k] = a(k, k);
    for (Index k = 0; k + 1 < n; ++k) t.e[k] = a(k + 1, k);

    t.diagonalize(n);
    sortAcross<R>(t.d, n, t.v, {});
    for (Index k = 0; k < n; ++k) t.d[k] *= unit;
    storeWithPlainZeros(group, t.d, stack.results[0]);
    storeWithPlainZeros(group, t.v.data, stack.results[1]);
    return t.fit;
  });
}

}  // namespace blas_ec::kernels::BLAS_EC_LEVEL
