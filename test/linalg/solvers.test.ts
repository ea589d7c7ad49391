import { cholesky, cond, det, inv, lu, matmul, norm, slogdet, solve } from 'blas-ec';
import { describe, expect, it } from 'vitest';
import { describeBackends } from '../support/backends';
import { adjoint, at, build, expectClose, expectNear, identity, product, random } from './support';
import { rows, SHAPES, TYPES, wellConditioned } from './support';

const parts = (scalar) => (typeof scalar === 'number' ? [scalar, 0] : [scalar.re, scalar.im]);
const scalarMatrix = (pair) => build(TYPES[3], 1, 1, () => pair);

/** By cofactors along the first row. */
function expand(a) {
  const n = a.shape[0];
  if (n === 0) return [1, 0];
  const sum = [0, 0];
  for (let k = 0; k < n; k++) {
    const minor = build(TYPES[3], n - 1, n - 1, (i, j) => at(a, i + 1, j < k ? j : j + 1));
    const term = at(product(scalarMatrix(at(a, 0, k)), scalarMatrix(expand(minor))), 0);
    term.forEach((part, i) => (sum[i] += k % 2 ? -part : part));
  }
  return sum;
}

describeBackends('functions that need no LAPACK library', () => {
  describe.each(TYPES)('in $name', (type) => {
    it.each([0, 1, 5, 70])('solves and inverts at n = %i', (n) => {
      const a = wellConditioned(type, n);
      for (const b of [random(type, n, 3), random(type, n, 0)]) {
        const x = solve(a, b, { illConditioned: 'throw' });
        expect(x.data).toBeInstanceOf(type.Data);
        expectClose(product(a, x), b, type);
        expectClose(lu(a).solve(b), x, type);
      }
      expectClose(product(a, inv(a)), identity(n), type);
    });

    it.each([0, 1, 5, 70])('factors a positive definite matrix at n = %i', (n) => {
      const a = wellConditioned(type, n, true);
      const b = random(type, n, 2);
      for (const triangle of [undefined, 'lower', 'upper']) {
        const unread = (i, j) => (triangle === 'lower' ? j > i : triangle === 'upper' && j < i);
        const half = build(type, n, n, (i, j) => (unread(i, j) ? [NaN, NaN] : at(a, i, j)));
        const factors = cholesky(half, { triangle });
        expectClose(product(factors.l, adjoint(factors.l)), a, type);
        expectClose(product(a, factors.solve(b)), b, type);
        expectNear(factors.slogdet().logAbsDet, slogdet(a).logAbsDet, type, n);
        const options = { positiveDefinite: true, triangle, illConditioned: 'throw' };
        expectClose(product(a, solve(half, b, options)), b, type);
      }
    });

    it.each(SHAPES)('factors and multiplies %i×%i of rank %i', (m, n, rank) => {
      const a = random(type, m, n, rank);
      const { l, u, permutation } = lu(a);
      expectClose(
        product(l, u),
        build(type, m, n, (i, j) => at(a, permutation[i], j)),
        type,
      );
      const b = random(type, n, 19);
      expectClose(matmul(a, b), product(a, b), type);
    });

    it.each([
      [0, 0],
      [1, 1],
      [5, 5],
      [4, 2],
      [3, 0],
    ])('finds the determinant at n = %i and rank %i', (n, rank) => {
      const a = random(type, n, n, rank);
      const { sign, logAbsDet } = slogdet(a);
      const fromLogarithm = parts(sign).map((part) => part * Math.exp(logAbsDet));
      // Hadamard's bound: a change of ε in one row moves the determinant by at most ε times this.
      const size = (norm(a) / Math.sqrt(n)) ** n;
      const [re, im] = expand(a);
      for (const [x, y] of [parts(det(a)), parts(lu(a).det()), fromLogarithm]) {
        expect(Math.hypot(x - re, y - im)).toBeLessThanOrEqual(2 * n * type.eps * size);
      }
    });

    it('estimates the condition closely, from below', () => {
      for (const n of [1, 2, 9, 40]) {
        const a = random(type, n, n);
        const ratio = 1 / lu(a).rcond() / cond(a, 1);
        expect(ratio).toBeGreaterThan(0.3);
        expect(ratio).toBeLessThan(1.01);
      }
    });

    it('takes norms', () => {
      const unit = type.complex ? [0.6, 0.8] : [1, 0];
      const values = rows('1 -2 2; -4 0 12');
      const a = build(type, 2, 3, (i, j) => unit.map((part) => part * values[i][j]));
      const orders = [undefined, 1, Infinity, 'max'];
      expect(orders.map((order) => +norm(a, order).toFixed(4))).toEqual([13, 14, 16, 12]);
      expect(orders.map((order) => norm(random(type, 0, 2), order))).toEqual([0, 0, 0, 0]);
    });

    it('mixes with the other precisions', () => {
      const a = wellConditioned(type, 4);
      for (const other of TYPES) {
        const b = random(other, 4, 1);
        for (const x of [solve(a, b), lu(a).solve(b)]) {
          expect(x.complex).toBe(type.complex || other.complex);
          expectClose(product(a, x), b, TYPES[0]);
        }
      }
    });
  });
});

describe('scaling', () => {
  const diagonalOf = (values) => values.map((x, i) => values.map((_, j) => (i === j ? x : 0)));

  it('keeps a determinant whose partial products leave the range', () => {
    expect(det(diagonalOf([1e200, 1e200, 1e-300, -1e-100]))).toBeCloseTo(-1, 12);
    expect(det(diagonalOf([5e-324, 2 ** 1023]))).toBe(2 ** -51);
  });

  it('points to slogdet when the determinant itself overflows', () => {
    const a = diagonalOf([1e200, -1e200]);
    expect(() => det(a)).toThrow(/overflowed.*slogdet/);
    expect(slogdet(a)).toEqual({ sign: -1, logAbsDet: expect.closeTo(400 * Math.LN10, 10) });
  });

  it.each([1e-300, 1e300])('finds a matrix of size %d well-conditioned', (size) => {
    const a = rows('2 1; 1 3').map((row) => row.map((entry) => entry * size));
    const x = solve(a, [3 * size, 4 * size], { illConditioned: 'throw' });
    expect(x).toEqual([expect.closeTo(1, 12), expect.closeTo(1, 12)]);
    expect(norm([3 * size, 4 * size]) / size).toBeCloseTo(5, 12);
    expect(norm([{ re: 3 * size, im: 4 * size }], 1) / size).toBeCloseTo(5, 12);
  });
});
