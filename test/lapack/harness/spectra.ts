// Inputs and checks that the recipes of eigenvalue routines share.
import { ensure, expectClose, expectOrthonormal, load, Matrix, randomMatrix, run } from './recipe';

export const has = (call, name) => call.routine.passed.some((argument) => argument.name === name);

/** The first of these arguments that the routine has, as a dense matrix. */
export const loadAny = (call, ...names) =>
  load(
    call,
    names.find((name) => has(call, name)),
  );

const anyRow = (c) => 1 + c.random.below(Math.max(1, c.n));

/** Legal bounds for the routines that take a range of eigenvalues. */
export const ranges = {
  vl: [-0.75, 0],
  vu: [0.25, 3],
  il: anyRow,
  iu: (c) => Math.min(c.n, c.il + c.random.below(4)),
  abstol: [0],
};

/** Room for every eigenvector. */
export const columns = { mm: (c) => c.n };

/** The rows that a block moves from and to. */
export const moves = { ifst: anyRow, ilst: anyRow };

/** Rows and columns that balancing might have left, mostly all of them. */
export function activeBlock(orderOf = (c) => c.n) {
  const margin = (c) => (orderOf(c) > 2 ? c.random.pick([0, 0, 1]) : 0);
  return { ilo: (c) => 1 + margin(c), ihi: (c) => orderOf(c) - margin(c) };
}

/** A random matrix that is upper triangular outside the call's `ilo` to `ihi`. */
export function balancedMatrix(call, below = call.n) {
  const isActive = (i, j) => j >= call.ilo - 1 && i < call.ihi && i - j <= below;
  return randomMatrix(call, call.n).where((i, j) => i <= j || isActive(i, j));
}

export const randomTriangle = (call, n) =>
  randomMatrix(call, n)
    .where((i, j) => i <= j)
    .plus(Matrix.identity(n).scaled(2));

export function tridiagonal(call) {
  const [d, e] = [load(call, 'd'), load(call, 'e')];
  const above = Matrix.diagonal(e, d.rows, d.rows, 1);
  return Matrix.diagonal(d).plus(above).plus(above.transpose());
}

/** A call with no arguments, in the same precision, for `run` to share nothing with. */
export const fresh = ({ routine, complex, eps, random }) => ({ routine, complex, eps, random });

export function schurForm(call, n) {
  return load(run(fresh(call), 'gees', { jobvs: 'N', sort: 'N', n }), 'a');
}

export function schurPencil(call, n) {
  const gges = run(fresh(call), 'gges', { jobvsl: 'N', jobvsr: 'N', sort: 'N', n });
  return [load(gges, 'a'), load(gges, 'b')];
}

/** The column of `w` or `alpha`, which real routines split in two. */
export function eigenvalues(call) {
  const name = has(call, 'beta') ? 'alpha' : 'w';
  if (call.complex) return load(call, name);
  return load(call, `${name}r`).plus(load(call, `${name}i`).scaled([0, 1]));
}

/** Complex eigenvectors from a real routine's columns, which hold a pair's two parts in turn. */
export function unpaired(call, vectors, values) {
  if (call.complex) return vectors;
  return vectors.map(([x], i, j) => {
    const side = Math.sign(values.get(j, 0)[1]);
    const [y] = vectors.get(i, j + side);
    if (side === 0) return x;
    return side > 0 ? [x, y] : [y, -x];
  });
}

/** Throws unless A x β = B x α for each column of `vr`, and likewise from the left for `vl`. */
export function expectEigenvectors(after, a, alpha, b = Matrix.identity(a.rows), beta?) {
  const [top, bottom] = [Matrix.diagonal(alpha), beta ? Matrix.diagonal(beta) : undefined];
  for (const name of ['vl', 'vr'].filter((side) => after[side])) {
    const op = (matrix) => (name === 'vl' ? matrix.adjoint() : matrix);
    const x = unpaired(after, load(after, name), alpha);
    for (let j = 0; j < x.cols; j++) {
      // The largest entry, or else the norm, is 1.
      ensure(x.block(0, j, x.rows, 1).norm() > 0.7, `column ${j} of ${name} is too short`);
    }
    const left = op(a).times(x);
    expectClose(after, bottom ? left.times(op(bottom)) : left, op(b).times(x).times(op(top)));
  }
}

/** Throws unless Q and Z are unitary and A = Q S Zᴴ. */
export function expectEquivalent(call, a, q, s, z = q) {
  for (const factor of new Set([q, z])) expectOrthonormal(call, factor);
  expectClose(call, q.times(s).times(z.adjoint()), a);
}
