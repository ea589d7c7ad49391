// The roots are found by rational interpolation: Li, "Solving secular equations stably and
// efficiently", LAPACK Working Note 89 (1994). The weights are recomputed as in Gu and Eisenstat,
// "A stable and efficient algorithm for the rank-one modification of the symmetric eigenproblem",
// SIAM J. Matrix Anal. Appl. 15 (1994).
//
// The heuristics are those of LAPACK's laed4 and lasd4, which are Li's: the search starts midway
// between the poles, takes its origin from the sign there, and changes between the fixed weight
// method and the middle way when a step gains little.
#include "kernels/lapack/secular/secular.h"

#include <bit>

#include "kernels/blas/product.h"

namespace blas_ec::kernels {
namespace {

// Bisection ends within a step for each bit of a double.
using tuning::secular::mostInterpolations;
constexpr int mostSteps = mostInterpolations + 64;

// Halves the number of doubles between two that are not negative.
double halfway(double low, double high) {
  const auto bitsOf = [](double x) { return std::bit_cast<std::uint64_t>(x); };
  return std::bit_cast<double>((bitsOf(low) + bitsOf(high)) / 2);
}

// The search for one root, as an offset x from the nearer of the two poles that it lies between.
// The last root lies beyond both of the last two poles.
class RootSearch {
 public:
  RootSearch(const SecularEquation& equation, Index index)
      : equation_(equation),
        isLast_(index + 1 == equation.size()),
        left_(index - isLast_),
        own_(index),
        other_(isLast_ ? left_ : index + 1) {}

  SecularRoot find(double tolerance, double weightOfAll) {
    root_ = {equation_.poles[own_], 0, equation_.squared};
    double low = 0, high = isLast_ ? equation_.rho * weightOfAll : otherPole() / 2;
    root_.offset = high;
    evaluate();
    if (!isLast_ && value_ < 0) {
      std::swap(own_, other_);
      root_ = {equation_.poles[own_], -high, equation_.squared};
    }

    const double side = root_.offset > 0 ? 1 : -1;
    bool fixesWeight = true;
    for (int step = 0; step < mostSteps && std::abs(value_) > tolerance * noise_; ++step) {
      // The first value has settled which half the root is in.
      double& bound = side * value_ < 0 ? low : high;
      if (step > 0) bound = std::abs(root_.offset);
      double next =
          step < mostInterpolations ? side * interpolate(fixesWeight) : halfway(low, high);
      if (!(next > low && next < high)) {
        next = halfway(low == 0 ? high / tuning::secular::firstBracket : low, high);
      }
      if (next == low) break;

      const double before = value_;
      root_.offset = side * next;
      evaluate();
      const bool gainedLittle = std::abs(value_) > std::abs(before) / tuning::secular::leastGain;
      if (value_ * before > 0 && gainedLittle) fixesWeight = !fixesWeight;
    }
    return root_;
  }

 private:
  double otherPole() const {
    return SecularRoot{root_.pole, 0, root_.squared}.gapTo(equation_.poles[other_]);
  }

  void evaluate() {
    const double *d = equation_.poles.data(), *z = equation_.weights.data();
    const auto sums = primitives<double>().secularSums;
    const Index right = left_ + 2;
    below_ = sums(left_, d, z, root_);
    above_ = sums(equation_.size() - right, d + right, z + right, root_);
    value_ = 1 / equation_.rho + below_.value + above_.value;
    noise_ = 1 / equation_.rho - below_.value + above_.value;
    for (const Index i : {own_, other_}) {
      const double term = z[i] * (z[i] / root_.gapTo(d[i]));
      value_ += term;
      noise_ += std::abs(term);
    }
  }

  // The root of c + far / (pole - x) - near / x, which has the equation's value and slope at the
  // present offset. The poles beyond the two are counted with the nearer of them, or if
  // `fixesWeight` all with the other.
  double interpolate(bool fixesWeight) const {
    const double x = root_.offset, pole = otherPole(), gap = pole - x;
    const SecularSums &ownSide = x > 0 ? below_ : above_, &otherSide = x > 0 ? above_ : below_;
    const double behind = fixesWeight || isLast_ ? 0 : ownSide.slope;
    const double ahead = behind == 0 ? below_.slope + above_.slope : otherSide.slope;
    const double near = squaredModulus(equation_.weights[own_]) + x * x * behind;
    const double far = squaredModulus(equation_.weights[other_]) + gap * gap * ahead;
    const double c = 1 / equation_.rho + below_.value + above_.value + x * behind - gap * ahead;

    // c x² - a x + b = 0.
    const double a = c * pole + far + near, b = near * pole;
    const double root = (isLast_ ? -1 : 1) * std::sqrt(std::abs(a * a - 4 * b * c));
    return a * root > 0 ? 2 * b / (a + root) : (a - root) / (2 * c);
  }

  const SecularEquation& equation_;
  const bool isLast_;
  const Index left_;
  Index own_, other_;
  SecularRoot root_{};
  SecularSums below_{}, above_{};  // over the poles on each side of the two
  double value_ = 0, noise_ = 0;   // the function, and the sum of its terms' sizes
};

// Calls body(range) on ranges that cover 0..n-1, where each index costs about n divisions.
template <class Body>
void shareOut(Index n, const Body& body) {
  const int threads = threadsFor<double>(tuning::secular::poleCost * n * n);
  Strips strips(n, threads, tuning::secular::fewestRoots, tuning::secular::mostRoots);
  parallelFor(threads, [&](Index) {
    strips.take([&](Index first, Index count) { body(Range{first, first + count}); });
  });
}

}  // namespace

void SecularEquation::solve(double epsilon) {
  const Index n = size();
  double weightOfAll = 0;
  for (const double weight : weights) weightOfAll += weight * weight;
  if (n == 1) roots = {{poles[0], rho * weightOfAll, squared}};
  if (n <= 1) return;

  const double tolerance =
      std::max(4 * blas_ec::epsilon<double>, epsilon / tuning::secular::extraAccuracy);
  roots.resize(n);
  shareOut(n, [&](Range own) {
    for (Index i = own.first; i < own.end; ++i)
      roots[i] = RootSearch(*this, i).find(tolerance, weightOfAll);
  });

  std::vector<double> products(n);
  shareOut(n, [&](Range own) {
    const auto multiply = [&](Index root, Index first, Index end) {
      if (first >= end) return;
      primitives<double>().multiplyByGaps(end - first, &poles[first], roots[root], poles[root],
                                          &products[first]);
    };
    for (Index j = own.first; j < own.end; ++j) products[j] = -roots[j].gapTo(poles[j]) / rho;
    for (Index i = 0; i < n; ++i) {
      multiply(i, own.first, std::min(own.end, i));
      multiply(i, std::max(own.first, i + 1), own.end);
    }
  });
  for (Index j = 0; j < n; ++j) weights[j] = std::copysign(std::sqrt(products[j]), weights[j]);
}

double SecularEquation::valueOf(Index root) const {
  const double pole = roots[root].pole, offset = roots[root].offset;
  return pole + (squared ? offset / (pole + std::sqrt(pole * pole + offset)) : offset);
}

}  // namespace blas_ec::kernels
