// Deflation follows Dongarra and Sorensen, "A fully parallel algorithm for the symmetric eigenvalue
// problem", SIAM J. Sci. Stat. Comput. 8 (1987). Its two tests, for a small weight and for close
// poles, are those of LAPACK's laed2 and lasd2, with a tolerance of our own.
#include "kernels/lapack/secular/join.h"

#include <numeric>

#include "kernels/blas/level2.h"
#include "kernels/blas/level3.h"
#include "kernels/lapack/diagonals.h"
#include "kernels/lapack/rotation_log.h"

namespace blas_ec::kernels {
namespace {

double largestOf(std::span<const double> values) {
  return largestPart(values.data(), {std::ssize(values), 1, std::ssize(values)});
}

// The power of two at or below a size, or 1 for 0.
double unitFor(double size) { return size > 0 ? std::ldexp(1.0, std::ilogb(size)) : 1; }

}  // namespace

// Makes the secular equation's vectors, with their entries in a given order of the poles.
class Join::Columns {
 public:
  Columns(const SecularEquation& equation, Vectors side, std::span<const Index> order)
      : equation_(equation), poles_(order.size()), numerators_(order.size()) {
    for (Index i = 0; i < std::ssize(order); ++i) {
      poles_[i] = equation.poles[order[i]];
      numerators_[i] = equation.weights[order[i]] * (side == Vectors::Left ? poles_[i] : 1);
      if (side == Vectors::Left && order[i] == 0) rowOfZ_ = i;
    }
  }

  template <class R>
  void make(Index firstRoot, const Block<R>& into) const {
    const Index n = equation_.size();
    const Primitives<double>& simd = primitives<double>();
    const Scratch<double> memory(n);
    double* vector = memory.data();
    for (Index j = 0; j < into.cols; ++j) {
      simd.secularVector(n, poles_.data(), numerators_.data(), equation_.roots[firstRoot + j],
                         vector);
      if (rowOfZ_ >= 0) vector[rowOfZ_] = -1;
      const double scale = 1 / std::sqrt(simd.sumOfSquares(n, vector));
      if constexpr (std::is_same_v<R, double>) {
        simd.scale(n, scale, vector, into.at(0, j));
      } else {
        for (Index i = 0; i < n; ++i) into(i, j) = static_cast<R>(scale * vector[i]);
      }
    }
  }

