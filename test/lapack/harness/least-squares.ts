// Least-squares problems whose answers are known by construction.
import { Matrix, randomMatrix } from './recipe';

/** Random, with a 2-norm below 1/2. */
const small = (c, rows, cols) =>
  randomMatrix(c, rows, cols).scaled(0.25 / Math.sqrt(Math.max(rows, cols, 1)));

/** The columns of [I; P], and a vector [-Pᴴ w; w] that is orthogonal to them, with rows shuffled. */
function subspace(c, length, rank, count) {
  const [p, w] = [small(c, length - rank, rank), randomMatrix(c, length - rank, count)];
  const order = c.random.shuffled([...Array(length).keys()]);
  const stacked = (top, bottom) =>
    Matrix.of(length, top.cols, (i, j) =>
      order[i] < rank ? top.get(order[i], j) : bottom.get(order[i] - rank, j),
    );
  return {
    basis: stacked(Matrix.identity(rank), p),
    outside: stacked(p.adjoint().times(w).scaled(-1), w),
  };
}

/**
 * A is m × n of this rank, with its nonzero singular values between 1/2 and 2. B = A X + R, where R is
 * as large as B and orthogonal to A's columns, and X lies in the span of A's rows. So X is the shortest
 * of the best solutions, and a backward error of ε moves it by a few ε.
 */
export function leastSquaresProblem(c, m, n, rank, nrhs) {
  const [columns, rows] = [subspace(c, m, rank, nrhs), subspace(c, n, rank, 0)];
  const core = Matrix.identity(rank).plus(small(c, rank, rank));
  const a = columns.basis.times(core).times(rows.basis.adjoint());
  const x = rows.basis.times(randomMatrix(c, rank, nrhs));
  return { a, b: a.times(x).plus(columns.outside), x, residual: columns.outside, rank };
}
