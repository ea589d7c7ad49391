// Bartels and Stewart's substitution, by halves, so that most of the work is matrix products:
// Jonsson and Kågström, "Recursive blocked algorithms for solving triangular systems", ACM Trans.
// Math. Softw. 28 (2002). The square root is Björck and Hammarling's, with Higham's real form, by
// halves too: Deadman, Higham and Ralha, "Blocked Schur algorithms for computing the matrix square
// root", PARA 2012.
#include "kernels/lapack/schur/sylvester.h"

#include "kernels/lapack/scaling.h"
#include "kernels/lapack/schur/small_system.h"

namespace blas_ec::kernels {
namespace {

template <class T>
Matrix<T> quasiTriangle(const Block<T>& t) {
  return t.between(isComplex<T> ? 0 : 1, t.cols);
}

template <class T>
Real<T> largestOf(const Matrix<T>& a) {
  return largestPart(a.data, a.shape);
}

// Where some rows of a Schur form can be cut near the middle; or their end, if they are one block.
template <class T>
Index middleOf(const Block<T>& t, Range rows) {
  const Index middle = rows.first + std::max<Index>(1, rows.size() / 2);
  return middle < rows.end && startsPair(t, middle - 1) ? middle + 1 : middle;
}

// A Schur form or its adjoint.
template <class T>
struct Coefficients {
  Block<T> t;
  bool adjoint;

  T operator()(Index i, Index j) const { return adjoint ? conjugate(t(j, i)) : t(i, j); }
  Matrix<T> block(Range rows, Range cols) const {
    return adjoint ? t.block(cols, rows).adjoint() : t.block(rows, cols);
  }
};

template <class T>
class SylvesterSubstitution {
 public:
  using R = Real<T>;

  SylvesterSubstitution(const Sylvester<T>& equation, const Block<T>& c, R ofA, R ofB)
      : a_{equation.a, equation.adjointA},
        b_{equation.b, equation.adjointB},
        sign_(equation.sign),
        discrete_(equation.discrete),
        x_(c),
        xb_(c.rows, discrete_ ? c.cols : 0),
        least_(std::max(equation.leastShare * std::max(ofA, ofB), std::numeric_limits<R>::min())),
        limit_(roof / std::max<R>(1, ofA * c.rows) / std::max<R>(1, ofB * c.cols)) {
    if (!discrete_) limit_ = roof / std::max<R>(1, ofA * c.rows + ofB * c.cols);
    limit_ = std::max<R>(limit_, 1);
    xb_.setZero();
  }

  typename Sylvester<T>::Outcome run() {
    const R size = largestOf<T>(x_);
    if (size > roof && std::isfinite(size)) shrink(std::ilogb(size / roof) + 1);
    solve({0, x_.rows}, {0, x_.cols});
    return outcome_;
  }

 private:
  // Sums that stay below this leave room for the growth in a small system.
  static constexpr R roof = std::numeric_limits<R>::max() / 256;

  void solve(Range rows, Range cols) {
    const Index down = middleOf(a_.t, rows), across = middleOf(b_.t, cols);
    if (down < rows.end && (rows.size() >= cols.size() || across == cols.end)) {
      Range first{down, rows.end}, second{rows.first, down};
      if (a_.adjoint) std::swap(first, second);
      solve(first, cols);
      addFromRows(second, first, cols);
      solve(second, cols);
    } else if (across < cols.end) {
      Range first{cols.first, across}, second{across, cols.end};
      if (b_.adjoint) std::swap(first, second);
      solve(rows, first);
      addFromColumns(rows, first, second);
      solve(rows, second);
    } else if (isComplex<T> || rows.size() + cols.size() == 2) {
      solveBlock<1, 1>(rows.first, cols.first);
    } else if constexpr (!isComplex<T>) {
      if (rows.size() == 1) return solveBlock<1, 2>(rows.first, cols.first);
      if (cols.size() == 1) return solveBlock<2, 1>(rows.first, cols.first);
      if (discrete_ || !solvePairs(rows.first, cols.first))
        solveBlock<2, 2>(rows.first, cols.first);
    }
  }

