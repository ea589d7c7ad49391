// Small real matrices side by side, each in a lane of its own, so that an entry is a vector. No
// lane reads another, and where their paths part, each selects its own result. So what a problem
// gives cannot depend on its neighbours.
#pragma once

#include "kernels/simd/copies.h"

namespace blas_ec::kernels::BLAS_EC_LEVEL {

template <class R>
struct SideBySide {
  Vec<R>* data;
  Index rows, cols;
  Index rowStep, columnStep;

  BLAS_EC_INLINE Vec<R>& operator()(Index i, Index j) const {
    return data[i * rowStep + j * columnStep];
  }
  BLAS_EC_INLINE SideBySide transpose() const { return {data, cols, rows, columnStep, rowStep}; }
  BLAS_EC_INLINE SideBySide from(Index i, Index j) const {
    return {&(*this)(i, j), rows - i, cols - j, rowStep, columnStep};
  }
  // For a matrix without gaps.
  BLAS_EC_INLINE void setIdentity() const {
    for (Index k = 0; k < rows * cols; ++k) data[k] = Vec<R>{};
    for (Index k = 0; k < std::min(rows, cols); ++k) (*this)(k, k) = broadcast<R>(1);
  }
};

template <class R>
struct Room {
  Vec<R> entries[mostAcross * mostAcross];

  BLAS_EC_INLINE SideBySide<R> matrix(Index rows, Index cols) {
    return {entries, rows, cols, cols, 1};
  }
};

template <class R>
BLAS_EC_INLINE inline Vec<R> squareRoot(Vec<R> v) {
  BLAS_EC_UNROLL
  for (int lane = 0; lane < lanes<R>; ++lane) v[lane] = std::sqrt(v[lane]);
  return v;
}

template <class R>
BLAS_EC_INLINE inline bool inAnyLane(BitVec<R> mask) {
  BitVec<R> slots[1] = {mask};
  return fold<1>(slots, [](BitVec<R> x, BitVec<R> y) BLAS_EC_INLINE { return x | y; })[0] != 0;
}

// The larger of `size` and |x|, or a NaN.
template <class R>
BLAS_EC_INLINE inline Vec<R> atLeast(Vec<R> size, Vec<R> x) {
  return (Vec<R>)Larger{}((BitVec<R>)size, (BitVec<R>)absolute<R>(x));
}

template <class R>
Vec<R> largestOf(const SideBySide<R>& a) {
  Vec<R> even{}, odd{};
  const Index size = a.rows * a.cols;
  for (Index k = 0; k + 1 < size; k += 2) {
    even = atLeast<R>(even, a.data[k]);
    odd = atLeast<R>(odd, a.data[k + 1]);
  }
  return atLeast<R>(atLeast<R>(even, odd), a.data[size - 1]);
}

template <class R>
BLAS_EC_INLINE inline BitVec<R> whereOrdinary(Vec<R> largest) {
  return (largest == 0) | ((largest >= 1 / mostOrdinary<R>)&(largest <= mostOrdinary<R>));
}

// Completes a symmetric A from the triangle that is read, and tells where it is fit to work on.
template <class R>
BitVec<R> mirror(const SideBySide<R>& a, char triangle) {
  const SideBySide<R> read = triangle == 'U' ? a.transpose() : a;
  BitVec<R> agrees = ~BitVec<R>{};
  for (Index i = 0; i < a.rows; ++i) {
    for (Index j = 0; j < i; ++j) {
      if (triangle == 'B') {
        const Vec<R> gap = absolute<R>(a(i, j) - a(j, i)) * (1 / plainAsymmetry<R>);
        const BitVec<R> byDiagonal = (gap <= absolute<R>(a(i, i))) & (gap <= absolute<R>(a(j, j)));
        agrees &= byDiagonal | (gap <= absolute<R>(a(i, j)));
      }
      read(j, i) = read(i, j);
    }
  }
  return agrees & whereOrdinary<R>(largestOf(a));
}

// The problems that share a vector. If they are too few, the last one fills the other lanes.
template <class R>
struct Group {
  Index first, count;

  [[gnu::noinline]] SideBySide<R> load(const Items<R>& items, Vec<R>* to) const {
    constexpr int width = lanes<R>;
    const Index size = items.size();
    // The lanes are read side by side, in which the processor sees no stream to fetch ahead.
    const Index ahead =
        std::max<Index>(width * items.step, tuning::simd::acrossLeadBytes / sizeof(R));
    const R* from[width];
    for (int lane = 0; lane < width; ++lane) {
      from[lane] = items[first + std::min<Index>(lane, count - 1)];
    }
    for (Index k = 0; count == 1 && k < size; ++k) to[k] = broadcast(from[0][k]);
    for (Index k = 0; count > 1 && k < size; k += width) {
      const Part<R> part(size - k);
      Vec<R> square[width];
      BLAS_EC_UNROLL
      for (int lane = 0; lane < width; ++lane) {
        square[lane] =
            k + width <= size ? Whole<R>{}.load(from[lane] + k) : part.load(from[lane] + k);
        __builtin_prefetch(from[lane] + k + ahead);
      }
      transposeSquare<R>(square);
      BLAS_EC_UNROLL
      for (int j = 0; j < width; ++j) to[k + j] = square[j];
    }
    return {to, items.rows, items.cols, items.cols, 1};
  }

