// Inverse iteration from random starts, with the vectors of close eigenvalues kept orthogonal:
// Jessup and Ipsen, "Improving the accuracy of inverse iteration", SIAM J. Sci. Stat. Comput. 13
// (1992). The usual test for convergence trusts the growth of a vector, which its orthogonalization
// can undo: Dhillon, "Current inverse iteration software can fail", BIT 38 (1998). So ours measures
// the residual, and moves the shift off a cluster until its members grow alike.
#include "kernels/blas/level2.h"
#include "kernels/lapack/symmetric/subset.h"

namespace blas_ec::kernels {
namespace {

// One block of the matrix, in units of about its own size.
class ShiftedBlock {
 public:
  ShiftedBlock(const Diagonals& matrix, Range rows, double radius)
      : d_(&matrix.d[rows.first]),
        e_(&matrix.e[rows.first]),
        n_(rows.size()),
        unit_(std::ldexp(1.0, -std::ilogb(std::max(radius, leastSafe<double>)))),
        rows_(n_),
        swaps_(n_) {}

  // T - shift = P L U. A pivot below the rounding errors is raised to them.
  void factor(double shift) const {
    constexpr double least = epsilon<double> / 4;
    const auto usable = [](double x) { return std::abs(x) < least ? std::copysign(least, x) : x; };
    double pivot = unit_ * (d_[0] - shift), beside = n_ > 1 ? unit_ * e_[0] : 0;
    for (Index i = 0; i + 1 < n_; ++i) {
      const double below = unit_ * e_[i], next = unit_ * (d_[i + 1] - shift);
      const double beyond = i + 2 < n_ ? unit_ * e_[i + 1] : 0;
      const bool swaps = swaps_.data()[i] = std::abs(below) > std::abs(usable(pivot));
      const double reciprocal = 1 / (swaps ? below : usable(pivot));
      const double multiplier = (swaps ? pivot : below) * reciprocal;
      rows_.data()[i] = {multiplier, reciprocal, swaps ? next : beside};
      pivot = swaps ? beside - multiplier * next : next - multiplier * beside;
      beside = swaps ? -multiplier * beyond : beyond;
    }
    rows_.data()[n_ - 1] = {0, 1 / usable(pivot), 0};
  }

  // Replaces x by a multiple of the solution.
  void solve(Vector<double> x) const {
    constexpr int mostExponent = 400;
    const Row* rows = rows_.data();
    const bool* swaps = swaps_.data();
    double carried = x[0];
    for (Index i = 0; i + 1 < n_; ++i) {
      const double top = swaps[i] ? x[i + 1] : carried, bottom = swaps[i] ? carried : x[i + 1];
      x[i] = top;
      carried = bottom - rows[i].multiplier * top;
    }
    x[n_ - 1] = carried;

    const double huge = std::ldexp(1.0, mostExponent);
    double next = 0, beyond = 0;
    for (Index i = n_ - 1; i >= 0; --i) {
      const double far = i + 2 < n_ && swaps[i] ? unit_ * e_[i + 1] * beyond : 0;
      x[i] = ((x[i] - far) - rows[i].beside * next) * rows[i].reciprocal;
      beyond = next;
      if (std::abs(x[i]) > huge) [[unlikely]] {
        scaleByPowerOfTwo(x, -mostExponent);
        beyond /= huge;
      }
      next = x[i];
    }
  }

  // ‖T x - ρ x‖ for a unit vector, where ρ is its Rayleigh quotient, which is near `value`.
  double residual(double value, Vector<double> x) const {
    const auto shifted = [&](Index i) {
      const double before = i > 0 ? unit_ * e_[i - 1] * x[i - 1] : 0;
      const double after = i + 1 < n_ ? unit_ * e_[i] * x[i + 1] : 0;
      return unit_ * (d_[i] - value) * x[i] + (before + after);
    };
    double offset = 0, squares = 0;
    for (Index i = 0; i < n_; ++i) offset += x[i] * shifted(i);
    for (Index i = 0; i < n_; ++i) squares += squaredModulus(shifted(i) - offset * x[i]);
    return std::sqrt(squares) / unit_;
  }

 private:
  struct Row {
    double multiplier, reciprocal, beside;
  };

