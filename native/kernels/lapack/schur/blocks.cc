// The diagonal blocks of a Schur form: putting one in standard form, and exchanging two. The
// exchange is from Bai and Demmel, "On swapping diagonal blocks in real Schur form", Linear Algebra
// Appl. 186 (1993), and is refused by the same test as in LAPACK's laexc.
#include "kernels/lapack/scaling.h"
#include "kernels/lapack/schur/similarity.h"
#include "kernels/lapack/schur/small_system.h"

namespace blas_ec::kernels {
namespace {

template <class T>
void mix(T& x, T& y, T cosine, T sine) {
  const T first = cosine * x + sine * y;
  y = conjugate(cosine) * y - conjugate(sine) * x;
  x = first;
}

// A copy of a block of order up to 4, and the unitary Q that has transformed it so far.
template <class T>
struct SmallBlock {
  using R = Real<T>;

  Index order;
  T entries[16] = {}, transform[16] = {};
  const Block<T> a{entries, order, order, 4}, q{transform, order, order, 4};
  int exponent = 0;
  R largest = 0;

  explicit SmallBlock(const Block<T>& source) : order(source.rows) {
    for (Index j = 0; j < order; ++j) {
      q(j, j) = 1;
      for (Index i = 0; i < std::min(order, j + 2); ++i) {
        a(i, j) = source(i, j);
        largest = std::max(largest, largerPart(a(i, j)));
      }
    }
    if (isSafeSum(largest * largest)) return;
    std::frexp(largest, &exponent);
    largest = std::ldexp(largest, -exponent);
    scaleByPowerOfTwo<T>(a, -exponent);
  }

  // By the rotation of rows and columns i and i + 1 whose first column is (c, s).
  void rotate(Index i, T c, T s) {
    for (Index k = 0; k < order; ++k) mix(a(i, k), a(i + 1, k), conjugate(c), conjugate(s));
    for (Index k = 0; k < order; ++k) {
      mix(a(k, i), a(k, i + 1), c, s);
      mix(q(k, i), q(k, i + 1), c, s);
    }
  }

  // The same for a first column in the direction of (x, y), which it returns.
  std::pair<T, T> rotateOnto(Index i, T x, T y) {
    const R size = std::max(largerPart(x), largerPart(y));
    if (size == 0) return {T(1), T(0)};
    if (!isSafeSum(size * size)) {
      x = x / size;
      y = y / size;
    }
    const R norm = std::sqrt(squaredModulus(x) + squaredModulus(y));
    rotate(i, x / norm, y / norm);
    return {x / norm, y / norm};
  }

  void store(const Similarity<T>& form, Index i) {
    const Range span{i, i + order};
    scaleByPowerOfTwo<T>(a, exponent);
    for (Index j = 0; j < order; ++j)
      std::copy_n(a.at(0, j), std::min(order, j + 2), form.h.at(i, i + j));
    const auto transformColumns = primitives<T>().transformColumns;
    const Block<T> above = form.above(span), beside = form.beside(span);
    transformColumns(above.rows, order, above.strided(), transform);
    if (!form.z.isEmpty())
      transformColumns(form.z.rows, order, form.z.from(0, i).strided(), transform);
    for (T& entry : transform) entry = conjugate(entry);
    transformColumns(beside.cols, order, beside.strided().transpose(), transform);
  }
};

// A square root of x² + b c, where c is no larger than b. A real one takes the sign of that sum.
template <class T>
T rootOfDiscriminant(T x, T b, T c) {
  if (isZero(c)) return isComplex<T> ? x : T(magnitude(x));
  int exponent = 0;
  if (!isSafeSum(magnitude(x) * magnitude(x) + magnitude(b) * magnitude(c))) {
    // Brings the larger term near 1. Scaling b and c alike might leave nothing of c.
    const int ofB = std::ilogb(largerPart(b));
    exponent = (ofB + std::ilogb(largerPart(c))) / 2;
    if (!isZero(x)) exponent = std::max(exponent, std::ilogb(largerPart(x)));
    x = timesPowerOfTwo(x, -exponent);
    b = timesPowerOfTwo(b, -ofB);
    c = timesPowerOfTwo(c, ofB - 2 * exponent);
  }
  const T sum = x * x + b * c;
  T root;
  if constexpr (isComplex<T>)
    root = squareRoot(sum);
  else
    root = std::copysign(std::sqrt(std::abs(sum)), sum);
  return exponent == 0 ? root : timesPowerOfTwo(root, exponent);
}

// The eigenvalues of [a b; c d] are d + far and d + near.
template <class T>
struct Offsets {
  Complex<Real<T>> far{0}, near{0};