  static bool isSmall(Range rows, Range inner, Range cols) {
    return rows.size() * inner.size() * cols.size() <= tuning::sylvester::mostInLoop;
  }

  template <class Left, class Right>
  static void addInLoop(R weight, const Left& left, const Right& right, const Block<T>& target,
                        Range rows, Range inner, Range cols) {
    for (Index j = cols.first; j < cols.end; ++j) {
      for (Index i = rows.first; i < rows.end; ++i) {
        T sum = 0;
        for (Index k = inner.first; k < inner.end; ++k) sum = sum + left(i, k) * right(k, j);
        target(i, j) = target(i, j) + weight * sum;
      }
    }
  }

  void addFromRows(Range rows, Range solved, Range cols) const {
    const Block<T>& known = discrete_ ? xb_ : x_;
    if (isSmall(rows, solved, cols)) return addInLoop(-1, a_, known, x_, rows, solved, cols);
    checkpoint();
    gemm<T>(T(-1), a_.block(rows, solved), known.block(solved, cols), T(1), x_.block(rows, cols));
  }

  void addFromColumns(Range rows, Range solved, Range cols) const {
    const Block<T>& target = discrete_ ? xb_ : x_;
    const R weight = discrete_ ? 1 : -sign_;
    if (isSmall(rows, solved, cols)) return addInLoop(weight, x_, b_, target, rows, solved, cols);
    gemm<T>(T(weight), x_.block(rows, solved), b_.block(solved, cols), T(1),
            target.block(rows, cols));
  }

  // Two standard pairs make the map σ + P + Q, where P and Q commute and have numbers for squares.
  // Its inverse is a formula that is several times quicker than pivoting, but not always stable. So
  // this is false, and changes nothing, unless the residual is small.
  bool solvePairs(Index i, Index j) const {
    using Four = std::array<T, 4>;
    const T a12 = a_(i, i + 1), a21 = a_(i + 1, i), b12 = sign_ * b_(j, j + 1),
            b21 = sign_ * b_(j + 1, j);
    const T sigma = a_(i, i) + sign_ * b_(j, j);
    const auto times = [&](T ofI, T ofP, T ofQ, const Four& x) -> Four {
      const T p12 = ofP * a12, p21 = ofP * a21, q12 = ofQ * b12, q21 = ofQ * b21;
      return {ofI * x[0] + p12 * x[1] + q21 * x[2], ofI * x[1] + p21 * x[0] + q21 * x[3],
              ofI * x[2] + p12 * x[3] + q12 * x[0], ofI * x[3] + p21 * x[2] + q12 * x[1]};
    };
    const auto sizeOf = [](const Four& x) {
      return magnitude(x[0]) + magnitude(x[1]) + magnitude(x[2]) + magnitude(x[3]);
    };
    const Four c{x_(i, j), x_(i + 1, j), x_(i, j + 1), x_(i + 1, j + 1)};
    const T u = sigma * sigma + a12 * a21 - b12 * b21;
    const T inverse = T(1) / (u * u - T(4) * sigma * sigma * a12 * a21);
    const Four x = times(sigma, 1, -1, times(u * inverse, T(-2) * sigma * inverse, 0, c));
    const Four back = times(sigma, 1, 1, x);
    const R error = sizeOf({back[0] - c[0], back[1] - c[1], back[2] - c[2], back[3] - c[3]});
    const R size = magnitude(sigma) + sizeOf({a12, a21, b12, b21}) / 2;
    const bool isStandard = a_(i, i) == a_(i + 1, i + 1) && b_(j, j) == b_(j + 1, j + 1);
    const bool isSound = error <= epsilon<T> * size * sizeOf(x) && sizeOf(x) < limit_;
    if (!isStandard || !isSound || !(magnitude(sigma) > 4 * least_)) return false;
    for (Index k = 0; k < 4; ++k) x_(i + k % 2, j + k / 2) = x[k];
    return true;
  }