  const double *d_, *e_;
  Index n_;
  double unit_;
  Scratch<Row> rows_;
  Scratch<bool> swaps_;
};

void fillAtRandom(Vector<double> x, Index seed) {
  std::uint64_t bits = 0x9e3779b97f4a7c15 * static_cast<std::uint64_t>(seed + 1);
  for (Index i = 0; i < x.n; ++i) {
    bits ^= bits << 13;
    bits ^= bits >> 7;
    bits ^= bits << 17;
    x[i] = static_cast<double>(static_cast<std::int64_t>(bits)) * 0x1p-63;
  }
}

// Makes x a unit vector that is orthogonal to the others. False if nothing is left of it.
bool orthonormalize(const Block<double>& others, Vector<double> x) {
  const Scratch<double> memory(others.cols);
  const Vector<double> shares{memory.data(), others.cols};
  double length = nrm2(x);
  // A pass that takes away much of x leaves its own rounding errors large beside the rest.
  for (int pass = 0; pass < 3 && others.cols > 0; ++pass) {
    gemv<double>(1, others.adjoint(), x, 0, shares);
    gemv<double>(-1, others, shares, 1, x);
    const double before = std::exchange(length, nrm2(x));
    if (length > 0.75 * before) break;
  }
  if (!isSafeSum(length)) return false;
  scal(1 / length, x);
  return true;
}

class InverseIteration {
 public:
  InverseIteration(const Diagonals& matrix, Range rows)
      : radius_(Spectrum(matrix, rows).radius()),
        rounding_(matrix.epsilon * radius_),
        width_(clusterWidth(matrix.order(), matrix.epsilon) * radius_),
        block_(matrix, rows, radius_) {}

  // Fills Z, which has the block's rows, and gives each column's residual.
  void run(std::span<const BlockEigenvalue> values, const Block<double>& z,
           double* residuals) const {
    const double tie = tuning::subset::tieRoundings * epsilon<double> * radius_;
    bool isAllOneCluster = false;
    for (Index j = 0, nearest = 0; j < z.cols; ++j) {
      const double value = values[j].value;
      while (!isAllOneCluster && nearest < j && value - values[nearest].value > width_) ++nearest;
      const bool isTied = j > 0 && value - values[j - 1].value < tie;
      const Vector<double> x = z.column(j);
      residuals[j] = find(value, isTied ? tie : 0, z.columnsIn({nearest, j}), x, j);
      // A poor vector is not orthogonal to distant ones without help, nor they to it.
      if (!isAllOneCluster && residuals[j] > mostAllowed(x.n)) {
        isAllOneCluster = true;
        nearest = 0;
        orthonormalize(z.left(j), x);
      }
      if (x[iamax(x) - 1] < 0) scal(-1.0, x);
    }
  }

 private:
  double mostAllowed(Index order) const {
    return std::max(2.0, static_cast<double>(order) / 2) * rounding_;
  }

  double find(double value, double nudge, const Block<double>& others, Vector<double> x,
              Index seed) const {
    using tuning::subset::mostSteps;
    const auto restart = [&](int step) {
      fillAtRandom(x, seed * (mostSteps + 1) + step);
      orthonormalize(others, x);
    };
    fillAtRandom(x, seed * (mostSteps + 1));
    block_.factor(value + nudge);
    double residual = 0, allowed = 2 * rounding_;
    for (int step = 1; step <= mostSteps; ++step) {
      checkpoint();
      block_.solve(x);
      if (!orthonormalize(others, x)) restart(step);
      // The first step leaves in too much of the eigenvectors that lie outside the cluster.
      if (step == 1) continue;
      residual = block_.residual(value, x);
      if (residual <= allowed) break;
      allowed = std::min(2 * allowed, mostAllowed(x.n));
      nudge = 2 * nudge + epsilon<double> * radius_;
      block_.factor(value + nudge);
    }
    return residual;
  }

  double radius_, rounding_, width_;
  ShiftedBlock block_;
};

}  // namespace

// Two vectors are orthogonal to about ε over their share, which must not exceed n ε, or √ε.
double clusterWidth(Index order, double epsilon) {
  return std::max(2.0 / static_cast<double>(order), std::sqrt(epsilon));
}

std::vector<Index> iterateInversely(const Diagonals& matrix, std::span<const Range> blocks,
                                    std::span<const BlockEigenvalue> values,
                                    const Block<double>& z) {
  z.setZero();
  std::vector<double> residuals(z.cols);
  for (Index first = 0, end = 0; first < z.cols; first = end) {
    while (end < z.cols && values[end].block == values[first].block) ++end;
    const Range rows = blocks[values[first].block];
    InverseIteration(matrix, rows)
        .run(values.subspan(first), z.block(rows, {first, end}), &residuals[first]);
  }
  // A subnormal eigenvalue has been rounded more coarsely.
  const double rounding = std::max(matrix.epsilon * Spectrum(matrix, {0, matrix.order()}).radius(),
                                   matrix.scaled(matrix.least));
  const double most = static_cast<double>(std::max<Index>(matrix.order(), 8)) * rounding;
  std::vector<Index> failures;
  for (Index j = 0; j < z.cols; ++j) {
    if (!(residuals[j] <= most)) failures.push_back(j);
  }
  return failures;
}

}  // namespace blas_ec::kernels
