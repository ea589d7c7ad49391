// Bisection by Sturm's counts: Barth, Martin and Wilkinson, "Calculation of the eigenvalues of a
// symmetric tridiagonal matrix by the method of bisection", Numer. Math. 9 (1967). The counts lean
// on infinities and signed zeros in place of tests: Demmel, Dhillon and Ren, "On the correctness of
// some bisection-like parallel eigenvalue algorithms in floating point arithmetic", ETNA 3 (1995).
#include <numeric>

#include "kernels/lapack/symmetric/subset.h"

namespace blas_ec::kernels {
namespace {

// Counts the eigenvalues of some rows that are at most x.
class SturmSequence {
 public:
  // Each row waits for a division, in which time this many sequences can take their steps.
  static constexpr Index width = 8;

  // A pivot may overflow only if that leaves the next term negligible.
  explicit SturmSequence(const Diagonals& matrix)
      : matrix_(matrix), scale_(std::ldexp(1.0, -excessExponent(matrix.largest(), Forms::Sums))) {}

  std::array<Index, width> count(Range rows, const std::array<double, width>& points) const {
    using Pair = double __attribute__((vector_size(16)));
    using PairOfCounts = std::uint64_t __attribute__((vector_size(16)));
    Pair x[width / 2], pivots[width / 2];
    PairOfCounts above[width / 2] = {};
    for (Index k = 0; k < width / 2; ++k) {
      x[k] = Pair{points[2 * k], points[2 * k + 1]} * scale_ + 0.0;
      pivots[k] = Pair{1, 1};
    }
    // These are the pivots of x - T. One that is zero is +0, as if x were a little larger.
    for (Index i = rows.first; i < rows.end; ++i) {
      const double diagonal = scale_ * matrix_.d[i];
      const double beside = i == rows.first ? 0 : scale_ * matrix_.e[i - 1];
#pragma GCC unroll 4
      for (Index k = 0; k < width / 2; ++k) {
        const Pair term = beside == 0 ? Pair{} : beside * (beside / pivots[k]);
        pivots[k] = (x[k] - diagonal) - term;
        above[k] += reinterpret_cast<PairOfCounts>(pivots[k]) >> 63;
      }
    }
    std::array<Index, width> counts;
    for (Index k = 0; k < width; ++k) counts[k] = rows.size() - above[k / 2][k % 2];
    return counts;
  }

  Range ranksWithin(Range rows, double low, double high) const {
    const auto counts = count(rows, {low, high});
    return {counts[0], std::max(counts[0], counts[1])};
  }

 private:
  const Diagonals& matrix_;
  double scale_;
};

// The eigenvalues with these ranks lie in (low, high].
struct Bracket {
  double low, high;
  Range ranks;

  // An exact zero is worth keeping.
  double estimate() const { return high == 0 ? 0 : std::midpoint(low, high); }

  // Halves the exponents while they are far apart, so that a tiny eigenvalue takes no more steps
  // than another.
  double cut(double tolerance) const {
    if (low < 0 && high > 0) return 0;
    const double outer = std::max(-low, high), inner = std::max({low, -high, tolerance});
    if (outer < 1024 * inner) return std::midpoint(low, high);
    return std::copysign(std::sqrt(inner) * std::sqrt(outer), low + high);
  }
};

Range overlap(Range x, Range y) { return {std::max(x.first, y.first), std::min(x.end, y.end)}; }

class Bisection {
 public:
  Bisection(const Diagonals& matrix, double tolerance)
      : matrix_(matrix), sequence_(matrix), tolerance_(tolerance) {}

  // Gives narrow brackets, in ascending order, for the wanted ranks among those in (low, high].
  std::vector<Bracket> run(Range rows, double low, double high, Range wanted) const {
    const Spectrum spectrum(matrix_, rows);
    const double tolerance =
        std::max(tolerance_ > 0 ? tolerance_ : epsilon<double> / 8 * spectrum.radius(),
                 std::numeric_limits<double>::denorm_min());
    const double margin = 8 * epsilon<double> * spectrum.radius() + leastSafe<double>;
    std::vector<Bracket> open, narrow;
    std::vector<Cut> cuts;
    Index roots = 0;
    // Halves a bracket for as long as its cuts have been counted.
    const auto keep = [&](const auto& self, const Bracket& bracket, Index k) {
      const auto [bottom, top, ranks] = bracket;
      if (overlap(ranks, wanted).size() <= 0) return;
      if (top - bottom <= std::max(tolerance, matrix_.epsilon * std::max(-bottom, top)))
        return narrow.push_back(bracket);
      if (k >= std::ssize(cuts)) return open.push_back(bracket);
      const Index count = std::clamp(cuts[k].count, ranks.first, ranks.end);
      self(self, {bottom, cuts[k].point, {ranks.first, count}}, roots + 2 * k);
      self(self, {cuts[k].point, top, {count, ranks.end}}, roots + 2 * k + 1);
    };
    const Bracket whole{std::max(low, spectrum.low - margin),
                        std::min(high, spectrum.high + margin),
                        sequence_.ranksWithin(rows, low, high)};
    keep(keep, whole, 0);
    while (!open.empty()) {
      const std::vector<Bracket> brackets = std::exchange(open, {});
      roots = std::ssize(brackets);
      cuts = countAtCuts(rows, brackets, tolerance);
      for (Index k = 0; k < roots; ++k) keep(keep, brackets[k], k);
    }
    std::sort(narrow.begin(), narrow.end(),
              [](const Bracket& x, const Bracket& y) { return x.ranks.first < y.ranks.first; });
    return narrow;
  }