  // X(i, j) of the block is unknown i + j p.
  template <int p, int q>
  void solveBlock(Index row, Index col) {
    constexpr Index order = Index{p} * q;
    const Range rows{row, row + p}, cols{col, col + q};
    if (discrete_) addInLoop(-1, a_, xb_, x_, rows, rows, cols);
    SmallSystem<T, order> system;
    for (Index j = 0; j < q; ++j) {
      for (Index i = 0; i < p; ++i) {
        system.right(i + j * p) = x_(rows.first + i, cols.first + j);
        for (Index l = 0; l < q; ++l) {
          for (Index k = 0; k < p; ++k) {
            system(i + j * p, k + l * p) =
                coefficient(a_(rows.first + i, rows.first + k), b_(cols.first + l, cols.first + j),
                            i == k, j == l);
          }
        }
      }
    }
    outcome_.isPerturbed |= system.eliminate(least_);
    for (Index k = 0; k < order; ++k) {
      const R size = magnitude(system.right(k)), allowed = magnitude(system.pivot(k));
      if (!(size > limit_ / 32 * allowed) || !std::isfinite(size)) continue;
      // Going well beyond what is needed makes this rare.
      const int excess = std::ilogb(size) - std::ilogb(allowed) - std::ilogb(limit_) + 16;
      shrink(excess);
      for (Index i = 0; i < order; ++i) system.right(i) = timesPowerOfTwo(system.right(i), -excess);
    }
    const auto solution = system.substitute();
    for (Index j = 0; j < q; ++j) {
      for (Index i = 0; i < p; ++i) x_(rows.first + i, cols.first + j) = solution[i + j * p];
    }
    if (discrete_) addInLoop(1, x_, b_, xb_, rows, cols, cols);
  }

  T coefficient(T a, T b, bool isSameRow, bool isSameColumn) const {
    if (discrete_) return a * b + T(isSameRow && isSameColumn ? sign_ : 0);
    return (isSameColumn ? a : T(0)) + (isSameRow ? sign_ * b : T(0));
  }

  // Both what has been solved and what has not.
  void shrink(int exponent) {
    checkpoint();
    scaleByPowerOfTwo<T>(x_, -exponent);
    scaleByPowerOfTwo<T>(xb_, -exponent);
    outcome_.shrinkage = std::min(outcome_.shrinkage + exponent, 1 << 20);
  }

