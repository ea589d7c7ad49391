// The rotations of a QR iteration on a tridiagonal or bidiagonal matrix. They are collected for
// many sweeps, and then applied to the vectors a strip at a time, while that strip is in the cache:
// Van Zee, van de Geijn and Quintana-Ortí, "Restructuring the tridiagonal and bidiagonal QR
// algorithms for performance", ACM Trans. Math. Softw. 40 (2014).
#pragma once

#include <vector>

#include "kernels/lapack/adjoint.h"
#include "kernels/lapack/scaling.h"

namespace blas_ec::kernels {

// [c s; -s c] takes (x, y) to (r, 0).
struct Givens {
  double c, s, r;

  Givens(double x, double y) {
    const double squares = x * x + y * y;
    if (isSafeSum(squares)) [[likely]] {
      r = std::sqrt(squares);
      c = x / r;
      s = y / r;
    } else if (y == 0) {
      c = 1;
      s = 0;
      r = x;
    } else {
      const double size = std::max(std::abs(x), std::abs(y)), norm = hypotenuse(x / size, y / size);
      c = x / size / norm;
      s = y / size / norm;
      r = size * norm;
    }
  }
};

// The iterations run in double precision, and see the vectors only through this.
class RotationLog {
 public:
  void add(Index p, Index q, double c, double s) {
    if (capacity_ == 0) return;
    list_.push_back({p, q, c, s});
    if (list_.size() == capacity_) flush();
  }

  // These two need a flush first.
  virtual void exchange(Index p, Index q) = 0;
  virtual void negate(Index p) = 0;

  void flush() {
    if (list_.empty()) return;
    Range touched{list_[0].p, 0};
    for (const PlaneRotation& g : list_) {
      touched = {std::min({touched.first, g.p, g.q}), std::max({touched.end, g.p + 1, g.q + 1})};
    }
    for (PlaneRotation& g : list_) g = {g.p - touched.first, g.q - touched.first, g.c, g.s};
    apply(touched, list_);
    list_.clear();
  }

 protected:
  explicit RotationLog(Index order)
      : capacity_(std::min(2 * order, tuning::adjoint::sweepsLogged) * order) {
    list_.reserve(capacity_);
  }
  ~RotationLog() = default;

 private:
  // The list counts from the first vector touched.
  virtual void apply(Range touched, const std::vector<PlaneRotation>& list) = 0;

  std::size_t capacity_;
  std::vector<PlaneRotation> list_;
};

// Vector first + i is column i of one block and row i of another. Either may be empty.
template <class T>
class RotatedVectors final : public RotationLog {
 public:
  RotatedVectors(const Block<T>& columns, const Block<T>& rows, Index first = 0)
      : RotationLog(std::max(columns.isEmpty() ? 0 : columns.cols, rows.isEmpty() ? 0 : rows.rows)),
        columns_(columns),
        rows_(rows),
        first_(first) {}

  void exchange(Index p, Index q) override {
    p -= first_;
    q -= first_;
    if (!columns_.isEmpty()) swap(columns_.column(p), columns_.column(q));
    if (!rows_.isEmpty()) swap(rows_.row(p), rows_.row(q));
  }

  void negate(Index p) override {
    p -= first_;
    if (!columns_.isEmpty()) scal(Real<T>(-1), columns_.column(p));
    if (!rows_.isEmpty()) scal(Real<T>(-1), rows_.row(p));
  }

 private:
  void apply(Range touched, const std::vector<PlaneRotation>& list) override {
    touched = {touched.first - first_, touched.end - first_};
    const auto rotate = [&](const Block<T>& strip) {
      const Block<Real<T>> a = strip.parts();
      primitives<Real<T>>().rotateColumns(a.rows, a.data, a.ld, list.data(), list.size());
    };
    const double passes = static_cast<double>(list.size()) / touched.size();
    if (!rows_.isEmpty()) throughStrips<T>(rows_.rowsIn(touched), true, passes, rotate);
    if (columns_.isEmpty()) return;
    if (columns_.rows <= primitives<T>().stripRows) return rotate(columns_.columnsIn(touched));
    throughStrips<T>(columns_.columnsIn(touched), false, passes, rotate);
  }

  Block<T> columns_, rows_;
  Index first_;
};

}  // namespace blas_ec::kernels
