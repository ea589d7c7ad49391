import { cond, eig, eigh, lstsq, norm, pinv, qr, svd } from 'blas-ec';
import { describe, expect, it } from 'vitest';
import { describeBackends, withTodays } from '../support/backends';
import { adjoint, at, build, convert, diagonal, difference } from './support';
import { expectClose, expectNear, expectUnitColumns } from './support';
import { identity, product, random, rows, SHAPES, TYPES } from './support';

const SQUARES = [
  [0, 0],
  [1, 1],
  [6, 6],
  [6, 3],
  [3, 0],
  [30, 30],
];

function testDecompositions() {
  describe.each(TYPES)('in $name', (type) => {
    const expectOrthonormal = (q) =>
      expectClose(product(adjoint(q), q), identity(q.shape[1]), type);

    it.each(SHAPES)('qr of %i×%i of rank %i', (m, n, rank) => {
      const a = random(type, m, n, rank);
      for (const full of [false, true]) {
        const { q, r } = qr(a, { full });
        expect(q.shape).toEqual([m, full ? m : Math.min(m, n)]);
        expectOrthonormal(q);
        expectClose(product(q, r), a, type);
        expect(r.data).toEqual(
          build(type, ...r.shape, (i, j) => (i > j ? [0, 0] : at(r, i, j))).data,
        );
      }
    });

    it.each(SHAPES)('svd, norms and cond of %i×%i of rank %i', (m, n, rank) => {
      const a = random(type, m, n, rank);
      for (const full of [false, true]) {
        const { u, s, vh } = svd(a, { full });
        expect(u.shape).toEqual([m, full ? m : Math.min(m, n)]);
        expectOrthonormal(u);
        expectOrthonormal(adjoint(vh));
        expectClose(product(u, diagonal(s, u.shape[1], vh.shape[0]), vh), a, type);
        expectClose(svd(a, { vectors: false }).s, s, type);
      }
      const s = [...svd(a).s.data];
      expect(s).toEqual(s.toSorted((x, y) => y - x));
      expectNear(norm(a, 2), s[0] ?? 0, type, s.length);
      const sum = s.reduce((x, y) => x + y, 0);
      expectNear(norm(a, 'nuclear'), sum, type, s.length);
      if (rank < s.length) expect(cond(a)).toBeGreaterThan(1 / (s.length * type.eps));
      else expectNear(cond(a), rank ? s[0] / s.at(-1) : 1, type, s.length * cond(a));
    });

    it.each(SHAPES)('pinv and lstsq of %i×%i of rank %i', (m, n, rank) => {
      const a = random(type, m, n, rank);
      const p = pinv(a);
      // Penrose's four conditions define it.
      expectClose(product(a, p, a), a, type);
      expectClose(product(p, a, p), p, type);
      for (const projector of [product(a, p), product(p, a)]) {
        expectClose(adjoint(projector), projector, type);
      }

      // B is outside the range of A, and A⁺ B is the shortest of the best solutions.
      const b = random(type, m, 2);
      const fit = lstsq(a, b, { illConditioned: 'ignore' });
      expect(fit.rank).toBe(rank);
      expectClose(fit.x, product(p, b), type);
      const residual = difference(b, product(a, fit.x));
      const squares = product(adjoint(residual), residual);
      for (let j = 0; j < 2; j++) {
        const error = Math.abs(fit.residuals.data[j] - Math.sqrt(at(squares, j, j)[0]));
        expect(error).toBeLessThanOrEqual(2 * type.eps * (norm(b) + norm(a) * norm(fit.x)));
      }
      expect(lstsq(a, random(type, m, 0), { illConditioned: 'ignore' })).toMatchObject({
        x: { shape: [n, 0] },
        rank,
      });
    });

    it.each(SQUARES)('eig at n = %i and rank %i', (n, rank) => {
      const a = random(type, n, n, rank);
      const { values, vectors } = eig(a);
      expect(values).toMatchObject({ complex: true, shape: [n], data: expect.any(type.Data) });
      expectClose(product(a, vectors), product(vectors, diagonal(values)), type);
      expectUnitColumns(vectors, type);
      const alone = eig(a, { vectors: false });
      expect(Object.keys(alone)).toEqual(['values']);
      expectNear(norm(alone.values), norm(values), type, 4 * n);
    });

    it.each(SQUARES)('eigh at n = %i and rank %i', (n, rank) => {
      const root = random(type, n, rank);
      const a = convert(type, product(root, adjoint(root)));
      const { values, vectors } = eigh(a);
      expect(values.complex).toBe(false);
      expectOrthonormal(vectors);
      expectClose(product(vectors, diagonal(values), adjoint(vectors)), a, type);
      const upper = build(type, n, n, (i, j) => (i > j ? [NaN, NaN] : at(a, i, j)));
      expectClose(eigh(upper, { triangle: 'upper', vectors: false }).values, values, type);
    });
  });

  it('cuts off singular values at rcond', () => {
    const a = rows('1 0; 0 1e-20');
    expect([1e-19, 1e-21, 0].map((rcond) => lstsq(a, [1, 1], { rcond }).rank)).toEqual([1, 2, 2]);
    expect([undefined, 0].map((rcond) => pinv(a, { rcond })[1][1])).toEqual([0, 1e20]);
  });
}

describeBackends(
  'decompositions',
  testDecompositions,
  withTodays(['builtin', 'openblas', 'netlib']),
);
