#include "kernels/everyday/lanes.h"

#include "kernels/blas/level1.h"
#include "kernels/blas/level3.h"
#include "kernels/everyday/steps.h"
#include "kernels/lapack/extended.h"
#include "kernels/tuning.h"

namespace blas_ec::kernels {
namespace {

template <class T>
Matrix<T> rowMajor(T* data, Index rows, Index cols) {
  return Matrix<T>::general(data, cols, rows, cols).transpose();
}

template <class T>
Matrix<T> matrixOf(const Items<T>& items, Index k) {
  return rowMajor(items[k], items.rows, items.cols);
}

template <class T>
Index longestSide(const Stack<T>& stack) {
  return std::max({stack.a.rows, stack.a.cols, stack.b.cols});
}

template <class T>
void multiply(const Stack<T>& stack) {
  if constexpr (!isComplex<T>) {
    if (longestSide(stack) <= tuning::routes::mostForProducts) {
      return primitives<T>().across.multiply(stack);
    }
  }
  for (Index k = 0; k < stack.count; ++k) {
    const Matrix<T> product = rowMajor(stack.result(0, k), stack.a.rows, stack.b.cols);
    gemm(T(1), matrixOf(stack.a, k), matrixOf(stack.b, k), T(0), product);
    stack.verdicts[k] = Verdict::Done;
  }
}

// A row-major matrix is the column-major storage of its transpose.
template <class T>
void measureEntries(const Stack<T>& stack) {
  char norm = stack.job;
  if (stack.job == '1') norm = 'I';
  if (stack.job == 'I') norm = '1';
  for (Index k = 0; k < stack.count; ++k) {
    const Block<T> transposed{stack.a[k], stack.a.cols, stack.a.rows, stack.a.cols};
    *stack.results[0][k] = static_cast<Real<T>>(normOfEntries<T>(norm, transposed));
    stack.verdicts[k] = Verdict::Done;
  }
}

template <class R>
void decompose(const Stack<R>& stack) {
  const bool completes = stack.job == 'A' && stack.a.rows != stack.a.cols;
  if (completes || std::min(stack.a.rows, stack.a.cols) > tuning::routes::mostForJacobi) return;
  primitives<R>().across.svd(stack);
}

// For a function that builds on another. `first` fills temporary results of these shapes, a few
// problems at a time, and finish(those problems as given, the same with those results, k) ends one.
template <class R, class Finish>
void buildOn(const Stack<R>& stack, void (*first)(const Stack<R>&), char job,
             std::initializer_list<Items<R>> shapes, const Finish& finish) {
  constexpr Index mostLanes = 16;
  Index each = 0;
  for (const auto& shape : shapes) each += shape.size();
  const Index batch = std::min(stack.count, mostLanes);
  const Scratch<R> memory(batch * each);
  for (Index start = 0; start < stack.count; start += batch) {
    const Stack<R> given = stack.part(start, std::min(batch, stack.count - start));
    Stack<R> inner{given.count, job, given.triangle, 0, given.a, {}, {}, given.verdicts};
    R* free = memory.data();
    for (int i = 0; const auto& shape : shapes) {
      inner.results[i++] = {free, shape.rows, shape.cols};
      free += batch * shape.size();
    }
    first(inner);
    for (Index k = 0; k < given.count; ++k) {
      if (given.verdicts[k] == Verdict::Done) finish(given, inner, k);
    }
  }
}

template <class R>
void determinants(const Stack<R>& stack, bool asLogarithms) {
  const Index n = stack.a.rows;
  const auto finish = [&](const Stack<R>& given, const Stack<R>& pivots, Index k) {
    Extended<R> product = 1;
    for (Index i = 0; i < n; ++i) product = product * pivots.results[0][k][i];
    *given.results[0][k] = asLogarithms ? product.sign() : product.value();
    if (asLogarithms) *given.results[1][k] = product.logarithm();
  };
  buildOn<R>(stack, primitives<R>().across.pivots, 'G', {{nullptr, 1, n}}, finish);
}

// A⁺ = V Wᴴ, for the singular values above the threshold and W = U Σ⁻¹.
template <class R>
struct Pseudoinverse {
  Index rank;
  const R* values;
  Matrix<R> v, w;
};

template <class R, class Finish>
void withPseudoinverses(const Stack<R>& stack, const Finish& finish) {
  const Index m = stack.a.rows;
  const Index n = stack.a.cols;
  const Index order = std::min(m, n);
  const auto invert = [&](const Stack<R>& given, const Stack<R>& svd, Index k) {
    R* u = svd.results[0][k];
    const R* s = svd.results[1][k];
    const Index rank = divideBySingularValues<R>({u, order, 1}, m, order, s, stack.threshold);
    const Matrix<R> v = rowMajor(svd.results[2][k], rank, n).transpose();
    const Matrix<R> w = Matrix<R>::general(u, rank, m, order).transpose();
    finish(Pseudoinverse<R>{rank, s, v, w}, given, k);
  };
  buildOn<R>(stack, decompose<R>, 'S',
             {{nullptr, m, order}, {nullptr, 1, order}, {nullptr, order, n}}, invert);
}

template <class R>
void pseudoinvert(const Stack<R>& stack) {
  withPseudoinverses(stack, [](const Pseudoinverse<R>& a, const Stack<R>& given, Index k) {
    gemm<R>(1, a.v, a.w.transpose(), 0, matrixOf(given.results[0], k));
  });
}

template <class R>
void fit(const Stack<R>& stack) {
  withPseudoinverses(stack, [](const Pseudoinverse<R>& a, const Stack<R>& given, Index k) {
    // Jacobi's accuracy does not depend on the columns' sizes, but the rank does.
    const Index n = given.a.cols;
    const bool needsScaling =
        a.rank < n && hasUnevenColumns<R>({given.a[k], n, 1}, given.a.rows, n, a.values);
    if (needsScaling || !isOrdinary(largestPart(given.b[k], given.b.size()))) {
      given.verdicts[k] = Verdict::Undecided;
      return;
    }
    const Temporary<R> b(given.b.rows, given.b.cols);
    b.assign(Strided<R>{given.b[k], b.cols, 1});
    const Temporary<R> weights(a.rank, b.cols);
    const Matrix<R> x = rowMajor(given.results[0][k], n, b.cols);
    gemm<R>(1, a.w.transpose(), b, 0, weights);
    gemm<R>(1, a.v, weights, 0, x);
    gemm<R>(-1, matrixOf(given.a, k), x, 1, b);
    for (Index j = 0; j < b.cols; ++j) given.results[1][k][j] = nrm2(b.column(j));
    *given.results[2][k] = static_cast<R>(a.rank);
    std::copy_n(a.values, given.results[3].size(), given.results[3][k]);
  });
}

template <class R>
void measureSingularValues(const Stack<R>& stack) {
  const Index order = std::min(stack.a.rows, stack.a.cols);
  const Index terms = stack.job == '2' ? 1 : order;
  const auto add = [&](const Stack<R>& given, const Stack<R>& svd, Index k) {
    const Block<R> values{svd.results[1][k], terms, 1, terms};
    *given.results[0][k] = static_cast<R>(normOfEntries<R>('1', values));
  };
  buildOn<R>(stack, decompose<R>, 'N', {{}, {nullptr, 1, order}}, add);
}

template <class R>
void solveSmall(Function function, const Stack<R>& stack) {
  using enum Function;
  const AcrossLanes<R>& across = primitives<R>().across;
  if (function == Solve) across.solve(stack);
  if (function == Det || function == Slogdet) determinants(stack, function == Slogdet);
  if (function == Cholesky) across.cholesky(stack);
  if (function == Qr) across.qr(stack);
  if (function == Eigh) across.eigh(stack);
  if (function == Svd) decompose(stack);
  if (function == Pinv) pseudoinvert(stack);
  if (function == Lstsq) fit(stack);
  if (function == Norm) measureSingularValues(stack);
}

}  // namespace

template <class T>
void solveInLanes(Function function, const Stack<T>& stack) {
  const bool needsValues = stack.job == '2' || stack.job == 'N';
  if (function == Function::Matmul) return multiply(stack);
  if (function == Function::Norm && !needsValues) return measureEntries(stack);
  if constexpr (!isComplex<T>) {
    if (longestSide(stack) <= tuning::routes::mostAcross) solveSmall(function, stack);
  }
}

#define INSTANTIATE(T) template void solveInLanes(Function, const Stack<T>&);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::kernels
