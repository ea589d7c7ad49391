// Stacks of linear systems, inverses and determinants.
#include <numbers>

#include "kernels/lapack/scaling.h"
#include "kernels/lapack/solve/factor.h"
#include "kernels/lapack/solve/inverse.h"
#include "kernels/stack/functions.h"
#include "kernels/stack/item.h"

namespace blas_ec::kernels {
namespace {

template <class T>
bool allFinite(const Block<T>& a) {
  return std::isfinite(largestPart(a.data, Matrix<T>(a).shape));
}

template <class T>
Real<T> oneNorm(const Block<T>& a) {
  Real<T> norm = 0;
  for (Index j = 0; j < a.cols; ++j) {
    Real<T> sum = 0;
    for (Index i = 0; i < a.rows; ++i) sum += modulus(a(i, j));
    norm = std::max(norm, sum);
  }
  return norm;
}

// Leaves L in the lower triangle.
template <class T>
Verdict factorDefinite(const Block<T>& a, char triangle) {
  if (potrf(triangle == 'U', a.rows, a.data, a.ld) != 0) return Verdict::Indefinite;
  for (Index j = 0; triangle == 'U' && j < a.cols; ++j) {
    for (Index i = j + 1; i < a.rows; ++i) a(i, j) = conjugate(a(j, i));
  }
  return Verdict::Done;
}

// Solves in place of B, destroying A.
template <class T>
Verdict solveSystem(const Stack<T>& stack, const Block<T>& a, const Block<T>& b) {
  const Index n = a.rows;
  const bool general = stack.job == 'G', watches = stack.threshold > 0;
  const Real<T> norm = watches ? oneNorm(a) : 0;
  if (general) {
    const Scratch<std::int32_t> pivots(n);
    const bool singular = getrf(n, n, a.data, a.ld, pivots.data()) != 0;
    if (!allFinite(a)) return Verdict::Undecided;
    if (singular) return Verdict::Singular;
    getrs(Transpose::None, n, b.cols, a.data, a.ld, pivots.data(), b.data, b.ld);
  } else {
    if (stack.job == 'P' && factorDefinite(a, stack.triangle) != Verdict::Done) {
      return Verdict::Indefinite;
    }
    potrs(stack.triangle == 'U', n, b.cols, a.data, a.ld, b.data, b.ld);
  }
  if (!allFinite(b)) return Verdict::Undecided;
  if (!watches) return Verdict::Done;

  const Matrix<T> l = a.triangle(false, general), u = general ? a.triangle(true) : l.adjoint();
  const Real<T> rcond =
      stack.b.cols == 0 ? 1 / (norm * oneNorm(b)) : reciprocalCondition(l, u, norm);
  return rcond > 2 * stack.threshold ? Verdict::Done : Verdict::Undecided;
}

template <class T>
Verdict solveAlone(const Stack<T>& stack, Index k) {
  Loaded<T> a(stack.a, k);
  if (stack.job == 'P') a.mirror(stack.triangle);
  if (a.verdict != Verdict::Done) return a.verdict;
  const auto solveFor = [&](const Block<T>& b) {
    const Verdict verdict = solveSystem<T>(stack, a, b);
    storeRows(b, stack.result(0, k));
    return verdict;
  };
  if (stack.b.cols == 0) {
    const Temporary<T> identity(a.rows, a.rows);
    identity.setIdentity();
    return solveFor(identity);
  }
  const Loaded<T> b(stack.b, k, Verdict::NonFiniteB);
  return b.verdict == Verdict::Done ? solveFor(b) : b.verdict;
}

template <class T>
Verdict choleskyAlone(const Stack<T>& stack, Index k) {
  Loaded<T> a(stack.a, k);
  a.mirror(stack.triangle);
  if (a.verdict != Verdict::Done) return a.verdict;
  const Verdict verdict = factorDefinite<T>(a, stack.triangle);
  for (Index j = 1; j < a.cols; ++j) std::fill_n(a.at(0, j), j, T(0));
  storeRows<T>(a, stack.result(0, k));
  return verdict;
}

template <class T>
Verdict pivotsAlone(const Stack<T>& stack, Index k) {
  const Loaded<T> a(stack.a, k);
  if (a.verdict != Verdict::Done) return a.verdict;
  if (stack.job == 'F') {
    for (Index i = 0; i < 2 * a.rows; ++i) stack.result(0, k)[i] = a(i / 2, i / 2);
    return Verdict::Done;
  }
  const Scratch<std::int32_t> pivots(a.rows);
  getrf(a.rows, a.rows, a.data, a.ld, pivots.data());
  for (Index i = 0; i < a.rows; ++i) {
    stack.result(0, k)[i] = pivots.data()[i] == i + 1 ? a(i, i) : -a(i, i);
  }
  return allFinite<T>(a) ? Verdict::Done : Verdict::Undecided;
}

// fraction × 2^exponent, in double precision, so that no partial product leaves the range.
template <class T>
struct Determinant {
  using Wide = std::conditional_t<isComplex<T>, Complex<double>, double>;
  Wide fraction = 1;
  int exponent = 0;

