// Matrices that are made of others, and the products and band systems that spare a copy.
import * as ec from 'blas-ec';
import { describe, expect, it } from 'vitest';
import {
  adjoint,
  at,
  build,
  expectClose,
  product,
  random,
  rows,
  TYPES,
  wellConditioned,
} from './support';

const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];

describe.each(TYPES)('in $name', (type) => {
  const a = random(type, 5, 4);

  it('slice has the ends of Array.prototype.slice', () => {
    const ends = [[], [1], [1, 3], [-2], [0, -1], [3, 2], [-9, 9], [undefined, 2], [1, Infinity]];
    for (const down of ends) {
      for (const across of ends) {
        const expected = ec
          .toRows(a)
          .slice(...down)
          .map((row) => row.slice(...across));
        expect(ec.toRows(ec.slice(a, down, across))).toEqual(expected);
      }
    }
  });

  it('block joins what slice has cut, wherever each row is cut', () => {
    const cut = (down, at) => [ec.slice(a, down, [0, at]), ec.slice(a, down, [at])];
    expect(ec.block([cut([0, 2], 1), cut([2, 2], 2), cut([2], 4)])).toEqual(ec.slice(a));
  });

  it('kron and scale multiply each entry', () => {
    const b = random(type, 2, 3);
    const entry = (i, j) => times(at(a, i >> 1, Math.floor(j / 3)), at(b, i % 2, j % 3));
    expectClose(ec.kron(a, b), build(type, 10, 12, entry), type);
    const turned = ec.scale(a, { re: 0, im: 2 });
    expect(turned.data).toBeInstanceOf(type.Data);
    expectClose(
      turned,
      build(TYPES[3], 5, 4, (i, j) => times([0, 2], at(a, i, j))),
      type,
    );
  });

  it.each([3, 40])('matmul takes either factor transposed, at order %i', (n) => {
    const WAYS = [
      [false, (x) => x],
      [true, (x) => build(type, x.shape[1], x.shape[0], (i, j) => at(x, j, i))],
      ['conjugate', adjoint],
    ];
    const [x, y] = [random(type, n, n + 1), random(type, n + 1, 2)];
    for (const [transposeA, ofA] of WAYS) {
      for (const [transposeB, ofB] of WAYS) {
        const given = [ofA(x), ofB(y)].map((each) =>
          build(type, ...each.shape, (i, j) => at(each, i, j)),
        );
        expectClose(ec.matmul(...given, { transposeA, transposeB }), product(x, y), type);
      }
    }
  });

  it.each([
    [1, 0],
    [2, 1],
    [30, 1],
    [4, 6],
    [90, 40],
  ])('solveBanded reads either half of a definite matrix of order %i and width %i', (n, width) => {
    const full = wellConditioned(type, n, true);
    const band = build(type, n, n, (i, j) => (Math.abs(i - j) <= width ? at(full, i, j) : [0, 0]));
    const b = random(type, n, 2);
    const half = (top, height) =>
      build(type, height, n, (k, j) =>
        j + k - top >= 0 && j + k - top < n ? at(band, j + k - top, j) : [NaN, NaN],
      );
    const solutions = [
      ec.solveBanded(half(0, width + 1), b, { lower: width, positiveDefinite: true }),
      ec.solveBanded(half(width, width + 1), b, { upper: width, positiveDefinite: true }),
      ec.solveBanded(half(width, 2 * width + 1), b, { upper: width }),
    ];
    for (const x of solutions) expectClose(product(band, x), b, type);
  });
});

describe('plain arrays', () => {
  it('give plain arrays', () => {
    expect(ec.zeros(2, 1)).toEqual([[0], [0]]);
    expect(ec.zeros(1, 2, { precision: 'single' })).toMatchObject({
      data: new Float32Array(2),
      shape: [1, 2],
    });
    expect([ec.scale([1, 2], 3), ec.kron([1, 2], [1, 10]), ec.slice([1, 2, 3], [-2])]).toEqual(
      rows('3 6; 1 10 2 20; 2 3'),
    );
    expect(ec.block([[ec.eye(2), ec.zeros(2, 1)], [[[7, 8, 9]]]])).toEqual(
      rows('1 0 0; 0 1 0; 7 8 9'),
    );
    expect(ec.matmul(rows('1 2; 3 4; 5 6'), [1, 1, 1], { transposeA: true })).toEqual([9, 12]);
  });

  it.each([
    [() => ec.block([[ec.eye(2), ec.eye(3)]]), /block \(1, 2\) must have 2 rows/],
    [() => ec.block([[ec.eye(2)], [ec.eye(3)]]), /has 2 columns, but row 2 has 3/],
    [() => ec.block([]), /blocks must be rows of matrices/],
    [() => ec.block([[ec.eye(1), [[NaN]]]]), /block \(1, 2\) has NaN/],
    [() => ec.slice(ec.eye(2), [0.5]), /slice: rows must be/],
    [() => ec.slice([1, 2], [0], [0]), /no columns/],
    [() => ec.zeros(2, -1), /zeros: n must be/],
    [() => ec.scale([1]), /scale: alpha must be/],
    [() => ec.scale([1e308], 2), /overflowed/],
    [() => ec.kron([1e308], [2]), /overflowed/],
    [() => ec.svd(ec.eye(2), { count: 3 }), /count must be at most 2/],
    [() => ec.matmul(ec.zeros(2, 3), ec.zeros(3, 2), { transposeA: true }), /b must have 2 rows/],
    [
      () => ec.solveBanded(rows('1 1; 2 0'), [1, 1], { lower: 1, positiveDefinite: true }),
      ec.NotPositiveDefiniteError,
    ],
    [() => ec.solveBanded(rows('0 1; 1 1; 1 0'), [1, 1], { lower: 1 }), ec.SingularMatrixError],
    [
      () =>
        ec.solveBanded(rows('0 1; 2 2; 1 0'), [1, 1], {
          lower: 1,
          upper: 1,
          positiveDefinite: true,
        }),
      /not both/,
    ],
  ])('are refused with a reason: %#', (call, reason) => {
    expect(call).toThrow(reason);
  });
});
