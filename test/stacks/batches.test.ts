// The strided batches against a loop over the routine for one problem.
import { createCollector, createContext, MAX_INFO_ARRAY } from 'blas-ec';
import * as cblas from 'blas-ec/cblas';
import * as lapack from 'blas-ec/lapack';
import * as later from 'blas-ec/promises';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createRandom } from '../support/random';
import { partsOf, PLANTS, TYPES } from './support';

const size = fc.oneof(fc.nat(5), fc.nat(5), fc.nat(20));
const problems = fc.record({
  type: fc.constantFrom(...TYPES),
  seed: fc.nat(),
  sizes: fc.tuple(size, size, size),
  count: fc.oneof(fc.nat(9), fc.nat(9), fc.constant(1100)),
});

const holds = (seed, check) => fc.assert(fc.asyncProperty(problems, check), { seed, numRuns: 40 });

/** One operand of each problem, with gaps of 7s, in an array of just the length that is needed. */
function series({ type, count }, random, [length, lines], { shared = false, boost = 0 } = {}) {
  const parts = partsOf(type);
  const ld = Math.max(1, length) + random.below(3);
  const span = length * lines === 0 ? 0 : (lines - 1) * ld + length;
  const stride = shared && random.below(4) === 0 ? 0 : span + random.below(3);
  const data = new type.Data(count && span && parts * ((count - 1) * stride + span)).fill(7);
  for (let k = 0; k < count && span > 0; k++) {
    const item = type.Data.from({ length: length * lines * parts }, random.signed);
    for (let j = 0; boost && j < lines; j++) item[j * (length + 1) * parts] += boost;
    if (random.below(count > 10 ? 200 : 4) === 0)
      random.pick(Object.values(PLANTS))(item, random, { type, m: lines });
    for (let j = 0; j < lines; j++) {
      data.set(
        item.subarray(j * length * parts, (j + 1) * length * parts),
        (k * stride + j * ld) * parts,
      );
    }
  }
  return { data, ld, stride, parts };
}

const isSeries = (value) => value?.stride !== undefined;
const ldOf = ({ ld }) => (ld ? [ld] : []);
const forBatch = (args) =>
  args.flatMap((x) => (isSeries(x) ? [x.data, ...ldOf(x), x.stride] : [x]));
const forProblem = (args, k) =>
  args.flatMap((x) => (isSeries(x) ? [x.data.subarray(k * x.stride * x.parts), ...ldOf(x)] : [x]));

/** Compares bits, but takes all NaNs for one. */
const contents = (args) =>
  args
    .filter(isSeries)
    .map(({ data }) => Array.from(data, (x) => (Object.is(x, -0) ? '-0' : x)).join());

const BLAS = {
  gemm(problem, random, [m, n, k], byRows, scalar) {
    const [ta, tb] = [111 + random.below(3), 111 + random.below(3)];
    const stored = (rows, columns, trans) =>
      byRows === (trans === 111) ? [columns, rows] : [rows, columns];
    const [a, b] = [stored(m, k, ta), stored(k, n, tb)].map((shape) =>
      series(problem, random, shape, { shared: true }),
    );
    return [ta, tb, m, n, k, scalar(), a, b, scalar(), series(problem, random, stored(m, n, 111))];
  },
  gemv(problem, random, [m, n], byRows, scalar) {
    const trans = 111 + random.below(3);
    const a = series(problem, random, byRows ? [n, m] : [m, n], { shared: true });
    const [x, y] = (trans === 111 ? [n, m] : [m, n]).map((length) =>
      series(problem, random, [1, length]),
    );
    return [trans, m, n, scalar(), a, { ...x, ld: x.ld * random.pick([1, -1]) }, scalar(), y];
  },
  trsm(problem, random, [m, n], byRows, scalar) {
    const options = [
      141 + random.below(2),
      121 + random.below(2),
      111 + random.below(3),
      131 + random.below(2),
    ];
    const order = options[0] === 141 ? m : n;
    const a = series(problem, random, [order, order], { shared: true, boost: 4 });
    return [...options, m, n, scalar(), a, series(problem, random, byRows ? [n, m] : [m, n])];
  },
};

it.each(Object.keys(BLAS))(
  '%s_batch_strided gives the bits of a loop, and keeps the gaps',
  (family) =>
    holds(1, async (problem) => {
      const { type, seed, sizes, count } = problem;
      const random = createRandom(seed);
      const layout = 101 + random.below(2);
      const scalar = () =>
        type.complex ? [random.pick([0, 1, 0.3]), random.pick([0, 2])] : random.pick([0, 1, 0.3]);
      const args = [layout, ...BLAS[family](problem, random, sizes, layout === 101, scalar)];
      const expected = structuredClone(args);
      for (let k = 0; k < count; k++) cblas[type.name + family](...forProblem(expected, k));
      cblas[`cblas_${type.name}${family}_batch_strided`](...forBatch(args), count);
      expect(contents(args)).toEqual(contents(expected));
    }),
);