 private:
  const SecularEquation& equation_;
  std::vector<double> poles_, numerators_;
  Index rowOfZ_ = -1;
};

Join Join::ofEigenvalues(std::span<double> values, std::vector<double> z, double rho,
                         double epsilon) {
  const double size = std::max(largestOf(values), rho), unit = unitFor(size);
  Join join;
  join.equation_.rho = rho / unit;
  join.deflateAndSolve(values, z, unit, 2 * epsilon * (size / unit), epsilon);
  return join;
}

Join Join::ofSingularValues(std::span<double> values, std::vector<double> z, Index middle,
                            double epsilon) {
  values[middle] = 0;
  const double size = std::max(largestOf(values), largestOf(z)), unit = unitFor(size);
  const double tolerance = 2 * epsilon * (size / unit);
  Join join;
  if (size == 0) return join;
  for (double& entry : z) entry /= unit;
  if (z.size() > values.size()) {
    const Givens g(z[middle], z.back());
    join.rotations_.push_back({middle, std::ssize(values), g.c, g.s});
    join.rightOnly_ = 1;
    z[middle] = g.r;
  }
  // The middle column is always kept, as the pole at 0.
  join.kept_ = {middle};
  join.equation_ = {{0}, {std::abs(z[middle]) > tolerance ? z[middle] : tolerance}, 1, true, {}};
  z[middle] = 0;
  join.deflateAndSolve(values, z, unit, tolerance, epsilon);
  return join;
}

void Join::deflateAndSolve(std::span<double> values, std::vector<double>& z, double unit,
                           double tolerance, double epsilon) {
  auto& [poles, weights, rho, squared, roots] = equation_;
  const Index fixed = equation_.size();
  for (auto* list : {&poles, &weights}) list->reserve(values.size());
  kept_.reserve(values.size());
  for (const Index j : ascendingOrder(values)) {
    if (!(rho * std::abs(z[j]) > tolerance)) continue;
    double pole = values[j] / unit;
    // A rotation of two close poles' columns leaves one of them without weight.
    const bool follows = equation_.size() > fixed;
    const double gap = follows ? pole - poles.back() : 0;
    const double other = follows ? weights.back() : 0;
    const double coupling = squared ? 1 : std::abs(z[j] * other) / (z[j] * z[j] + other * other);
    if (follows && gap * coupling <= tolerance) {
      const Givens g(z[j], other);
      rotations_.push_back({j, kept_.back(), g.c, g.s});
      const double moved = squared ? 0 : gap * g.s * g.s;
      if (!squared) values[kept_.back()] = (poles.back() + moved) * unit;
      kept_.back() = j;
      poles.back() = pole - moved;
      weights.back() = g.r;
    } else {
      kept_.push_back(j);
      poles.push_back(pole);
      weights.push_back(z[j]);
    }
  }
  // As in lasd2, the second pole is kept clear of the one at 0.
  if (squared && equation_.size() > 1) poles[1] = std::max(poles[1], tolerance / 2);
  equation_.solve(epsilon);

  const Index count = equation_.size();
  std::vector<bool> isKept(values.size());
  for (const Index j : kept_) isKept[j] = true;
  for (Index from = 0, to = count; from < count; ++from) {
    if (isKept[from]) continue;
    while (!isKept[to]) ++to;
    values[to] = values[from];
    moves_.emplace_back(from, to++);
  }
  for (Index i = 0; i < count; ++i) values[i] = equation_.valueOf(i) * unit;
}

template <class R>
void Join::multiplyFromRight(Vectors side, const Block<R>& q, Index splitRow,
                             Index splitColumn) const {
  // Which of Q's two blocks of rows each column reaches into. The product leaves out the zeros.
  enum Reach : char { Top = 1, Bottom = 2, Both = 3 };
  std::vector<Reach> reach(q.cols, Bottom);
  std::fill_n(reach.begin(), splitColumn, Top);
  for (const PlaneRotation& g : rotationsOf(side)) {
    checkpoint();
    rot(q.column(g.p), q.column(g.q), static_cast<R>(g.c), static_cast<R>(g.s));
    reach[g.p] = reach[g.q] = static_cast<Reach>(reach[g.p] | reach[g.q]);
  }
  const Index count = equation_.size();
  std::vector<Index> order;
  order.reserve(count);
  const auto append = [&](Reach kind) {
    for (Index i = 0; i < count; ++i) {
      if (reach[kept_[i]] == kind) order.push_back(i);
    }
    return std::ssize(order);
  };
  const Index firstOfBottom = append(Top), endOfTop = append(Both);
  append(Bottom);

  const Index sizeOfTop = Packed<R>::sizeFor(splitRow, endOfTop), bottomRows = q.rows - splitRow;
  const Scratch<R> memory(sizeOfTop + Packed<R>::sizeFor(bottomRows, count - firstOfBottom));
  const Packed<R> top{memory.data(), splitRow, endOfTop};
  const Packed<R> bottom{memory.data() + sizeOfTop, bottomRows, count - firstOfBottom};
  forPieces(count, q.rows * sizeof(R), [&](Index first, Index length) {
    for (Index i = first; i < first + length; ++i) {
      const Index j = kept_[order[i]];
      if (i < endOfTop) top.assignColumn(i, q.at(0, j));
      if (i >= firstOfBottom) bottom.assignColumn(i - firstOfBottom, q.at(splitRow, j));
    }
  });
  for (const auto& [from, to] : moves_) copy(q.column(from), q.column(to));

  const Columns columns(equation_, side, order);
  const Index unit = primitives<R>().tileCols, widest = roundUp(tuning::secular::mostVectors, unit);
  const int threads =
      threadsFor<R>(static_cast<double>(q.rows + tuning::secular::entryCost) * count * count);
  Strips strips(count, threads, unit, widest);
  parallelFor(threads, [&](Index) {
    const Temporary<R> room(count, std::min(widest, count));
    strips.take([&](Index first, Index width) {
      const Block<R> m = room.left(width), result = q.block(0, first, q.rows, width);
      columns.make(first, m);
      top.multiply(m, 0, result.top(splitRow));
      bottom.multiply(m.from(firstOfBottom, 0), 0, result.from(splitRow, 0));
    });
  });
}

template <class R>
void Join::multiplyFromLeft(Vectors side, bool transposed, const Block<R>& y) const {
  const auto rotate = [&](const PlaneRotation& g, double sign) {
    checkpoint();
    rot(y.row(g.p), y.row(g.q), static_cast<R>(g.c), static_cast<R>(sign * g.s));
  };
  const Index count = equation_.size();
  std::vector<Index> order(count);
  std::iota(order.begin(), order.end(), 0);
  const Columns columns(equation_, side, order);
  constexpr Index widest = tuning::secular::vectorsApplied;
  const Temporary<R> keptRows(count, y.cols), room(count, std::min(widest, count));
  const auto forColumnsOfM = [&](const auto& use) {
    for (Index first = 0; first < count; first += widest) {
      checkpoint();
      const Range own{first, std::min(count, first + widest)};
      columns.make(first, room.left(own.size()));
      use(room.left(own.size()), y.rowsIn(own));
    }
  };

  const auto rotations = rotationsOf(side);
  if (transposed) {
    for (const PlaneRotation& g : rotations) rotate(g, 1);
    for (Index j = 0; j < y.cols; ++j) {
      for (Index i = 0; i < count; ++i) keptRows(i, j) = y(kept_[i], j);
      for (const auto& [from, to] : moves_) y(to, j) = y(from, j);
    }
    forColumnsOfM([&](const Block<R>& m, const Block<R>& rows) {
      if (y.cols == 1) return gemv<R>(1, m.adjoint(), keptRows.column(0), 0, rows.column(0));
      gemm<R>(1, m.adjoint(), keptRows, 0, rows);
    });
  } else {
    keptRows.setZero();
    forColumnsOfM(
        [&](const Block<R>& m, const Block<R>& rows) { gemm<R>(1, m, rows, 1, keptRows); });
    for (Index j = 0; j < y.cols; ++j) {
      for (const auto& [from, to] : moves_) y(from, j) = y(to, j);
      for (Index i = 0; i < count; ++i) y(kept_[i], j) = keptRows(i, j);
    }
    for (auto g = rotations.rbegin(); g != rotations.rend(); ++g) rotate(*g, -1);
  }
}

#define INSTANTIATE(R)                                                                 \
  template void Join::multiplyFromRight(Vectors, const Block<R>&, Index, Index) const; \
  template void Join::multiplyFromLeft(Vectors, bool, const Block<R>&) const;
INSTANTIATE(float)
INSTANTIATE(double)
#undef INSTANTIATE

}  // namespace blas_ec::kernels
