// What defines the result of each everyday function, for one item of a stack.
import { expect } from 'vitest';
import { adjoint, at, build, diagonal, expectClose, expectNear } from '../linalg/support';
import { expectUnitColumns, identity, product } from '../linalg/support';
import { itemOf } from './support';

/** Item k of each array in a stack's result. */
export function resultOf(whole, k) {
  if ('data' in whole) return itemOf(whole, k);
  return Object.fromEntries(Object.entries(whole).map(([key, x]) => [key, resultOf(x, k)]));
}

const pairOf = (x) => (typeof x === 'number' ? [x, 0] : [x.re, x.im]);
const scalarIn = ({ data: [re, im = 0] }) => [re, im];
const orderOf = (a) => Math.max(...a.shape);
const expectOrthonormal = (q, type) =>
  expectClose(product(adjoint(q), q), identity(q.shape[1]), type);

/** The Hermitian matrix that a triangle stands for. */
function mirrored(type, a, triangle) {
  if (!triangle) return a;
  const turned = adjoint(a);
  return build(type, ...a.shape, (i, j) => {
    if (i === j) return [at(a, i, i)[0], 0];
    return at(i < j === (triangle === 'upper') ? a : turned, i, j);
  });
}

/** A random matrix's determinant magnifies rounding errors about this many times. */
const CONDITION = 8;

/** Each takes `{ type, options, theirs }`, the result, and the operands. `theirs` is LAPACK's result. */
export const IDENTITIES = {
  solve: ({ type }, x, a, b) => expectClose(product(a, x), b, type),
  inv: ({ type }, x, a) => expectClose(product(a, x), identity(a.shape[0]), type),
  cholesky: ({ type }, l, a) => expectClose(product(l, adjoint(l)), a, type),
  matmul: ({ type }, c, a, b) => expectClose(c, product(a, b), type),
  norm: ({ type, theirs }, norm, a) => expectNear(scalarIn(norm), theirs, type, orderOf(a)),

  det({ type, theirs }, det, a) {
    expectNear(scalarIn(det), pairOf(theirs), type, CONDITION * orderOf(a));
  },

  slogdet({ type, theirs }, { sign, logAbsDet }, a) {
    expectNear(scalarIn(sign), pairOf(theirs.sign), type, CONDITION * orderOf(a));
    expectNear(Math.exp(logAbsDet.data[0] - theirs.logAbsDet), 1, type, CONDITION * orderOf(a));
  },

  /** B is random, so a tall A leaves a residual; and only the shortest solution is LAPACK's too. */
  lstsq({ type, theirs }, { x, s, rank, residuals }, a, b) {
    expectClose(product(adjoint(a), a, x), product(adjoint(a), b), type);
    const condition = s.data[0] / s.data.at(-1);
    expectClose(x, theirs.x, type, condition);
    expectClose(s, theirs.s, type);
    expect(rank.data[0]).toBe(Math.min(...a.shape));
    const errors = residuals.data.map((norm, j) => Math.abs(norm - theirs.residuals.data[j]));
    expect(Math.max(...errors)).toBeLessThan(2 * condition * orderOf(a) * type.eps);
  },

  /** Penrose's four conditions. */
  pinv({ type }, p, a) {
    expectClose(product(a, p, a), a, type);
    expectClose(product(p, a, p), p, type);
    expectClose(product(adjoint(p), adjoint(a)), product(a, p), type);
    expectClose(product(adjoint(a), adjoint(p)), product(p, a), type);
  },

  qr({ type }, { q, r }, a) {
    expectOrthonormal(q, type);
    expectClose(product(q, r), a, type);
    expect(r.data).toEqual(build(type, ...r.shape, (i, j) => (i > j ? [0, 0] : at(r, i, j))).data);
  },

  eigh({ type, options, theirs }, { values, vectors }, a) {
    expectClose(values, theirs.values, type);
    if (options.vectors === false) return;
    expectOrthonormal(vectors, type);
    const hermitian = mirrored(type, a, options.triangle);
    expectClose(product(hermitian, vectors), product(vectors, diagonal(values)), type);
  },

  eig({ type, options, theirs }, { values, vectors }, a) {
    expectClose(values, theirs.values, type, CONDITION);
    if (options.vectors === false) return;
    expectUnitColumns(vectors, type);
    expectClose(product(a, vectors), product(vectors, diagonal(values)), type);
  },

  svd({ type, options, theirs }, { u, s, vh }, a) {
    expectClose(s, theirs.s, type);
    if (options.vectors === false) return;
    expectOrthonormal(u, type);
    expectOrthonormal(adjoint(vh), type);
    expectClose(product(u, diagonal(s, u.shape[1], vh.shape[0]), vh), a, type);
  },
};
