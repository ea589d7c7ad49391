// Stacks of products, of the functions that are products of an SVD's factors, and of norms.
#include "kernels/blas/level3.h"
#include "kernels/lapack/scaling.h"
#include "kernels/stack/functions.h"
#include "kernels/stack/item.h"

namespace blas_ec::kernels {
namespace {

// For work that loses no Inf or NaN, so that its operands need a look only if its result has one.
template <class T, class Element>
Verdict judgeByResult(const Stack<T>& stack, Index k, const Element* result, Index size) {
  if (allFinite(result, size)) return Verdict::Done;
  if (!allFinite(stack.a[k], stack.a.size())) return Verdict::NonFiniteA;
  return allFinite(stack.b[k], stack.b.size()) ? Verdict::Undecided : Verdict::NonFiniteB;
}

template <class T>
Matrix<T> matrixOf(const Items<T>& items, Index k) {
  return rowMajor(items[k], items.rows, items.cols);
}

template <class T>
Verdict multiplyAlone(const Stack<T>& stack, Index k) {
  const Index m = stack.a.rows, n = stack.b.cols;
  T* c = stack.result(0, k);
  gemm(T(1), matrixOf(stack.a, k), matrixOf(stack.b, k), T(0), rowMajor(c, m, n));
  return judgeByResult(stack, k, c, m * n);
}

// A⁺ = V Wᴴ, for the singular values above the threshold and W = U Σ⁻¹.
template <class T>
struct Pseudoinverse {
  Index rank;
  const Real<T>* values;
  Matrix<T> v, w;
};

template <class T, class Finish>
void withPseudoinverses(const Stack<T>& stack, const Finish& finish) {
  const Index m = stack.a.rows, n = stack.a.cols, order = std::min(m, n);
  buildOn<T>(
      stack, Decompositions<T>::svd, 'S',
      {{nullptr, m, order * partsOf<T>}, {nullptr, 1, order}, {nullptr, order, n * partsOf<T>}},
      [&](const Stack<T>& given, const Stack<T>& svd, Index k) {
        const Real<T>* s = svd.results[1][k];
        Index rank = 0;
        while (rank < order && s[rank] > stack.threshold * s[0]) ++rank;
        T* u = svd.result(0, k);
        for (Index i = 0; i < m; ++i) {
          for (Index j = 0; j < rank; ++j) u[i * order + j] = u[i * order + j] / s[j];
        }
        const Matrix<T> v = rowMajor(svd.result(2, k), rank, n).adjoint();
        const Matrix<T> w = Matrix<T>::general(u, rank, m, order).transpose();
        return finish(Pseudoinverse<T>{rank, s, v, w}, given, k);
      });
}

// The largest sum of moduli along `count` lines.
template <class T>
double largestSum(const T* a, Index count, Index lineStep, Index length, Index step) {
  double largest = 0;
  for (Index line = 0; line < count; ++line) {
    double sum = 0;
    for (Index i = 0; i < length; ++i) sum += modulus(a[line * lineStep + i * step]);
    if (sum > largest || std::isnan(sum)) largest = sum;
  }
  return largest;
}

template <class T>
double normOfEntries(char job, T* a, Index m, Index n) {
  switch (job) {
    case '1':
      return largestSum(a, n, 1, m, n);
    case 'I':
      return largestSum(a, m, n, n, 1);
    case 'M':
      return largestSum(a, m * n, 1, 1, 1);
    default:
      return nrm2(Vector<T>{a, m * n});
  }
}

}  // namespace

template <class T>
void Products<T>::matmul(const Stack<T>& stack) {
  solveEach(stack, mostForProducts, &AcrossLanes<Real<T>>::multiply, multiplyAlone<T>);
}

template <class T>
void Products<T>::pinv(const Stack<T>& stack) {
  const Index m = stack.a.rows, n = stack.a.cols;
  withPseudoinverses(stack, [&](const Pseudoinverse<T>& a, const Stack<T>& given, Index k) {
    T* inverse = given.result(0, k);
    gemm(T(1), a.v, a.w.adjoint(), T(0), rowMajor(inverse, n, m));
    return judgeByResult(given, k, inverse, n * m);
  });
}

template <class T>
void Products<T>::lstsq(const Stack<T>& stack) {
  const Index n = stack.a.cols, nrhs = stack.b.cols, order = std::min(stack.a.rows, n);
  withPseudoinverses(stack, [&](const Pseudoinverse<T>& a, const Stack<T>& given, Index k) {
    const Loaded<T> b(given.b, k, Verdict::NonFiniteB);
    if (b.verdict != Verdict::Done) return b.verdict;
    const Temporary<T> weights(a.rank, nrhs);
    const Matrix<T> x = rowMajor(given.result(0, k), n, nrhs);
    gemm<T>(1, a.w.adjoint(), b, 0, weights);
    gemm<T>(1, a.v, weights, 0, x);
    gemm<T>(-1, matrixOf(given.a, k), x, 1, b);
    Real<T>* residuals = given.results[1][k];
    for (Index j = 0; j < nrhs; ++j) residuals[j] = nrm2(b.column(j));
    *given.results[2][k] = static_cast<Real<T>>(a.rank);
    std::copy_n(a.values, order, given.results[3][k]);
    return judgeByResult(given, k, residuals, nrhs);
  });
}

template <class T>
void Products<T>::norm(const Stack<T>& stack) {
  const Index m = stack.a.rows, n = stack.a.cols, order = std::min(m, n);
  const auto give = [](const Stack<T>& given, Index k, double norm) {
    *given.results[0][k] = static_cast<Real<T>>(norm);
    return judgeByResult(given, k, given.results[0][k], 1);
  };
  // A single row or column has one singular value, which is its length.
  if ((stack.job != '2' && stack.job != 'N') || order == 1) {
    for (Index k = 0; k < stack.count; ++k) {
      stack.verdicts[k] = give(stack, k, normOfEntries(stack.job, stack.a[k], m, n));
    }
    return;
  }
  buildOn<T>(stack, Decompositions<T>::svd, 'N', {{}, {nullptr, 1, order}},
             [&](const Stack<T>& given, const Stack<T>& svd, Index k) {
               const Index terms = stack.job == '2' ? 1 : order;
               return give(given, k, largestSum(svd.results[1][k], 1, 1, terms, 1));
             });
}

#define INSTANTIATE(T) template struct Products<T>;
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::kernels