  const SturmSequence& sequence() const { return sequence_; }

 private:
  struct Cut {
    double point;
    Index count;
  };

  // The cut of each bracket. Lanes and threads that would be idle count at the cuts of the halves,
  // level by level, which spares passes and changes no result.
  std::vector<Cut> countAtCuts(Range rows, std::vector<Bracket> brackets, double tolerance) const {
    constexpr Index width = SturmSequence::width;
    const double work = tuning::subset::countCost * static_cast<double>(rows.size());
    const Index threads = work < tuning::threads::workPerTask ? 1 : idleThreads();
    std::vector<Cut> cuts(roundUp(std::ssize(brackets), width * threads));
    for (Index k = 0; k < std::ssize(cuts); ++k) {
      const Bracket bracket = brackets[k];
      cuts[k].point = bracket.cut(tolerance);
      if (brackets.size() >= cuts.size()) continue;
      brackets.push_back({bracket.low, cuts[k].point, {}});
      brackets.push_back({cuts[k].point, bracket.high, {}});
    }
    const auto task = [&](Index index) {
      checkpoint();
      Cut* group = &cuts[index * width];
      std::array<double, width> points;
      for (Index k = 0; k < width; ++k) points[k] = group[k].point;
      const auto counts = sequence_.count(rows, points);
      for (Index k = 0; k < width; ++k) group[k].count = counts[k];
    };
    const Index groups = std::ssize(cuts) / width;
    if (static_cast<double>(groups) * work >= 2 * tuning::threads::workPerTask) {
      parallelFor(groups, task);
    } else {
      for (Index group = 0; group < groups; ++group) task(group);
    }
    return cuts;
  }

  const Diagonals& matrix_;
  SturmSequence sequence_;
  double tolerance_;
};

// Keeps the values with these ranks among them, in the order that they have.
void keepRanks(std::vector<BlockEigenvalue>& values, Range ranks) {
  if (ranks.size() >= std::ssize(values)) return;
  std::vector<double> keys;
  keys.reserve(values.size());
  for (const BlockEigenvalue& each : values) keys.push_back(each.value);
  const std::vector<Index> order = ascendingOrder(keys);
  for (Index rank = 0; rank < std::ssize(order); ++rank) {
    if (rank < ranks.first || rank >= ranks.end) values[order[rank]].block = -1;
  }
  std::erase_if(values, [](const BlockEigenvalue& each) { return each.block < 0; });
}

}  // namespace

std::vector<Range> splitIntoBlocks(Diagonals& matrix) {
  std::vector<Range> blocks;
  for (Index first = 0, i = 0; i < matrix.order(); ++i) {
    if (i + 1 < matrix.order() && !matrix.splitsAfter(i)) continue;
    matrix.e[i] = 0;
    blocks.push_back({first, i + 1});
    first = i + 1;
  }
  return blocks;
}

Spectrum::Spectrum(const Diagonals& matrix, Range rows)
    : low(matrix.d[rows.first]), high(matrix.d[rows.first]) {
  for (Index i = rows.first; i < rows.end; ++i) {
    const double before = i > rows.first ? std::abs(matrix.e[i - 1]) : 0;
    const double after = i + 1 < rows.end ? std::abs(matrix.e[i]) : 0;
    low = std::min(low, matrix.d[i] - (before + after));
    high = std::max(high, matrix.d[i] + (before + after));
  }
}

Range ranksOf(const Diagonals& matrix, const Selection& selection) {
  if (!selection.byValue) return selection.ranks;
  return SturmSequence(matrix).ranksWithin({0, matrix.order()}, matrix.scaled(selection.low),
                                           matrix.scaled(selection.high));
}

std::vector<BlockEigenvalue> bisect(const Diagonals& matrix, std::span<const Range> blocks,
                                    const Selection& selection, double tolerance) {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  const Range all{0, matrix.order()}, ranks = ranksOf(matrix, selection);
  std::vector<BlockEigenvalue> values;
  if (ranks.size() <= 0) return values;
  const Bisection bisection(matrix, matrix.scaled(tolerance));
  double low = selection.byValue ? matrix.scaled(selection.low) : -infinity;
  double high = selection.byValue ? matrix.scaled(selection.high) : infinity;

  // Ranks mean nothing to one block among several, so they become an interval. Ties at its ends
  // may bring in more eigenvalues than are wanted.
  const bool needsInterval = blocks.size() > 1 && !selection.byValue;
  Index skipped = 0;
  if (needsInterval && ranks.first > 0) {
    const Bracket least = bisection.run(all, low, high, {ranks.first, ranks.first + 1}).front();
    low = least.low;
    skipped = least.ranks.first;
  }
  if (needsInterval && ranks.end < all.end)
    high = bisection.run(all, low, high, {ranks.end - 1, ranks.end}).front().high;

  for (Index block = 0; block < std::ssize(blocks); ++block) {
    const Range rows = blocks[block], wanted = blocks.size() > 1 ? all : ranks;
    if (rows.size() == 1) {
      if (bisection.sequence().ranksWithin(rows, low, high).size() > 0)
        values.push_back({matrix.d[rows.first], block});
      continue;
    }
    for (const Bracket& bracket : bisection.run(rows, low, high, wanted))
      values.insert(values.end(), overlap(bracket.ranks, wanted).size(),
                    {bracket.estimate(), block});
  }
  if (needsInterval) keepRanks(values, {ranks.first - skipped, ranks.end - skipped});
  return values;
}

}  // namespace blas_ec::kernels
