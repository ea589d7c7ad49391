// The singular values of a bidiagonal matrix, by the differential qd algorithm with shifts:
// Fernando and Parlett, "Accurate singular values and differential qd algorithms", Numer. Math. 67
// (1994). Its two buffers, the sum of the shifts and the turning of a block follow Parlett and
// Marques, "An implementation of the dqds algorithm (positive case)", Linear Algebra Appl. 309
// (2000). From Li, Gu and Parlett, "An improved dqds algorithm", SIAM J. Sci. Comput. 36 (2014),
// come the deflation of a value that has converged far from the end, and the halving of a bold
// shift.
// The other shifts are lower bounds, which follow from sums that each sweep leaves.
#include "kernels/lapack/svd/svd.h"
#include "kernels/runtime/sweeps.h"
#include "kernels/tuning.h"

namespace blas_ec::kernels {
namespace {

// Laguerre's step from 0, which stops short of the least eigenvalue of BᵀB.
double lowerBound(const InverseSums& sums, Index order) {
  const double n = order, roundedUp = n * (1 + 4 * n * epsilon<double>);
  const double spread = roundedUp * sums.traceOfSquare - sums.trace * sums.trace;
  return n / (sums.trace + std::sqrt((n - 1) * spread));
}

// The shifts so far. Their sum is kept with its rounding errors, which would otherwise add up.
struct ShiftSum {
  double high = 0, low = 0;

  void add(double shift) {
    const double sum = high + shift;
    low += std::min(high, shift) - (sum - std::max(high, shift));
    high = sum;
  }
  double plus(double x) const { return high + (low + x); }
};

// Rows of a B for which the squared singular values sought are the eigenvalues of B Bᵀ + shifts.
// The last row keeps its e when the row below is deflated, until the next sweep takes it in.
struct QdBlock {
  QdRow *rows, *spare;
  Index size;
  ShiftSum shifts = {};
};

class QdIteration {
 public:
  // The squared values go to `found`, in no order.
  QdIteration(double epsilon, double* found) : tolerance_(epsilon / 2), found_(found) {}

  // Takes rows whose sums are not yet filled in. Returns whether they converged.
  bool solve(const QdBlock& whole) {
    InverseSums sums{};
    for (Index i = 0; i < whole.size; ++i) {
      sums.extend(i == 0 ? 0 : whole.rows[i - 1].e, 1 / whole.rows[i].q);
      whole.rows[i].sums = sums;
    }
    sweepsLeft_ = whole.size * tuning::dqds::sweepsPerValue;
    if (!solveUnreduced(whole)) return false;
    while (!waiting_.empty()) {
      const QdBlock block = waiting_.back();
      waiting_.pop_back();
      if (!solveUnreduced(block)) return false;
    }
    return true;
  }

 private:
  bool solveUnreduced(QdBlock block) {
    for (int sweeps = 0; block.size > 2;) {
      const QdRow &last = block.rows[block.size - 1], &above = block.rows[block.size - 2];
      const double others = lowerBound(above.sums, block.size - 1);
      if (deflates(last, above.e, others, block.shifts.high)) {
        *found_++ = block.shifts.plus(last.q + last.e);
        --block.size;
        sweeps = 0;
      } else if (!advance(block, others, ++sweeps > tuning::dqds::patience)) {
        return false;
      }
    }
    solveTiny(block);
    return true;
  }

  // Whether the last diagonal entry of B Bᵀ is as good as an eigenvalue. Those of the rows above
  // are at least `others`.
  bool deflates(const QdRow& last, double above, double others, double shifts) const {
    const double corner = last.q + last.e;
    return corner <= tolerance_ * shifts ||
           above * last.q < tolerance_ * (shifts + corner) * (others - corner);
  }

