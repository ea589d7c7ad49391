// Pairs and subsets of eigenvalues, structured systems, rank, the Schur form and the small functions.
import * as ec from 'blas-ec';
import * as later from 'blas-ec/promises';
import { inspect } from 'node:util';
import { describe, expect, it } from 'vitest';
import { describeBackends } from '../support/backends';
import { evaluate } from '../support/child';
import { adjoint, at, build, diagonal, difference, expectClose, identity } from './support';
import {
  describeWithLapack,
  expectUnitColumns,
  product,
  random,
  rows,
  SHAPES,
  TYPES,
  wellConditioned,
} from './support';

const columns = (type, a, picks) =>
  build(type, a.shape[0], picks.length, (i, j) => at(a, i, picks[j]));
const turned = (type, a) => build(type, a.shape[1], a.shape[0], (i, j) => at(a, j, i));
const zeros = (m, n) => build(TYPES[1], m, n, () => [0, 0]);

describeBackends(
  'the functions that need no vendor',
  () => {
    describe.each(TYPES)('in $name', (type) => {
      it.each([1, 7, 40])('eigh solves a definite pair of order %i, whole and in part', (n) => {
        const [a, b] = [0, 1].map(() => wellConditioned(type, n, true));
        const { values, vectors } = ec.eigh(a, { b });
        expectClose(product(a, vectors), product(b, vectors, diagonal(values)), type);
        expectClose(product(adjoint(vectors), b, vectors), identity(n), type);

        for (const options of [{}, { b }]) {
          const all = ec.eigh(a, { ...options, indices: [0, n - 1] });
          const [first, last] = [n >> 2, n >> 1];
          const picks = Array.from({ length: last - first + 1 }, (_, k) => first + k);
          const interval = [all.values.data[first - 1] ?? -Infinity, all.values.data[last]];
          for (const subset of [{ indices: [first, last] }, { interval }]) {
            const part = ec.eigh(a, { ...options, ...subset });
            expect(part.values.data).toEqual(all.values.data.slice(first, last + 1));
            expect(part.vectors).toEqual({ ...part.vectors, ...columns(type, all.vectors, picks) });
          }
        }
      });

      it('solveTriangular reads one half, transposed or not', () => {
        const [n, b] = [9, random(type, 9, 3)];
        const full = wellConditioned(type, n, true);
        for (const triangle of [undefined, 'lower'])
          for (const transpose of [false, true, 'conjugate'])
            for (const unitDiagonal of [false, true]) {
              const half = (filler, one) =>
                build(type, n, n, (i, j) => {
                  if (i === j && unitDiagonal) return [one, 0];
                  return (triangle ? j > i : j < i) ? [filler, 0] : at(full, i, j);
                });
              const x = ec.solveTriangular(half(NaN, NaN), b, {
                triangle,
                transpose,
                unitDiagonal,
              });
              const t = half(0, 1);
              const flipped = transpose === true ? turned(type, t) : adjoint(t);
              expectClose(product(transpose ? flipped : t, x), b, type);
            }
      });

      it.each([
        [12, 2, 1],
        [12, 0, 3],
        [5, 0, 0],
        [2, 3, 4],
      ])('solveBanded takes order %i with %i diagonals below and %i above', (n, lower, upper) => {
        const [full, b] = [wellConditioned(type, n, true), random(type, n, 2)];
        const a = build(type, n, n, (i, j) =>
          i - j > lower || j - i > upper ? [0, 0] : at(full, i, j),
        );
        const bands = build(type, lower + upper + 1, n, (k, j) => {
          const i = k - upper + j;
          return i < 0 || i >= n ? [NaN, NaN] : at(a, i, j);
        });
        expectClose(product(a, ec.solveBanded(bands, b, { lower, upper })), b, type);
        expect(ec.solveBanded(bands, b, { lower })).toEqual(ec.solveBanded(bands, b, { upper }));
      });

      it.each(SHAPES)('finds the rank and the null space of %i×%i with rank %i', (m, n, rank) => {
        const a = random(type, m, n, rank);
        const { q, r, permutation, rank: revealed } = ec.qr(a, { pivoting: true });
        expect([ec.matrixRank(a), revealed]).toEqual([rank, rank]);
        expect(ec.qr(ec.scale(a, 2 ** -60), { pivoting: true }).rank).toBe(rank);
        expect(permutation.toSorted((i, j) => i - j)).toEqual([...Array(n).keys()]);
        expectClose(product(q, r), columns(type, a, permutation), type);
        const basis = ec.nullSpace(a);
        expectClose(product(a, basis), zeros(m, n - rank), type);
        expectClose(product(adjoint(basis), basis), identity(n - rank), type);
      });

      it.each([0, 1, 6, 50])('schur makes order %i triangular', (n) => {
        const a = random(type, n, n);
        const { t, z } = ec.schur(a);
        expectClose(product(z, t, adjoint(z)), a, type);
        expectClose(product(adjoint(z), z), identity(n), type);
        const below = type.complex ? 0 : 1;
        expect(build(type, n, n, (i, j) => (i - j > below ? [0, 0] : at(t, i, j))).data).toEqual(
          t.data,
        );
      });

      it('transposes, adds, and takes and makes diagonals', () => {
        const [a, b] = [random(type, 23, 30), random(type, 23, 30)];
        expect(ec.transpose(a)).toMatchObject(turned(type, a));
        expectClose(ec.transpose(a, { conjugate: true }), adjoint(a), type);
        expectClose(ec.add(a, b, { scale: -1 }), difference(a, b), type);
        const timesI = build(TYPES[3], 23, 30, (i, j) => [at(b, i, j)[1], -at(b, i, j)[0]]);
        expectClose(ec.add(a, b, { scale: { re: 0, im: 1 } }), difference(a, timesI), type);
        const entries = ec.diag(a);
        expectClose(
          entries,
          build(type, 23, 1, (i) => at(a, i, i)),
          type,
        );
        expectClose(ec.diag(entries), diagonal(entries), type);
        const sum = ec.trace(a);
        const ones = build(type, 1, 23, () => [1, 0]);
        const total = build(type, 1, 1, () => [sum.re ?? sum, sum.im ?? 0]);
        expectClose(total, product(ones, entries), type);
      });
    });
  },
  ['builtin', 'openblas'],
);

