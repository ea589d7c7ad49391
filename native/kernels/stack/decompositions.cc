// Stacks of QR factorizations, eigenvalues and singular values. A problem that is solved alone
// takes the steps of the LAPACK driver in lib/lapack/own, which has no scaling to do on ordinary
// data.
#include <vector>

#include "kernels/lapack/qr/qr.h"
#include "kernels/lapack/schur/schur.h"
#include "kernels/lapack/svd/svd.h"
#include "kernels/lapack/symmetric/symmetric.h"
#include "kernels/stack/functions.h"
#include "kernels/stack/item.h"

namespace blas_ec::kernels {
namespace {

Verdict verdictOf(Index info) { return info == 0 ? Verdict::Done : Verdict::Undecided; }

template <class T>
Verdict qrAlone(const Stack<T>& stack, Index k) {
  const Loaded<T> a(stack.a, k);
  if (a.verdict != Verdict::Done) return a.verdict;
  const Index m = a.rows, n = a.cols, steps = std::min(m, n), inner = stack.results[1].rows;
  const Scratch<T> tau(steps);
  geqrf<T>(a, tau.data());
  T* r = stack.result(1, k);
  for (Index i = 0; i < inner; ++i) {
    for (Index j = 0; j < n; ++j) r[i * n + j] = i <= j ? a(i, j) : T(0);
  }
  const Temporary<T> square(inner > n ? m : 0, inner > n ? m : 0);
  if (inner > n) square.left(n).assign(a);
  const Block<T> q = inner > n ? square.left(inner) : a.left(inner);
  formQ(Layout::Qr, q, steps, tau.data());
  storeRows(q, stack.result(0, k));
  return Verdict::Done;
}

template <class T>
Verdict eighAlone(const Stack<T>& stack, Index k) {
  Loaded<T> a(stack.a, k);
  a.mirror(stack.triangle);
  if (a.verdict != Verdict::Done) return a.verdict;
  const Index n = a.rows;
  const bool upper = stack.triangle == 'U';
  Real<T>* values = stack.results[0][k];
  const Scratch<Real<T>> e(n);
  const Scratch<T> tau(n);
  sytrd<T>(upper, a, values, e.data(), tau.data());
  if (stack.job != 'V') return verdictOf(steqr<Real<T>>(n, values, e.data(), {}));

  const Temporary<T> z(n, n);
  const Index info = stedc<T>(values, e.data(), z, false);
  applyQ(upper ? Layout::Ql : Layout::Qr, Side::Left, false, a.block(!upper, upper, n - 1, n - 1),
         tau.data(), z.block(!upper, 0, n - 1, n));
  storeRows<T>(z, stack.result(1, k));
  return verdictOf(info);
}

// A real matrix keeps a conjugate pair of eigenvectors as the two parts of the first.
template <class T>
void storeEigenvectors(const Complex<Real<T>>* values, const Block<T>& v, Complex<Real<T>>* to) {
  if constexpr (isComplex<T>) {
    storeRows(v, to);
  } else {
    for (Index i = 0; i < v.rows; ++i) {
      for (Index j = 0; j < v.cols; ++j, ++to) {
        if (values[j].im < 0) {
          *to = conjugate(to[-1]);
        } else {
          *to = {v(i, j), values[j].im > 0 ? v(i, j + 1) : 0};
        }
      }
    }
  }
}

template <class T>
Verdict eigAlone(const Stack<T>& stack, Index k) {
  using R = Real<T>;
  const Loaded<T> a(stack.a, k);
  if (a.verdict != Verdict::Done) return a.verdict;
  const Index n = a.rows;
  const bool vectors = stack.job == 'V';
  const Scratch<R> record(n);
  const Scratch<T> tau(n);
  const Range active = gebal<T>(true, true, a, record.data());
  if (!isOrdinary(largestPart(a.data, Matrix<T>(a).shape))) return Verdict::Undecided;
  gehrd<T>(a, active, tau.data());

  const Temporary<T> v(vectors ? n : 0, vectors ? n : 0);
  v.setIdentity();
  if (const Index first = active.first, order = active.size() - 1; vectors && order > 0) {
    const Block<T> q = v.block(first + 1, first + 1, order, order);
    q.assign(a.block(first + 1, first, order, order));
    formQ(Layout::Qr, q, order, tau.data() + first);
  }
  auto* values = stack.template result<Complex<R>>(0, k);
  const Index info = hseqr<T>(vectors, a, active, values, v);
  if (info != 0 || !vectors) return verdictOf(info);

  std::vector<Range> blocks;
  blocks.reserve(n);
  for (Index i = 0; i < n; i = blocks.back().end)
    blocks.push_back({i, i + 1 + startsPair<T>(a, i)});
  trevc<T>(Side::Right, a, blocks, true, v);
  gebak<T>(true, true, Side::Right, active, record.data(), v);
  normalizeEigenvectors<T>(values, v);

  // Scaling back by uneven factors can magnify the errors in a vector.
  const auto [least, most] =
      std::minmax_element(record.data() + active.first, record.data() + active.end);
  if (active.size() > 0 && *most > 4 * *least &&
      refineEigenvectors<T>(Side::Right, Loaded<T>(stack.a, k), values, v) != 0) {
    return Verdict::Undecided;
  }
  auto* results = stack.template result<Complex<R>>(1, k);
  storeEigenvectors<T>(values, v, results);
  return allFinite(results, n * n) ? Verdict::Done : Verdict::Undecided;
}

// Sets the leading corners of U and Vᴴ, which are empty or else the identity, to A's vectors.
template <class T>
Index decomposeBidiagonally(const Block<T>& a, Real<T>* s, const Block<T>& u, const Block<T>& vh) {
  using R = Real<T>;
  const Index m = a.rows, n = a.cols, order = std::min(m, n);
  const bool upper = m >= n;
  const Scratch<R> e(order);
  const Scratch<T> tauq(order), taup(order);
  gebrd(a, s, e.data(), tauq.data(), taup.data());
  if (u.isEmpty()) return bdsqr<R>(upper, order, s, e.data(), {}, {}, {});

  const Temporary<R> left(order, order), right(order, order);
  const Index info = bdsdc<R>(upper, s, e.data(), left, right);
  for (Index j = 0; j < order; ++j) {
    std::copy_n(left.at(0, j), order, u.at(0, j));
    std::copy_n(right.at(0, j), order, vh.at(0, j));
  }
  const Index down = !upper, across = upper;
  applyQ(Layout::Qr, Side::Left, false, a.block(down, 0, m - down, order - down), tauq.data(),
         u.block(down, 0, m - down, u.cols));
  applyQ(Layout::Lq, Side::Right, false, a.block(0, across, order - across, n - across),
         taup.data(), vh.block(0, across, vh.rows, n - across));
  return info;
}

// A long matrix is reduced to a triangle first.
template <class T>
Index decompose(const Block<T>& a, Real<T>* s, const Block<T>& u, const Block<T>& vh) {
  const Index m = a.rows, n = a.cols, order = std::min(m, n);
  if (4 * std::max(m, n) <= 5 * order) return decomposeBidiagonally(a, s, u, vh);
  const Scratch<T> tau(order);
  m > n ? geqrf(a, tau.data()) : gelqf(a, tau.data());
  const Temporary<T> triangle(order, order);
  for (Index j = 0; j < order; ++j) {
    for (Index i = 0; i < order; ++i) triangle(i, j) = (m > n ? i <= j : i >= j) ? a(i, j) : T(0);
  }
  if (u.isEmpty()) return decomposeBidiagonally<T>(triangle, s, u, vh);
  const Index info = decomposeBidiagonally<T>(triangle, s, u.block(0, 0, order, order),
                                              vh.block(0, 0, order, order));
  m > n ? applyQ(Layout::Qr, Side::Left, false, a, tau.data(), u)
        : applyQ(Layout::Lq, Side::Right, false, a, tau.data(), vh);
  return info;
}

template <class T>
Verdict svdAlone(const Stack<T>& stack, Index k) {
  const Loaded<T> a(stack.a, k);
  if (a.verdict != Verdict::Done) return a.verdict;
  const auto &ofU = stack.results[0], &ofVh = stack.results[2];
  const Temporary<T> u(ofU.rows, ofU.cols / partsOf<T>), vh(ofVh.rows, ofVh.cols / partsOf<T>);
  u.setIdentity();
  vh.setIdentity();
  const Index info = decompose<T>(a, stack.results[1][k], u, vh);
  storeRows<T>(u, stack.result(0, k));
  storeRows<T>(vh, stack.result(2, k));
  return verdictOf(info);
}

}  // namespace

template <class T>
void Decompositions<T>::qr(const Stack<T>& stack) {
  solveEach(stack, mostAcross, &AcrossLanes<Real<T>>::qr, qrAlone<T>);
}

template <class T>
void Decompositions<T>::eigh(const Stack<T>& stack) {
  solveEach(stack, mostAcross, &AcrossLanes<Real<T>>::eigh, eighAlone<T>);
}

// Balancing, and the pairs of a real Schur form, take their own course on each matrix.
template <class T>
void Decompositions<T>::eig(const Stack<T>& stack) {
  for (Index k = 0; k < stack.count; ++k) stack.verdicts[k] = eigAlone(stack, k);
}

template <class T>
void Decompositions<T>::svd(const Stack<T>& stack) {
  const bool completes = stack.job == 'A' && stack.a.rows != stack.a.cols;
  const bool suits = !completes && std::min(stack.a.rows, stack.a.cols) <= mostForJacobi;
  solveEach(stack, suits ? mostAcross : 0, &AcrossLanes<Real<T>>::svd, svdAlone<T>);
}

#define INSTANTIATE(T) template struct Decompositions<T>;
BLAS_EC_FOR_EACH_SCALAR(INSTANTIATE)
#undef INSTANTIATE

}  // namespace blas_ec::kernels