  [[gnu::noinline]] void store(const Vec<R>* from, const Items<R>& items) const {
    constexpr int width = lanes<R>;
    const Index size = items.size();
    R* to = items[first];
    Index k = 0;
    for (; count == width && k + width <= size; k += width) {
      Vec<R> square[width];
      BLAS_EC_UNROLL
      for (int j = 0; j < width; ++j) square[j] = from[k + j];
      transposeSquare<R>(square);
      BLAS_EC_UNROLL
      for (int lane = 0; lane < width; ++lane) Whole<R>{}.store(to + lane * size + k, square[lane]);
    }
    for (Index lane = 0; k < size && lane < count; ++lane) {
      for (Index j = k; j < size; ++j) to[lane * size + j] = from[j][lane];
    }
  }
};

// `solve` takes a group, and tells in which lanes it has succeeded.
template <class R, class Solve>
BLAS_EC_INLINE inline void forGroups(const Stack<R>& stack, Solve solve) {
  for (Index first = 0; first < stack.count; first += lanes<R>) {
    const Group<R> group{first, std::min<Index>(lanes<R>, stack.count - first)};
    const BitVec<R> done = solve(group);
    for (Index lane = 0; lane < group.count; ++lane) {
      stack.verdicts[first + lane] = done[lane] ? Verdict::Done : Verdict::Undecided;
    }
  }
}

// The greatest that is no more than x, for a positive and normal x.
template <class R>
BLAS_EC_INLINE inline Vec<R> powerOfTwoIn(Vec<R> x) {
  return (Vec<R>)((BitVec<R>)x & (BitVec<R>)broadcast(std::numeric_limits<R>::infinity()));
}

// (x, y) = (c x - s y, s x + c y), for x and y the columns p and q.
template <class R>
BLAS_EC_INLINE inline void rotateAcross(SideBySide<R> a, Index p, Index q, Vec<R> c, Vec<R> s) {
  for (Index i = 0; i < a.rows; ++i) {
    const Vec<R> x = a(i, p), y = a(i, q);
    a(i, p) = fused(-s, y, c * x);
    a(i, q) = fused(s, x, c * y);
  }
}

template <class R>
BLAS_EC_INLINE inline void tradeWhere(BitVec<R> chosen, Vec<R>& x, Vec<R>& y) {
  const Vec<R> u = x, v = y;
  x = chosen < 0 ? v : u;
  y = chosen < 0 ? u : v;
}

// Sorts the keys upwards, and with them the columns of two matrices. Ties keep their order.
template <class R>
void sortAcross(Vec<R>* keys, Index n, const SideBySide<R>& first, const SideBySide<R>& second) {
  for (Index end = n - 1; end > 0; --end) {
    for (Index j = 0; j < end; ++j) {
      const BitVec<R> swaps = keys[j] > keys[j + 1];
      tradeWhere<R>(swaps, keys[j], keys[j + 1]);
      for (Index i = 0; i < first.rows; ++i) tradeWhere<R>(swaps, first(i, j), first(i, j + 1));
      for (Index i = 0; i < second.rows; ++i) tradeWhere<R>(swaps, second(i, j), second(i, j + 1));
    }
  }
}

// In an iteration, a lane that has converged is rotated by the identity while the others go on.
// That can change only the sign of a zero, which nothing looks at, and which this drops.
template <class R>
BLAS_EC_INLINE inline void storeWithPlainZeros(const Group<R>& group, Vec<R>* from,
                                               const Items<R>& items) {
  for (Index k = 0; k < items.size(); ++k) from[k] += 0;
  if (items.size() > 0) group.store(from, items);
}

// With the bits of gemm.
template <class R>
void multiplyAcross(const Stack<R>& stack) {
  Room<R> left, right, product;
  forGroups(stack, [&](const Group<R>& group) BLAS_EC_INLINE {
    const auto a = group.load(stack.a, left.entries), b = group.load(stack.b, right.entries);
    const auto c = product.matrix(a.rows, b.cols);
    for (Index i = 0; i < c.rows; ++i) {
      for (Index j = 0; j < c.cols; ++j) {
        Vec<R> sum{};
        for (Index k = 0; k < a.cols; ++k) sum = fused(a(i, k), b(k, j), sum);
        c(i, j) = sum;
      }
    }
    group.store(c.data, stack.results[0]);
    return ~BitVec<R>{};
  });
}

}  // namespace blas_ec::kernels::BLAS_EC_LEVEL
