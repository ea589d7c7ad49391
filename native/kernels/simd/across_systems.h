// LU and Cholesky across the lanes. Terms are added in the order of lapack/solve/factor.h, so the
// results have the same bits.
#pragma once

#include "kernels/simd/across.h"

namespace blas_ec::kernels::BLAS_EC_LEVEL {

template <class R>
Vec<R> oneNormOf(const SideBySide<R>& a) {
  Vec<R> norm{};
  for (Index j = 0; j < a.cols; ++j) {
    Vec<R> sum{};
    for (Index i = 0; i < a.rows; ++i) sum += absolute<R>(a(i, j));
    norm = atLeast<R>(norm, sum);
  }
  return norm;
}

// Reduces A X = B to U X = B, and then solves that. If it `bounds`, it solves beside them for a
// column of ones with nothing left to cancel, which sums to at least ‖A⁻¹‖₁.
template <class R>
struct Elimination {
  SideBySide<R> a, b;
  bool bounds;
  Vec<R> bound[mostAcross];
  BitVec<R> interchanged[mostAcross];

  BLAS_EC_INLINE Elimination(SideBySide<R> left, SideBySide<R> right, bool bounding)
      : a(left), b(right), bounds(bounding) {
    for (Index i = 0; bounds && i < a.rows; ++i) bound[i] = broadcast<R>(1);
  }

  // Brings row i to row k in the chosen lanes.
  BLAS_EC_INLINE void interchange(Index n, Index k, Index i, BitVec<R> chosen) {
    const auto trade = [&](Vec<R>* x, Vec<R>* y, Index count) BLAS_EC_INLINE {
      for (Index j = 0; j < count; ++j) tradeWhere<R>(chosen, x[j], y[j]);
    };
    trade(a.data + k * n + k, a.data + i * n + k, n - k);
    trade(b.data + k * b.cols, b.data + i * b.cols, b.cols);
    if (bounds) trade(bound + k, bound + i, 1);
  }

  BLAS_EC_INLINE BitVec<R> withPivoting(Index n) {
    const SideBySide<R> a{this->a.data, n, n, n, 1},
        b{this->b.data, n, this->b.cols, this->b.cols, 1};
    BitVec<R> done = ~BitVec<R>{};
    for (Index k = 0; k < n; ++k) {
      Vec<R> size = absolute<R>(a(k, k));
      BitVec<R> row = BitVec<R>{} + static_cast<Bits<R>>(k);
      for (Index i = k + 1; i < n; ++i) {
        const Vec<R> candidate = absolute<R>(a(i, k));
        row = candidate > size ? BitVec<R>{} + static_cast<Bits<R>>(i) : row;
        size = Larger{}(candidate, size);
      }
      done &= size >= std::numeric_limits<R>::min();
      interchanged[k] = row != static_cast<Bits<R>>(k);
      // Row by row or lane by lane, whichever are fewer.
      if (n - k - 1 <= lanes<R>) {
        for (Index i = k + 1; i < n; ++i) interchange(n, k, i, row == static_cast<Bits<R>>(i));
      } else {
        for (int lane = 0; lane < lanes<R>; ++lane)
          interchange(n, k, row[lane], elementNumbers<R>() == lane);
      }

      const Vec<R> reciprocal = 1 / a(k, k);
      for (Index i = k + 1; i < n; ++i) {
        const Vec<R> weight = -(a(i, k) * reciprocal);
#pragma GCC unroll 4
        for (Index j = k + 1; j < n; ++j) a(i, j) = fused(weight, a(k, j), a(i, j));
        for (Index j = 0; j < b.cols; ++j) b(i, j) = fused(weight, b(k, j), b(i, j));
        if (bounds) bound[i] = fused(absolute<R>(weight), bound[k], bound[i]);
      }
    }
    return done;
  }

  // Tells where A was ordinary, every pivot had a safe reciprocal, and the entries grew little.
  [[gnu::noinline]] BitVec<R> withPivoting() {
    const Index n = a.rows;
    const Vec<R> largest = largestOf(a);
    BitVec<R> done = n == unrolledOrder ? withPivoting(unrolledOrder) : withPivoting(n);
    const bool canGrow = Index{1} << (n - 1) > harmlessGrowth(n);
    if (canGrow) done &= largestOf(a) <= static_cast<R>(harmlessGrowth(n)) * largest;
    return done & whereOrdinary<R>(largest);
  }

