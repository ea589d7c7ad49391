// gemv for a real matrix in full storage. One that is small or skinny has too little in each column
// to pay for the general walk of columns.h.
#pragma once

#include "kernels/blas/columns.h"

namespace blas_ec::kernels {

// Few outputs and many terms: each piece sums its own terms, a stretch at a time.
template <class R>
[[gnu::noinline]] void shareOutTerms(const MatrixVector<R>& p, bool transposed, Pass pass) {
  using tuning::level2::stretch;
  const Index length = pieceLength(p.x.n, pass.pieces), pieces = divideUp(p.x.n, length);
  const Index size = roundUp(p.y.n, 128 / sizeof(R));
  const Scratch<R> partials(pieces * size);
  runPieces(pass, pieces, [&](Index i) {
    const Index first = i * length, end = std::min(p.x.n, first + length);
    const Vector<R> sums{partials.data() + i * size, p.y.n};
    for (Index k = first; k < end; k += stretch) {
      const Vector<R> x = p.x.slice(k, std::min(stretch, end - k));
      const R beta = k > first;
      if (transposed) {
        primitives<R>().dotEachColumn(
            {p.a + k, p.lda, {Contiguous<R>(x).data(), x.n}, sums, 1, beta});
      } else {
        primitives<R>().combineColumns({p.a + k * p.lda, p.lda, x, sums, 1, beta});
      }
    }
  });
  const Vector<R> total{partials.data(), p.y.n};
  for (Index i = 1; i < pieces; ++i) axpy(R(1), {partials.data() + i * size, p.y.n}, total);
  axpby(p.alpha, total, p.beta, p.y);
}

// Whether any of y lies between two addresses, given in either order.
template <class R>
bool reachesInto(const Vector<R>& y, const R* one, const R* other) {
  const R *first = y.data, *last = &y[y.n - 1];
  return std::min(first, last) <= std::max(one, other) &&
         std::max(first, last) >= std::min(one, other);
}

// Tells whether it has done the work.
template <class R>
bool multiplyInRegisters(R alpha, const Matrix<R>& a, const Vector<R>& x, R beta,
                         const Vector<R>& y) {
  const Shape& shape = a.shape;
  if (!shape.isWhole() || alpha == 0 || x.n <= 0 || y.n <= 0) return false;
  // These kernels write some of y before they have read everything.
  if (reachesInto<R>(y, x.data, &x[x.n - 1]) ||
      reachesInto<R>(y, a.data, a.data + (shape.cols - 1) * shape.ld + shape.rows - 1)) {
    return false;
  }

  const Pass pass = Pass::repeatable(static_cast<double>(shape.rows) * shape.cols * sizeof(R));
  if (y.n <= tuning::level2::fewOutputs && pass.pieces > 1) {
    shareOutTerms<R>({a.data, shape.ld, x, y, alpha, beta}, a.transposed, pass);
  } else if (a.transposed) {
    const Contiguous<R> input(x);
    forPieces(y.n, pass, [&](Index first, Index count) {
      primitives<R>().dotEachColumn({a.data + first * shape.ld,
                                     shape.ld,
                                     {input.data(), x.n},
                                     y.slice(first, count),
                                     alpha,
                                     beta});
    });
  } else if (x.n <= tuning::level2::fewTerms || pass.isBrief) {
    forPieces(y.n, pass, [&](Index first, Index count) {
      primitives<R>().combineColumns(
          {a.data + first, shape.ld, x.slice(0, x.n), y.slice(first, count), alpha, beta});
    });
  } else {
    return false;
  }
  return true;
}

}  // namespace blas_ec::kernels
