// The plane rotations by which a pencil is transformed. Near the diagonal, where each waits for the
// last, they are applied at once. For the rest of the pencil they are collected, and then applied
// to strips that stay in the cache.
#pragma once

#include <vector>

#include "kernels/blas/rotations.h"
#include "kernels/lapack/adjoint.h"
#include "kernels/lapack/pencil/pencil.h"

namespace blas_ec::kernels {

// (x, y) = (c x + s y, c y - conj(s) x), for two neighbouring rows or columns.
template <class T>
struct Turn {
  Real<T> c = 1;
  T s = 0;

  // The one that zeroes the second entry.
  static Turn ontoFirst(T first, T second) {
    if (isZero(second)) return {};
    // A root near 1 is rounded down more often than up, and for a T near the identity every turn
    // would be too long.
    const T x = Real<T>(1.25) * first, y = Real<T>(1.25) * second;
    const Real<T> ofX = squaredModulus(x), squares = ofX + squaredModulus(y);
    if (!isSafeSum(squares) || (isComplex<T> && !isSafeSum(ofX))) [[unlikely]] {
      const Rotation<T> g = lartg(first, second);
      return {g.c, g.s};
    }
    const Real<T> size = isComplex<T> ? std::sqrt(ofX) : magnitude(x), norm = std::sqrt(squares);
    if constexpr (isComplex<T>)
      return {size / norm, x / size * (conjugate(y) / norm)};
    else
      return {size / norm, y / (x < 0 ? -norm : norm)};
  }

  // The one that zeroes the first.
  static Turn ontoSecond(T x, T y) {
    const Turn g = ontoFirst(y, x);
    return {g.c, -conjugate(g.s)};
  }

  // What a turn of rows does to the columns of the adjoint.
  Turn forAdjoint() const { return {c, conjugate(s)}; }

  void operator()(T& x, T& y) const {
    const T first = x, second = y;
    x = c * first + s * second;
    y = c * second - conjugate(s) * first;
  }

  // Of rows i and i + 1.
  void applyToRows(const Block<T>& a, Index i, Range cols) const {
    const Turn g = *this;
    for (Index j = cols.first; j < cols.end; ++j) g(a(i, j), a(i + 1, j));
  }

  // Of columns j and j + 1.
  void applyToColumns(const Block<T>& a, Index j, Range rows) const {
    const Turn g = *this;
    T* __restrict x = a.at(0, j), * __restrict y = a.at(0, j + 1);
    for (Index i = rows.first; i < rows.end; ++i) g(x[i], y[i]);
  }
};

// Turns of columns, counted from an origin.
template <class T>
class TurnList {
 public:
  using Entry = PlaneRotationFor<T>;

  void restart(Index origin) {
    origin_ = origin;
    list_.clear();
  }

  Index size() const { return std::ssize(list_); }

  // A turn is quickest if its p is the q of the one before, so each is taken the way that suits.
  void add(Index j, Turn<T> g) {
    Entry next{j - origin_, j - origin_ + 1, g.c, converted<decltype(Entry::s)>(g.s)};
    if (!list_.empty()) {
      Entry& last = list_.back();
      if (lastIsFree_ && (last.p == next.p || last.p == next.q)) last = reversed(last);
      if (last.q == next.q) next = reversed(next);
    }
    lastIsFree_ = list_.empty() || list_.back().q != next.p;
    list_.push_back(next);
  }

  void append(const TurnList& other) {
    const Index offset = other.origin_ - origin_;
    for (const Entry& g : other.list_) list_.push_back({g.p + offset, g.q + offset, g.c, g.s});
    lastIsFree_ = false;
  }

  // To a block whose first column is the origin; or to the adjoint of one whose first row is. The
  // first turns may be skipped.
  void applyTo(const Block<T>& a, bool adjoint = false, Index skipped = 0) const {
    const Index count = size() - skipped;
    if (a.isEmpty() || count <= 0) return;
    const auto rotate = [&](const Block<T>& strip) {
      primitives<T>().rotateColumns(strip.rows, strip.data, strip.ld, &list_[skipped], count);
    };
    const double passes = static_cast<double>(count) / (adjoint ? a.rows : a.cols);
    if (adjoint || passes > tuning::pencil::mostPassesInPlace)
      return throughStrips<T>(a, adjoint, passes, std::ref(rotate));
    rotate(a);
  }

 private:
  static Entry reversed(const Entry& g) { return {g.q, g.p, g.c, -conjugate(g.s)}; }

  Index origin_ = 0;
  std::vector<Entry> list_;
  bool lastIsFree_ = false;
};

// Some rows and columns of a pencil, and the turns within them that the rest has still to take.
template <class T>
class Window {
 public:
  void open(const Equivalence<T>& form, Range span) {
    form_ = form;
    span_ = span;
    left_.restart(span.first);
    right_.restart(span.first);
  }

  // Of rows i and i + 1, from these columns of H and T on.
  void turnRows(Index i, Turn<T> g, Index firstOfH, Index firstOfT) {
    g.applyToRows(form_.h, i, {firstOfH, span_.end});
    g.applyToRows(form_.t, i, {firstOfT, span_.end});
    left_.add(i, g.forAdjoint());
  }

  // Of columns j and j + 1, down to these rows.
  void turnColumns(Index j, Turn<T> g, Index endOfH, Index endOfT) {
    g.applyToColumns(form_.h, j, {span_.first, endOfH});
    g.applyToColumns(form_.t, j, {span_.first, endOfT});
    right_.add(j, g);
  }

  // Takes on the turns of a window within this one, which has reached this one's edges.
  void inherit(const Window& inner) {
    left_.append(inner.left_);
    right_.append(inner.right_);
  }

  void close() const {
    const Range before{form_.reach.first, span_.first}, after{span_.end, form_.reach.end};
    for (const Block<T>& a : {form_.h, form_.t}) {
      left_.applyTo(a.block(span_, after), true);
      right_.applyTo(a.block(before, span_));
    }
    if (!form_.q.isEmpty()) left_.applyTo(form_.q.columnsIn(span_));
    if (!form_.z.isEmpty()) right_.applyTo(form_.z.columnsIn(span_));
  }

 private:
  Equivalence<T> form_;
  Range span_{0, 0};
  TurnList<T> left_, right_;
};

}  // namespace blas_ec::kernels