describeWithLapack('eig with b', () => {
  it.each(TYPES)('solves a general pair in $name', (type) => {
    const [a, b] = [random(type, 12, 12), wellConditioned(type, 12)];
    const { values, vectors } = ec.eig(a, { b });
    expectClose(product(a, vectors), product(b, vectors, diagonal(values)), type);
    expectUnitColumns(vectors, type);
  });

  it('gives an infinite value for a singular b, but not for an overflow or a singular pair', async () => {
    const valuesOf = (a, b) => later.eig(rows(a), { b: rows(b), vectors: false });
    expect((await valuesOf('3 0; 0 1', '2 0; 0 0')).values).toEqual([
      { re: 1.5, im: 0 },
      { re: Infinity, im: 0 },
    ]);
    await expect(valuesOf('1e300', '1e-300')).rejects.toThrow(ec.NonFiniteError);
    await expect(valuesOf('1 0; 0 0', '1 0; 0 0')).rejects.toThrow(/singular for every λ/);
  });
});

describe('each new function', () => {
  const [a, b] = [rows('4 1; 1 3'), rows('2 1; 1 2')];
  const CALLS = [
    ...['matrixRank', 'expm', 'schur', 'transpose', 'trace'].map((name) => [name]),
    ['solveTriangular', [1, 2]],
    ['solveBanded', [1, 2], { lower: 1 }],
    ['add', b, { scale: 2 }],
    ['qr', { pivoting: true }],
    ['eigh', { b }],
    ['eigh', { indices: [1, 1] }],
  ];
  const NOT_ON_STACKS = [['nullSpace'], ['diag'], ['eigh', { interval: [3, 9] }]];

  it.each([...CALLS, ...NOT_ON_STACKS])(
    '%s %j checks, and is the same as a promise',
    async (name, ...rest) => {
      expect(await later[name](a, ...rest)).toEqual(ec[name](a, ...rest));
      expect(() => ec[name](rows('4 1; 1 3').with(0, [NaN, 1]), ...rest)).toThrow(
        new RegExp(`^${name}: (a|bands) has NaN at row 1, column 1`),
      );
      const isOptions = rest.length > 0 && !Array.isArray(rest.at(-1));
      const unchecked = [
        ...(isOptions ? rest.slice(0, -1) : rest),
        { ...(isOptions && rest.at(-1)), check: false },
      ];
      expect(inspect(ec[name](a.with(0, [NaN, 1]), ...unchecked), { depth: 5 })).toContain('NaN');
    },
  );

  it.each(CALLS)('%s %j takes a stack as it does each item', async (name, ...rest) => {
    const each = [a, b].map((item) => ec[name](item, ...rest));
    const isRecord = typeof each[0] === 'object' && !Array.isArray(each[0]);
    const expected = isRecord
      ? Object.fromEntries(Object.keys(each[0]).map((key) => [key, each.map((item) => item[key])]))
      : each;
    expect(ec[name]([a, b], ...rest)).toEqual(expected);
    expect(await later[name]([a, b], ...rest)).toEqual(expected);
  });

  it('gives plain arrays where it should', async () => {
    expect([ec.eye(2), await later.eye(1), ec.eye(0)]).toEqual([rows('1 0; 0 1'), [[1]], []]);
    expect(ec.eye(2, { precision: 'single' }).data).toEqual(Float32Array.of(1, 0, 0, 1));
    const strided = { data: Float32Array.of(1, 2, NaN, 4), shape: [2, 2], stride: [1, 2] };
    expect(await later.toRows(strided)).toEqual(rows('1 NaN; 2 4'));
    expect(ec.toRows({ data: [1, 2], shape: [1], complex: true })).toEqual([{ re: 1, im: 2 }]);
    expect(ec.trace(ec.diag([1e308, 1e308, -1e308]))).toBe(1e308);
    expect(ec.matrixRank(rows('1.7e308 1.7e308; 1.7e308 1.7e308'))).toBe(1);
  });

  it('refuses a result that would fill the heap', () => {
    const source = `const ec = require('blas-ec');
      const calls = [() => ec.eye(1e4), () => ec.diag(Array(1e4).fill(1)), () => ec.toRows({ data: [1], shape: [1e4, 1e4], stride: [0, 0] })];
      console.log(JSON.stringify(calls.map((call) => { try { call(); } catch (error) { return error.name; } })));`;
    const env = { NODE_OPTIONS: '--max-old-space-size=200' };
    expect(evaluate(source, { env })).toEqual(Array(3).fill('RangeError'));
  });

  it.each([
    [() => ec.eigh(a, b), /^eigh: a matrix .* where the options belong; .* eigh\(a, \{ b \}\)/],
    [() => ec.inv(a, ec.eye(2, { precision: 'double' })), /where the options belong$/],
    [() => ec.eigh(a, { b: [[1]] }), /b must have the same shape/],
    [() => ec.eigh(a, { b: rows('1 2; 3 4') }), /b is not symmetric: row 2, column 1/],
    [() => ec.eigh(a, { b: rows('1 NaN; 0 4') }), /b has NaN at row 1, column 2/],
    [() => ec.eigh(a, { b: rows('1 2; 2 1') }), /b is not positive definite: its leading 2×2/],
    [() => ec.eigh(a, { indices: [0, 2] }), /indices must be below 2/],
    [() => ec.eigh(a, { indices: [1, 0] }), /indices must be \[first, last\]/],
    [() => ec.eigh([a], { interval: [0, 1] }), /with interval it takes one matrix/],
    [() => ec.solveTriangular(rows('1 2; 0 0'), [1, 1]), /diagonal has a zero at row 2/],
    [() => ec.solveBanded(a, [1, 1], { lower: 1, upper: 1 }), /must have 3 rows, but has 2/],
    [() => ec.solveBanded([[1, 0]], [1, 1], { lower: 0 }), /singular: column 2/],
    [() => ec.add(a, [1, 2]), /b must have the same shape/],
    [() => ec.add([1e308], [1e308]), /overflowed/],
    [() => ec.eye(1.5), /^eye: n must be a count/],
    [
      () => ec.det(rows('1 0; 1e300 1'), { precision: 'single' }),
      /1e\+300 at row 2, column 1, which is too large for single/,
    ],
    [
      () => ec.solve([a, b], [1, -1e39], { precision: 'single' }),
      /item 0: b has -1e\+39 at row 2.*too large/,
    ],
    [() => ec.det([[Infinity]], { precision: 'single' }), /a has Inf at row 1, column 1$/],
  ])('names the cause in %s', (call, message) => {
    expect(call).toThrow(message);
  });
});

describe('console.log', () => {
  it('shows a result by its rows, and a large one in part', () => {
    const shown = (value) => inspect(value).replace(/\s+/g, ' ');
    expect(shown(ec.inv({ data: [2, 0, 0, 4], shape: [2, 2] }))).toBe(
      'Float64Array matrix 2×2 [ [ 0.5, 0 ], [ 0, 0.25 ] ]',
    );
    expect(inspect(ec.eye(500, { precision: 'single' })).split('\n')).toHaveLength(9);
    expect(shown(ec.lu(rows('2 1; 4 4')))).toMatch(
      /^LuFactors \{ l: .*\[ 0.5, 1 \].*permutation: \[ 1, 0 \] \}$/,
    );
    expect(shown(ec.cholesky([[4]]))).toBe(
      'CholeskyFactors { l: Float64Array matrix 1×1 [ [ 2 ] ] }',
    );
  });

  it('leaves a result plain data', () => {
    const result = ec.eye(1, { precision: 'double' });
    expect(structuredClone(result)).toStrictEqual({ ...result });
    expect(Object.getPrototypeOf(result)).toBe(Object.prototype);
  });
});
