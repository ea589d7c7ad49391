#include "kernels/lapack/qr/householder.h"

#include "kernels/lapack/scaling.h"
#include "kernels/reflector.h"

namespace blas_ec::kernels {
namespace {

template <class T>
constexpr Index cachedRows = tuning::qr::cachedBytes / sizeof(T);
using tuning::qr::widestStrip;

// Fills T from the strict upper triangle of Vᴴ V, which it holds.
template <class T>
void factorFromProducts(const Block<T>& t, Vector<T> tau) {
  const Index n = t.cols;
  if (n > tuning::qr::factorLeaf) {
    const Index k = roundUp(n / 2, 4);
    factorFromProducts(t.block(0, 0, k, k), tau.slice(0, k));
    factorFromProducts(t.from(k, k), tau.slice(k, n - k));
    return joinFactors(t, k);
  }
  for (Index j = 0; j < n; ++j) {
    for (Index i = 0; i < j; ++i) {
      T sum = 0;
      for (Index k = i; k < j; ++k) sum = sum + t(i, k) * t(k, j);
      t(i, j) = -tau[j] * sum;
    }
    t(j, j) = tau[j];
    for (Index i = j + 1; i < n; ++i) t(i, j) = 0;
  }
}

// Makes Bᴴ A, since B is the narrower and so the cheaper to pack.
template <class T>
void addPackedProducts(const Block<T>& a, const Block<T>& b, const Block<T>& c) {
  const Temporary<T> adjoint(b.cols, a.cols);
  const Scratch<T> memory(Packed<T>::sizeFor(b.cols, deepestBlock<T>));
  for (Index i = 0; i < a.rows; i += deepestBlock<T>) {
    const Range rows{i, std::min(a.rows, i + deepestBlock<T>)};
    const Packed<T> left{memory.data(), b.cols, rows.size()};
    left.assign(b.rowsIn(rows).stridedAdjoint());
    left.multiply(a.rowsIn(rows), T(i > 0), adjoint);
  }
  for (Index j = 0; j < c.cols; ++j) {
    for (Index i = 0; i < c.rows; ++i) c(i, j) = c(i, j) + conjugate(adjoint(j, i));
  }
}

template <class T>
void addInnerProductsAlone(const Block<T>& a, const Block<T>& b, const Block<T>& c) {
  using namespace tuning::qr;
  if (a.cols > b.cols && b.cols >= leastColumnsPacked && a.rows >= leastRowsPacked)
    return addPackedProducts(a, b, c);
  const auto add = primitives<T>().addInnerProducts;
  const bool triangular = a.data == b.data && a.cols == b.cols;
  const Index step = 2 * cachedRows<T>, width = triangular ? 4 : a.cols;
  for (Index i = 0; i < a.rows; i += step) {
    for (Index j = 0; j < a.cols; j += width) {
      add(std::min(step, a.rows - i), std::min(width, a.cols - j), b.cols - j, a.at(i, j), a.ld,
          b.at(i, j), b.ld, c.at(j, j), c.ld);
    }
  }
}

}  // namespace

template <class T>
T makeReflector(T& alpha, Vector<T> x, bool positive) {
  using R = Real<T>;
  if (!positive && x.inc == 1 && x.n <= tuning::level1::blockBytes / Index{sizeof(T)}) {
    const Primitives<T>& simd = primitives<T>();
    const R tail = simd.sumOfSquares(x.n * partsOf<T>, reinterpret_cast<const R*>(x.data));
    if (isSafeSum(tail) && isSafeSum(tail + squaredModulus(alpha))) {
      const Reflector<T> h(alpha, tail);
      simd.scale(x.n, h.scale, x.data, x.data);
      alpha = h.beta;
      return h.tau;
    }
  }
  R norm = nrm2(x);
  // Reflecting a vector almost onto itself would take an enormous v.
  if (positive && realPart(alpha) > 0 && norm <= epsilon<T> * realPart(alpha)) {
    for (Index i = 0; i < x.n; ++i) x[i] = 0;
    if (std::abs(imagPart(alpha)) <= epsilon<T> * realPart(alpha)) alpha = realPart(alpha);
    norm = 0;
  }
  if (norm == 0 && imagPart(alpha) == 0 && !(positive && realPart(alpha) < 0)) return 0;

  const int exponent = excessExponent(std::max(norm, largerPart(alpha)), Forms::Products);
  if (exponent != 0) {
    scaleByPowerOfTwo(x, -exponent);
    norm = nrm2(x);
    alpha = timesPowerOfTwo(alpha, -exponent);
  }
  const Reflector<T> h(alpha, norm * norm, positive);
  scal(h.scale, x);
  alpha = exponent == 0 ? h.beta : std::ldexp(h.beta, exponent);
  return h.tau;
}

template <class T>
void addInnerProducts(const Block<T>& a, const Block<T>& b, const Block<T>& c) {
  if (a.rows <= 0) return;
  const RowPieces pieces(a.rows, (a.cols + b.cols) * sizeof(T));
  if (pieces.count() == 1) return addInnerProductsAlone(a, b, c);
  const Temporary<T> partials(c.rows, c.cols * pieces.count());
  const auto partial = [&](Index i) { return partials.block(0, i * c.cols, c.rows, c.cols); };
  pieces.run([&](Index i, Range rows) {
    partial(i).setZero();
    addInnerProductsAlone(a.rowsIn(rows), b.rowsIn(rows), partial(i));
  });
  for (Index piece = 0; piece < pieces.count(); ++piece) {
    const Block<T> sums = partial(piece);
    for (Index j = 0; j < c.cols; ++j) {
      for (Index i = 0; i < c.rows; ++i) c(i, j) = c(i, j) + sums(i, j);
    }
  }
}

template <class T>
void joinFactors(const Block<T>& t, Index k) {
  const Block<T> corner = t.block(0, k, k, t.cols - k);
  const Temporary<T> product(corner.rows, corner.cols);
  multiplyInPlace(T(1), corner, t.from(k, k).strided(), T(0), product);
  multiplyInPlace(T(-1), t.block(0, 0, k, k), product.strided(), T(0), corner);
  t.block(k, 0, t.rows - k, k).setZero();
}

template <class T>
void BlockReflector<T>::formFactor(Vector<T> tau) const {
  t.setZero();
  addInnerProducts(head, head, t);
  addInnerProducts(body, body, t);
  factorFromProducts(t, tau);
}

template <class T>
void BlockReflector<T>::apply(bool adjoint, const Block<T>& c) const {
  if (c.isEmpty()) return;
  const Block<T> upper = c.top(head.rows), lower = c.from(head.rows, 0);
  const Index k = t.cols;
  // These hold the adjoints of Vᴴ C and of -op(T) Vᴴ C, so that T is a right factor.
  const Temporary<T> both(c.cols, 2 * k);
  const Block<T> products = both.left(k), weights = both.from(0, k);
  products.setZero();
  addInnerProducts(upper, head, products);
  addInnerProducts(lower, body, products);
  multiplyInPlace(T(-1), products, adjoint ? t.strided() : t.stridedAdjoint(), T(0), weights);

  multiplyInPlace(T(1), head, weights.stridedAdjoint(), T(1), upper);
  RowPieces(body.rows, (k + c.cols) * sizeof(T)).run([&](Index, Range own) {
    for (Index i = own.first; i < own.end; i += cachedRows<T>) {
      const Range rows{i, std::min(own.end, i + cachedRows<T>)};
      multiplyInPlace(T(1), body.rowsIn(rows), weights.stridedAdjoint(), T(1), lower.rowsIn(rows));
    }
  });
}

template <class T>
Index Stage<T>::sizeFor(Index rows, Index width) {
  return Packed<T>::sizeFor(width, rows) + Packed<T>::sizeFor(width, width) +
         Packed<T>::sizeFor(rows, width);
}

template <class T>
void Stage<T>::load(const BlockReflector<T>& h, bool adjoint, const Block<T>& target) {
  const Block<T>& v = h.body;
  adjointOfV_ = {memory_, v.cols, v.rows};
  t_ = {adjointOfV_.data + Packed<T>::sizeFor(width_, rows_), v.cols, v.cols};
  negatedV_ = {t_.data + Packed<T>::sizeFor(width_, width_), v.rows, v.cols};
  adjointOfV_.assign(v.stridedAdjoint());
  t_.assign(adjoint ? h.t.stridedAdjoint() : h.t.strided());
  negatedV_.assign(v.strided(), true);
  target_ = target;
}

template <class T>
void Stage<T>::apply(const Block<T>& c) const {
  const Temporary<T> both(t_.rows, 2 * widestStrip);
  for (Index j = 0; j < c.cols; j += widestStrip) {
    const Block<T> strip = c.columnsIn({j, std::min(c.cols, j + widestStrip)});
    const Block<T> products = both.left(strip.cols);
    const Block<T> weights = both.from(0, widestStrip).left(strip.cols);
    adjointOfV_.multiply(strip, T(0), products);
    t_.multiply(products, T(0), weights);
    negatedV_.multiply(weights, T(1), strip);
  }
}

template <class T>
void Stage<T>::applyBeside(const std::function<void()>& other) const {
  const int threads = threadsFor<T>(4.0 * target_.rows * target_.cols * width_);
  Strips strips(target_.cols, threads, 2 * primitives<T>().tileCols, widestStrip);
  parallelFor(threads, [&](Index task) {
    if (task == 0) other();
    strips.take([&](Index j, Index cols) { apply(target_.columnsIn({j, j + cols})); });
  });
}

template <class T>
void applyInStages(Index count, Index rows, Index width,
                   const std::function<void(Index, const Stage<T>&, Stage<T>&)>& prepare) {
  const Index size = Stage<T>::sizeFor(rows, width);
  const Scratch<T> memory(2 * size);
  Stage<T> current(memory.data(), rows, width), next(memory.data() + size, rows, width);
  for (Index i = 0; i <= count; ++i) {
    current.applyBeside([&] {
      if (i < count) prepare(i, current, next);
    });
    std::swap(current, next);
  }
}

#define INSTANTIATE(T)                                                               \
  template T makeReflector(T&, Vector<T>, bool);                                     \
  template void addInnerProducts(const Block<T>&, const Block<T>&, const Block<T>&); \
  template void joinFactors(const Block<T>&, Index);                                 \
  template struct BlockReflector<T>;                                                 \
  template class Stage<T>;                                                           \
  template void applyInStages(Index, Index, Index,                                   \
                              const std::function<void(Index, const Stage<T>&, Stage<T>&)>&);
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::kernels