  Coefficients<T> a_, b_;
  R sign_;
  bool discrete_;
  Block<T> x_;
  // In the discrete equation, the terms of X op(B) that are known so far.
  Temporary<T> xb_;
  R least_;
  // No entry of X exceeds this.
  R limit_;
  typename Sylvester<T>::Outcome outcome_;
};

// Solves for copies of A and B that are 2^-exponent times as large.
template <class T>
typename Sylvester<T>::Outcome solveScaled(Sylvester<T> equation, const Block<T>& c, int exponent) {
  const Temporary<T> a(c.rows, c.rows), b(c.cols, c.cols);
  a.assign(std::exchange(equation.a, a));
  b.assign(std::exchange(equation.b, b));
  for (const Block<T>& t : {equation.a, equation.b}) scaleByPowerOfTwo(quasiTriangle(t), -exponent);
  auto outcome = equation.solve(c);
  const Real<T> size = largestOf<T>(c);
  if (size == 0 || !std::isfinite(size)) return outcome;
  const int room = std::numeric_limits<Real<T>>::max_exponent - 8 - std::ilogb(size);
  const int power = std::min(-exponent, room);
  scaleByPowerOfTwo<T>(c, power);
  outcome.shrinkage += -exponent - power;
  return outcome;
}

template <class T>
Sylvester<T> couplingOf(const Block<T>& t, Index count) {
  return {.a = t.block(0, 0, count, count), .b = t.from(count, count), .sign = -1};
}

// With eigenvalues θ ± i μ whose roots have the real part α, the root of B is α + (B - θ) / 2α.
template <class R>
void takeRootOfPair(const Block<R>& b) {
  const R theta = b(0, 0) / 2 + b(1, 1) / 2;
  const R mu = std::sqrt(std::abs(b(0, 1))) * std::sqrt(std::abs(b(1, 0)));
  const R alpha = squareRoot(Complex<R>(theta, mu)).re;
  for (const Index k : {0, 1}) {
    b(k, k) = alpha + (b(k, k) - theta) / (2 * alpha);
    b(k, 1 - k) /= 2 * alpha;
  }
}

}  // namespace

template <class T>
typename Sylvester<T>::Outcome Sylvester<T>::solve(const Block<T>& c) const {
  if (c.isEmpty()) return {};
  const Real<T> ofA = largestOf(quasiTriangle(a)), ofB = largestOf(quasiTriangle(b));
  if (!std::isfinite(ofA) || !std::isfinite(ofB)) {
    giveUp<T>({nullptr, 0}, {c});
    return {};
  }
  const int exponent = discrete ? 0 : excessExponent(std::max(ofA, ofB), Forms::Sums);
  if (exponent != 0) return solveScaled(*this, c, exponent);
  return SylvesterSubstitution<T>(*this, c, ofA, ofB).run();
}

template <class T>
Solver<T> Sylvester<T>::asSolver() const {
  return {a.rows * b.rows, [given = *this](Vector<T> x, bool adjoint) {
            Sylvester equation = given;
            equation.adjointA ^= adjoint;
            equation.adjointB ^= adjoint;
            const Index rows = given.a.rows;
            scaleByPowerOfTwo(x, equation.solve({x.data, rows, given.b.rows, rows}).shrinkage);
          }};
}

// The projector on the cluster's subspace is [I X; 0 0], where T₁₁ X - X T₂₂ = T₁₂.
template <class T>
Real<T> conditionOfCluster(const Block<T>& t, Index count) {
  const Scratch<T> memory(count * (t.rows - count));
  const Block<T> x{memory.data(), count, t.rows - count, count};
  if (x.isEmpty()) return 1;
  x.assign(t.block(0, count, x.rows, x.cols));
  const int shrinkage = couplingOf(t, count).solve(x).shrinkage;
  const Real<T> scale = std::ldexp(Real<T>(1), -shrinkage);
  return scale / hypotenuse(scale, nrm2(Vector<T>{x.data, x.rows * x.cols}));
}

template <class T>
Real<T> separationOfCluster(const Block<T>& t, Index count) {
  const Matrix<T> whole = quasiTriangle(t);
  if (count > 0 && count < t.rows) {
    const Real<T> unit = largestOf(whole);
    return unit * reciprocalCondition<T>(couplingOf(t, count).asSolver(), unit, {});
  }
  // With nothing to be separate from, LAPACK gives the 1-norm.
  Real<T> norm = 0;
  for (Index j = 0; j < t.cols; ++j) {
    Real<T> sum = 0;
    for (Index i = 0; i < whole.shape.endRow(j); ++i) sum += modulus(t(i, j));
    norm = std::max(norm, sum);
  }
  return norm;
}

template <class T>
void takeSquareRoot(const Block<T>& t) {
  const Index n = t.rows, middle = middleOf(t, {0, n});
  if (middle < n) {
    const Sylvester<T> equation{
        .a = t.block(0, 0, middle, middle), .b = t.from(middle, middle), .leastShare = 0};
    takeSquareRoot(equation.a);
    takeSquareRoot(equation.b);
    const Block<T> corner = t.block(0, middle, middle, n - middle);
    scaleByPowerOfTwo<T>(corner, equation.solve(corner).shrinkage);
  } else if constexpr (isComplex<T>) {
    if (n == 1) t(0, 0) = squareRoot(t(0, 0));
  } else {
    if (n == 1) t(0, 0) = std::sqrt(t(0, 0));
    if (n == 2) takeRootOfPair(t);
  }
}

#define INSTANTIATE(T)                                          \
  template struct Sylvester<T>;                                 \
  template Real<T> conditionOfCluster(const Block<T>&, Index);  \
  template Real<T> separationOfCluster(const Block<T>&, Index); \
  template void takeSquareRoot(const Block<T>&);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::kernels
