import { cholesky, det, inv, lu, matmul, norm, solve } from 'blas-ec';
import fc from 'fast-check';
import * as math from 'mathjs';
import { Matrix, MatrixTransposeView } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { at, build, expectClose, identity, product, random, rows, TYPES } from './support';

const a = rows('2 1; 4 4');
const inverse = rows('1 -0.25; -1 0.5');

describe('kinds of matrix', () => {
  it.each([
    ['nested arrays', a],
    ['typed rows', a.map((row) => Float64Array.from(row))],
    ['an ml-matrix', new Matrix(a)],
    ['a view of an ml-matrix', new MatrixTransposeView(new Matrix(a).transpose())],
    ['a mathjs matrix', math.matrix(a)],
    ['a sparse mathjs matrix', math.sparse(a)],
  ])('gives nested arrays for %s', (_, matrix) => {
    expect(inv(matrix)).toEqual(inverse);
    expect(matmul(matrix, matrix)).toEqual(rows('8 6; 24 20'));
  });

  it.each([
    ['row-major', { data: Float64Array.of(2, 1, 4, 4), shape: [2, 2] }],
    ['integers', { data: Int16Array.of(2, 1, 4, 4), shape: [2, 2] }],
    ['a plain array', { data: [2, 4, 1, 4], shape: [2, 2], stride: [1, 2] }],
    ["stdlib's strides", { data: [2, 4, 1, 4], shape: [2, 2], strides: [1, 2] }],
  ])('gives a row-major matrix for %s', (_, matrix) => {
    const data = Float64Array.from(inverse.flat());
    expect(inv(matrix)).toEqual({ data, shape: [2, 2], stride: [2, 1], offset: 0, complex: false });
  });

  it('gives the solution the kind of b', () => {
    expect(solve(a, [3, 8])).toEqual([1, 1]);
    expect(solve(a, [[3], [8]])).toEqual([[1], [1]]);
    expect(solve(a, math.matrix([3, 8]))).toEqual([1, 1]);
    expect(solve(a, Float32Array.of(3, 8))).toEqual(Float64Array.of(1, 1));
    expect(solve(a, Float64Array.of(3, 8), { precision: 'single' })).toEqual(Float32Array.of(1, 1));
    expect(solve(a, { data: [3, 8], shape: [2] })).toMatchObject({ shape: [2] });
    expect(solve([], [])).toEqual([]);
  });

  it('takes complex entries among real ones', () => {
    expect(
      det([
        [1, 0],
        [0, math.complex(2, 3)],
      ]),
    ).toEqual({ re: 2, im: 3 });
    expect(solve([[2]], [{ re: 2, im: 4 }])).toEqual([{ re: 1, im: 2 }]);
  });

  it('multiplies vectors on either side', () => {
    expect([matmul(a, [1, 2]), matmul([1, 2], a), matmul([1, 2], [3, 4])]).toEqual([
      [4, 12],
      [10, 9],
      11,
    ]);
  });

  it('reads any strides, and nothing between them', () => {
    const size = fc.constantFrom(1, 3, 6, 21, 26);
    const step = fc.constantFrom(1, 1, 1, -1, 2);
    const views = fc.tuple(
      fc.constantFrom(...TYPES),
      size,
      size,
      step,
      step,
      fc.boolean(),
      fc.nat(2),
    );
    const reads = fc.property(views, ([type, m, n, inner, outer, byColumns, gap]) => {
      const matrix = random(type, m, n);
      const line = Math.abs(inner) * (byColumns ? m : n) + gap;
      const stride = byColumns ? [inner, outer * line] : [outer * line, inner];
      const offset = gap + Math.max(0, -stride[0] * (m - 1)) + Math.max(0, -stride[1] * (n - 1));
      const { data } = build(type, 1, 4 * (m + 3) * (n + 3), () => [NaN, NaN]);
      const parts = type.complex ? 2 : 1;
      for (let i = 0; i < m; i++) {
        for (let j = 0; j < n; j++) {
          data.set(
            at(matrix, i, j).slice(0, parts),
            (offset + i * stride[0] + j * stride[1]) * parts,
          );
        }
      }
      const before = data.slice();
      const view = { ...matrix, data, stride, offset };
      expectClose(
        matmul(view, identity(n), { precision: type.Data === Float32Array ? 'single' : 'double' }),
        matrix,
        type,
      );
      const { l, u, permutation } = lu(view);
      expectClose(
        product(l, u),
        build(type, m, n, (i, j) => at(matrix, permutation[i], j)),
        type,
      );
      expect(Buffer.from(data.buffer).equals(Buffer.from(before.buffer))).toBe(true);
    });
    fc.assert(reads, { seed: 3, numRuns: 200 });
  });

  it('destroys a only when told to', () => {
    const matrix = { data: Float64Array.of(2, 4, 1, 4), shape: [2, 2], stride: [1, 2] };
    expect(solve(matrix, [3, 8])).toEqual([1, 1]);
    expect([...matrix.data]).toEqual([2, 4, 1, 4]);
    expect([...solve(matrix, matrix, { overwrite: true }).data].map(Math.abs)).toEqual([
      1, 0, 0, 1,
    ]);
    expect([...matrix.data]).toEqual([4, 0.5, 4, -1]);
  });

  it('gives results that later calls leave alone', () => {
    const factors = lu(a);
    const x = solve(a, Float64Array.of(3, 8));
    solve(rows('9 9; 1 0'), [5, 5]);
    expect([x, factors.solve([3, 8])]).toEqual([Float64Array.of(1, 1), [1, 1]]);
  });

  it('survives a getter that calls back in', () => {
    const b = Object.defineProperty([3, 0], 1, { get: () => solve(rows('1 0; 0 2'), [0, 16])[1] });
    expect(solve(a, b)).toEqual([1, 1]);
  });
});