  // For a symmetric A, whose upper triangle becomes Lᵀ. Tells where A is positive definite.
  [[gnu::noinline]] BitVec<R> byCholesky() {
    const SideBySide<R> a = this->a, b = this->b;
    const Index n = a.rows;
    BitVec<R> done = ~BitVec<R>{};
    for (Index k = 0; k < n; ++k) {
      done &= a(k, k) > 0;
      const Vec<R> root = a(k, k) = squareRoot<R>(a(k, k));
      for (Index j = k + 1; j < n; ++j) a(k, j) /= root;
      for (Index j = 0; j < b.cols; ++j) b(k, j) /= root;
      if (bounds) bound[k] /= root;
      for (Index i = k + 1; i < n; ++i) {
        const Vec<R> weight = -a(k, i);
        for (Index j = i; j < n; ++j) a(i, j) = fused(a(k, j), weight, a(i, j));
        for (Index j = 0; j < b.cols; ++j) b(i, j) = fused(b(k, j), weight, b(i, j));
        if (bounds) bound[i] = fused(bound[k], absolute<R>(weight), bound[i]);
      }
    }
    return done;
  }

  // Gives the bound on ‖A⁻¹‖₁.
  BLAS_EC_INLINE Vec<R> substitute() {
    const SideBySide<R> a = this->a, b = this->b;
    const Index n = a.rows;
    Vec<R> total{};
    for (Index i = n - 1; i >= 0; --i) {
      for (Index j = 0; j < b.cols; ++j) {
        Vec<R> sum = b(i, j);
        for (Index k = n - 1; k > i; --k) sum = fused(-a(i, k), b(k, j), sum);
        b(i, j) = sum / a(i, i);
      }
      if (!bounds) continue;
      for (Index k = n - 1; k > i; --k) bound[i] = fused(absolute<R>(a(i, k)), bound[k], bound[i]);
      total += bound[i] /= absolute<R>(a(i, i));
    }
    return total;
  }
};

template <class R>
void solveAcross(const Stack<R>& stack) {
  Room<R> ofA, ofB;
  const bool inverts = stack.b.cols == 0, definite = stack.job == 'P';
  const bool watches = stack.threshold > 0;
  forGroups(stack, [&](const Group<R>& group) BLAS_EC_INLINE {
    const auto a = group.load(stack.a, ofA.entries);
    const auto b = inverts ? ofB.matrix(a.rows, a.rows) : group.load(stack.b, ofB.entries);
    BitVec<R> done = definite ? mirror(a, stack.triangle) : ~BitVec<R>{};
    if (inverts) {
      b.setIdentity();
    } else {
      done &= whereOrdinary<R>(largestOf(b));
    }
    const Vec<R> norm = watches ? oneNormOf(a) : Vec<R>{};

    Elimination<R> system(a, b, watches && !inverts);
    done &= definite ? system.byCholesky() : system.withPivoting();
    const Vec<R> bound = system.substitute();
    if (watches) done &= norm * (inverts ? oneNormOf(b) : bound) < R(0.5 / stack.threshold);
    group.store(b.data, stack.results[0]);
    return done;
  });
}

template <class R>
void pivotsAcross(const Stack<R>& stack) {
  Room<R> ofA;
  forGroups(stack, [&](const Group<R>& group) BLAS_EC_INLINE {
    const auto a = group.load(stack.a, ofA.entries);
    Elimination<R> system(a, {}, false);
    BitVec<R> done = system.withPivoting();
    for (Index k = 0; k < a.rows; ++k) {
      // A tiny pivot may be the work of underflow.
      done &= whereOrdinary<R>(absolute<R>(a(k, k)));
      a.data[k] = system.interchanged[k] ? -a(k, k) : a(k, k);
    }
    group.store(a.data, stack.results[0]);
    return done;
  });
}

template <class R>
void choleskyAcross(const Stack<R>& stack) {
  Room<R> ofA;
  forGroups(stack, [&](const Group<R>& group) BLAS_EC_INLINE {
    const auto a = group.load(stack.a, ofA.entries);
    BitVec<R> done = mirror(a, stack.triangle);
    done &= Elimination<R>(a, {}, false).byCholesky();
    for (Index i = 0; i < a.rows; ++i) {
      for (Index j = 0; j < i; ++j) {
        a(i, j) = a(j, i);
        a(j, i) = Vec<R>{};
      }
    }
    group.store(a.data, stack.results[0]);
    return done;
  });
}

}  // namespace blas_ec::kernels::BLAS_EC_LEVEL
