// Singular values across the lanes, by one-sided Jacobi rotations, which take the same steps for
// every matrix. See Demmel and Veselić, "Jacobi's method is more accurate than QR", SIAM J. Matrix
// Anal. Appl. 13 (1992).
#pragma once

#include "kernels/simd/across.h"

namespace blas_ec::kernels::BLAS_EC_LEVEL {

// Rotates pairs of A's columns to be orthogonal, and V's columns with them.
template <class R>
struct JacobiAcross {
  SideBySide<R> a, v;
  BitVec<R> fit;

  struct Rotation {
    Index p, q;
    Vec<R> cosine, sine;
  };

  // Tells in which lanes it is not the identity. A column that vanishes has no direction to give.
  BLAS_EC_INLINE BitVec<R> find(Index p, Index q, Rotation& rotation) {
    // The product of two such squares and the tolerance is still a normal number.
    constexpr R vanishing = sizeof(R) == sizeof(float) ? 0x1p-40 : 0x1p-400;
    const R tolerance = a.rows * epsilon<R> * epsilon<R>;
    Vec<R> first{}, second{}, off{};
    for (Index i = 0; i < a.rows; ++i) {
      first = fused(a(i, p), a(i, p), first);
      second = fused(a(i, q), a(i, q), second);
      off = fused(a(i, p), a(i, q), off);
    }
    fit &= (first >= vanishing) & (second >= vanishing);
    const BitVec<R> active = fit & (off * off > tolerance * first * second);

    const Vec<R> gap = second - first, twice = off + off;
    const Vec<R> root = squareRoot<R>(fused(gap, gap, twice * twice));
    const Vec<R> larger = gap < 0 ? gap - root : gap + root;
    const Vec<R> tangent = active < 0 ? twice / larger : Vec<R>{};
    const Vec<R> cosine = 1 / squareRoot<R>(fused(tangent, tangent, broadcast<R>(1)));
    rotation = {p, q, cosine, tangent * cosine};
    return active;
  }

  // Meets every pair once, and tells where any was rotated. Round s has the pairs whose sum is s
  // modulo n. They are disjoint, so all their square roots can be under way at once.
  BitVec<R> sweep() {
    const Index n = a.cols;
    BitVec<R> rotated{};
    for (Index s = 1; s <= n; ++s) {
      Rotation round[mostForJacobi / 2];
      int count = 0;
      for (Index p = 0; p < n; ++p) {
        const Index q = p <= s ? s - p : s - p + n;
        if (q <= p || q == n) continue;
        const BitVec<R> active = find(p, q, round[count]);
        rotated |= active;
        count += inAnyLane<R>(active);
      }
      for (int i = 0; i < count; ++i) {
        const auto [p, q, cosine, sine] = round[i];
        rotateAcross<R>(a, p, q, cosine, sine);
        rotateAcross<R>(v, p, q, cosine, sine);
      }
    }
    return rotated;
  }

  void orthogonalize() {
    constexpr int mostSweeps = tuning::across::mostJacobiSweeps;
    BitVec<R> unsettled = fit;
    for (int i = 0; i < mostSweeps && inAnyLane<R>(unsettled); ++i) unsettled = sweep();
    fit &= ~unsettled;
  }
};

// A wide matrix is decomposed as its transpose.
template <class R>
void svdAcross(const Stack<R>& stack) {
  Room<R> ofA, ofV;
  forGroups(stack, [&](const Group<R>& group) BLAS_EC_INLINE {
    const auto given = group.load(stack.a, ofA.entries);
    const bool wide = given.rows < given.cols, vectors = stack.job != 'N';
    const SideBySide<R> a = wide ? given.transpose() : given;
    const Index m = a.rows, n = a.cols;
    SideBySide<R> v = wide ? ofV.matrix(n, n) : ofV.matrix(n, n).transpose();
    if (!vectors) v.rows = 0;
    v.setIdentity();

    const Vec<R> largest = largestOf(given);
    const Vec<R> powerOfTwo = powerOfTwoIn<R>(largest), down = 1 / powerOfTwo;
    for (Index k = 0; k < m * n; ++k) a.data[k] *= down;
    JacobiAcross<R> jacobi{a, v, whereOrdinary<R>(largest) & (largest > 0)};
    jacobi.orthogonalize();

    Vec<R> values[mostAcross];  // negated, to be sorted downwards
    for (Index j = 0; j < n; ++j) {
      Vec<R> squares{};
      for (Index i = 0; i < m; ++i) squares = fused(a(i, j), a(i, j), squares);
      const Vec<R> length = squareRoot<R>(squares);
      values[j] = -length;
      for (Index i = 0; vectors && i < m; ++i) a(i, j) /= length;
    }
    sortAcross<R>(values, n, v, vectors ? a : SideBySide<R>{});
    for (Index j = 0; j < n; ++j) values[j] *= -powerOfTwo;
    storeWithPlainZeros(group, wide ? v.data : a.data, stack.results[0]);
    group.store(values, stack.results[1]);
    storeWithPlainZeros(group, wide ? a.data : v.data, stack.results[2]);
    return jacobi.fit;
  });
}

}  // namespace blas_ec::kernels::BLAS_EC_LEVEL