function systems(family, problem, random) {
  const {
    sizes: [n, nrhs],
    count,
  } = problem;
  const a = series(problem, random, [n, n], { boost: family === 'posv' ? 2 * n : 0 });
  const b = series(problem, random, [n, nrhs]);
  if (family === 'posv') return [random.pick(['U', 'l']), n, nrhs, a, b];
  return [n, nrhs, a, { data: new Int32Array(count * (n + 1)), stride: n + 1, parts: 1 }, b];
}

describe.each(['gesv', 'posv'])('%s_batch_strided', (family) => {
  it.each([
    ['now', lapack],
    ['later', later],
  ])('gives each system its own INFO, infoArray and reports, %s', (_, from) =>
    holds(2, async (problem) => {
      const { type, seed, count } = problem;
      const random = createRandom(seed);
      const args = systems(family, problem, random);
      const flags = [random.below(4) - 1, 1 + random.below(3)];
      const [alone, together] = [createCollector(), createCollector()];
      const expected = structuredClone(args);
      const outcomes = Array.from({ length: count }, (_, index) => {
        const infoArray = new Int32Array(MAX_INFO_ARRAY);
        const context = createContext({
          onReport: (report) => alone.onReport({ ...report, index }),
        });
        const code = lapack[`${type.name}${family}_ec`](
          ...forProblem(expected, index),
          flags,
          infoArray,
          context,
        );
        return { code, entries: [...infoArray.subarray(0, 10)] };
      });

      const [info, infoArrays] = [new Int32Array(count).fill(99), new Int32Array(10 * count)];
      const failures = await from[`${type.name}${family}_batch_strided_ec`](
        ...forBatch(args),
        count,
        info,
        flags,
        infoArrays,
        createContext({ onReport: together.onReport }),
      );
      expect([...info]).toEqual(outcomes.map(({ code }) => code));
      expect(failures).toBe(outcomes.filter(({ code }) => code !== 0).length);
      expect(infoArrays.join()).toBe(outcomes.flatMap(({ entries }) => entries).join());
      const fromAnyLine = (report) => ({ ...report, caller: undefined });
      expect(together.reports.map(fromAnyLine)).toEqual(alone.reports.map(fromAnyLine));
      expect(contents(args)).toEqual(contents(expected));
    }),
  );

  it('gives the legacy INFO in its plain form', () => {
    const [a, b, info] = [Float64Array.of(4, 0, 1), Float64Array.of(8, 1, NaN), new Int32Array(3)];
    const args = family === 'gesv' ? [1, 1, a, 1, 1, new Int32Array(3), 1] : ['L', 1, 1, a, 1, 1];
    expect(lapack[`d${family}_batch_strided`](...args, b, 1, 1, 3, info)).toBe(1);
    expect([[...info], [...b]]).toEqual([
      [0, 1, 0],
      [2, 1, NaN],
    ]);
  });
});

describe('sizes and strides are checked before anything is written', () => {
  const ones = (length) => new Float64Array(length).fill(1);
  const legal = () => ({
    gemm: {
      layout: 102,
      transa: 111,
      transb: 111,
      m: 2,
      n: 2,
      k: 2,
      alpha: 1,
      a: ones(12),
      lda: 2,
      stridea: 4,
      b: ones(4),
      ldb: 2,
      strideb: 0,
      beta: 0,
      c: ones(12),
      ldc: 2,
      stridec: 4,
      batchSize: 3,
    },
    gesv: {
      n: 2,
      nrhs: 1,
      a: ones(12),
      lda: 2,
      stridea: 4,
      ipiv: new Int32Array(6),
      strideipiv: 2,
      b: ones(6),
      ldb: 2,
      strideb: 2,
      batchSize: 3,
      info: new Int32Array(3),
    },
  });

  it.each([
    ['gemm', { a: ones(11) }, 'a must have a length of at least 12, but has 11'],
    ['gemm', { stridea: -4 }, 'stridea must be at least 0, but is -4'],
    ['gemm', { stridec: 3 }, 'stridec must be at least 4, but is 3'],
    ['gemm', { strideb: 2 ** 52 }, 'b must have a length of at least'],
    ['gemm', { batchSize: 4 }, 'a must have a length of at least 16'],
    ['gemm', { batchSize: -1 }, 'batchSize must be at least 0'],
    ['gesv', { stridea: 0 }, 'stridea must be at least 4, but is 0'],
    ['gesv', { strideipiv: 3 }, 'ipiv must have a length of at least 8'],
    ['gesv', { b: ones(5) }, 'b must have a length of at least 6'],
    ['gesv', { info: new Int32Array(2) }, 'info must have a length of at least 3'],
    ['gesv', { lda: 1 }, 'lda must be at least 2'],
    ['gesv', { batchSize: 1.5 }, 'batchSize must be a safe integer'],
  ])('%s with %o', (family, change, message) => {
    const name = `d${family}_batch_strided`;
    const args = Object.values({ ...legal()[family], ...change });
    const before = structuredClone(args);
    expect(() => (cblas[name] ?? lapack[name])(...args)).toThrow(`${name}: ${message}`);
    expect(args).toEqual(before);
  });
});
