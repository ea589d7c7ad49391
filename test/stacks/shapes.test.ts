import * as linalg from 'blas-ec';
import {
  cholesky,
  cond,
  det,
  inv,
  lstsq,
  lu,
  matmul,
  norm,
  qr,
  slogdet,
  solve,
  svd,
} from 'blas-ec';
import * as later from 'blas-ec/promises';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { rows, thrownBy } from '../linalg/support';
import { createRandom } from '../support/random';
import { muteLinalgWarnings } from '../support/warnings';
import { arraysIn, CALLS, invoke, operandsFor, TYPES } from './support';

muteLinalgWarnings();

const [A, B] = [rows('2 0; 0 4'), rows('0 1; -1 0')];
const flat = (shape, extra) => ({ data: Float64Array.from([A, B].flat(2)), shape, ...extra });

/** Nested arrays of this shape, whose items are `make(indices)`. */
const nest = ([size, ...rest], make, at = []) =>
  size === undefined
    ? make(at)
    : Array.from({ length: size }, (_, i) => nest(rest, make, [...at, i]));

describe('the results of a stack', () => {
  it('gain its leading dimensions, in its kind', () => {
    expect(det([A, B])).toEqual([8, 1]);
    expect(det([[A, B, A]])).toEqual([[8, 1, 8]]);
    expect(slogdet([B, B])).toEqual({ sign: [1, 1], logAbsDet: [0, 0] });
    expect(norm([A, B], 1)).toEqual([4, 1]);
    expect(det([[[{ re: 0, im: 2 }]], [[3]]])).toEqual([
      { re: 0, im: 2 },
      { re: 3, im: 0 },
    ]);
    expect(det(flat([2, 1, 2, 2]))).toEqual({
      data: Float64Array.of(8, 1),
      shape: [2, 1],
      stride: [1, 1],
      offset: 0,
      complex: false,
    });
    expect(inv(flat([2, 2, 2]), { precision: 'single' })).toMatchObject({
      data: expect.any(Float32Array),
      shape: [2, 2, 2],
      stride: [4, 2, 1],
    });
    expect(lstsq([A, B], [2, 4])).toEqual({
      x: [
        [1, 1],
        [-4, 2],
      ],
      residuals: [[0], [0]],
      rank: [2, 2],
      s: [
        [4, 2],
        [1, 1],
      ],
    });
  });

  it('take a b of one dimension for a vector, and any other for matrices', () => {
    expect(solve([A, B], [2, 4])).toEqual([
      [1, 1],
      [-4, 2],
    ]);
    expect(solve([A, B], Float64Array.of(2, 4))).toMatchObject({ shape: [2, 2] });
    expect(solve([A, A], A)).toEqual([rows('1 0; 0 1'), rows('1 0; 0 1')]);
    expect(matmul([1, 2], [A, B])).toEqual([
      [2, 8],
      [-2, 1],
    ]);
    expect(matmul([A, B], [1, 2])).toEqual([
      [2, 8],
      [2, -1],
    ]);
  });

  it('are empty for no items, and as a matrix has them for empty items', () => {
    const none = (shape) => ({ data: new Float64Array(0), shape });
    expect(svd(none([0, 3, 2])).u.shape).toEqual([0, 3, 2]);
    expect(solve(none([0, 2, 2]), [A]).length).toBe(0);
    expect([...det(none([2, 0, 0])).data]).toEqual([1, 1]);
    expect([...qr(none([2, 1, 0]), { full: true }).q.data]).toEqual([1, 1]);
  });

  it("include Cholesky's factors, with their methods", () => {
    const info = new Int32Array(3);
    const factors = cholesky([rows('4 2; 2 2'), rows('1 2; 2 1'), rows('1 0; 0 16')], { info });
    expect([[...info], factors.l[0]]).toEqual([[0, 2, 0], rows('2 0; 1 1')]);
    expect(factors.solve([4, 2], { info })).toEqual([
      [1, 0],
      [NaN, NaN],
      [4, 0.125],
    ]);
    expect([factors.det({ info }), [...info]]).toEqual([
      [4, NaN, 16],
      [0, -1, 0],
    ]);
    expect(factors.slogdet({ info }).logAbsDet).toEqual([Math.log(4), NaN, Math.log(16)]);
    expect(() => factors.det()).toThrow('det: item 1: a has NaN');
  });

  it('go to info for a lone matrix too', () => {
    const info = new Int32Array(1);
    expect([solve(rows('1 1; 1 1'), [1, 2], { info }), info[0]]).toEqual([[NaN, NaN], 1]);
    expect([det(A, { info }), info[0]]).toEqual([8, 0]);
  });
});