  void solveTiny(const QdBlock& block) {
    const QdRow &first = block.rows[0], &second = block.rows[block.size - 1];
    const double top = first.q + first.e, bottom = second.q + second.e;
    if (block.size == 1) {
      *found_++ = block.shifts.plus(top);
      return;
    }
    const double gap = std::sqrt((top - bottom) * (top - bottom) + 4 * first.e * second.q);
    const double larger = (top + bottom + gap) / 2;
    *found_++ = block.shifts.plus(larger);
    *found_++ = block.shifts.plus((first.q * bottom + first.e * second.e) / larger);
  }

  // A bound on the least eigenvalue, which is close once the last row has nearly come apart. It
  // solves that row's secular equation as if all the other poles were at `others`.
  static double boundFromLastRow(const QdBlock& block, double others) {
    const QdRow &last = block.rows[block.size - 1], &above = block.rows[block.size - 2];
    const double coupling = above.e * above.sums.column;
    const double gap = others - (last.e + last.q / (1 + coupling));
    return gap > 0 ? last.e + last.q * gap / (gap + coupling * others) : 0;
  }

  // Makes one sweep that succeeds. Returns false if there are none left.
  bool advance(QdBlock& block, double others, bool isBold) {
    const InverseSums& sums = block.rows[block.size - 1].sums;
    const double margin = 1 - tuning::dqds::roundingsPerRow * epsilon<double> * block.size;
    const double safe =
        margin * std::max(lowerBound(sums, block.size), boundFromLastRow(block, others));
    // In a cluster the bounds fall far short, but this ratio is just above the least eigenvalue.
    double shift = isBold ? std::max(safe, sums.trace / sums.traceOfSquare / 2) : safe;
    // Then some pivot is negligible, and a sweep without a shift takes it to the end as a zero.
    if (!(sums.trace * tolerance_ * block.shifts.high < block.size)) shift = 0;
    for (; sweepsLeft_ > 0; shift = shift > safe ? std::max(safe, shift / 2) : shift / 2) {
      --sweepsLeft_;
      if (sweep(block, shift)) return true;
    }
    return false;
  }

  // Changes nothing if the shift is too large. Otherwise the block becomes the last unreduced part
  // of the result, and any others wait.
  bool sweep(QdBlock& block, double shift) {
    beginSweep();
    const QdSweep settings{shift, tolerance_, tolerance_ * block.shifts.high};
    const Index parts = primitives<double>().sweepQd(block.size, block.rows, block.spare, settings);
    if (parts == 0) return false;
    std::swap(block.rows, block.spare);
    block.shifts.add(shift);
    if (parts > 1) setAsideLeadingParts(block);
    return true;
  }

  void setAsideLeadingParts(QdBlock& block) {
    for (Index size = 1; size < block.size; ++size) {
      if (block.rows[size - 1].e != 0) continue;
      waiting_.push_back({block.rows, block.spare, size, block.shifts});
      block = {block.rows + size, block.spare + size, block.size - size, block.shifts};
      size = 0;
    }
  }