  Offsets(T a, T b, T c, T d) {
    using R = Real<T>;
    const T half = R(0.5) * a - R(0.5) * d;
    if (magnitude(b) < magnitude(c)) std::swap(b, c);
    const T root = rootOfDiscriminant(half, b, c);
    if (!isComplex<T> && realPart(root) < 0) {
      far = {realPart(half), -realPart(root)};
      near = conjugate(far);
      return;
    }
    const R size = largerPart(half);
    const bool agree = size == 0 || realPart(conjugate(half / size) * root) >= 0;
    const T sum = agree ? half + root : half - root;
    far = sum;
    if (!isZero(sum)) near = -(b * (c / sum));
  }
};

template <class R>
void standardizePair(SmallBlock<R>& block, Index i) {
  R &a = block.a(i, i), &b = block.a(i, i + 1), &c = block.a(i + 1, i), &d = block.a(i + 1, i + 1);
  const auto makeTriangular = [&](R first, R second, R x, R y) {
    const R corner = b - c;
    block.rotateOnto(i, x, y);
    a = first;
    b = corner;
    c = 0;
    d = second;
  };
  // Making the diagonal even may show that the eigenvalues are real after all.
  for (int attempt = 0; attempt < 2 && c != 0; ++attempt) {
    const Offsets<R> offsets(a, b, c, d);
    if (b == 0) {
      makeTriangular(d, a, 0, 1);
    } else if (offsets.far.im == 0) {
      makeTriangular(d + offsets.far.re, d + offsets.near.re, offsets.far.re, c);
    } else if (a != d) {
      const R sum = b + c, mean = a / 2 + d / 2;
      block.rotateOnto(i, hypotenuse(sum, a - d) + std::abs(sum),
                       std::copysign(R(1), sum) * (d - a));
      a = d = mean;
    }
  }
  // So may scaling back, if it leaves nothing of b.
  if (block.exponent < 0 && c != 0 && std::ldexp(b, block.exponent) == 0) {
    b = 0;
    makeTriangular(d, a, 0, 1);
  }
}

// Solves A₁₁ X - X A₂₂ = A₁₂, as a system of order up to 4, by complete pivoting. X(i, j) is at
// i + j p. A pivot below the block's rounding errors is replaced, so that X stays in range.
template <int Unknowns, class R>
std::array<R, 4> solveSylvester(const SmallBlock<R>& block, Index p) {
  const Index q = block.order - p;
  SmallSystem<R, Unknowns> system;
  for (Index j = 0; j < q; ++j) {
    for (Index i = 0; i < p; ++i) {
      const Index equation = i + j * p;
      for (Index k = 0; k < p; ++k) system(equation, k + j * p) += block.a(i, k);
      for (Index k = 0; k < q; ++k) system(equation, i + k * p) -= block.a(p + k, p + j);
      system.right(equation) = block.a(i, p + j);
    }
  }
  system.eliminate(
      std::max(epsilon<R> * system.largest(), std::sqrt(leastSafe<R>) * block.largest));
  std::array<R, 4> x{};
  std::ranges::copy(system.substitute(), x.begin());
  return x;
}

// The columns of [-X; I] span the second block's invariant subspace, so their QR factorization
// brings that block to the front.
template <class R>
bool exchangeWithPair(SmallBlock<R>& block, Index p) {
  const Index q = block.order - p;
  const std::array<R, 4> x = p == q ? solveSylvester<4>(block, p) : solveSylvester<2>(block, p);
  R basis[2][4] = {};
  for (Index j = 0; j < q; ++j) {
    for (Index i = 0; i < p; ++i) basis[j][i] = -x[i + j * p];
    basis[j][p + j] = 1;
  }
  const R ends[] = {block.a(0, 0), block.a(p, p)};
  for (Index j = 0; j < q; ++j) {
    for (Index i = p + j - 1; i >= j; --i) {
      const auto [c, s] = block.rotateOnto(i, basis[j][i], basis[j][i + 1]);
      for (R* column : basis) mix(column[i], column[i + 1], c, s);
    }
  }
  const R negligible = 10 * epsilon<R> * block.largest;
  for (Index j = 0; j < q; ++j) {
    for (Index i = q; i < block.order; ++i) {
      if (!(std::abs(block.a(i, j)) <= negligible)) return false;
      block.a(i, j) = 0;
    }
  }
  if (q == 1) block.a(0, 0) = ends[1];
  if (p == 1) block.a(q, q) = ends[0];
  if (q == 2) standardizePair(block, 0);
  if (p == 2) standardizePair(block, q);
  return true;
}

}  // namespace

template <class T>
Shifts<T> eigenvaluesOfPair(const Block<T>& block) {
  const Offsets<T> offsets(block(0, 0), block(0, 1), block(1, 0), block(1, 1));
  const Complex<Real<T>> last = block(1, 1);
  return {last + offsets.far, last + offsets.near};
}

template <class T>
void Similarity<T>::standardize(Index i) const {
  if constexpr (!isComplex<T>) {
    SmallBlock<T> block(h.block(i, i, 2, 2));
    standardizePair(block, 0);
    block.store(*this, i);
  }
}

template <class T>
bool Similarity<T>::exchange(Index i, Index firstOrder, Index secondOrder) const {
  checkpoint();
  const Index order = firstOrder + secondOrder;
  if (order == 2) {
    // The eigenvalues are kept exactly, however small one is beside the block.
    const T first = h(i, i), second = h(i + 1, i + 1), below = std::exchange(h(i + 1, i), T(0));
    SmallBlock<T> block(h.block(i, i, 2, 2));
    block.rotateOnto(0, block.a(0, 1), block.a(1, 1) - block.a(0, 0));
    block.store(*this, i);
    h(i, i) = second;
    h(i + 1, i) = below;
    h(i + 1, i + 1) = first;
  } else if constexpr (!isComplex<T>) {
    SmallBlock<T> block(h.block(i, i, order, order));
    if (!exchangeWithPair(block, firstOrder)) return false;
    block.store(*this, i);
  }
  return true;
}

#define INSTANTIATE(T)                                   \
  template Shifts<T> eigenvaluesOfPair(const Block<T>&); \
  template void Similarity<T>::standardize(Index) const; \
  template bool Similarity<T>::exchange(Index, Index, Index) const;
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::kernels