  Determinant(const T* pivots, Index n) {
    for (Index i = 0; i < n; ++i) {
      if constexpr (isComplex<T>) {
        fraction = moderate(fraction * moderate({pivots[i].re, pivots[i].im}));
      } else {
        fraction = moderate(fraction * moderate(pivots[i]));
      }
    }
  }

  static T narrow(Wide x) {
    if constexpr (isComplex<T>) {
      return {static_cast<Real<T>>(x.re + 0), static_cast<Real<T>>(x.im + 0)};
    } else {
      return static_cast<T>(x + 0);
    }
  }

 private:
  Wide moderate(Wide x) {
    if (isOrdinary(largerPart(x))) return x;
    const int shift = std::ilogb(largerPart(x));
    exponent += shift;
    return timesPowerOfTwo(x, -shift);
  }
};

// `finish` takes a problem's determinant, and tells whether its results are finite.
template <class T, class Finish>
void withDeterminants(const Stack<T>& stack, const Finish& finish) {
  const auto findPivots = [](const Stack<T>& inner) {
    solveEach(inner, inner.job == 'F' ? 0 : mostAcross, &AcrossLanes<Real<T>>::pivots,
              pivotsAlone<T>);
  };
  const Index n = stack.a.rows * (stack.job == 'F' ? 2 : 1);
  buildOn<T>(stack, findPivots, stack.job, {{nullptr, 1, n * partsOf<T>}},
             [&](const Stack<T>& given, const Stack<T>& inner, Index k) {
               const Determinant<T> product(inner.result(0, k), n);
               if (stack.threshold > 0 && isZero(product.fraction)) return Verdict::Undecided;
               return finish(product, given, k) ? Verdict::Done : Verdict::Undecided;
             });
}

}  // namespace

template <class T>
void Systems<T>::solve(const Stack<T>& stack) {
  solveEach(stack, stack.job == 'F' ? 0 : mostAcross, &AcrossLanes<Real<T>>::solve, solveAlone<T>);
}

template <class T>
void Systems<T>::cholesky(const Stack<T>& stack) {
  solveEach(stack, mostAcross, &AcrossLanes<Real<T>>::cholesky, choleskyAlone<T>);
}

template <class T>
void Systems<T>::det(const Stack<T>& stack) {
  withDeterminants(stack, [](const Determinant<T>& d, const Stack<T>& given, Index k) {
    const auto whole = d.exponent == 0 ? d.fraction : timesPowerOfTwo(d.fraction, d.exponent);
    return isFinite(*given.result(0, k) = d.narrow(whole));
  });
}

template <class T>
void Systems<T>::slogdet(const Stack<T>& stack) {
  withDeterminants(stack, [](const Determinant<T>& d, const Stack<T>& given, Index k) {
    const double size = modulus(d.fraction);
    *given.result(0, k) = size == 0 ? T(0) : d.narrow(d.fraction / size);
    *given.results[1][k] = static_cast<Real<T>>(std::log(size) + d.exponent * std::numbers::ln2);
    return true;
  });
}

#define INSTANTIATE(T) template struct Systems<T>;
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::kernels