  double tolerance_;
  double* found_;
  Index sweepsLeft_ = 0;
  std::vector<QdBlock> waiting_;
};

// For a block whose singular values lie about 2^exponent, closely enough to be squared twice.
bool solveBySquares(Diagonals& matrix, Range rows, const Chain& b, int exponent) {
  const Index n = rows.size();
  const Scratch<QdRow> memory(2 * n);
  b.scale(-exponent);
  for (Index i = 0; i < n; ++i) {
    memory.data()[i].q = b.d[i] * b.d[i];
    memory.data()[i].e = i + 1 < n ? b.e[i] * b.e[i] : 0;
  }
  double* values = &matrix.d[rows.first];
  if (!QdIteration(matrix.epsilon, values).solve({memory.data(), memory.data() + n, n}))
    return false;
  for (Index i = 0; i < n; ++i) values[i] = std::sqrt(values[i]);
  scaleByPowerOfTwo(b.d, exponent);
  std::fill_n(&matrix.e[rows.first], n, 0);
  return true;
}

// x part / whole, for a part no larger than the whole. It underflows only if the result does.
double timesShare(double x, double part, double whole) {
  const double share = part / whole;
  if (share >= std::numeric_limits<double>::min() || part == 0) return x * share;
  int ofPart = 0, ofWhole = 0;
  const double fraction = std::frexp(part, &ofPart) / std::frexp(whole, &ofWhole);
  return std::ldexp(x * fraction, ofPart - ofWhole);
}

// An estimate of the least singular value, by Demmel and Kahan's recurrence. If that shows entries
// of e to be negligible, it makes them zero and gives nothing.
std::optional<double> leastUnlessSplit(const Chain& b, double tolerance) {
  double estimate = b.d[0], least = estimate;
  bool splits = false;
  for (Index i = 0; i < b.e.n; ++i) {
    if (b.e[i] <= tolerance * estimate) {
      b.e[i] = 0;
      splits = true;
      estimate = b.d[i + 1];
    } else {
      estimate = timesShare(b.d[i + 1], estimate, estimate + b.e[i]);
    }
    least = std::min(least, estimate);
  }
  return splits ? std::nullopt : std::optional(least);
}

// A sweep with no shift, on the entries instead of their squares.
void sweepWithoutSquares(const Chain& b) {
  beginSweep();
  double pivot = b.d[0];
  for (Index i = 0; i < b.e.n; ++i) {
    // A length that is rounded to a subnormal would not do for the shares.
    const double scale = std::max(pivot, b.e[i]) < leastSafe<double> ? 1 / leastSafe<double> : 1;
    const double x = scale * pivot, y = scale * b.e[i];
    // Added as a correction, so that the roundings of many sweeps do not all go one way.
    const auto [less, more] = std::minmax(x, y);
    const double ratio = less / more;
    const double length = more + less * (ratio / (1 + std::sqrt(1 + ratio * ratio)));
    b.d[i] = length / scale;
    pivot = timesShare(b.d[i + 1], x, length);
    b.e[i] = timesShare(b.d[i + 1], y, length);
  }
  b.d[b.e.n] = pivot;
}

// Returns whether the rows converged. A block whose values lie too far apart to be squared has wide
// gaps between them, at which sweeps without a shift soon split it.
bool solveAtAnyScale(Diagonals& matrix, Range all) {
  Index sweepsLeft = all.size() * tuning::dqds::sweepsPerValue;
  for (Index end = all.end; end > all.first + 1;) {
    const Range rows = matrix.unreducedBefore({all.first, end});
    if (rows.size() == 1) {
      --end;
      continue;
    }
    const Chain block(matrix, rows, matrix.d[rows.first] < matrix.d[end - 1]);
    const std::optional<double> least = leastUnlessSplit(block, matrix.epsilon / 2);
    if (!least) continue;
    const double largest = block.largest();
    if (*least >= leastSafe<double> && largest / *least <= tuning::dqds::widestSpread) {
      const int middle = (std::ilogb(largest) + std::ilogb(*least)) / 2;
      if (!solveBySquares(matrix, rows, block, middle)) return false;
      end = rows.first;
    } else if (const int exponent = excessExponent(largest, Forms::Sums); exponent < 0) {
      block.scale(-exponent);
      if (!solveAtAnyScale(matrix, rows)) return false;
      block.scale(exponent);
      end = rows.first;
    } else {
      if (--sweepsLeft < 0) return false;
      sweepWithoutSquares(block);
    }
  }
  return true;
}

}  // namespace

Index findSingularValues(Diagonals& matrix) {
  const Range all{0, matrix.order()};
  for (auto* entries : {&matrix.d, &matrix.e}) {
    for (double& entry : *entries) entry = std::abs(entry);
  }
  return solveAtAnyScale(matrix, all) ? 0 : matrix.unconverged(all);
}

}  // namespace blas_ec::kernels