describe('bad input', () => {
  const flat = (extra) => ({ data: new Float64Array(4), shape: [2, 2], ...extra });

  it.each([
    [
      () => inv([[1, 2], [3]]),
      RangeError,
      'inv: a is ragged: row 2 has length 1, and the first has 2',
    ],
    [() => inv([[1, 2], 3]), TypeError, 'inv: a must hold rows, but row 2 is 3'],
    [
      () =>
        inv([
          [1, '2'],
          [3, 4],
        ]),
      TypeError,
      "a must hold numbers or { re, im }, but has '2' at row 1, column 2",
    ],
    [
      () => solve(a, [1, null]),
      TypeError,
      'solve: b must hold numbers or { re, im }, but has null at row 2',
    ],
    [() => solve(a, new Array(2)), TypeError, 'has undefined at row 1'],
    [
      () =>
        inv([
          [1, [1, 0]],
          [1, 1],
        ]),
      TypeError,
      'has [ 1, 0 ] at row 1, column 2',
    ],
    [() => inv(math.matrix([[math.bignumber(1)]])), TypeError, 'a must hold numbers'],
    [() => norm(new BigInt64Array(2)), TypeError, 'a.data[0] must be a number, but is 0n'],
    [() => solve(a), TypeError, 'solve: b must be an array of rows'],
    [() => inv([1, 2]), RangeError, 'inv: a must be a matrix, but is a vector of length 2'],
    [() => solve([[1, 2]], [1]), RangeError, 'solve: a must be square, but is 1×2; lstsq'],
    [
      () => solve(a, [1, 2, 3]),
      RangeError,
      'a is 2×2, so b must have 2 entries, but it is a vector of length 3',
    ],
    [
      () => matmul(a, [[1, 2]]),
      RangeError,
      'matmul: a is 2×2, so b must have 2 rows, but it is 1×2',
    ],
    [() => lu([[1, 2]]).det(), RangeError, 'det: a must be square'],
    [() => inv(flat({ shape: [] })), RangeError, 'a.shape must be [rows, columns]'],
    [() => inv(flat({ complex: true })), RangeError, 'must have length 8, not 4'],
    [() => inv(flat({ offset: 1 })), RangeError, 'reaches from data[1] to data[4]'],
    [() => inv(flat({ stride: [-2, 1] })), RangeError, 'reaches from data[-2]'],
    [() => inv(flat({ stride: [1.5, 1] })), RangeError, 'a.stride must be an integer'],
    [
      () => cholesky(a),
      RangeError,
      'cholesky: a is not symmetric: row 2, column 1 does not mirror row 1, column 2',
    ],
    [() => inv(a, { chek: false }), TypeError, "inv: there is no option 'chek'"],
    [
      () => inv(a, { check: 'no' }),
      RangeError,
      "check must be one of true, false, 'deep', not 'no'",
    ],
    [() => inv(a, { context: {} }), RangeError, 'context must be a context from createContext'],
    [() => norm(a, 3), RangeError, 'norm: order must be one of'],
  ])('is explained: %s', (action, type, message) => {
    expect(action).toThrow(type);
    expect(action).toThrow(message);
  });
});