it('two stacks broadcast as the Python array API says', () => {
  const dimensions = fc.array(
    fc.tuple(fc.integer({ min: 1, max: 3 }), fc.boolean(), fc.boolean()),
    { minLength: 1, maxLength: 3 },
  );
  const broadcasts = fc.property(dimensions, fc.nat(3), fc.boolean(), (sizes, dropped, swaps) => {
    const shapes = [
      sizes.map(([n, a]) => (a ? n : 1)),
      sizes.map(([n, , b]) => (b ? n : 1)).slice(dropped),
    ];
    const [left, right] = swaps ? shapes.toReversed() : shapes;
    const label = (at) => at.reduce((sum, i) => 4 * sum + i, 1);
    const own = (shape, at) => label(shape.map((n, d) => at[at.length - shape.length + d] % n));
    const whole = sizes.map(([n], d) =>
      shapes.some((shape) => shape.at(d - sizes.length) > 1) ? n : 1,
    );
    // The large entries of some items send them down the slow path.
    const scale = (k) => (k % 3 ? 1 : 2 ** 600);
    const a = nest(left, (at) => [[1 / scale(label(at))]]);
    const b = nest(right, (at) => [[label(at)]]);
    expect(solve(a, b)).toEqual(nest(whole, (at) => [[own(right, at) * scale(own(left, at))]]));
  });
  fc.assert(broadcasts, { seed: 1, numRuns: 200 });
});

it('a stack may have any strides', () => {
  const step = fc.integer({ min: -7, max: 7 });
  const layouts = fc.tuple(fc.tuple(step, step, step, step), fc.boolean());
  const reads = fc.property(layouts, ([stride, complex]) => {
    const data = Float32Array.from({ length: 400 }, (_, k) => k % 23);
    const entry = (at) => {
      const k = 100 + at.reduce((sum, i, d) => sum + i * stride[d], 0);
      return complex ? { re: data[2 * k], im: data[2 * k + 1] } : data[k];
    };
    const shape = [2, 3, 2, 2];
    expect(matmul({ data, shape, stride, offset: 100, complex }, A)).toEqual(
      matmul(nest(shape, entry), A),
    );
  });
  fc.assert(reads, { seed: 2, numRuns: 100 });
});

it.each([
  [() => inv([A, [[1, 2]]]), 'inv: a is ragged: [1] must be an array of length 2'],
  [() => inv([[A], [rows('1 2; 3')]]), 'inv: a is ragged: row 2 of item 1 has length 1'],
  [
    () =>
      inv([
        A,
        [
          [1, 2],
          [3, '4'],
        ],
      ]),
    "but has '4' at row 2, column 2 of item 1",
  ],
  [() => inv(flat([3, 2, 2])), 'its data must have length 12, not 8'],
  [() => inv(flat([2, 2, 2], { stride: [5, 2, 1] })), 'reaches from data[0] to data[8]'],
  [() => inv(flat([2, 4, 1])), 'inv: a must be square, but is 4×1'],
  [() => inv(flat([2 ** 40, 2, 2], { stride: [0, 2, 1] })), 'inv: a stack can have at most'],
  [() => solve([A, B], [A, A, A]), 'solve: a is a stack of 2 and b of 3, which do not broadcast'],
  [() => solve([A, B], [1, 2, 3]), 'so b must have 2 entries'],
  [
    () => det([A, B], { info: new Int32Array(1) }),
    'det: info must have an entry for each of the 2',
  ],
  [() => det([A, B], { info: [0, 0] }), 'det: info must be an Int32Array'],
  [() => lu([A, B]), 'lu: it takes one matrix at a time'],
  [() => cond([A, B]), 'cond: it takes one matrix at a time'],
  [() => det(((cycle) => Object.assign(cycle, [cycle]))([])), 'det: a has more than 32 dimensions'],
])('a bad stack is explained: %s', (action, message) => {
  expect(action).toThrow(message);
});

describe('off the event loop', () => {
  it.each(CALLS)('$name gives the same for a stack, and leaves it as it was', async (call) => {
    const random = createRandom(call.name);
    const operands = operandsFor(call, random.pick(TYPES), random, [21, 3, 4, 2]);
    const before = structuredClone(operands);
    const [now, then] = [new Int32Array(21), new Int32Array(21)];
    const expected = arraysIn(invoke(call, operands, { info: now }));
    expect(arraysIn(await invoke(call, operands, { info: then }, later))).toEqual(expected);
    expect([then, operands]).toEqual([now, before]);
  });

  it('an error and its report have the index', async () => {
    const stack = [
      [A, A],
      [rows('1 NaN; 0 1'), A],
    ];
    const { onReport, reports } = linalg.createCollector();
    const error = await later
      .inv(stack, { context: linalg.createContext({ onReport }) })
      .catch((e) => e);
    expect(error).toBeInstanceOf(linalg.NonFiniteError);
    expect(error).toMatchObject({
      index: 2,
      row: 1,
      column: 2,
      message: thrownBy(() => inv(stack)).message,
    });
    expect(reports.map(({ index }) => index)).toEqual([2]);
  });
});
